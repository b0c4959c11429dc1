import { type Accuracy, resolutionOf } from "../accuracy";
import { leftoverPrice, type Problem } from "../contract/problem";
import { priceScale, ValueInduction } from "../intrinsic/valueFunction";
import type { Factor } from "../market/model";
import type { Work } from "../work";
import { Decision } from "./decision";
import { FactorGrid, type Transition } from "./factorGrid";
import { inventoryComb, inventoryNodes } from "./inventoryGrid";

/**
 * The value of the best policy above the intrinsic value, by backward induction on (factor, inventory).
 * Costs steps × states × nodes, and keeps two steps in memory.
 */
export function* latticeTimeValue(problem: Problem, factor: Factor, accuracy?: Accuracy): Work<number> {
  if (problem.steps === 0 || factor.volatility.every((volatility) => volatility === 0)) return 0;
  const resolution = resolutionOf(accuracy);
  const certain = { ...factor, volatility: factor.volatility.map(() => 0) };
  const value = yield* induce(problem, factor, resolution);
  // The grid's own error is much the same without volatility, and cancels in the difference.
  const intrinsic = yield* induce(problem, certain, resolution);
  return Math.max(0, value - intrinsic);
}

function* induce(problem: Problem, factor: Factor, resolution: number): Work<number> {
  const { steps, forward } = problem;
  const grid = new FactorGrid(problem, factor, resolution);
  const spotScale = yield* grid.fitToForward();
  const comb = inventoryComb(problem, resolution);
  const intrinsic = new ValueInduction(problem, priceScale(problem, forward));
  intrinsic.start(forward[steps - 1]);

  let closing = inventoryNodes(comb, intrinsic.current);
  let ahead = new Rows(grid.mostStates);
  let values = new Rows(grid.mostStates);
  for (let step = steps - 1; step >= 0; step--) {
    intrinsic.stepBack(step, forward[step]);
    const opening = inventoryNodes(comb, intrinsic.current);
    const decision = new Decision(problem, step, opening, closing);
    const continuation = new Float64Array(closing.length + 1);
    values.reserve(opening.length);
    for (let state = 0; state < grid.states(step); state++) {
      const price = spotScale[step] * grid.growth(step, state);
      if (step < steps - 1) ahead.average(grid.from(step, state), closing.length, continuation);
      else closing.forEach((held, node) => (continuation[node] = held * leftoverPrice(problem, price)));
      decision.choose(price, continuation, values.rows[state]);
    }
    [ahead, values, closing] = [values, ahead, opening];
    yield;
  }
  const today = new Float64Array(1);
  ahead.average(grid.from(-1, 0), 1, today);
  return today[0];
}

/** A step's values: a row a state, a column an inventory node. */
class Rows {
  rows: Float64Array[];

  constructor(states: number) {
    this.rows = new Array<Float64Array>(states).fill(new Float64Array(0));
  }

  reserve(nodes: number): void {
    if (nodes > this.rows[0].length) this.rows = this.rows.map(() => new Float64Array(2 * nodes));
  }

  /** The expected row. Four rows are added at a time, which halves the traffic to memory. */
  average({ first, count, weights }: Transition, nodes: number, out: Float64Array): void {
    const { rows } = this;
    out.fill(0);
    for (let k = 0; k < count; k += 4) {
      const last = first + count - 1;
      const a = rows[first + k];
      const b = rows[Math.min(first + k + 1, last)];
      const c = rows[Math.min(first + k + 2, last)];
      const d = rows[Math.min(first + k + 3, last)];
      const wa = weights[k];
      const wb = k + 1 < count ? weights[k + 1] : 0;
      const wc = k + 2 < count ? weights[k + 2] : 0;
      const wd = k + 3 < count ? weights[k + 3] : 0;
      for (let node = 0; node < nodes; node++) out[node] += wa * a[node] + wb * b[node] + wc * c[node] + wd * d[node];
    }
  }
}
