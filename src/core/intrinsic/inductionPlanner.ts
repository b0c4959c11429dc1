import { flowCash, maxFlowAt, minFlowAt, type Problem } from "../contract/problem";
import { priceScale } from "../contract/shape";
import type { Piecewise } from "./piecewise";
import type { Outlook, Planner, Surcharge } from "./planner";
import { ValueInduction } from "./valueFunction";

/** A cost per unit moved, as a share of the prices, that breaks ties in favour of moving least. */
const FRICTION = 1e-9;
/** Knots kept in memory at once (32 bytes each), and what one function costs beside them. */
const KNOTS_IN_MEMORY = 2_000_000;
const KNOTS_OF_OVERHEAD = 8;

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

  constructor(
    private readonly problem: Problem,
    mostKnots: number,
  ) {
    this.induction = new ValueInduction(problem, mostKnots);
    this.friction = FRICTION * priceScale(problem);
  }

  solve({ step: from, inventory, prices }: Outlook, surcharge: Surcharge, flows: Float64Array): boolean {
    const { problem, induction, friction } = this;
    const extra = { injected: surcharge.injected + friction, withdrawn: surcharge.withdrawn + friction };
    induction.start(prices[problem.steps - 1]);
    const checkpoints: Checkpoint[] = [{ step: problem.steps - 1, value: induction.current.copy() }];
    for (let step = from, checkpoint; (checkpoint = checkpoints.pop());) {
      let values: Piecewise[] = [checkpoint.value];
      induction.resume(checkpoint.value);
      for (let back = checkpoint.step, knots = 0; back > step; back--) {
        induction.stepBack(back, prices[back], extra);
        if ((knots += induction.current.knots + KNOTS_OF_OVERHEAD) > KNOTS_IN_MEMORY) {
          checkpoints.push({ step: back + values.length - 1, value: values[0] });
          [values, knots] = [[], 0];
        }
        values.push(induction.current.copy());
      }
      for (let value; (value = values.pop()); step++) {
        const closing = bestClosing(problem, step, inventory, prices[step], extra, value);
        if (closing === undefined) return false;
        flows[step] = closing - problem.retention[step] * inventory;
        inventory = closing;
      }
    }
    return true;
  }
}

/** The best inventory to close a step with, given its value. Of equal moves it takes the largest, so acts earliest. */
export function bestClosing(
  problem: Problem,
  step: number,
  opening: number,
  price: number,
  surcharge: Surcharge,
  value: Piecewise,
): number | undefined {
  const slack = 2 * problem.tolerance;
  const idle = problem.retention[step] * opening;
  const low = idle + minFlowAt(problem.rates[step], opening, slack);
  const high = idle + maxFlowAt(problem.rates[step], opening, slack);
  if (low === Infinity) return undefined;
  let best: number | undefined;
  let bestWorth = -Infinity;
  const consider = (closing: number, ahead: number): void => {
    const flow = closing - idle;
    const extra = flow > 0 ? surcharge.injected * flow : -surcharge.withdrawn * flow;
    const worth = ahead + flowCash(problem, step, flow, price) - extra;
    const ties = best !== undefined && worth >= bestWorth - value.precision.value;
    if (worth > bestWorth + value.precision.value || (ties && Math.abs(flow) > Math.abs((best ?? 0) - idle) + slack)) {
      best = closing;
    }
    bestWorth = Math.max(bestWorth, worth);
  };
  // Knots come first: one that rounding has put just out of reach is still the place to go.
  for (let knot = value.firstFrom(low - slack); knot < value.knots && value.x(knot) <= high + slack; knot++) {
    consider(value.x(knot), value.at(knot));
  }
  for (const closing of [idle + problem.forcedFlow[step], low, high]) consider(closing, value.valueAt(closing, 0));
  return best;
}
