import { type Accuracy, resolutionOf } from "../accuracy";
import { CERTAIN_PRICES } from "../model/discretisation";
import { largestSize, product, sum } from "../numbers";
import type { Work } from "../work";
import { holderGrid, type Scenario, type StochasticProblem, valuesOf } from "./induction";
import { firstResolution, type PriceLattice, priceLattice, refined, type Resolution } from "./resolution";

export interface LatticeValue {
  readonly timeValue: number;
  /** An estimate of the distance from the exact answer to the model. */
  readonly error: number;
  /** At which refinement stopped, and by dimension what twice that would add. */
  readonly resolution: Resolution;
  readonly corrections: readonly number[];
}

/** By number of price axes: the share of the time value by which refining any one dimension may still move it. */
const TOLERANCES = [0.004, 0.004, 0.004, 0.005];
/** A change below this share of what the whole volume is worth is never pursued. */
const NEGLIGIBLE = 1e-6;
/** Values worked out, at some nanoseconds each: the most for a round of refinement, and for a first round. */
const MOST_REFINING_WORK = 3e9;
const MOST_WORK = 6e10;
/** The values that a round holds at once. Each takes 20 bytes. */
const MOST_HELD_VALUES = 5e7;
const MOST_NODES = 513;
/** With a running total the work grows with the cube of this, which is more than `roundSize` counts. */
const MOST_HOLDER_RESOLUTION = { plain: 16, withTotal: 4 };
/** A running total's error falls erratically, so it counts as at least this share of the change a round before. */
const LINGERING_SHARE = 0.25;

/** The values of one step, over a round's lattices: the base, and one twice as fine in each dimension. */
function roundSize(task: StochasticProblem, { holder, counts }: Resolution): number {
  const states = product(counts);
  return states * (holderGrid(task, holder).size * (1 + 2 * counts.length) + holderGrid(task, 2 * holder).size);
}

export function fitsLattice(task: StochasticProblem, accuracy?: Accuracy): boolean {
  const size = roundSize(task, firstResolution(task.problem, task.model, accuracy));
  return size <= MOST_HELD_VALUES && size * task.problem.steps <= MOST_WORK;
}

/**
 * The value of the best policy above the intrinsic value. Each round values a base lattice, and one twice as fine in each
 * dimension in turn. Dimensions that move the value too much are refined for the next round. The result is the base plus
 * all the changes (the combination technique of sparse grids), and their sizes estimate its error.
 */
export function* latticeValue(task: StochasticProblem, accuracy?: Accuracy): Work<LatticeValue> {
  const { problem, model } = task;
  const scale = resolutionOf(accuracy);
  const values = new TimeValues(task);
  const volume = largestSize(problem.highest.map((high, step) => high - problem.lowest[step]));
  const negligible = NEGLIGIBLE * volume * largestSize(problem.forward) * largestSize(problem.sell.factor);
  const hasTotal = task.windows.length > 0;
  const holderChanges = new Map<number, number>();
  let [probed, priceCorrections]: (readonly number[])[] = [[], []];
  for (let resolution = firstResolution(problem, model, accuracy); ;) {
    const { holder, counts } = resolution;
    if (counts !== probed) {
      // The changes are near enough independent that these stand while only the holder's grid is refined.
      const [coarse, ...finer] = yield* values.at(holder, [
        counts,
        ...counts.map((_, k) => refined(resolution, k).counts),
      ]);
      [probed, priceCorrections] = [counts, finer.map((value) => value - coarse)];
    }
    const [base] = yield* values.at(holder, [counts]);
    const { isExact } = holderGrid(task, holder).grid;
    const [finer] = isExact ? [base] : yield* values.at(2 * holder, [counts]);
    const corrections = [...priceCorrections, finer - base];
    const timeValue = base + sum(corrections);
    holderChanges.set(holder, Math.abs(finer - base));
    const lingering = hasTotal && !isExact ? LINGERING_SHARE * (holderChanges.get(holder / 2) ?? 0) : 0;
    const doubts = [...priceCorrections.map(Math.abs), Math.max(Math.abs(finer - base), lingering)];
    const tolerance = Math.max(TOLERANCES[Math.min(3, counts.length)] * Math.abs(timeValue), negligible) / scale ** 2;
    const isAffordable = (next: Resolution): boolean =>
      next.holder <= MOST_HOLDER_RESOLUTION[hasTotal ? "withTotal" : "plain"] &&
      next.counts.every((count) => 2 * count - 1 <= MOST_NODES) &&
      roundSize(task, next) <= Math.min(MOST_HELD_VALUES, (MOST_REFINING_WORK * scale ** 2) / problem.steps);
    const next = [...corrections.keys()]
      .filter((dimension) => doubts[dimension] > tolerance)
      .sort((a, b) => doubts[b] - doubts[a])
      .reduce(
        (sofar, dimension) => (isAffordable(refined(sofar, dimension)) ? refined(sofar, dimension) : sofar),
        resolution,
      );
    if (next === resolution) {
      const error = sum(doubts) + (LEAST_ERROR * Math.abs(timeValue)) / scale ** 2;
      return { timeValue: Math.max(0, timeValue), error, resolution, corrections };
    }
    resolution = next;
  }
}

/** Two resolutions may agree by chance, so no error is put below this share of the time value. */
const LEAST_ERROR = 1.5e-3;

/** Time values on lattices of any resolution, each worked out once. */
class TimeValues {
  private readonly lattices = new Map<string, PriceLattice>();
  private readonly values = new Map<string, number>();

  constructor(private readonly task: StochasticProblem) {}

  /** The holder's grid errs much the same without volatility, so that value is taken off in place of the exact one. */
  *at(holder: number, allCounts: (readonly number[])[]): Work<number[]> {
    const { task, lattices, values } = this;
    const { problem, model } = task;
    const keyOf = (counts: readonly number[]): string => `${holder}:${counts.join()}`;
    const missing = [[], ...allCounts].filter((counts) => !values.has(keyOf(counts)));
    const scenarios: Scenario[] = [];
    for (const counts of missing) {
      const key = counts.join();
      if (key && !lattices.has(key)) lattices.set(key, yield* priceLattice(problem, model, counts));
      scenarios.push({ grid: lattices.get(key) ?? CERTAIN_PRICES, forward: problem.forward });
    }
    const found = missing.length > 0 ? yield* valuesOf(holderGrid(task, holder), scenarios) : [];
    missing.forEach((counts, k) => values.set(keyOf(counts), found[k]));
    return allCounts.map((counts) => Number(values.get(keyOf(counts))) - Number(values.get(keyOf([]))));
  }
}
