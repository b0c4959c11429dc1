import { InputError } from "../errors";
import { MINUTES_PER_DAY } from "../market/calendar";
import { clamp } from "../numbers";
import type { Level } from "./likelihood";

export type ShapePeriod = "day" | "week";

/** A shape is a mean over at least so many days or weeks. */
const FEWEST_PERIODS = 3;

/**
 * Takes the mean shape of the week out of intraday levels, or that of the day from a short history, by classical
 * decomposition: each time of the period has the mean of its distances from a centred moving average over one period.
 * The levels at the indices in `outliers` do not count towards it. Means fitted to the same levels take up some of
 * their variance, which a volatility gets back when multiplied by `inflation`.
 */
export function withoutShape(
  levels: readonly Level[],
  outliers: ReadonlySet<number>,
): { levels: readonly Level[]; period?: ShapePeriod; inflation: number } {
  if (levels.every(({ time }, k) => k === 0 || Math.floor(time) > levels[k - 1].time)) return { levels, inflation: 1 };
  const [first, last] = [levels[0].time, levels[levels.length - 1].time];
  const days = Math.floor(last) - Math.floor(first) + 1;
  if (days < FEWEST_PERIODS) {
    throw new InputError(
      `The history is too short: the shape of the day takes ${FEWEST_PERIODS} days of prices, and it has ${days}. ` +
        "Give a longer history, or widen From and To.",
    );
  }
  const length = days >= 7 * FEWEST_PERIODS ? 7 : 1;
  const phaseOf = (time: number): number => Math.round((time - first) * MINUTES_PER_DAY) % (length * MINUTES_PER_DAY);
  const usual = levels.filter((_, k) => !outliers.has(k));
  const phases = new Map<number, { total: number; count: number }>();
  // The window is [start, start + length), less a little that rounding cannot cross.
  const slack = 0.25 / MINUTES_PER_DAY;
  let [from, to, total] = [0, 0, 0];
  for (const { time, level } of usual) {
    const start = clamp(time - length / 2, first, last - length) - slack;
    while (to < usual.length && usual[to].time < start + length) total += usual[to++].level;
    while (usual[from].time < start) total -= usual[from++].level;
    const phase = phases.get(phaseOf(time)) ?? { total: 0, count: 0 };
    phases.set(phaseOf(time), { total: phase.total + level - total / (to - from), count: phase.count + 1 });
  }
  if (2 * phases.size > usual.length) {
    throw new InputError("The history's times of day are too irregular to show a shape. Give prices at fixed times.");
  }
  const shapeAt = (time: number): number => {
    const phase = phases.get(phaseOf(time));
    return phase ? phase.total / phase.count : 0;
  };
  return {
    levels: levels.map(({ time, level }) => ({ time, level: level - shapeAt(time) })),
    period: length === 7 ? "week" : "day",
    inflation: Math.sqrt(usual.length / (usual.length - phases.size + 1)),
  };
}
