import { MINUTES_PER_DAY } from "../../../core/market/calendar";
import type { Cell } from "../../cells";
import { splitClock } from "../dates";
import { folded, LONGEST_TEXT } from "../text";

/** A cell beside the date: a time with or without its end, or the number of an hour or of a shorter period. */
export interface ClockCell {
  readonly minute?: number;
  readonly until?: number;
  readonly count?: number;
  /** Of the numbered period in minutes, where the cell itself shows it. */
  readonly length?: number;
  /** Marked as the second pass of an hour, as "3B" is. */
  readonly isRepeat?: boolean;
}

/** In minutes, the longest first. */
export const PERIOD_LENGTHS = [60, 30, 15, 5];

const LONGEST_DAY = MINUTES_PER_DAY + 60;
const MOST_PERIODS = LONGEST_DAY / 5;

/** Such as "7", "H7", "HE 07", "Hour 3B", "02X", "H7Q2". A Korean hour ends in 시, which folding takes apart. */
const NUMBERED =
  /^(?:h|he|hr|hour|hour ending|hora|ora|stunde|heure|tp|sp|period|q|qh)?[ _]?(\d{1,3}) ?(?:h|\p{Script=Hangul}+)?([abx*])?(?: ?q([1-4]))?$/u;

export function readClockCell(cell: Cell | undefined): ClockCell | undefined {
  if (typeof cell === "number") {
    if (Number.isInteger(cell)) return cell >= 0 && cell <= MOST_PERIODS ? { count: cell } : undefined;
    return cell > 0 && cell < 1 ? { minute: Math.round(cell * MINUTES_PER_DAY) } : undefined;
  }
  if (typeof cell !== "string" || cell.length > LONGEST_TEXT) return undefined;
  const text = folded(cell);
  const [, digits, mark, quarter] = NUMBERED.exec(text) ?? [];
  if (digits) {
    const [count, isRepeat] = [Number(digits), !!mark && mark !== "a"];
    if (quarter) return { count: 4 * (count - 1) + Number(quarter), length: 15, isRepeat };
    return count <= MOST_PERIODS ? { count, isRepeat } : undefined;
  }
  if (!/[-:]/.test(text)) return undefined;
  const ends = text
    .split(/ ?- ?/)
    .map((end) => end.replace(/ ?[ab*]$/, ""))
    .map((end) => splitClock(/^\d\d?$/.test(end) ? `${end}:00` : end));
  if (ends.length > 2 || ends.some((end) => end?.before !== "")) return undefined;
  const until = ends[1] && (ends[1].minute || MINUTES_PER_DAY);
  return { minute: ends[0]?.minute, until, isRepeat: /[b*]$/.test(text) };
}

/** The longest period of which so many fit in a day, give or take a change of clocks. */
export function periodLength(periods: number): number {
  return PERIOD_LENGTHS.find((length) => periods * length <= LONGEST_DAY) ?? 5;
}

/** How many periods the cells part a day into. 0 unless they are its numbers or its times, all but for an hour. */
export function periodsOfDay(cells: Iterable<Cell | undefined>): number {
  const [counts, minutes] = [new Set<number>(), new Set<number>()];
  let others = 0;
  for (const cell of new Set(cells)) {
    const clock = readClockCell(cell);
    if (clock?.count !== undefined) counts.add(clock.count);
    else if (clock?.minute !== undefined) minutes.add(clock.minute);
    else others++;
  }
  const areTimes = minutes.size > counts.size;
  const length = areTimes
    ? PERIOD_LENGTHS.find((step) => [...minutes].every((minute) => minute % step === 0))
    : periodLength(Math.max(...counts));
  // Among Excel's times, midnight is a whole number.
  const found = areTimes ? minutes.size + Math.min(counts.size, 1) : counts.size;
  return length && found * length >= MINUTES_PER_DAY - 60 && others < 2 * found ? MINUTES_PER_DAY / length : 0;
}
