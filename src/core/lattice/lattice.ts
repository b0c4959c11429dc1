import { type Accuracy, resolutionOf } from "../accuracy";
import type { Problem } from "../contract/problem";
import { limitsThatCanBind } from "../intrinsic/limited";
import type { PriceModel } from "../model/factors";
import type { Work } from "../work";
import { allowanceSpace } from "./allowanceSpace";
import { FactorGrid } from "./factorGrid";
import { induce, refuseHugeLattice } from "./induction";
import { Rows } from "./rows";
import type { Heap } from "./simd/heap";
import { inventorySpace, type Stage } from "./stateSpace";

/** Whether `optimal` values a model by lattice, and not by least squares. */
export function suitsLattice({ factors, decorrelation }: PriceModel): boolean {
  return factors.length <= 2 && (decorrelation === 0 || factors.length === 0);
}

/**
 * The value of the best policy above the intrinsic value, by backward induction on the factors and the holder's state.
 * Costs steps × factor states × holder's states, and keeps two steps in memory.
 */
export function* latticeTimeValue(problem: Problem, model: PriceModel, accuracy?: Accuracy): Work<number> {
  const resolution = resolutionOf(accuracy);
  const totals = limitsThatCanBind(problem);
  const space =
    totals.length > 0
      ? allowanceSpace(problem, totals, resolution)
      : inventorySpace(problem, resolution, model.isNormal);
  const grid = new FactorGrid(problem, model, resolution);
  refuseHugeLattice(problem, grid, space);
  // The grid's own error is much the same without volatility, and cancels in the difference.
  let certainValue = 0;
  function* alsoWithoutVolatility(room: number, heap?: Heap): Iterable<Stage> {
    const certain = new Rows(2, room, heap);
    let step = problem.steps;
    let closing: Float64Array | undefined;
    for (const stage of space.stages(room, heap)) {
      const price = problem.forward[--step];
      certain.reserve(Math.max(stage.openingSize, stage.closingSize) + 1);
      if (!closing) stage.settle(price, (closing = certain.rows[(step + 1) % 2]));
      stage.choose(price, closing, certain.rows[step % 2]);
      closing = certain.rows[step % 2];
      certainValue = closing[stage.openingSize - 1];
      closing[stage.openingSize] = 0;
      yield stage;
    }
  }
  const opening = yield* induce(grid, yield* grid.fitToForward(), space.size, alsoWithoutVolatility);
  return Math.max(0, opening[opening.length - 1] - certainValue);
}

/** The engine that `optimal` would use, in words. */
export function describeEngine(problem: Problem, model?: PriceModel): string {
  if (model && !suitsLattice(model)) return "least-squares Monte Carlo";
  const factors = model?.factors.length === 2 ? "two factors" : "price";
  return `lattice on ${factors}${limitsThatCanBind(problem).length > 0 ? ", inventory and running total" : " and inventory"}`;
}
