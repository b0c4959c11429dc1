import { openingRange, type Problem, type VolumeWindow } from "../contract/problem";
import { withoutMoney } from "../contract/shape";
import { exactPlanner } from "./exactPlanner";
import { flowRange, NO_MULTIPLIERS, today } from "./planner";
import { countedIn, isGross, relaxed, windowTotal } from "./windows";

/** Each exact test plans the whole contract. Beyond so many steps in all, only the bounds from the rates are used. */
const MOST_PLANNED_STEPS = 200_000;

const known = new WeakMap<Problem, readonly VolumeWindow[]>();

/**
 * The windows that some plan could break, with any side that cannot bind made infinite. They allow the same plans as
 * all the windows together. In doubt a window is kept.
 */
export function bindingWindows(problem: Problem): readonly VolumeWindow[] {
  let windows = known.get(problem);
  if (windows) return windows;
  windows = narrowed(problem, problem.windows, (window, sign) => boundFromRates(problem, window, sign));
  if (windows.length <= 2 || windows.length * problem.steps <= MOST_PLANNED_STEPS) {
    windows = narrowed(problem, windows, (window, sign) => extremeTotal(problem, window, sign));
  }
  known.set(problem, (windows = withoutImplied(problem, windows)));
  return windows;
}

/** `extreme` bounds a window's total from above for the sign 1, and from below for −1. */
function narrowed(
  { tolerance }: Problem,
  windows: readonly VolumeWindow[],
  extreme: (window: VolumeWindow, sign: 1 | -1) => number,
): VolumeWindow[] {
  return windows
    .map((window) => ({
      ...window,
      min: window.min > -Infinity && extreme(window, -1) < window.min - tolerance ? window.min : -Infinity,
      max: window.max < Infinity && extreme(window, 1) > window.max + tolerance ? window.max : Infinity,
    }))
    .filter(isLimit);
}

function isLimit({ min, max }: VolumeWindow): boolean {
  return min > -Infinity || max < Infinity;
}

function stepBound(problem: Problem, window: VolumeWindow, step: number, sign: 1 | -1): number {
  const flows = [...flowRange(problem, step), problem.forcedFlow[step]];
  return sign * Math.max(...flows.map((flow) => sign * countedIn(window, flow)));
}

function boundFromRates(problem: Problem, window: VolumeWindow, sign: 1 | -1): number {
  const { from, to } = window;
  let total = 0;
  for (let step = from; step < to; step++) total += stepBound(problem, window, step, sign);
  if (isGross(window) || problem.retention.subarray(from, to).some((share) => share < 1)) return total;
  // Without loss, net flow is the change in inventory.
  const [low, high] = openingRange(problem, from);
  return sign > 0 ? Math.min(total, problem.highest[to - 1] - low) : Math.max(total, problem.lowest[to - 1] - high);
}

/** The largest or the least total of any plan, leaving the other windows aside. */
function extremeTotal(problem: Problem, window: VolumeWindow, sign: 1 | -1): number {
  const rewarded = relaxed({ ...withoutMoney(problem), windows: [window] }, [-sign]);
  const flows = new Float64Array(problem.steps);
  const found = exactPlanner(rewarded).solve(today(problem), NO_MULTIPLIERS, flows);
  return found ? windowTotal(window, flows) : sign * Infinity;
}

/** Drops, longest first, each gross maximum that the others imply, as twelve monthly limits may imply a yearly one. */
function withoutImplied(problem: Problem, windows: readonly VolumeWindow[]): VolumeWindow[] {
  const kept = windows.map((window) => ({ ...window }));
  for (const window of kept.filter(isGross).sort((a, b) => b.to - b.from - (a.to - a.from))) {
    const { from, to, injectionWeight, withdrawalWeight } = window;
    const others = kept.filter(
      (other) =>
        other.from < to &&
        other.to > from &&
        other !== window &&
        other.injectionWeight === injectionWeight &&
        other.withdrawalWeight === withdrawalWeight,
    );
    if (others.length === 0 || window.max === Infinity) continue;
    // A shortest path: the most that can be counted before each step, by the rates or by another window's limit.
    const most = new Float64Array(to - from + 1).fill(Infinity).fill(0, 0, 1);
    others.sort((a, b) => b.from - a.from);
    for (let step = from; step < to; step++) {
      const before = most[step - from];
      most[step - from + 1] = Math.min(most[step - from + 1], before + stepBound(problem, window, step, 1));
      for (let other; (other = others.at(-1)) && other.from <= step; others.pop()) {
        const end = Math.min(other.to, to) - from;
        most[end] = Math.min(most[end], before + other.max);
      }
    }
    if (most[to - from] <= window.max + problem.tolerance) window.max = Infinity;
  }
  return kept.filter(isLimit);
}
