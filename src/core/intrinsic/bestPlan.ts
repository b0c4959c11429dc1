import type { Problem, VolumeWindow } from "../contract/problem";
import type { Work } from "../work";
import { exactPlanner } from "./exactPlanner";
import { limitedPlan } from "./limited";
import { NO_MULTIPLIERS, type PlanningState, today } from "./planner";
import { PlanProgramme } from "./planProgramme";
import { isWholeTermMaximum, keepsWithin, remainder, wholeTermMaximum } from "./windows";

export interface BestPlan {
  readonly flows: Float64Array;
  /** By window: what one more unit of its limit is worth. Negative where the minimum binds. */
  readonly multipliers: Float64Array;
}

/**
 * The best plan under all windows, or undefined if there is none. One that cannot be proved within 0.01% is refused.
 *
 * The fast path plans under the whole-term maxima alone. If its plan keeps within the other windows too, it is the best
 * under all of them. Only otherwise is HiGHS loaded.
 */
export function* bestPlan(problem: Problem): Work<BestPlan | undefined> {
  const others = problem.windows.filter((window) => !isWholeTermMaximum(problem, window));
  const plan = yield* planUnderWholeTermMaxima(problem);
  if (others.every((window) => plan && keepsWithin(window, plan.flows, problem.tolerance))) return plan;
  return yield* new PlanProgramme(problem).solve();
}

/**
 * The same from a later step, where `used` is each window's total so far. Writes the flows from that step on, and
 * returns whether there is a plan.
 */
export function* bestPlanFrom(
  problem: Problem,
  state: PlanningState,
  used: ArrayLike<number>,
  flows: Float64Array,
): Work<boolean> {
  const plan = yield* bestPlan(remainder(problem, state, used));
  if (plan) flows.set(plan.flows, state.step);
  return plan !== undefined;
}

function* planUnderWholeTermMaxima(problem: Problem): Work<BestPlan | undefined> {
  const [injected, withdrawn] = [wholeTermMaximum(problem, "injected"), wholeTermMaximum(problem, "withdrawn")];
  if (!injected && !withdrawn) {
    const [flows, multipliers] = [new Float64Array(problem.steps), new Float64Array(problem.windows.length)];
    return exactPlanner(problem).solve(today(problem), NO_MULTIPLIERS, flows) ? { flows, multipliers } : undefined;
  }
  const plan = yield* limitedPlan(problem);
  if (!plan) return undefined;
  const multiplierOf = (window: VolumeWindow): number =>
    window === injected ? plan.multipliers.injected : window === withdrawn ? plan.multipliers.withdrawn : 0;
  return { flows: plan.flows, multipliers: Float64Array.from(problem.windows, multiplierOf) };
}
