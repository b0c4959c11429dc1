// Joins dates with the times or numbered periods that stand beside them.
import { type Day, MINUTES_PER_DAY } from "../../../core/market/calendar";
import { clockChangeOn } from "../../../core/market/clockChanges";
import type { Cell } from "../../cells";
import { type ClockCell, periodLength, readClockCell } from "./clock";
import { type Delivery, type DeliveryStyle, lasting, readDelivery } from "./deliveries";
import type { Layout } from "./layout";
import type { Roles } from "./roles";
import { deliveryText } from "./rows";
import { refuseCell } from "./source";
import { deliveryCell, type Headed, type Line } from "./survey";
import { distinctCounts, instant } from "./timeColumns";

/** When a row starts, or starts and ends, in minutes after the midnight of its date. */
interface Time {
  readonly minute: number;
  readonly until?: number;
}

/** The deliveries with their times, and with their offsets where a column gives UTC. */
export function withTimes(
  dates: Delivery[],
  lines: readonly Line[],
  layout: Layout,
  roles: Roles,
  style: DeliveryStyle,
): Delivery[] {
  const { clock, utc } = roles;
  if (!clock && !utc) return dates;
  const instants =
    utc &&
    lines.map((line) => {
      const moment = readDelivery(line.cells[utc.place], style);
      const wanted = `the time of ${deliveryText(line, roles, style)} in UTC`;
      return moment ? instant(moment) : refuseCell(layout, line, line.cells[utc.place], wanted, "Correct it.");
    });
  const days = dates.map(({ first }) => first);
  let clocks = clock && clockCells(lines, layout, roles, clock, style);
  if (instants && !clocks && dates.every(({ minute, until }) => !minute && !until?.minute)) {
    clocks = days.map(() => ({ count: 1 }));
  }
  if (instants && clocks?.every(({ count }) => count !== undefined)) clocks = countedInUtc(days, clocks, instants);
  else if (instants && !clocks) return dates.map((date, k) => ({ ...date, offset: instant(date) - instants[k] }));
  if (!clocks) return dates;

  const isNumbered = clocks.every(({ count }) => count !== undefined);
  const refuse = (k: number, wanted: string): never =>
    refuseCell(layout, lines[k], lines[k].cells[(clock ?? roles.delivery[0]).place], wanted, "Correct it.");
  const times = isNumbered
    ? numberedTimes(days, clocks, layout, clock && distinctCounts(layout, clock), instants)
    : clocks.map(({ minute, until, count = 0 }, k) =>
        // Among Excel's times, 0 and 1 are the two midnights.
        count > 1 ? refuse(k, "a time such as 13:00") : { minute: minute ?? count * MINUTES_PER_DAY, until },
      );
  const shifts = dayShifts(days, times, layout);
  return times.map(({ minute, until }, k) => {
    if (isNumbered && minute >= MINUTES_PER_DAY) refuse(k, `a period of ${deliveryCell(lines[k], roles.delivery)}`);
    const day = days[k] + shifts[k];
    const offset = instants ? day * MINUTES_PER_DAY + minute - instants[k] : undefined;
    const at = (time: number): Delivery => ({ first: day, last: day, isDate: true, minute: time, offset });
    return until === undefined ? at(minute) : lasting(at(minute), { ...at(until), offset: undefined });
  });
}

/** An hour beside a part of it becomes the number of that part in the day. */
function clockCells(
  lines: readonly Line[],
  layout: Layout,
  roles: Roles,
  clock: Headed,
  style: DeliveryStyle,
): ClockCell[] {
  const known = new Map<Cell, ClockCell | undefined>();
  const read = (line: Line, { place }: Headed): ClockCell => {
    const cell = line.cells[place];
    const found = known.get(cell) ?? known.set(cell, readClockCell(cell)).get(cell);
    if (found) return found;
    const wanted = `a time or a period of ${deliveryText(line, { ...roles, clock: undefined }, style)}`;
    return refuseCell(layout, line, cell, wanted, "Write it like 13:00.");
  };
  const { partOfHour } = roles;
  const hours = lines.map((line) => read(line, clock));
  if (!partOfHour) return hours;
  const parts = distinctCounts(layout, partOfHour);
  const counts = hours.map(({ count, minute = 0 }) => count ?? minute / 60);
  const base = counts.includes(0) ? 0 : 1;
  return counts.map((count, k) => ({
    count: (count - base) * parts.length + parts.indexOf(read(lines[k], partOfHour).count ?? 0) + 1,
    length: 60 / parts.length,
  }));
}

