import { type Accuracy, resolutionOf } from "../accuracy";
import type { Problem } from "../contract/problem";
import { InputError } from "../errors";
import type { Factor } from "../market/model";
import type { Work } from "../work";
import { allowanceSpace, limitsThatCanBind } from "./allowanceSpace";
import { FactorGrid } from "./factorGrid";
import { Rows } from "./rows";
import { inventorySpace, type StateSpace } from "./stateSpace";

/** Two steps of doubles are kept, with a quarter to spare. */
const BYTES_PER_VALUE = 20;
const MOST_BYTES = 2 ** 30;
/** Values worked out in all: some minutes' worth. */
const MOST_WORK = 2e10;

/**
 * The value of the best policy above the intrinsic value, by backward induction on the factor and the holder's state.
 * Costs steps × factor states × holder's states, and keeps two steps in memory.
 */
export function* latticeTimeValue(problem: Problem, factor: Factor, accuracy?: Accuracy): Work<number> {
  if (problem.steps === 0 || factor.volatility.every((volatility) => volatility === 0)) return 0;
  const resolution = resolutionOf(accuracy);
  const totals = limitsThatCanBind(problem);
  const space = totals.length > 0 ? allowanceSpace(problem, totals, resolution) : inventorySpace(problem, resolution);
  const grid = new FactorGrid(problem, factor, resolution);
  const values = grid.mostStates * space.size;
  if (values * BYTES_PER_VALUE > MOST_BYTES || values * space.effort * problem.steps > MOST_WORK) {
    throw new InputError(
      `The lattice would need ${Math.round(values)} nodes in each of ${problem.steps} steps, which is too much. ` +
        "Use a longer Step, an earlier End or a lower Accuracy.",
    );
  }
  const value = yield* induce(problem, grid, space);
  // The grid's own error is much the same without volatility, and cancels in the difference.
  const certain = new FactorGrid(problem, { ...factor, volatility: factor.volatility.map(() => 0) }, resolution);
  return Math.max(0, value - (yield* induce(problem, certain, space)));
}

function* induce(problem: Problem, grid: FactorGrid, space: StateSpace): Work<number> {
  const spotScale = yield* grid.fitToForward();
  let ahead = new Rows(grid.mostStates);
  let values = new Rows(grid.mostStates);
  let step = problem.steps;
  let size = 0;
  for (const stage of space.stages()) {
    step--;
    const continuation = new Float64Array(stage.closingSize + 1);
    values.reserve((size = stage.openingSize));
    for (let state = 0; state < grid.states(step); state++) {
      const price = spotScale[step] * grid.growth(step, state);
      if (step < problem.steps - 1) ahead.average(grid.from(step, state), stage.closingSize, continuation);
      else stage.settle(price, continuation);
      stage.choose(price, continuation, values.rows[state]);
      if (state % 16 === 0) yield;
    }
    [ahead, values] = [values, ahead];
  }
  const today = new Float64Array(size);
  ahead.average(grid.from(-1, 0), size, today);
  return today[size - 1];
}

/** The states that the lattice would carry for a problem, in words. */
export function describeLattice(problem: Problem): string {
  const hasTotal = problem.steps > 0 && limitsThatCanBind(problem).length > 0;
  return hasTotal ? "lattice on price, inventory and running total" : "lattice on price and inventory";
}
