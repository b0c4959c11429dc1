import { clockTime, type Day, MINUTES_PER_DAY } from "../../../core/market/calendar";
import type { Delivery } from "./deliveries";
import { SAYS } from "./headers";
import type { Source } from "./source";
import { instant } from "./timeColumns";

/** How times without a second time are taken. */
export interface Stamps {
  readonly areEnds: boolean;
  /** Completes "starts, …" or "ends, …". */
  readonly reason: string;
  /** In minutes. Undefined for a whole day. */
  lengthAt(day: Day, minute: number): number | undefined;
}

export interface StampClues {
  /** The Stamps option. */
  readonly option?: "start" | "end";
  /** Of the times' header. */
  readonly words: string;
  /** The rows without a price, which show how far the times run. */
  readonly unpriced: readonly Delivery[];
}

function greatestDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestDivisor(b, a % b);
}

/** Each time lasts until the next, or from the last. Undefined unless some day has two times. */
export function stampsOf(deliveries: readonly Delivery[], clues: StampClues, source: Source): Stamps | undefined {
  if (!deliveries.some(({ minute }) => minute)) return undefined;
  const days = new Map<Day, { minute: number; spacing: number; isTimed: boolean }>();
  let [isIntraday, has2400, overall] = [false, false, MINUTES_PER_DAY];
  let [earliest, latest] = [Infinity, -Infinity];
  for (const delivery of clues.unpriced.length > 0 ? [...deliveries, ...clues.unpriced] : deliveries) {
    const { first, minute = 0, isDate, until } = delivery;
    if (!isDate || until) continue;
    const seen = days.get(first) ?? { minute, spacing: 60, isTimed: false };
    if (seen.minute === minute) days.set(first, seen);
    seen.spacing = greatestDivisor(minute, seen.spacing);
    overall = greatestDivisor(minute, overall);
    seen.isTimed ||= minute > 0;
    isIntraday ||= seen.minute !== minute;
    has2400 ||= minute === MINUTES_PER_DAY;
    earliest = Math.min(earliest, instant(delivery));
    latest = Math.max(latest, instant(delivery));
  }
  if (!isIntraday) return undefined;
  // Markets have moved from hours to quarter hours, so within an hour each day has its own spacing.
  const spacingOn = (day: Day): number => (overall >= 60 ? overall : (days.get(day)?.spacing ?? overall));
  const untimedDays = [...days.values()].filter(({ isTimed }) => !isTimed).length;
  const opening = earliest % MINUTES_PER_DAY;
  const opensLate = opening === spacingOn(Math.floor(earliest / MINUTES_PER_DAY));
  const closesAtMidnight = latest % MINUTES_PER_DAY === 0 && untimedDays <= 1;

  const signs: [holds: boolean, areEnds: boolean, reason: string][] = [
    [!!clues.option, clues.option === "end", "as Stamps says"],
    [SAYS.clockEnd.test(clues.words), true, "as their header says"],
    [has2400, true, "since one is 24:00"],
    [SAYS.start.test(clues.words), false, "as their header says"],
    [opensLate && closesAtMidnight, true, `since they run from ${clockTime(opening)} up to a midnight`],
  ];
  const [isShown, areEnds, reason] = signs.find(([holds]) => holds) ?? [false, false, "since nothing shows otherwise"];
  if (areEnds) source.notes.assume(`The ${source.name}'s times are the ends of their deliveries, ${reason}.`);
  if (!isShown && opening > 0 && (opensLate || closesAtMidnight)) {
    source.notes.warn(
      `The ${source.name}'s times ${opensLate ? `open at ${clockTime(opening)}` : "close at a midnight"}, as the ends ` +
        'of intervals would, but are taken as starts. Set Stamps to "start" or "end".',
    );
  }
  // Dates without times may carry the curve on by day, but a single one is a midnight left over.
  const hasWholeDays = !areEnds && untimedDays > 1;
  const lengthAt = (day: Day, minute: number): number | undefined =>
    hasWholeDays && !days.get(day)?.isTimed ? undefined : spacingOn(areEnds && minute === 0 ? day - 1 : day);
  return { areEnds, reason, lengthAt };
}
