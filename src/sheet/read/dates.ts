import { type Day, dayOf, EARLIEST_DAY, LATEST_DAY, MINUTES_PER_DAY } from "../../core/market/calendar";
import type { Cell } from "../cells";
import { monthNamed } from "./months";
import { folded, LONGEST_TEXT } from "./text";

export type DateOrder = "dmy" | "mdy" | "ymd";
export type DateSystem = "1900" | "1904";

export interface DateStyle {
  /** For dates that can be read in more than one order. */
  readonly dateOrder?: DateOrder;
  readonly dateSystem?: DateSystem;
}

/** A time on the clock as it was written: an offset from UTC does not move it. Midnight may be minute 1440. */
export interface Clock {
  readonly minute?: number;
  readonly offset?: number;
}

export interface Moment extends Clock {
  readonly day: Day;
}

/** Excel's serial for 1970-01-01. */
export function serialOfDayZero(system: DateSystem = "1900"): number {
  return system === "1904" ? 24107 : 25569;
}

const SECONDS_PER_DAY = 86_400;

const TIME =
  /(?:^|t|,? )(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?(?:([ap])\.?m\.?)? ?(z|utc|gmt)?(?:([+-])(0?\d|1[0-4]):?(\d\d)?)?(?: ?\(?(?:[a-z]{1,3}[sd]?t|utc|mes?z|uhr|h)\)?)?$/g;
export const WEEKDAY = /^(?:(?:mon|tue|wed|thu|fri|sat|sun)(?:[a-z]*day|r?s?)|mo|di|mi|do|fr|sa|so)\.?,? /;
const YEAR_FIRST = /^(\d{4})([-/. ]?)(\d\d|(?<!\d)\d(?!\d)|[a-z]+)\2(\d\d|(?<!\d)\d)\.?$/;
const ALL_DIGITS = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/;
const DAY_THEN_NAME = /^(\d\d?)(?:st|nd|rd|th|er)?[-/. ]*(?:of |de )?([a-z]+)[-/., ]*(?:del? )?'?(\d{4}|\d\d)$/;
const NAME_THEN_DAY = /^([a-z]+)[-/. ]*(\d\d?)(?:st|nd|rd|th)?[-/., ]+'?(\d{4}|\d\d)$/;

/** Two digits stand for 1970 to 2069. */
export function fullYear(digits: string): number {
  const year = Number(digits);
  return digits.length > 2 ? year : year + (year < 70 ? 2000 : 1900);
}

/** Undefined for a date that the calendar does not have. */
export function validDay(year: number, month: number | undefined, dayOfMonth: number): Day | undefined {
  if (!month || month > 12 || dayOfMonth < 1 || year < 1000) return undefined;
  const day = dayOf(year, month, dayOfMonth);
  return dayOfMonth <= 28 || day < dayOf(year, month + 1, 1) ? inRange(day) : undefined;
}

/** `| 0` makes it a small integer, which a long curve's rows hold without a box each. */
function inRange(day: Day): Day | undefined {
  return day >= EARLIEST_DAY && day <= LATEST_DAY ? day | 0 : undefined;
}

/** Month and day of the month, from two numbers in that order or the other. */
export function monthAndDay(one: number, other: number, order: DateOrder | undefined): [number, number] {
  return other > 12 || (one <= 12 && (order === "mdy" || order === "ymd")) ? [one, other] : [other, one];
}

function dayInText(text: string, order: DateOrder | undefined): Day | undefined {
  let parts = YEAR_FIRST.exec(text);
  if (parts) return validDay(Number(parts[1]), Number(parts[3]) || monthNamed(parts[3]), Number(parts[4]));
  if ((parts = ALL_DIGITS.exec(text))) {
    const [, one, , other, last] = parts;
    if (order === "ymd" && last.length === 2) return validDay(fullYear(one), Number(other), Number(last));
    return validDay(fullYear(last), ...monthAndDay(Number(one), Number(other), order));
  }
  if ((parts = DAY_THEN_NAME.exec(text))) return validDay(fullYear(parts[3]), monthNamed(parts[2]), Number(parts[1]));
  if ((parts = NAME_THEN_DAY.exec(text))) return validDay(fullYear(parts[3]), monthNamed(parts[1]), Number(parts[2]));
  return WEEKDAY.test(text) ? dayInText(text.replace(WEEKDAY, ""), order) : undefined;
}

/** Parts folded text into a time of day at its end, and what stands before. */
export function splitClock(text: string): { before: string; minute: number; offset?: number } | undefined {
  const colon = text.indexOf(":");
  if (colon < 0) return undefined;
  TIME.lastIndex = Math.max(colon - 4, 0);
  const parts = TIME.exec(text);
  if (!parts) return undefined;
  const [, hours, minutes, seconds = 0, half, utc, sign, offsetHours, offsetMinutes = 0] = parts;
  const hour = half ? (Number(hours) % 12) + (half === "p" ? 12 : 0) : Number(hours);
  const minute = hour * 60 + Number(minutes);
  if (Number(minutes) > 59 || Number(seconds) > 59 || minute > MINUTES_PER_DAY || (half && Number(hours) > 12)) {
    return undefined;
  }
  const ahead = sign ? Number(sign + 1) * (Number(offsetHours) * 60 + Number(offsetMinutes)) : undefined;
  return { before: text.slice(0, parts.index), minute, offset: ahead ?? (utc ? 0 : undefined) };
}

function serialMoment(serial: number, { dateSystem }: DateStyle): Moment | undefined {
  if (Number.isInteger(serial) && serial > 1e7) {
    const day = dayInText(String(serial), undefined);
    return day === undefined ? undefined : { day };
  }
  // Serials drift off the minute when filled down or cut short, but 23:59:59 must stay on its day.
  const isLastSecond = Math.round((serial % 1) * SECONDS_PER_DAY) === SECONDS_PER_DAY - 1;
  const minutes = (isLastSecond ? Math.floor : Math.round)(serial * MINUTES_PER_DAY);
  const day = inRange(Math.floor(minutes / MINUTES_PER_DAY) - serialOfDayZero(dateSystem));
  return day === undefined ? undefined : { day, minute: (minutes | 0) % MINUTES_PER_DAY || undefined };
}

/** An intraday curve gives each date up to 200 times in a row. */
let latest: { date: string; order?: DateOrder; day?: Day } = { date: "" };

/** A date in text that has been folded. */
export function momentInText(text: string, style: DateStyle): Moment | undefined {
  if (/^(?:\d{5,6}(?:[.,]\d+)?|\d{8})$/.test(text)) return serialMoment(Number(text.replace(",", ".")), style);
  const clock = splitClock(text);
  const date = clock?.before ?? text;
  if (date !== latest.date || style.dateOrder !== latest.order) {
    latest = { date, order: style.dateOrder, day: dayInText(date, style.dateOrder) };
  }
  const { day } = latest;
  return day === undefined ? undefined : { day, minute: clock?.minute, offset: clock?.offset };
}

/** An Excel serial or a date as text, with or without a time. Undefined for anything else. */
export function readMoment(cell: Cell | undefined, style: DateStyle = {}): Moment | undefined {
  if (typeof cell === "number") return serialMoment(cell, style);
  return typeof cell === "string" && cell.length <= LONGEST_TEXT ? momentInText(folded(cell), style) : undefined;
}
