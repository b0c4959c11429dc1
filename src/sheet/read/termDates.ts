import type { DaySpan } from "../../core/contract/periods";
import { STEP_MINUTES } from "../../core/contract/timeline";
import { InputError } from "../../core/errors";
import { clockTime, type Day, isoDate, MINUTES_PER_DAY, monthEnd, monthStart } from "../../core/market/calendar";
import { type Cell, quoted } from "../cells";
import type { Terms } from "../terms";
import { readDelivery } from "./curve/deliveries";
import { type DateStyle, readMoment } from "./dates";
import { monthNamed } from "./months";
import type { Notes } from "./notes";
import { periodInText } from "./periods";
import { folded, LONGEST_TEXT } from "./text";

/** The first or the last day of a stretch, a day of decision, or a day of payment. */
export type DateRole = "first" | "last" | "decision" | "payment";

const NOON = MINUTES_PER_DAY / 2;

const DAYS_IN_A_LEAP_YEAR = 366;

export function isLongerThanAYear(first: Day, last: Day): boolean {
  return last - first >= DAYS_IN_A_LEAP_YEAR;
}

/** Undefined if the cell is no date. Terms hold whole days, so a time that would matter is refused. */
export function readTermDate(
  name: string,
  cell: Cell,
  role: DateRole,
  style: DateStyle & Pick<Terms, "step" | "seasons">,
  notes: Notes,
): Day | undefined {
  const moment = readMoment(cell, style);
  if (!moment) return role === "first" || role === "last" ? edgeOfPeriod(name, cell, role, style, notes) : undefined;
  const { day, minute = 0 } = moment;
  if (minute === 0 || role === "payment") return day;
  const { step = "day" } = style;
  // The end of the day, or the start of its last hour or step.
  if (role === "last" && minute >= MINUTES_PER_DAY - Math.min(60, STEP_MINUTES[step])) return day;
  if (step === "day" && minute < MINUTES_PER_DAY && (role === "decision" || (role === "first" && minute <= NOON))) {
    notes.assume(`${name} is the whole of ${isoDate(day)}: its time, ${clockTime(minute)}, is passed over.`);
    return day;
  }
  const mends = {
    first: "Flow starts with a whole day: type the date alone.",
    last: `Type the last day of flow alone: ${isoDate(day - 1)} if that is when its gas day ends.`,
    decision: "It stands for the day's first step: type the date alone. SCHEDULE shows every step.",
  };
  throw new InputError(
    `${name} is ${quoted(cell)}, which has the time ${clockTime(minute)} on ${isoDate(day)}. ${mends[role]}`,
  );
}

function edgeOfPeriod(
  name: string,
  cell: Cell,
  edge: "first" | "last",
  { seasons = "europe" }: Pick<Terms, "seasons">,
  notes: Notes,
): Day | undefined {
  if (typeof cell !== "string" || cell.length > LONGEST_TEXT || /^\d+$/.test(cell)) return undefined;
  // "Aug 10" is as likely a day without its year.
  if (/^\p{L}+\.? [0-3]\d$/u.test(cell) && monthNamed(folded(cell).split(/[. ]/)[0])) return undefined;
  const period = periodInText(folded(cell), seasons, 0);
  if (!period || period.product !== undefined) return undefined;
  notes.assume(`${name} is ${isoDate(period[edge])}, the ${edge} day of ${quoted(cell)}.`);
  return period[edge];
}

/**
 * A table's deliveries, written as in a curve. Excel turns "May-26" into the date of its first day, so dates stand for
 * months if all of them start one. `near` gives the decade of a code such as NGK6.
 */
export function readDeliveries(
  table: string,
  cells: readonly Cell[],
  style: DateStyle & Pick<Terms, "seasons">,
  near: Day | undefined,
  notes: Notes,
): DaySpan[] {
  const deliveries = cells.map((cell, row) => {
    const delivery = readDelivery(cell, style, near);
    const ends = delivery ? [delivery, delivery.until ?? delivery] : [];
    const isOpen = ends.some(
      (end) => end.minute || end.lacksYear || end.isBalance || (end.lacksDecade && near === undefined),
    );
    if (delivery && !isOpen) return delivery;
    throw new InputError(
      `Delivery in row ${row + 1} of the ${table} is ${quoted(cell)}; it must be whole days with their year, such as 2026-04 or Q3-26.`,
    );
  });
  const dates = deliveries.filter(({ isDate, until }) => isDate && !until);
  const areMonths = dates.length > 0 && dates.every(({ first }) => first === monthStart(first));
  if (areMonths) notes.assume(`Each date among the ${table} stands for its month, since all start one.`);
  return deliveries.map(({ first, last, isDate, until }) => ({
    first,
    last: until?.last ?? (isDate && areMonths ? monthEnd(first) : last),
  }));
}
