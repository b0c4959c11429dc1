import { type Day, MINUTES_PER_DAY } from "../../../core/market/calendar";
import { clockChangeOn } from "../../../core/market/clockChanges";
import type { Cell } from "../../cells";
import { splitClock } from "../dates";
import { folded, LONGEST_TEXT } from "../text";

/** A cell beside the date: a time with or without its end, or the number of an hour or of a shorter period. */
export interface ClockCell {
  readonly minute?: number;
  readonly until?: number;
  readonly count?: number;
}

/** The quarter hours of the day on which clocks go back. */
const MOST_PERIODS = 100;

export function readClockCell(cell: Cell | undefined): ClockCell | undefined {
  if (typeof cell === "number") {
    if (Number.isInteger(cell)) return cell >= 0 && cell <= MOST_PERIODS ? { count: cell } : undefined;
    return cell > 0 && cell < 1 ? { minute: Math.round(cell * MINUTES_PER_DAY) } : undefined;
  }
  if (typeof cell !== "string" || cell.length > LONGEST_TEXT) return undefined;
  const text = folded(cell);
  const count = /^(?:h|he|hour)? ?(\d{1,3})$/.exec(text);
  if (count) return readClockCell(Number(count[1]));
  const ends = text.split(/ ?- ?/).map((end) => splitClock(/^\d\d?$/.test(end) ? `${end}:00` : end));
  if (ends.length > 2 || ends.some((end) => end?.before !== "")) return undefined;
  return { minute: ends[0]?.minute, until: ends[1] && (ends[1].minute || MINUTES_PER_DAY) };
}

/**
 * The start and length of numbered periods. They count from 0 if any is 0, else from 1, and a day on which clocks
 * change may be numbered straight through.
 */
export function numberedPeriods(
  days: readonly Day[],
  counts: readonly number[],
): { minutes: number[]; length: number } {
  const base = counts.includes(0) ? 0 : 1;
  const periodsOn = new Map<Day, number>();
  days.forEach((day, k) => periodsOn.set(day, Math.max(periodsOn.get(day) ?? 0, counts[k] - base + 1)));
  const most = [...periodsOn.values()].reduce((a, b) => Math.max(a, b));
  const length = most <= 25 ? 60 : most <= 50 ? 30 : 15;
  const minutes = days.map((day, k) => {
    const elapsed = (counts[k] - base) * length;
    const extra = (periodsOn.get(day) ?? 0) * length - MINUTES_PER_DAY;
    if (extra === 0) return elapsed;
    const { skipped, repeated } = clockChangeOn(day);
    if (extra === 60 && elapsed >= repeated[0] + 60) return elapsed - 60;
    return extra === -60 && elapsed >= skipped[0] ? elapsed + 60 : elapsed;
  });
  return { minutes, length };
}