/** Numbers each day's periods on from its first by UTC, whatever number a market gives to the repeated hour. */
function countedInUtc(days: readonly Day[], clocks: readonly ClockCell[], instants: readonly number[]): ClockCell[] {
  const sorted = [...new Set(instants)].sort((a, b) => a - b);
  const length = sorted.reduce((least, at, k) => Math.min(least, at - (sorted[k - 1] ?? -Infinity)), 60);
  const firsts = new Map<Day, number>();
  days.forEach((day, k) => {
    if (instants[k] <= instants[firsts.get(day) ?? k]) firsts.set(day, k);
  });
  return days.map((day, k) => {
    const first = firsts.get(day) ?? k;
    return { count: Number(clocks[first].count) + (instants[k] - instants[first]) / length, length };
  });
}

/**
 * Periods count from 0 if any is 0, else from 1, and a day on which clocks change may be numbered straight through.
 * Their length follows from how many a day has. Markets move to shorter periods, never back, so a later day with
 * fewer is one with gaps.
 */
function numberedTimes(
  days: readonly Day[],
  clocks: readonly ClockCell[],
  { name, notes }: Layout,
  listed: number[] = [],
  instants?: readonly number[],
): Time[] {
  const base = clocks.some(({ count }) => count === 0) ? 0 : 1;
  const periodsOn = new Map<Day, number>();
  days.forEach((day, k) => periodsOn.set(day, Math.max(periodsOn.get(day) ?? 0, Number(clocks[k].count) - base + 1)));
  const mostPriced = [...periodsOn.values()].reduce((a, b) => Math.max(a, b));
  // Periods without a price count too.
  const finest = periodLength(Math.max(mostPriced, (listed.at(-1) ?? 0) - base + 1));
  const lengthOn = new Map<Day, number>();
  let length = periodLength(mostPriced) === finest ? Infinity : finest;
  for (const [day, periods] of [...periodsOn].sort(([a], [b]) => a - b)) {
    const own = periodLength(periods);
    const isWhole = Math.abs(periods * own - MINUTES_PER_DAY) <= 60;
    if (isWhole) length = Math.min(length, own);
    lengthOn.set(day, isWhole ? length : finest);
  }
  const lengths = new Set<number>();
  const times = days.map((day, k): Time => {
    const own = clocks[k].length ?? lengthOn.get(day) ?? finest;
    lengths.add(own);
    let minute = (Number(clocks[k].count) - base) * own;
    const extra = (periodsOn.get(day) ?? 0) * own - MINUTES_PER_DAY;
    if (Math.abs(extra) === 60) {
      const { skipped, repeated } = clockChangeOn(day);
      const changes = extra > 0 ? repeated.map((hour) => hour + 60) : skipped;
      // Europe changes at 01:00 UTC, which tells its zones apart.
      const midnight = Number(instants?.[k]) - minute - day * MINUTES_PER_DAY;
      if (minute >= (changes.find((change) => midnight + change === 60) ?? changes[0])) minute -= extra;
    }
    return { minute, until: minute + own };
  });
  notes.assume(`The ${name}'s periods of ${[...lengths].join(" and ")} minutes are numbered from ${base} at midnight.`);
  return times;
}

/**
 * Under one date the times may run past midnight, as those of a gas day do from 06:00, or from 01:00 up to a midnight
 * written 00:00. Times that start in the evening start on the day before.
 */
function dayShifts(days: readonly Day[], times: readonly Time[], { name, notes }: Layout): Int8Array {
  const shifts = new Int8Array(days.length);
  for (let from = 0, to = 1; from < days.length; from = to++) {
    while (days[to] === days[from]) to++;
    const falls: number[] = [];
    for (let k = from + 1; k < to; k++) if (times[k].minute < times[k - 1].minute - 60) falls.push(k);
    const [fall] = falls;
    const [first, last] = [times[from].minute, times[to - 1].minute];
    const passesMidnight = falls.length === 1 && times[fall - 1].minute - times[fall].minute >= 23 * 60;
    if (!passesMidnight || last >= first || to - from < 23) continue;
    if (first > 12 * 60) shifts.fill(-1, from, fall);
    else shifts.fill(1, fall, to);
    notes.assume(`Under each date the ${name}'s times run in the order of its rows, past midnight.`);
  }
  return shifts;
}
