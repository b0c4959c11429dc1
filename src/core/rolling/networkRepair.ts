import type { Problem } from "../contract/problem";
import { NO_MULTIPLIERS } from "../intrinsic/planner";
import { windowTotal } from "../intrinsic/windows";
import { ARCS_PER_STEP, HOLDING, type Network, PURCHASE, SALE } from "./network";
import { NetworkSimplex } from "./networkSimplex";
import type { PathCurve } from "./pathCurve";
import type { PathPosition } from "./position";
import { flowPrice, marketScale, type StepTerms, stepTermsOf } from "./stepTerms";

/**
 * A fast path for fixed rates with volume windows that nest: the network simplex method, from the held plan and the
 * path's last basis. Exact, unless it pays to buy and sell in one step, as at a negative price with fuel. Such a step is
 * then held to the direction of its net flow (a diving heuristic), so the plan is feasible but may fall short of the best.
 */
export class NetworkRepair {
  private readonly terms: readonly StepTerms[];
  private readonly simplex: NetworkSimplex;
  private readonly plan: Float64Array;
  /** By step: 1 if it may only buy, −1 if it may only sell, else 0. */
  private readonly directions: Int8Array;

  constructor(
    private readonly problem: Problem,
    private readonly network: Network,
  ) {
    const { tail, head, firstTree } = network;
    this.terms = stepTermsOf(problem);
    this.simplex = new NetworkSimplex(tail, head, firstTree.length + 1, problem.tolerance, marketScale(problem));
    this.plan = new Float64Array(problem.steps);
    this.directions = new Int8Array(this.terms.length);
  }

  /** What a path keeps from date to date: the spanning tree. */
  warmStart(): Int32Array {
    return this.network.firstTree.slice();
  }

  /** Returns whether it found a plan. If not, nothing has changed. */
  improve(position: PathPosition, curve: PathCurve): boolean {
    const { simplex, plan } = this;
    plan.set(position.flows);
    this.directions.fill(0);
    do {
      this.loadSteps(position, curve);
      if (!this.loadWindows() || !simplex.solve(position.warmStart, ARCS_PER_STEP * position.step)) return false;
    } while (!this.readPlan(position.step));
    position.adopt(plan, curve);
    return true;
  }

  private loadSteps({ step: from, inventory }: PathPosition, curve: PathCurve): void {
    const { terms, plan, directions } = this;
    const { cost, mayRise, mayFall } = this.simplex;
    const { steps } = this.problem;
    // Delivered steps may still be in the tree, but nothing passes through them.
    for (const byArc of [cost, mayRise, mayFall]) byArc.fill(0, 0, ARCS_PER_STEP * from);
    for (let step = from, arc = ARCS_PER_STEP * from; step <= steps; step++, arc += ARCS_PER_STEP) {
      const own = terms[step];
      const flow = step < steps ? plan[step] : -inventory;
      const price = curve.priceAt(own.pricedAs);
      const bought = flow > own.forcedFlow ? flow : own.forcedFlow;
      const sold = flow < own.forcedFlow ? flow : own.forcedFlow;
      cost[arc + PURCHASE] = flowPrice(own, true, price, NO_MULTIPLIERS);
      mayRise[arc + PURCHASE] = directions[step] < 0 ? 0 : own.maxFlow - bought;
      mayFall[arc + PURCHASE] = bought - own.forcedFlow;
      cost[arc + SALE] = flowPrice(own, false, price, NO_MULTIPLIERS);
      mayRise[arc + SALE] = own.forcedFlow - sold;
      mayFall[arc + SALE] = directions[step] > 0 ? 0 : sold - own.minFlow;
      inventory += flow;
      mayRise[arc + HOLDING] = step < steps ? own.ceiling - inventory : 0;
      mayFall[arc + HOLDING] = step < steps ? inventory - own.floor : 0;
    }
  }

  /** False if the plan falls short of a firm minimum. */
  private loadWindows(): boolean {
    const { cost, mayRise, mayFall } = this.simplex;
    let arc = this.network.firstWindowArc;
    for (const window of this.problem.windows) {
      const { max, penalty } = window;
      const [total, min, isFirm] = [windowTotal(window, this.plan), Math.min(window.min, max), penalty === Infinity];
      if (isFirm && total < min - 100 * this.problem.tolerance) return false;
      mayRise[arc] = max - Math.max(total, min);
      mayFall[arc++] = Math.max(0, total - min);
      cost[arc] = isFirm ? 0 : -penalty;
      mayRise[arc] = isFirm ? 0 : Math.max(0, min - total);
      mayFall[arc++] = isFirm ? 0 : Infinity;
    }
    return true;
  }

  /** Takes the net flows. Returns whether each step flows one way, and gives any other a direction. */
  private readPlan(from: number): boolean {
    const { terms, plan, directions } = this;
    const { mayRise, mayFall } = this.simplex;
    let isPlan = true;
    for (let step = from, arc = ARCS_PER_STEP * from; step < plan.length; step++, arc += ARCS_PER_STEP) {
      const bought = mayFall[arc + PURCHASE];
      const sold = mayRise[arc + SALE];
      plan[step] = terms[step].forcedFlow + bought - sold;
      if (bought <= this.problem.tolerance || sold <= this.problem.tolerance) continue;
      directions[step] = bought >= sold ? 1 : -1;
      isPlan = false;
    }
    return isPlan;
  }
}
