import { type Day, dayOf, monthEnd, monthStart, partsOf, weekday } from "../../../core/market/calendar";
import type { Cell } from "../../cells";
import {
  type Clock,
  type DateStyle,
  fullYear,
  type Moment,
  momentInText,
  monthAndDay,
  readMoment,
  splitClock,
  validDay,
  WEEKDAY,
} from "../dates";
import { monthNamed } from "../months";
import { isProductWord, type Period, periodInText, type Seasons } from "../periods";
import { folded, LONGEST_TEXT } from "../text";
import { headerWords, SAYS } from "./headers";

export interface DeliveryStyle extends DateStyle {
  readonly seasons?: Seasons;
}

/** A delivery as one cell gives it. What a lone date stands for depends on the other rows. */
export interface Delivery extends Period, Clock {
  readonly isDate?: boolean;
  /** The year is the one that puts it nearest to `near`. */
  readonly lacksYear?: boolean;
  /** The month that it is if its number is a year, as in "26-Apr" and "04/26". */
  readonly asMonth?: Day;
  /** The rest of a month, from a day that is not given. */
  readonly isBalance?: boolean;
  /** A date inside a product's name, as in "TTF DA 2026-04-15". */
  readonly isInName?: boolean;
  /** The other end, where it is written from … to …. */
  readonly until?: Delivery;
}

/** In a leap year, so that every day exists. */
const ANY_YEAR = dayOf(2024, 7, 1);
export const HALF_YEAR = 182;

const ISO_MONTH = /^\d{4}-\d\d$/;
const FROM_TO = / (?:-|to|until|through|thru|bis|au|t\/m|al) /;

/** Such as 2026-04-01T00:00-2026-04-01T01:00. */
const LONGEST_STRIP = 40;

const BALANCE = /^(?:bom|balmo|bal|balance|rest)(?:[- ]of)?(?:[- ](?:the )?month)?\b[-.: ]*/;

export function saysBalance(cell: Cell | undefined): boolean {
  return typeof cell === "string" && cell.length <= LONGEST_TEXT && folded(cell).replace(BALANCE, "") === "";
}

function dated({ day, minute, offset }: Moment): Delivery {
  return { first: day, last: day, isDate: true, minute, offset };
}

/** Spelt out, since spreading is slow over a long curve. */
export function lasting(start: Delivery, until: Delivery): Delivery {
  const { first, last, isDate, minute, offset, lacksYear, lacksDecade } = start;
  return { first, last, isDate, minute, offset, lacksYear, lacksDecade, until };
}

function nearest(month: number | undefined, dayOfMonth: number, near: Day): Day | undefined {
  const { year } = partsOf(near);
  const days = [year - 1, year, year + 1].flatMap((candidate) => validDay(candidate, month, dayOfMonth) ?? []);
  return days.sort((a, b) => Math.abs(a - near) - Math.abs(b - near))[0];
}

function withoutYear(text: string, { dateOrder }: DeliveryStyle, near: Day): Delivery | undefined {
  const month = nearest(monthNamed(text.replace(/\.$/, "")), 1, near);
  if (month !== undefined) return { first: month, last: monthEnd(month), lacksYear: true };
  const numbers = /^(\d\d?)(?:\/(\d\d?)|\.(\d\d?)\.)$/.exec(text);
  const named = /^(\d\d?)(?:st|nd|rd|th|er)?[-/. ]*([a-z]+)\.?$/.exec(text);
  if (!numbers && !named) return undefined;
  const [one, other] = numbers
    ? [numbers[1], numbers[2] ?? numbers[3]]
    : [monthNamed(named?.[2] ?? ""), named?.[1] ?? ""];
  const [ownMonth, dayOfMonth] = monthAndDay(Number(one), Number(other), numbers ? dateOrder : "mdy");
  const asMonth = other.length === 2 ? validDay(fullYear(other), Number(one), 1) : undefined;
  const day = nearest(ownMonth, dayOfMonth, near);
  if (day !== undefined) return { ...dated({ day }), lacksYear: true, asMonth };
  return asMonth === undefined ? undefined : { first: asMonth, last: monthEnd(asMonth), asMonth };
}

function single(text: string, style: DeliveryStyle, near: Day): Delivery | undefined {
  const moment = momentInText(text, style) ?? dateAndHour(text, style);
  if (moment) return dated(moment);
  return periodInText(text, style.seasons ?? "europe", near) ?? withoutYear(text.replace(WEEKDAY, ""), style, near);
}

/** Such as "01/15/2026 24" and "2026-01-15T07". A star marks the repeated hour. */
function dateAndHour(text: string, style: DeliveryStyle): Moment | undefined {
  const [, date, hour] = /^([-/.\d]{10})[ t]([01]\d|2[0-4])\*?$/.exec(text) ?? [];
  return date ? momentInText(`${date} ${hour}:00`, style) : undefined;
}

const DATE_IN_NAME = /^(?:(.*?) )?(\d[-/.\d]{5,9}|\d\d?[- ]?[a-z]{3}[- ]?\d{2,4})(?:\/(\d\d))?(?: (\D*))?$/;
const WEEKEND_WORD = /^(?:we|w\/e|wkd|wknd|weekend)$/;
const DAY_WORD =
  /^(?:da|wd|d|gd|gasday|spot|base|baseload|day|daily|day-ahead|within-day|ahead|sat|saturday|sun|sunday|bh)$/;
