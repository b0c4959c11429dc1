import { terminalValue, type Problem } from "../contract/problem";
import { isConcaveAtAnyPrice } from "../contract/shape";
import { NO_SURCHARGE, type Outlook, type Planner, type Surcharge } from "../intrinsic/planner";
import { Sweep } from "./sweep";
import { bestFlow } from "../lattice/bestFlow";
import type { Decision } from "../lattice/decision";
import { allDecisions } from "../lattice/stateSpace";

/**
 * Plans on a fixed grid of inventories, for simulations in which exact plans with ratchets would take too long.
 * Only the values are approximate: flows may have any volume, and keep every limit exactly.
 */
export class GridPlanner implements Planner {
  private readonly decisions: Decision[];
  /** Where values need not be concave these take the steps back, with room for their cuts. */
  private readonly sweeps: Sweep[] | undefined;
  private readonly cuts: Int32Array;
  /** By step: the value of each closing node, and one entry to spare. */
  private readonly values: Float64Array[];
  /** What those values were worked out for. */
  private prices: Float64Array;
  private surcharge = NO_SURCHARGE;
  /** By step: a best flow at those prices, and the opening inventory that it was found for. Plans soon run together. */
  private readonly knownFlow: Float64Array;
  private readonly knownOpening: Float64Array;

  constructor(
    private readonly problem: Problem,
    resolution: number,
    mayBeNegative: boolean,
  ) {
    this.decisions = allDecisions(problem, resolution, mayBeNegative);
    this.values = this.decisions.map(({ closing }) => new Float64Array(closing.inventory.length + 1));
    this.sweeps = isConcaveAtAnyPrice(problem, mayBeNegative)
      ? undefined
      : this.decisions.map(({ opening, closing }, step) => new Sweep(problem, step, opening.inventory, closing));
    this.cuts = new Int32Array(this.values.reduce((most, { length }) => Math.max(most, length), 0));
    this.prices = problem.forward;
    this.knownFlow = new Float64Array(problem.steps);
    this.knownOpening = new Float64Array(problem.steps);
  }

  solve(outlook: Outlook, surcharge: Surcharge, flows: Float64Array): boolean {
    this.prepare(outlook.step, outlook.prices, surcharge);
    return this.follow(outlook, flows);
  }

  /** Works out the value of inventory, back to the close of a step. */
  prepare(from: number, prices: Float64Array, surcharge: Surcharge): void {
    const { problem, decisions, sweeps, values, cuts } = this;
    const last = problem.steps - 1;
    decisions[last].closing.inventory.forEach((held, node) => {
      values[last][node] = terminalValue(problem, prices[last], held);
    });
    for (let step = last; step > from; step--) {
      if (sweeps) sweeps[step].choose(prices[step], values[step], values[step - 1], surcharge, cuts);
      else decisions[step].choose(prices[step], values[step], values[step - 1], surcharge);
    }
    this.prices = prices;
    this.surcharge = surcharge;
    this.knownOpening.fill(NaN);
  }

  /** Writes the plan that those values lead to. The outlook's own prices play no part. */
  follow({ step: from, inventory }: Outlook, flows: Float64Array): boolean {
    const { problem, knownFlow, knownOpening } = this;
    for (let step = from; step < problem.steps; step++) {
      if (knownOpening[step] !== inventory) {
        knownOpening[step] = inventory;
        const closing = { nodes: this.decisions[step].closing, values: this.values[step] };
        knownFlow[step] = bestFlow(problem, step, inventory, this.prices[step], this.surcharge, closing);
      }
      flows[step] = knownFlow[step];
      inventory = problem.retention[step] * inventory + flows[step];
      if (Number.isNaN(inventory)) return false;
    }
    return true;
  }
}
