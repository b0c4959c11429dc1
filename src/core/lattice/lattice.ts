import { type Accuracy, resolutionOf } from "../accuracy";
import type { Problem } from "../contract/problem";
import { InputError } from "../errors";
import { limitsThatCanBind } from "../intrinsic/limited";
import type { PriceModel } from "../market/factors";
import type { Work } from "../work";
import { allowanceSpace } from "./allowanceSpace";
import { FactorGrid } from "./factorGrid";
import { Rows } from "./rows";
import { inventorySpace, type StateSpace } from "./stateSpace";

/** Two steps of doubles are kept, with a quarter to spare. */
const BYTES_PER_VALUE = 20;
const MOST_BYTES = 2 ** 30;
/** Values worked out in all: some minutes' worth. */
const MOST_WORK = 2e10;

const LATTICE_LIMIT = 'takes one factor and no Decorrelation. Use "rolling", "analytic" or "triggertimes".';

function suitsLattice({ factors, decorrelation }: PriceModel): boolean {
  return factors.length <= 1 && decorrelation === 0;
}

/**
 * The value of the best policy above the intrinsic value, by backward induction on the factor and the holder's state.
 * Costs steps × factor states × holder's states, and keeps two steps in memory.
 */
export function* latticeTimeValue(problem: Problem, model: PriceModel, accuracy?: Accuracy): Work<number> {
  if (!suitsLattice(model)) throw new InputError(`Method "optimal" ${LATTICE_LIMIT}`);
  const resolution = resolutionOf(accuracy);
  const totals = limitsThatCanBind(problem);
  const space =
    totals.length > 0
      ? allowanceSpace(problem, totals, resolution)
      : inventorySpace(problem, resolution, model.isNormal);
  const grid = new FactorGrid(problem, model, resolution);
  const values = grid.mostStates * space.size;
  if (values * BYTES_PER_VALUE > MOST_BYTES || values * space.effort * problem.steps > MOST_WORK) {
    throw new InputError(
      `The lattice would need ${Math.round(values)} nodes in each of ${problem.steps} steps, which is too much. ` +
        "Use a longer Step, an earlier End or a lower Accuracy.",
    );
  }
  const value = yield* induce(problem, grid, space);
  // The grid's own error is much the same without volatility, and cancels in the difference.
  const certain = new FactorGrid(problem, { ...model, factors: [] }, resolution);
  return Math.max(0, value - (yield* induce(problem, certain, space)));
}

function* induce(problem: Problem, grid: FactorGrid, space: StateSpace): Work<number> {
  const fits = yield* grid.fitToForward();
  let ahead = new Rows(grid.mostStates);
  let values = new Rows(grid.mostStates);
  let step = problem.steps;
  let size = 0;
  for (const stage of space.stages()) {
    step--;
    const continuation = new Float64Array(stage.closingSize + 1);
    values.reserve((size = stage.openingSize));
    for (let state = 0; state < grid.states(step); state++) {
      const price = grid.spot(step, state, fits[step]);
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
export function describeLattice(problem: Problem, model?: PriceModel): string {
  if (model && !suitsLattice(model)) return `none: it ${LATTICE_LIMIT}`;
  const hasTotal = problem.steps > 0 && limitsThatCanBind(problem).length > 0;
  return hasTotal ? "lattice on price, inventory and running total" : "lattice on price and inventory";
}
