import { zeroArrays } from "../numbers";
import type { Problem, RateBand } from "./problem";

/** Volumes that differ by less than this share of the largest inventory are equal up to rounding. */
const ROUNDING = 1e-10;

type Limits = Pick<Problem, "steps" | "startInventory" | "retention" | "rates" | "minInventory" | "maxInventory">;

/** The first step at which no inventory is allowed, and the nearest inventory that can be reached there. */
export interface Infeasibility {
  readonly step: number;
  /** Which limit cannot be met: a bound on closing inventory, or the flow that the step forces. */
  readonly limit: "min" | "max" | "flow";
  readonly reachable: number;
}

/**
 * Follows the inventories that can be reached, step by step. They are a list of intervals, since a rate that jumps
 * with inventory can leave gaps. A bound missed only by rounding counts as met.
 */
export function reach(limits: Limits): Pick<Problem, "lowest" | "highest" | "tolerance"> | Infeasibility {
  const { steps, startInventory, rates, retention, minInventory, maxInventory } = limits;
  const [lowest, highest] = zeroArrays(2, steps);
  const [held, closing] = [new Intervals(), new Intervals()];
  held.add(startInventory, startInventory, 0);
  let scale = Math.abs(startInventory);
  for (let step = 0; step < steps; step++) {
    afterFlow(held, rates[step], retention[step], ROUNDING * scale, closing);
    if (closing.count === 0) return { step, limit: "flow", reachable: held.high[held.count - 1] };
    const min = minInventory[step];
    const max = maxInventory[step];
    const slack =
      ROUNDING * Math.max(scale, Math.min(max, closing.high[closing.count - 1]), -Math.max(min, closing.low[0]));
    let below = -1;
    held.count = 0;
    for (let k = 0; k < closing.count; k++) {
      const low = closing.low[k];
      const high = closing.high[k];
      if (high < min) below = k;
      if (high < min - slack || low > max + slack) continue;
      held.add(Math.min(Math.max(low, min), high), Math.max(Math.min(high, max), low), 0);
    }
    if (held.count === 0) {
      return below >= 0
        ? { step, limit: "min", reachable: closing.high[below] }
        : { step, limit: "max", reachable: closing.low[0] };
    }
    lowest[step] = held.low[0];
    highest[step] = held.high[held.count - 1];
    scale = Math.max(scale, highest[step], -lowest[step]);
  }
  return { lowest, highest, tolerance: ROUNDING * (scale || 1) };
}

/** Intervals that do not touch, in rising order. */
class Intervals {
  count = 0;
  readonly low = [NaN];
  readonly high = [NaN];

  /** Joins it with those that come within `slack` of it. */
  add(from: number, to: number, slack: number): void {
    const { low, high, count } = this;
    let end = count;
    while (end > 0 && low[end - 1] > to + slack) end--;
    let place = end;
    for (; place > 0 && high[place - 1] + slack >= from; place--) {
      from = Math.min(from, low[place - 1]);
      to = Math.max(to, high[place - 1]);
    }
    if (end < count) {
      low.splice(place, end - place, from);
      high.splice(place, end - place, to);
    }
    low[place] = from;
    high[place] = to;
    this.count += 1 - (end - place);
  }
}

function afterFlow(
  held: Intervals,
  bands: readonly RateBand[],
  retention: number,
  slack: number,
  out: Intervals,
): void {
  out.count = 0;
  for (let k = 0; k < held.count; k++) {
    const low = held.low[k];
    const high = held.high[k];
    for (let b = 0; b < bands.length; b++) {
      const band = bands[b];
      if (band.from > high + slack || band.to < low - slack) continue;
      const from = Math.min(Math.max(low, band.from), high);
      const to = Math.max(Math.min(high, band.to), low);
      const down = retention + band.minFlowSlope;
      const up = retention + band.maxFlowSlope;
      out.add(band.minFlow + Math.min(down * from, down * to), band.maxFlow + Math.max(up * from, up * to), slack);
    }
  }
}

/** Recomputes `lowest` and `highest` after bounds or rates were relaxed. */
export function withReachableRange(problem: Problem): Problem {
  const reached = reach(problem);
  return "limit" in reached ? problem : { ...problem, ...reached };
}
