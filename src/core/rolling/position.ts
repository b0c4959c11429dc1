import { flowCash, terminalValue, type Problem } from "../contract/problem";
import { appraise, firstBreach, NO_SURCHARGE, type Outlook, type Planner } from "../intrinsic/planner";
import { bestBlend, keepsTo } from "../intrinsic/totals";
import type { Work } from "../work";

/** One path's position: the plan that is held, and what has been delivered of it. A plan is only swapped for a better. */
export class PathPosition {
  /** By step. Those before the present step are stale. */
  flows: Float64Array;
  private spare: Float64Array;
  private step = 0;
  /** With which the present step opens. */
  inventory: number;
  private readonly allowance: { injected: number; withdrawn: number };
  private surcharge = NO_SURCHARGE;

  constructor(
    private readonly problem: Problem,
    private readonly planner: Planner,
    firstFlows: Float64Array,
  ) {
    this.flows = firstFlows.slice();
    this.spare = firstFlows.slice();
    this.inventory = problem.startInventory;
    this.allowance = { injected: problem.maxInjected, withdrawn: problem.maxWithdrawn };
  }

  /** Delivers the steps before this one. */
  deliverUntil(step: number): void {
    for (; this.step < step; this.step++) {
      const flow = this.flows[this.step];
      this.inventory = this.problem.retention[this.step] * this.inventory + flow;
      if (flow > 0) this.allowance.injected -= flow;
      else this.allowance.withdrawn += flow;
    }
  }

  /**
   * Moves to the best plan at these prices, and returns the gain. Where the planner has prices of its own, `priceOf`
   * gives those at which its plan is judged. It is asked only for the steps that would change.
   */
  replan(prices: Float64Array, priceOf = (step: number): number => prices[step]): number {
    const { problem, flows, spare } = this;
    const { steps, carry, retention } = problem;
    if (!this.planner.solve(this.outlook(prices), NO_SURCHARGE, spare)) return 0;
    let [gain, held, more] = [0, this.inventory, 0];
    for (let step = this.step; step < steps; step++) {
      const change = spare[step] - flows[step];
      gain -= carry[step] * more;
      held = retention[step] * held + flows[step];
      more = retention[step] * more + change;
      if (change === 0) continue;
      const price = priceOf(step);
      gain += flowCash(problem, step, spare[step], price) - flowCash(problem, step, flows[step], price);
    }
    const last = priceOf(steps - 1);
    gain += terminalValue(problem, last, held + more) - terminalValue(problem, last, held);
    if (gain <= 0) return 0;
    this.flows = spare;
    this.spare = flows;
    return gain;
  }

  /** The same, within what is left of the limits on totals. */
  *replanWithinLimits(prices: Float64Array): Work<number> {
    const { problem, allowance } = this;
    const outlook = this.outlook(prices);
    const held = appraise(problem, outlook, this.flows);
    const blend = yield* bestBlend(problem, this.planner, outlook, allowance, held, this.surcharge);
    this.surcharge = blend.surcharge;
    let best = held;
    // Across a jump in the rates the blend may be no plan, but its part under the limit always is.
    for (const plan of [appraise(problem, outlook, blend.flows), ...blend.parts]) {
      const isAllowed = plan.value > best.value && keepsTo(plan, allowance, 10 * problem.tolerance);
      if (isAllowed && firstBreach(problem, outlook, plan.flows) < 0) best = plan;
    }
    this.flows = best.flows;
    return best.value - held.value;
  }

  private outlook(prices: Float64Array): Outlook {
    return { step: this.step, inventory: this.inventory, prices };
  }
}
