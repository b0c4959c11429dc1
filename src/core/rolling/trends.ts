import type { Problem } from "../contract/problem";
import { DAYS_PER_YEAR } from "../market/calendar";
import { type FactorCurve, FactorProcess, type PriceProcess } from "../model/process";
import type { PathCurve } from "./pathCurve";
import type { StepTerms } from "./stepTerms";

/** In years. Prices are less likely to run one way over a longer block. */
const LONGEST_BLOCK = 31.5 / DAYS_PER_YEAR;
/** A relative difference this small is rounding. */
const ROUNDING = 1e-14;
const LEAST_SCALE = 1e-12;

/** Where a block's row holds the sums of its scales and of its factors' log changes, and then intervals, least first. */
const SCALES = 0;
const TILT = 1;
const OFFSET = 2;
const CONSTANT = 4;
const LOADINGS = 6;

/**
 * Cuts the steps into blocks with the same limits and no jump in price, such as the months of a market curve, and proves
 * that a path's buying and selling prices only rise or only fall through a block. That changes speed, never a plan.
 *
 * From one step to the next such a price changes, per unit of its factor, by slope × market price + the change in its
 * offset, where the slope is linear in the state and the market price counts as 1 under the normal model. Interval
 * arithmetic bounds this: O(steps) a date for all paths together, and O(1) for each. Every term is divided by the first
 * factor's, which varies most over a block, so that the intervals are narrow.
 */
export class Trends {
  /** By step: the last step of its block. */
  readonly blockEnds: Int32Array;
  /** By step: where its block's row starts. */
  private readonly rowOf: Int32Array;
  private readonly rows: Float64Array;
  private readonly stateSize: number;
  private readonly isNormal: boolean;

  /** Each step is a block of its own unless a few factors give all prices. */
  constructor(
    private readonly problem: Problem,
    private readonly terms: readonly StepTerms[],
    process: PriceProcess,
  ) {
    const { steps, time, forward } = problem;
    // A multiplier, per unit that survives, would tilt a block by an amount that is not known beforehand.
    const isTilted = problem.windows.length > 0 && terms[0].survival < 1;
    const hasBlocks = process instanceof FactorProcess && process.stride === 0 && !isTilted;
    this.isNormal = hasBlocks && process.model.isNormal;
    this.stateSize = process.initialState().length;
    this.blockEnds = new Int32Array(steps).fill(steps - 1);
    this.rowOf = new Int32Array(steps);
    let row = 0;
    for (let step = steps - 2; step >= 0; step--) {
      const end = this.blockEnds[step + 1];
      const hasLog = this.isNormal || (forward[step] > 0 && forward[step + 1] > 0);
      const joins = hasBlocks && hasLog && time[end] - time[step] < LONGEST_BLOCK && isLikeNext(problem, terms, step);
      this.blockEnds[step] = joins ? end : step;
      this.rowOf[step] = joins || !hasBlocks ? row : (row += LOADINGS + 2 * this.stateSize);
    }
    this.rows = new Float64Array(hasBlocks ? row + LOADINGS + 2 * this.stateSize : 0);
  }

