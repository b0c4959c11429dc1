import {
  carryToEnd,
  flowCash,
  type Problem,
  survivalShares,
  terminalValue,
  type VolumeWindow,
} from "../contract/problem";
import { NO_MULTIPLIERS, type PlanningState } from "../intrinsic/planner";
import { shortfallCost, windowTotal } from "../intrinsic/windows";
import type { ForwardCurve } from "../model/process";
import { marketScale } from "./stepTerms";

export interface RebalanceDate {
  /** Years from today. */
  readonly time: number;
  readonly curve: ForwardCurve;
}

interface Prices {
  priceAt(step: number): number;
}

/** A gain this small is rounding. */
export function valueToleranceOf(problem: Problem): number {
  return (problem.tolerance * marketScale(problem)) / 100;
}

const holdingTerms = new WeakMap<Problem, { survival: Float64Array; carryAhead: Float64Array }>();

/** All paths share them. */
function holdingTermsOf(problem: Problem): { survival: Float64Array; carryAhead: Float64Array } {
  let terms = holdingTerms.get(problem);
  if (!terms)
    holdingTerms.set(problem, (terms = { survival: survivalShares(problem), carryAhead: carryToEnd(problem) }));
  return terms;
}

/** One path of rolling intrinsic: the plan that is held as a forward hedge, and what has been delivered of it. */
export class PathPosition {
  /** By step. Those before the present step have been delivered. */
  readonly flows: Float64Array;
  step = 0;
  /** With which the present step opens. */
  inventory: number;
  /** What changes of plan have gained so far. */
  gain = 0;
  /** What a reoptimiser keeps for the next date. */
  warmStart: Int32Array = new Int32Array(0);
  multipliers = NO_MULTIPLIERS;

  /** `state` is the price model's. */
  constructor(
    private readonly problem: Problem,
    firstFlows: Float64Array,
    readonly state: Float64Array,
    readonly valueTolerance = valueToleranceOf(problem),
  ) {
    this.flows = firstFlows.slice();
    this.inventory = problem.startInventory;
  }

  /** Delivers the steps before this one. */
  deliverUntil(step: number): void {
    for (; this.step < step; this.step++) {
      this.inventory = this.problem.retention[this.step] * this.inventory + this.flows[this.step];
    }
  }

  planningState(prices: Float64Array): PlanningState {
    return { step: this.step, inventory: this.inventory, prices };
  }

  /**
   * Changes to another feasible plan from the present step on, if that gains. Only steps that differ are priced. Returns
   * whether that plan is now the one held.
   */
  adopt(plan: Float64Array, prices: Prices): boolean {
    const { problem, flows } = this;
    const { steps } = problem;
    let first = this.step;
    while (first < steps && plan[first] === flows[first]) first++;
    if (first === steps) return true;
    const { survival, carryAhead } = holdingTermsOf(problem);
    let gain = 0;
    let more = 0;
    for (let step = first; step < steps; step++) {
      if (plan[step] === flows[step]) continue;
      const [price, change] = [prices.priceAt(step), plan[step] - flows[step]];
      gain += flowCash(problem, step, plan[step], price) - flowCash(problem, step, flows[step], price);
      gain -= change * carryAhead[step];
      more += change * survival[step];
    }
    if (more !== 0) {
      const last = prices.priceAt(steps - 1);
      const left = problem.terminal.penalty > 0 ? this.leftover() : 0;
      gain += terminalValue(problem, last, left + more) - terminalValue(problem, last, left);
    }
    for (const window of problem.windows) {
      if (window.to > this.step && window.penalty < Infinity)
        gain += shortfallCost(window, flows) - this.shortfallWith(window, plan);
    }
    if (gain <= this.valueTolerance) return false;
    this.gain += gain;
    flows.set(plan.subarray(first), first);
    return true;
  }

  private leftover(): number {
    const { steps, retention } = this.problem;
    let held = this.inventory;
    for (let step = this.step; step < steps; step++) held = retention[step] * held + this.flows[step];
    return held;
  }

  private shortfallWith(window: VolumeWindow, plan: Float64Array): number {
    const min = window.min - windowTotal(window, this.flows, this.step);
    return shortfallCost({ ...window, from: Math.max(window.from, this.step), min }, plan);
  }
}
