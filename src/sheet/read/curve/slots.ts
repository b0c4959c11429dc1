import { InputError } from "../../../core/errors";
import { clockTime, type Day, isoDate, MINUTES_PER_DAY } from "../../../core/market/calendar";
import { clockChangeOn } from "../../../core/market/clockChanges";
import type { Slot } from "../../../core/market/intraday";
import type { Cell } from "../../cells";
import type { Notes } from "../notes";
import { type ClockCell, numberedPeriods, readClockCell } from "./clock";
import type { Priced } from "./days";
import { type Delivery, lasting } from "./deliveries";
import type { Refusal } from "./prices";
import type { Line } from "./survey";

/** A day in UTC on which clocks go forward has 23 hours, and may be written to its last hour's start. */
const SHORTEST_DAY = 22 * 60;

function greatestDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestDivisor(b, a % b);
}

function atTime({ first }: Delivery, minute: number, until?: number): Delivery {
  const at = (time: number): Delivery => ({ first, last: first, isDate: true, minute: time });
  return until === undefined ? at(minute) : lasting(at(minute), at(until));
}

/** Joins dates with the times or numbered periods that stand beside them. */
export function withClock(
  dates: Delivery[],
  lines: readonly Line[],
  place: number,
  refuse: Refusal,
  notes: Notes,
): Delivery[] {
  const known = new Map<Cell, ClockCell>();
  const clocks = lines.map((line) => {
    const cell = line.cells[place];
    const clock = known.get(cell) ?? readClockCell(cell);
    if (!clock) return refuse(line, cell, "a time or the number of an hour", "Write it like 13:00.");
    known.set(cell, clock);
    return clock;
  });
  if (clocks.some(({ count }) => count === undefined)) {
    return clocks.map(({ minute, until, count = 0 }, k) => {
      // Among Excel's times, 0 and 1 are the two midnights.
      if (count > 1) refuse(lines[k], lines[k].cells[place], "a time", "Write it like 13:00.");
      return atTime(dates[k], minute ?? count * MINUTES_PER_DAY, until);
    });
  }
  const counts = clocks.map(({ count = 0 }) => count);
  const { minutes, length } = numberedPeriods(
    dates.map(({ first }) => first),
    counts,
  );
  notes.assume(`The curve's periods of ${length} minutes are numbered from ${counts.includes(0) ? 0 : 1} at midnight.`);
  return minutes.map((minute, k) => {
    if (minute >= MINUTES_PER_DAY) refuse(lines[k], lines[k].cells[place], "one of that day's periods", "Correct it.");
    return atTime(dates[k], minute, minute + length);
  });
}

/** In minutes. Undefined for a delivery of a day or more. */
function lengthOf({ first, minute, offset, until }: Delivery, usual: number): number | undefined {
  if (!until?.isDate || (minute === undefined && until.minute === undefined)) return undefined;
  const start = minute ?? 0;
  let length = (until.first - first) * MINUTES_PER_DAY + (until.minute ?? 0) - start;
  if (length >= SHORTEST_DAY) return undefined;
  if (length !== usual) {
    const { skipped, repeated } = clockChangeOn(first);
    if (offset !== undefined && until.offset !== undefined) length += offset - until.offset;
    else if (length <= 0 && repeated.includes(start + length)) length += 60;
    else if (length === usual + 60 && skipped.includes(start + usual)) length = usual;
  }
  // One date twice, at midnight, is that day.
  if (length === 0 && start === 0) return undefined;
  if (length > 0) return length % 5 === 4 ? length + 1 : length;
  throw new InputError(
    `The curve's delivery at ${isoDate(first)} ${clockTime(start)} does not end after it starts. Correct its end.`,
  );
}

/** Parts the rows into slots, by day, and deliveries of a day or more. */
export function splitIntraday(
  deliveries: readonly Delivery[],
  prices: readonly Omit<Priced, "delivery">[],
  timesAreEnds: boolean,
  notes: Notes,
): { slots: Map<Day, Slot[]>; rest: Priced[] } {
  const slots = new Map<Day, Slot[]>();
  const add = (
    day: Day,
    minute: number,
    length: number,
    price: Omit<Priced, "delivery">,
    offset: number | undefined,
  ): void => {
    if (minute < 0) return add(day - 1, minute + MINUTES_PER_DAY, length, price, offset);
    const today = Math.min(length, MINUTES_PER_DAY - minute);
    if (today > 0) {
      const own = slots.get(day) ?? [];
      if (own.length === 0) slots.set(day, own);
      const spread = price.ask === undefined || price.bid === undefined ? undefined : price.ask - price.bid;
      own.push({ minute, length: today, price: price.price, spread, offset });
    }
    if (today < length) add(day + 1, 0, length - today, price, offset);
  };
  const stamps = stampLengths(deliveries, timesAreEnds);
  if (stamps?.areEnds) notes.assume("The curve's times are the ends of their deliveries.");
  const rest: Priced[] = [];
  let usual = 60;
  deliveries.forEach((delivery, k) => {
    const { first, minute = 0, offset, isDate, until } = delivery;
    const length = until ? lengthOf(delivery, usual) : isDate ? stamps?.lengthAt(first, minute) : undefined;
    if (length === undefined) rest.push({ delivery, ...prices[k] });
    else add(first, !until && stamps?.areEnds ? minute - length : minute, (usual = length), prices[k], offset);
  });
  const isUtc = slots.size > 0 && deliveries.every(({ offset }) => offset === 0);
  if (isUtc) notes.assume("The curve's days are those of UTC.");
  return { slots, rest };
}

interface Stamps {
  readonly areEnds: boolean;
  /** Undefined for a whole day. */
  lengthAt(day: Day, minute: number): number | undefined;
}

/** Times without ends last until the next. Undefined unless some day has two times, which makes the curve intraday. */
function stampLengths(deliveries: readonly Delivery[], timesAreEnds: boolean): Stamps | undefined {
  const days = new Map<Day, { minute: number; spacing: number; isTimed: boolean }>();
  let [isIntraday, areEnds, overall] = [false, timesAreEnds, MINUTES_PER_DAY];
  for (const { first, minute = 0, isDate, until } of deliveries) {
    if (!isDate || until) continue;
    const seen = days.get(first) ?? { minute, spacing: 60, isTimed: false };
    if (seen.minute === minute) days.set(first, seen);
    seen.spacing = greatestDivisor(minute, seen.spacing);
    overall = greatestDivisor(minute, overall);
    seen.isTimed ||= minute > 0;
    isIntraday ||= seen.minute !== minute;
    areEnds ||= minute === MINUTES_PER_DAY;
  }
  if (!isIntraday) return undefined;
  // Dates without times may carry the curve on by day, but a single one is a midnight left over.
  const hasWholeDays = !areEnds && [...days.values()].filter(({ isTimed }) => !isTimed).length > 1;
  const lengthAt = (day: Day, minute: number): number | undefined => {
    const own = days.get(areEnds && minute === 0 ? day - 1 : day);
    if (hasWholeDays && !own?.isTimed) return undefined;
    // Markets have moved from hours to quarter hours, so within an hour each day has its own spacing.
    return overall >= 60 ? overall : (own?.spacing ?? overall);
  };
  return { areEnds, lengthAt };
}
