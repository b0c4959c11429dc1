import { leftoverValue, type Problem } from "../contract/problem";
import { isConcaveAtAnyPrice } from "../contract/shape";
import { NO_SURCHARGE } from "../intrinsic/planner";
import { ValueInduction } from "../intrinsic/valueFunction";
import { Decision } from "./decision";
import { inventoryComb, inventoryNodes } from "./inventoryGrid";

/** One step on the holder's own states, such as inventory. Values are rows with an entry for each. */
export interface Stage {
  readonly openingSize: number;
  readonly closingSize: number;
  /** Writes the closing values of the last step. */
  settle(price: number, values: Float64Array): void;
  /** Writes the opening values, given the closing ones followed by one spare zero. */
  choose(price: number, continuation: Float64Array, values: Float64Array): void;
}

/** The holder's side of the lattice. */
export interface StateSpace {
  /** About the most entries in a row, and the work for each relative to a plain store's. */
  readonly size: number;
  readonly effort: number;
  /** From the last step to the first, whose last opening entry is today's state. */
  stages(): Iterable<Stage>;
}

const KNOTS_PER_TOOTH = 2;

/**
 * Inventory alone. Its nodes include the knots of the intrinsic value: a nearly certain plan runs along them, and
 * interpolating across them would cost more than a small time value is worth.
 */
export function inventorySpace(problem: Problem, resolution: number): StateSpace {
  const { steps, forward } = problem;
  const comb = inventoryComb(problem, resolution);
  const isConcave = isConcaveAtAnyPrice(problem);
  function* stages(): Iterable<Stage> {
    const intrinsic = new ValueInduction(problem, KNOTS_PER_TOOTH * comb.teeth);
    intrinsic.start(forward[steps - 1]);
    let nodes = inventoryNodes(comb, intrinsic.current);
    for (let step = steps - 1; step >= 0; step--) {
      const closing = nodes;
      intrinsic.stepBack(step, forward[step], NO_SURCHARGE);
      nodes = inventoryNodes(comb, intrinsic.current, problem.rates[step]);
      const decision = new Decision(problem, step, nodes, closing, isConcave);
      yield {
        openingSize: nodes.inventory.length,
        closingSize: closing.inventory.length,
        settle: (price, values) => values.set(closing.inventory.map((held) => leftoverValue(problem, price, held))),
        choose: (price, continuation, values) => decision.choose(price, continuation, values),
      };
    }
  }
  return { size: 2 * comb.teeth, effort: isConcave ? 1 : 2, stages };
}