/** The date beside one of these is of a title, or starts something longer than a day. */
const NO_DAY_PRODUCT = /\b(?:month[a-z]*|ma|wdnw|bow|prices?|dates?|curve|source|settle[a-z]*|close)\b/;

/** A day or a weekend inside a product's name: "TTF DA 2026-04-15", "VTP WE 2026-04-18/19". */
function daysInName(text: string, style: DeliveryStyle): Delivery | undefined {
  const [, before = "", date, lastDay, after = ""] = DATE_IN_NAME.exec(text.replaceAll("_", " ")) ?? [];
  const name = `${before} ${after}`.trim();
  const first = date && name && !/^\d{6,7}$/.test(date) ? momentInText(date, style)?.day : undefined;
  if (first === undefined || NO_DAY_PRODUCT.test(name) || SAYS.otherDate.test(headerWords(name))) return undefined;
  const words = name.split(" ").filter((word) => word !== "-");
  const others = words.filter((word) => !DAY_WORD.test(word) && !WEEKEND_WORD.test(word));
  // Without a word for the day, it may be a note, or the start of anything.
  if (others.length === words.length || !others.every(isProductWord)) return undefined;
  const named = { first, isInName: true, product: others.join(" ") };
  if (lastDay) {
    const last = [1, 2, 3, 4].map((days) => first + days).find((day) => partsOf(day).dayOfMonth === Number(lastDay));
    return last === undefined ? undefined : { ...named, last };
  }
  if (!words.some((word) => WEEKEND_WORD.test(word))) return { ...named, last: first, isDate: true };
  return weekday(first) === 6 ? { ...named, last: first + 1 } : undefined;
}

function between(left: string, right: string, style: DeliveryStyle, near: Day): Delivery | undefined {
  // 2026-2027 could be two calendar years or one gas year.
  if (/^\d{4}$/.test(left)) return undefined;
  let start = single(left, style, near);
  if (!start) return undefined;
  const clock = start.minute === undefined || right.length > 8 ? undefined : splitClock(right);
  if (clock?.before === "") {
    return lasting(start, dated({ day: start.first + Number(clock.minute === 0), minute: clock.minute }));
  }
  const until = single(right, style, start.first + HALF_YEAR);
  if (!until) return undefined;
  if (start.lacksYear && !until.lacksYear) {
    start = single(left, style, until.first - HALF_YEAR);
    return start && lasting({ ...start, lacksYear: false }, until);
  }
  return lasting(start, until);
}

function balance(text: string, style: DeliveryStyle, near: Day): Delivery | undefined {
  const from = BALANCE.test(text) ? single(text.replace(BALANCE, ""), style, near) : undefined;
  if (!from || monthStart(from.first) !== monthStart(from.last)) return undefined;
  return { first: from.first, last: monthEnd(from.first), lacksYear: from.lacksYear, isBalance: !from.isDate };
}

/** Finding a range's layout looks at the same cells many times over, all under the style of that one call. */
let recent: { style?: DeliveryStyle; deliveries: Map<string, Delivery | null> } = { deliveries: new Map() };
const MOST_RECENT = 2000;

/** Undefined for a cell that is no delivery. `near` supplies a year or a decade that the cell lacks. */
export function readDelivery(cell: Cell | undefined, style: DeliveryStyle, near = ANY_YEAR): Delivery | undefined {
  if (typeof cell === "number") {
    const moment = readMoment(cell, style);
    if (moment) return dated(moment);
    return Number.isInteger(cell) && cell > 1000 ? periodInText(String(cell), "europe", near) : undefined;
  }
  if (typeof cell !== "string" || cell.length > LONGEST_TEXT) return undefined;
  if (near !== ANY_YEAR) return deliveryInText(folded(cell), style, near);
  if (recent.style !== style || recent.deliveries.size > MOST_RECENT) recent = { style, deliveries: new Map() };
  let delivery = recent.deliveries.get(cell);
  if (delivery === undefined)
    recent.deliveries.set(cell, (delivery = deliveryInText(folded(cell), style, near) ?? null));
  return delivery ?? undefined;
}

function deliveryInText(text: string, style: DeliveryStyle, near: Day): Delivery | undefined {
  const month = ISO_MONTH.test(text) ? validDay(Number(text.slice(0, 4)), Number(text.slice(5)), 1) : undefined;
  if (month !== undefined) return { first: month, last: monthEnd(month) };
  const link = FROM_TO.exec(text);
  const stretch = link && between(text.slice(0, link.index), text.slice(link.index + link[0].length), style, near);
  const whole = stretch ?? single(text, style, near);
  if (whole) return whole;
  if (text.length > LONGEST_STRIP) return daysInName(text, style);
  for (let dash = text.indexOf("-"), tries = 0; dash > 0 && tries < 6; dash = text.indexOf("-", dash + 1), tries++) {
    const strip = between(text.slice(0, dash).trim(), text.slice(dash + 1).trim(), style, near);
    if (strip) return strip;
  }
  return balance(text, style, near) ?? daysInName(text, style);
}
