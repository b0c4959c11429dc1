import type { Problem } from "../contract/problem";
import { InputError } from "../errors";
import type { Work } from "../work";
import type { FactorGrid } from "./factorGrid";
import { Rows } from "./rows";
import { type Heap, OVERRUN, withHeap } from "./simd/heap";
import { DOUBLES_PER_NODE } from "./simd/stages";
import type { Stage, StateSpace } from "./stateSpace";

/** Two steps of doubles are kept, with a quarter to spare. */
const BYTES_PER_VALUE = 20;
const MOST_BYTES = 2 ** 30;
/** Values worked out in all: some minutes' worth. */
const MOST_WORK = 2e10;

/** What the stages may take from the heap: a step's landings, and two rows of their own. */
const SPARE_ROWS = DOUBLES_PER_NODE + 2;

/** Rows that outgrow their room leave the heap, and its faster loops. */
const MOST_SPARE_ENTRIES = 1000;

const VALUES_BETWEEN_PAUSES = 100_000;

/** `keptPerStep` is how many more bytes the caller keeps for each value of every step. */
export function refuseHugeLattice(problem: Problem, grid: FactorGrid, space: StateSpace, keptPerStep = 0): void {
  const values = grid.mostStates * space.size;
  const bytes = values * (BYTES_PER_VALUE + keptPerStep * problem.steps);
  if (bytes <= MOST_BYTES && values * space.effort * problem.steps <= MOST_WORK) return;
  throw new InputError(
    `The lattice would need ${Math.round(values)} nodes in each of ${problem.steps} steps, which is too much. ` +
      "Use a longer Step, an earlier End or a lower Accuracy.",
  );
}

/**
 * Backward induction over the stages, from the last step's on. `fits` are the grid's for the forward curve. Returns
 * the values with which the last stage opens, as expected today. `size` is about the most entries in a row.
 */
export function induce(
  grid: FactorGrid,
  fits: Float64Array,
  size: number,
  stagesOn: (room: number, heap?: Heap) => Iterable<Stage>,
): Work<Float64Array> {
  const room = 2 * Math.ceil((size + Math.min(size, MOST_SPARE_ENTRIES)) / 2) + 2 * OVERRUN;
  const doubles = room * (2 * grid.mostStates + SPARE_ROWS);
  return withHeap(8 * doubles, (heap) => {
    const [values, spare] = [1, 2].map(() => new Rows(grid.mostStates, room, heap));
    return sweep(grid, fits, stagesOn(room, heap), values, spare);
  });
}

function* sweep(
  grid: FactorGrid,
  fits: Float64Array,
  stages: Iterable<Stage>,
  values: Rows,
  spare: Rows,
): Work<Float64Array> {
  let step = fits.length;
  let size = 0;
  let sincePause = 0;
  function* expectBefore(later: number): Work<void> {
    for (const pass of grid.passesInto(later)) {
      spare.reserve(size + 1);
      for (let row = 0, atOnce = Math.ceil(VALUES_BETWEEN_PAUSES / size); row < pass.size; row += atOnce) {
        if (row > 0) yield;
        values.average(pass, row, Math.min(row + atOnce, pass.size), size, spare);
      }
      [values, spare] = [spare, values];
    }
  }
  for (const stage of stages) {
    const isLast = step-- === fits.length;
    if (isLast) values.reserve(stage.closingSize + 1);
    else yield* expectBefore(step + 1);
    spare.reserve((size = stage.openingSize) + 1);
    for (let state = 0, states = grid.states(step); state < states; state++) {
      const price = grid.spot(step, state, fits[step]);
      if (isLast) stage.settle(price, values.rows[state]);
      stage.choose(price, values.rows[state], spare.rows[state]);
      if ((sincePause += size) < VALUES_BETWEEN_PAUSES) continue;
      sincePause = 0;
      yield;
    }
    [values, spare] = [spare, values];
  }
  for (; step >= 0; step--) yield* expectBefore(step);
  return values.rows[0].slice(0, size);
}