  /** Works out the intervals for a date. */
  moveTo(curve: FactorCurve): void {
    const { rows, terms, blockEnds, isNormal } = this;
    const { steps, forward } = this.problem;
    const include = (at: number, least: number, most = least): void => {
      if (least < rows[at]) rows[at] = least;
      if (most > rows[at + 1]) rows[at + 1] = most;
    };
    for (let step = curve.firstStep, row = -1; step < steps; step++) {
      if (blockEnds[step] === step) continue;
      if (row !== this.rowOf[step]) {
        row = this.rowOf[step];
        rows[row + SCALES] = rows[row + TILT] = 0;
        for (let at = OFFSET; at < LOADINGS + 2 * this.stateSize; at++) rows[row + at] = at % 2 ? -Infinity : Infinity;
      }
      const [here, next] = [terms[step], terms[step + 1]];
      const ratio = next.sellFactor / here.sellFactor;
      const weight = isNormal ? ratio : 1;
      const scale = Math.max(LEAST_SCALE, Math.abs(weight * curve.loading(step + 1, 0) - curve.loading(step, 0)));
      const constant =
        (isNormal ? ratio * forward[step + 1] - forward[step] : Math.log((ratio * forward[step + 1]) / forward[step])) -
        (weight * curve.convexityCorrection(step + 1) - curve.convexityCorrection(step));
      const rounding = isNormal ? ROUNDING * Math.abs(forward[step]) : ROUNDING;
      rows[row + SCALES] += scale;
      rows[row + TILT] += Math.max(ratio, 1 / ratio) - 1;
      include(row + OFFSET, (next.buyOffset - here.buyOffset) / here.buyFactor / scale);
      include(row + OFFSET, (next.sellOffset - here.sellOffset) / here.sellFactor / scale);
      include(row + CONSTANT, (constant + rounding) / scale, (constant - rounding) / scale);
      for (let k = 0; k < this.stateSize; k++) {
        include(row + LOADINGS + 2 * k, (weight * curve.loading(step + 1, k) - curve.loading(step, k)) / scale);
      }
    }
  }

  /** 1 if those prices surely never fall through a step's block, −1 if they never rise, else 0. */
  directionOf(step: number, curve: PathCurve): number {
    const { rows } = this;
    const { state } = curve;
    const row = this.rowOf[step];
    let least = rows[row + CONSTANT];
    let most = rows[row + CONSTANT + 1];
    for (let k = 0, at = row + LOADINGS; k < state.length; k++, at += 2) {
      least += state[k] * rows[state[k] < 0 ? at + 1 : at];
      most += state[k] * rows[state[k] < 0 ? at : at + 1];
    }
    const leastChange = rows[row + OFFSET];
    const mostChange = rows[row + OFFSET + 1];
    // The seller of a swing has negative factors.
    const rising = this.terms[step].sellFactor < 0 ? -1 : 1;
    if (least >= 0 && leastChange >= 0) return rising;
    if (most <= 0 && mostChange <= 0) return -rising;
    if (this.isNormal) return least + leastChange >= 0 ? rising : most + mostChange <= 0 ? -rising : 0;
    // Slopes and offsets pull in opposite ways, so the level decides. No two prices differ by more than this in their logs.
    const variation = Math.max(-least, most, 0) * rows[row + SCALES] + 2 * rows[row + TILT];
    const low = curve.priceAt(step) * (1 - variation);
    const high = curve.priceAt(step) / (1 - variation);
    if (variation >= 1) return 0;
    if (least * (least < 0 ? high : low) + leastChange >= 0) return rising;
    return most * (most > 0 ? high : low) + mostChange <= 0 ? -rising : 0;
  }
}

/** Whether a step has the next one's limits, and prices that run on smoothly into it. */
function isLikeNext(problem: Problem, terms: readonly StepTerms[], step: number): boolean {
  const { minInventory, maxInventory, retention, forward, buy, sell } = problem;
  const [here, next] = [terms[step], terms[step + 1]];
  const proportion = (buy.factor[step + 1] / buy.factor[step]) * (sell.factor[step] / sell.factor[step + 1]);
  return (
    here.minFlow === next.minFlow &&
    here.maxFlow === next.maxFlow &&
    [minInventory, maxInventory, retention].every((series) => series[step] === series[step + 1]) &&
    buy.factor[step] * buy.factor[step + 1] > 0 &&
    Math.abs(proportion - 1) <= ROUNDING &&
    ![forward, buy.factor, buy.offset, sell.offset].some((series) => jumpsAfter(series, step))
  );
}

/** Whether the change to the next step is unlike both the one before and the one after. */
function jumpsAfter(series: Float64Array, step: number): boolean {
  const change = series[step + 1] - series[step];
  const isLike = (other: number): boolean => Math.abs(change - other) <= Math.abs(change) / 2;
  return (
    Math.abs(change) > 100 * ROUNDING * Math.abs(series[step]) &&
    !isLike(series[step] - series[step - 1]) &&
    !isLike(series[step + 2] - series[step + 1])
  );
}
