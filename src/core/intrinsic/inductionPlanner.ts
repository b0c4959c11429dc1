import { flowCash, maxFlowAt, minFlowAt, type Problem } from "../contract/problem";
import type { Piecewise } from "./piecewise";
import { FRICTION, type PlanningState, type Planner, type LagrangeMultipliers } from "./planner";
import { ValueInduction } from "./valueFunction";

/** Doubles of value functions kept at once: 64 MB. */
const LARGEST_STACK = 2 ** 23;

/** A stack of up to 16 MB serves the thread's next planner too. Each fills and empties it within one call. */
const LARGEST_KEPT = 2 ** 21;
let keptStack = new Float64Array(2 ** 12);

/** The close of a step and its value, from which earlier steps can be worked out again. */
interface Checkpoint {
  readonly step: number;
  readonly value: Piecewise;
}

/**
 * The plan for any rates and prices: the value of inventory backward, then the best move forward. Where the values
 * outgrow their memory, only checkpoints are kept, and the forward pass works out each stretch a second time.
 */
export class InductionPlanner implements Planner {
  private readonly induction: ValueInduction;
  private readonly friction: number;
  private valueFunctionStack = keptStack;

  constructor(
    private readonly problem: Problem,
    mostKnots: number,
    private readonly largestStack = LARGEST_STACK,
  ) {
    this.induction = new ValueInduction(problem, mostKnots);
    this.friction = FRICTION * this.induction.precision.price;
  }

  solve(
    { step: from, inventory, prices }: PlanningState,
    multipliers: LagrangeMultipliers,
    flows: Float64Array,
  ): boolean {
    const { problem, induction, friction } = this;
    const extra = { injected: multipliers.injected + friction, withdrawn: multipliers.withdrawn + friction };
    induction.start(prices[problem.steps - 1]);
    const checkpoints: Checkpoint[] = [{ step: problem.steps - 1, value: induction.current.copy() }];
    for (let step = from, checkpoint; (checkpoint = checkpoints.pop());) {
      induction.resume(checkpoint.value);
      let position = 0;
      for (let back = checkpoint.step, latest = checkpoint; ; back--) {
        if (!this.makeRoom(position + induction.current.stackSpace)) {
          checkpoints.push(latest);
          latest = { step: back, value: induction.current.copy() };
          position = 0;
        }
        position = induction.current.pushTo(this.valueFunctionStack, position);
        if (back === step) break;
        induction.stepBack(back, prices[back], extra);
        induction.current.rebase();
      }
      for (const value = induction.current; position > 0; step++) {
        position = value.popFrom(this.valueFunctionStack, position);
        const closing = bestClosing(problem, step, inventory, prices[step], extra, value);
        if (closing === undefined) return false;
        flows[step] = closing - problem.retention[step] * inventory;
        inventory = closing;
      }
    }
    return true;
  }

  private makeRoom(space: number): boolean {
    if (space > this.largestStack) return false;
    if (space <= this.valueFunctionStack.length) return true;
    const larger = new Float64Array(Math.min(this.largestStack, 4 * space));
    larger.set(this.valueFunctionStack);
    this.valueFunctionStack = larger;
    if (larger.length <= LARGEST_KEPT) keptStack = larger;
    return true;
  }
}

/** The best inventory to close a step with, given its value. Of equal moves it takes the largest, so acts earliest. */
function bestClosing(
  problem: Problem,
  step: number,
  opening: number,
  price: number,
  multipliers: LagrangeMultipliers,
  value: Piecewise,
): number | undefined {
  const slack = 2 * problem.tolerance;
  const idle = problem.retention[step] * opening;
  const low = idle + minFlowAt(problem.rates[step], opening, slack);
  const high = idle + maxFlowAt(problem.rates[step], opening, slack);
  if (low === Infinity) return undefined;
  let best: number | undefined;
  let bestWorth = -Infinity;
  const consider = (closing: number, continuationValue: number): void => {
    const flow = closing - idle;
    const extra = flow > 0 ? multipliers.injected * flow : -multipliers.withdrawn * flow;
    const worth = continuationValue + flowCash(problem, step, flow, price) - extra;
    const ties = best !== undefined && worth >= bestWorth - value.precision.value;
    if (worth > bestWorth + value.precision.value || (ties && Math.abs(flow) > Math.abs((best ?? 0) - idle) + slack)) {
      best = closing;
    }
    bestWorth = Math.max(bestWorth, worth);
  };
  // A knot that rounding has put just out of reach is still taken, but only to avoid a cliff, never to gain by it.
  const fine = 4 * value.precision.price;
  for (let knot = value.firstFrom(low - slack); knot < value.knots && value.x(knot) <= high + slack; knot++) {
    consider(value.x(knot), value.at(knot) - fine * Math.max(0, low - value.x(knot), value.x(knot) - high));
  }
  for (const closing of [idle + problem.forcedFlow[step], low, high]) consider(closing, value.valueAt(closing, 0));
  return best;
}
