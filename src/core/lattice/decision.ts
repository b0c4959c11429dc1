import { linked, maxFlowAt, minFlowAt, type Problem } from "../contract/problem";
import { clamp } from "../numbers";

/** Where one kind of flow takes each opening node: between the closing nodes `cell` and `cell` + 1. */
interface Landing {
  readonly flow: Float64Array;
  readonly inventory: Float64Array;
  readonly cell: Int32Array;
  readonly share: Float64Array;
}

function landing(opening: Float64Array, closing: Float64Array, retention: number, flow: Float64Array): Landing {
  const inventory = opening.map((held, node) => retention * held + flow[node]);
  const cell = new Int32Array(opening.length);
  const share = new Float64Array(opening.length);
  const lastCell = closing.length - 2;
  for (let node = 0, k = 0; node < opening.length && lastCell >= 0; node++) {
    while (k < lastCell && closing[k + 1] <= inventory[node]) k++;
    while (k > 0 && closing[k] > inventory[node]) k--;
    cell[node] = k;
    share[node] = clamp((inventory[node] - closing[k]) / (closing[k + 1] - closing[k]), 0, 1);
  }
  return { flow, inventory, cell, share };
}

function valueOn({ cell, share }: Landing, node: number, values: Float64Array): number {
  const left = values[cell[node]];
  return left + share[node] * (values[cell[node] + 1] - left);
}

/** One step's choice of flow at every opening node. The geometry is worked out once and serves every price. */
export class Decision {
  private readonly fullest: Landing;
  private readonly rest: Landing;
  private readonly emptiest: Landing;

  constructor(
    private readonly problem: Problem,
    private readonly step: number,
    private readonly opening: Float64Array,
    private readonly closing: Float64Array,
  ) {
    const bands = problem.rates[step];
    const by = (flow: (held: number) => number): Landing =>
      landing(opening, closing, problem.retention[step], opening.map(flow));
    this.fullest = by((held) => maxFlowAt(bands, held, problem.tolerance));
    this.rest = by(() => problem.forcedFlow[step]);
    this.emptiest = by((held) => minFlowAt(bands, held, problem.tolerance));
  }

  /**
   * Writes each opening node's value, given the closing nodes' (with one finite entry to spare after them). As that
   * value is concave, the best policy injects up to one level and withdraws down to another.
   */
  choose(price: number, continuation: Float64Array, values: Float64Array): void {
    const { problem, step, opening, closing, fullest, rest, emptiest } = this;
    const forced = problem.forcedFlow[step];
    const buy = linked(forced < 0 ? problem.sell : problem.buy, step, price);
    const sell = linked(forced > 0 ? problem.buy : problem.sell, step, price);
    const retention = problem.retention[step];
    const carry = problem.carry[step];
    const fillTo = this.target(buy, continuation);
    const drainTo = this.target(sell, continuation);
    const [fillLevel, drainLevel] = [closing[fillTo], closing[drainTo]];
    for (let node = 0; node < opening.length; node++) {
      const held = opening[node];
      let value: number;
      if (rest.inventory[node] < fillLevel) {
        value =
          fullest.inventory[node] < fillLevel
            ? valueOn(fullest, node, continuation) - buy * fullest.flow[node]
            : continuation[fillTo] - buy * (fillLevel - retention * held);
      } else if (rest.inventory[node] > drainLevel) {
        value =
          emptiest.inventory[node] > drainLevel
            ? valueOn(emptiest, node, continuation) - sell * emptiest.flow[node]
            : continuation[drainTo] - sell * (drainLevel - retention * held);
      } else {
        value = valueOn(rest, node, continuation) - buy * forced;
      }
      values[node] = value - carry * held;
    }
  }

  /** The closing node beyond which a unit is worth less than the price. Nodes may be too close to compare slopes. */
  private target(price: number, continuation: Float64Array): number {
    const { closing } = this;
    let best = 0;
    let bestValue = -Infinity;
    for (let node = 0; node < closing.length; node++) {
      const value = continuation[node] - price * closing[node];
      if (value > bestValue) {
        best = node;
        bestValue = value;
      }
    }
    return best;
  }
}
