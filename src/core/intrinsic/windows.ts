import type { Problem, VolumeWindow } from "../contract/problem";
import type { PlanningState } from "./planner";

/** What a flow adds to a window's total. */
export function countedIn({ injectionWeight, withdrawalWeight }: VolumeWindow, flow: number): number {
  return flow > 0 ? injectionWeight * flow : -withdrawalWeight * flow;
}

/** A window's total over its steps before `until`. */
export function windowTotal(window: VolumeWindow, flows: Float64Array, until = window.to): number {
  let total = 0;
  for (let step = window.from; step < Math.min(until, window.to); step++) total += countedIn(window, flows[step]);
  return total;
}

/** Whether a window counts flow one way only, so that its total never falls. */
export function isGross({ withdrawalWeight }: VolumeWindow): boolean {
  return withdrawalWeight >= 0;
}

/** Whether a window is just a maximum on all the flow one way, which the multiplier search can price. */
export function isWholeTermMaximum(problem: Problem, window: VolumeWindow): boolean {
  return window.from === 0 && window.to === problem.steps && isGross(window) && window.min === -Infinity;
}

/** The tightest such window on one way's flow. */
export function wholeTermMaximum(problem: Problem, total: "injected" | "withdrawn"): VolumeWindow | undefined {
  return problem.windows
    .filter((window) => isWholeTermMaximum(problem, window) && window.injectionWeight === Number(total === "injected"))
    .sort((a, b) => a.max - b.max)[0];
}

/** The present value of the penalty for a total under the window's minimum. 0 where the minimum is firm. */
export function shortfallCost(window: VolumeWindow, flows: Float64Array): number {
  return window.penalty < Infinity ? window.penalty * Math.max(0, window.min - windowTotal(window, flows)) : 0;
}

/** The same for all windows. */
export function shortfallCosts({ windows }: Problem, flows: Float64Array): number {
  return windows.reduce((total, window) => total + shortfallCost(window, flows), 0);
}

/** Whether flows keep within a window, without any shortfall. */
export function keepsWithin(window: VolumeWindow, flows: Float64Array, tolerance: number): boolean {
  const total = windowTotal(window, flows);
  return total >= window.min - tolerance && total <= window.max + tolerance;
}

/** Whether flows keep every limit that no penalty buys off, up to a solver's rounding. */
export function keepsFirmLimits({ windows, tolerance }: Problem, flows: Float64Array): boolean {
  return windows.every((window) => keepsWithin(withoutSoftMinimum(window), flows, 10 * tolerance));
}

export function withoutSoftMinimum(window: VolumeWindow): VolumeWindow {
  return window.penalty < Infinity ? { ...window, min: -Infinity } : window;
}

/** The Lagrangian relaxation: no windows, but a unit of each one's total costs its multiplier. */
export function relaxed(problem: Problem, multipliers: ArrayLike<number>): Problem {
  const [buy, sell] = [problem.buy, problem.sell].map(({ factor, offset }) => ({ factor, offset: offset.slice() }));
  problem.windows.forEach(({ from, to, injectionWeight, withdrawalWeight }, k) => {
    for (let step = from; step < to && multipliers[k]; step++) {
      buy.offset[step] += multipliers[k] * injectionWeight;
      sell.offset[step] -= multipliers[k] * withdrawalWeight;
    }
  });
  return { ...problem, buy, sell, windows: [] };
}

/** What is left of a problem at a later step, on that day's prices. `used` is each window's total so far. */
export function remainder(problem: Problem, state: PlanningState, used: ArrayLike<number>): Problem {
  const { step } = state;
  const rest = (values: Float64Array): Float64Array => values.subarray(step);
  const [buy, sell] = [problem.buy, problem.sell].map((link) => ({
    factor: rest(link.factor),
    offset: rest(link.offset),
  }));
  const windows = problem.windows.map((window, k) => ({
    ...window,
    from: Math.max(0, window.from - step),
    to: window.to - step,
    min: window.min - used[k],
    // A limit that has been used up may be overdrawn by a rounding error.
    max: Math.max(window.max - used[k], isGross(window) ? 0 : -Infinity),
  }));
  return {
    ...problem,
    steps: problem.steps - step,
    time: rest(problem.time),
    forward: rest(state.prices),
    gasDiscount: rest(problem.gasDiscount),
    buy,
    sell,
    carry: rest(problem.carry),
    retention: rest(problem.retention),
    rates: problem.rates.slice(step),
    forcedFlow: rest(problem.forcedFlow),
    startInventory: state.inventory,
    minInventory: rest(problem.minInventory),
    maxInventory: rest(problem.maxInventory),
    lowest: rest(problem.lowest),
    highest: rest(problem.highest),
    windows: windows.filter(({ to }) => to > 0),
    fixings: [],
    fixedFee: undefined,
  };
}
