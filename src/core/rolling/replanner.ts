import type { Problem } from "../contract/problem";
import { bestPlanFrom } from "../intrinsic/bestPlan";
import { allowanceOf } from "../intrinsic/limited";
import { keepsTo, planningWith, searchMultipliers } from "../intrinsic/multiplierSearch";
import { appraise, firstBreach, NO_MULTIPLIERS, type Planner, type PlanningState } from "../intrinsic/planner";
import { isWholeTermMaximum, windowTotal } from "../intrinsic/windows";
import type { Work } from "../work";
import type { PathPosition } from "./position";

/** Whether some window is more than the multiplier search can price, so that a new plan may need the LP solver. */
export function needsSolver(problem: Problem): boolean {
  return !problem.windows.every((window) => isWholeTermMaximum(problem, window));
}

/** The general way to re-optimise, for any contract: a whole new plan from the present step on. */
export class Replanner {
  private readonly plan: Float64Array;

  constructor(
    private readonly problem: Problem,
    private readonly planner: Planner,
  ) {
    this.plan = new Float64Array(problem.steps);
  }

  *replan(position: PathPosition, prices: Float64Array): Work<void> {
    const { problem, planner, plan } = this;
    const state = position.planningState(prices);
    const priced = { priceAt: (step: number): number => prices[step] };
    if (problem.windows.length === 0) {
      if (planner.solve(state, NO_MULTIPLIERS, plan)) position.adopt(plan, priced);
    } else if (needsSolver(problem)) {
      const used = problem.windows.map((window) => windowTotal(window, position.flows, state.step));
      if (yield* bestPlanFrom(problem, state, used, plan)) position.adopt(plan, priced);
    } else {
      for (const flows of yield* this.plansWithinTotals(position, state)) position.adopt(flows, priced);
    }
  }

  /** The search starts from the held plan and the path's last multipliers. */
  private *plansWithinTotals(position: PathPosition, state: PlanningState): Work<Float64Array[]> {
    const { problem } = this;
    const { injected, withdrawn } = allowanceOf(problem);
    const allowance = { injected, withdrawn };
    for (const flow of position.flows.subarray(0, state.step))
      allowance[flow > 0 ? "injected" : "withdrawn"] -= Math.abs(flow);
    const held = appraise(problem, state, position.flows);
    const planAt = planningWith(problem, this.planner, state);
    const best = yield* searchMultipliers(planAt, allowance, held, position.multipliers, { volume: problem.tolerance });
    position.multipliers = best.multipliers;
    // Across a jump in the rates the combination may be no plan, but its part under the limit always is.
    return [appraise(problem, state, best.flows), ...best.parts]
      .filter((plan) => plan !== held && keepsTo(plan, allowance, 10 * problem.tolerance))
      .map(({ flows }) => flows)
      .filter((flows) => firstBreach(problem, state, flows) < 0);
  }
}
