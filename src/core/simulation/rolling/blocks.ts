import type { Problem } from "../../contract/problem";
import { hasLimits } from "../../intrinsic/plan";
import { DAYS_PER_YEAR } from "../../market/calendar";
import type { PriceModel } from "../../market/factors";
import { purchaseOf, saleOf, stepOf, type Uses } from "./uses";

/** Prices are less likely to run one way over a longer block: in years, and in mean-reversion times. */
const LONGEST_BLOCK = 31.5 / DAYS_PER_YEAR;
const MOST_REVERSION = 2.5;
/** Shares of a number that are rounding: in one value, and between two that are equal on paper. */
const NOISE = 1e-12;
const SAME = 1e-14;

/**
 * Cuts the steps into blocks with the same limits and no jump in any price, such as the months of a market curve. Gives
 * each step's block by its last step. Where the cuts fall changes the speed of a plan's repair, never its result.
 */
export function blockEnds(problem: Problem, model: PriceModel, uses: Uses): Int32Array {
  const { steps, time, forward, retention, buy, sell } = problem;
  const ends = Int32Array.from({ length: steps + 1 }, (_, step) => step);
  // The price of a limit, per unit that survives, would tilt a block by an amount that is not known beforehand.
  if (model.decorrelation > 0 || (hasLimits(problem) && uses.survival[0] < 1)) return ends;
  const smooth = [forward, buy.factor, buy.offset, sell.offset, ...model.factors.map(({ volatility }) => volatility)];
  const constant = [problem.minInventory, problem.maxInventory, problem.forcedFlow, retention];
  const rate = (use: number): number => uses.volume[use] / uses.survival[stepOf(use)];
  const joinsNext = (step: number): boolean =>
    constant.every((series) => series[step] === series[step + 1]) &&
    [saleOf, purchaseOf].every((of) => areSame(rate(of(step)), rate(of(step + 1)))) &&
    buy.factor[step] * buy.factor[step + 1] > 0 &&
    sell.factor[step] !== 0 &&
    areSame(buy.factor[step] * sell.factor[step + 1], buy.factor[step + 1] * sell.factor[step]) &&
    (model.isNormal || forward[step] * forward[step + 1] > 0) &&
    !smooth.some((series) => jumpsAfter(series, step));
  const fastest = Math.max(...model.factors.map(({ meanReversion }) => meanReversion));
  const longest = Math.min(LONGEST_BLOCK, MOST_REVERSION / fastest);
  for (let step = steps - 2; step >= 0; step--) {
    if (time[ends[step + 1]] - time[step] < longest && joinsNext(step)) ends[step] = ends[step + 1];
  }
  return ends;
}

function areSame(a: number, b: number): boolean {
  return Math.abs(a - b) <= SAME * Math.abs(a);
}

/** Whether the change to the next step is unlike both the one before and the one after. */
function jumpsAfter(series: Float64Array, step: number): boolean {
  const change = series[step + 1] - series[step];
  const isLike = (other: number): boolean => Math.abs(change - other) <= Math.abs(change) / 2;
  return (
    Math.abs(change) > NOISE * Math.abs(series[step]) &&
    !isLike(series[step] - series[step - 1]) &&
    !isLike(series[step + 2] - series[step + 1])
  );
}
