import type { Problem } from "../../contract/problem";
import { hasLimits } from "../../intrinsic/plan";
import { DAYS_PER_YEAR } from "../../market/calendar";
import type { PriceModel } from "../../model/factors";
import type { Step } from "./records";
import { joinBlock } from "./trend";

/** Prices are less likely to run one way over a longer block: in years, and in mean-reversion times. */
const LONGEST_BLOCK = 31.5 / DAYS_PER_YEAR;
const MOST_REVERSION = 2.5;
/** Shares of a number that are rounding: in one value, and between two that are equal on paper. */
const NOISE = 1e-12;
const SAME = 1e-14;

/** Whether three states, the same for every delivery, give all prices. Every model of the worksheet without decorrelation. */
export function hasFewStates({ factors, decorrelation }: PriceModel): boolean {
  return factors.length <= 3 && decorrelation === 0;
}

/**
 * Cuts the steps into blocks with the same limits and no jump in any price, such as the months of a market curve. Where
 * the cuts fall changes the speed of a plan's repair, never its result.
 */
export function formBlocks(problem: Problem, model: PriceModel, steps: Step[]): void {
  const { time, forward, retention, buy, sell } = problem;
  // The price of a limit, per unit that survives, would tilt a block by an amount that is not known beforehand.
  if (!hasFewStates(model) || (hasLimits(problem) && steps[0].survival < 1)) return;
  const smooth = [forward, buy.factor, buy.offset, sell.offset, ...model.factors.map(({ volatility }) => volatility)];
  const constant = [problem.minInventory, problem.maxInventory, problem.forcedFlow, retention];
  const rate = (step: number, use: "sale" | "purchase"): number => steps[step][use].volume / steps[step].survival;
  const joinsNext = (step: number): boolean =>
    constant.every((series) => series[step] === series[step + 1]) &&
    areSame(rate(step, "sale"), rate(step + 1, "sale")) &&
    areSame(rate(step, "purchase"), rate(step + 1, "purchase")) &&
    buy.factor[step] * buy.factor[step + 1] > 0 &&
    buy.factor[step] * sell.factor[step] > 0 &&
    areSame(buy.factor[step] * sell.factor[step + 1], buy.factor[step + 1] * sell.factor[step]) &&
    (model.isNormal || forward[step] * forward[step + 1] > 0) &&
    !smooth.some((series) => jumpsAfter(series, step));
  const fastest = Math.max(...model.factors.map(({ meanReversion }) => meanReversion));
  const longest = Math.min(LONGEST_BLOCK, MOST_REVERSION / fastest);
  for (let last = problem.steps - 1, first = last; last > 0; last = --first) {
    while (first > 0 && time[last] - time[first - 1] < longest && joinsNext(first - 1)) first--;
    if (first < last) joinBlock(steps, first, last, model.isNormal);
  }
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
