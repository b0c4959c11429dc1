import type { Highs, IndexSelection, Model, Solution } from "highs";
import type { Work } from "../work";
import { loadedHighs } from "./highs";
import type { Programme } from "./programme";

/** Branch and bound stops within this share of the optimum. */
export const CLOSE_ENOUGH = 2e-5;
/** A result that cannot be proved to lie within this share of the optimum is refused. */
export const LARGEST_GAP = 1e-4;

/** Programmes are scaled so that an error of this size, in a bound or in a reduced cost, is rounding. */
const TOLERANCE = 1e-9;
/**
 * Branch and bound gives up after so many simplex iterations, about half a minute, and settles for the largest gap after
 * a tenth of them. A limit on time would make the result depend on the machine.
 */
const MOST_ITERATIONS = 150_000;

const OPTIONS = {
  output_flag: false,
  primal_feasibility_tolerance: TOLERANCE,
  dual_feasibility_tolerance: TOLERANCE,
  mip_feasibility_tolerance: 10 * TOLERANCE,
  mip_rel_gap: CLOSE_ENOUGH,
  mip_abs_gap: 100 * TOLERANCE,
  // On chains of inventory these two take half of the time, and find nothing.
  mip_heuristic_run_feasibility_jump: false,
  mip_detect_symmetry: false,
};

/** Branch and bound gave up. The optimum lies between these values, and −Infinity means that it found no solution. */
export class Unproved extends Error {
  constructor(
    readonly found: number,
    readonly bound: number,
  ) {
    super("The optimum was not proved.");
  }
}

/** Lends a solver of the programme to one piece of work. WebAssembly's memory must be given back by hand. */
export function* withSolver<T>(programme: Programme, work: (solver: Solver) => Work<T>): Work<T> {
  const highs = yield* loadedHighs();
  const model = highs.createModel();
  try {
    return yield* work(new Solver(highs, model, programme));
  } finally {
    model.dispose();
  }
}

function isWithin(share: number, value: number, bound: number): boolean {
  return bound - value <= share * Math.min(Math.abs(value), Math.abs(bound)) + OPTIONS.mip_abs_gap && value > -Infinity;
}

/** A programme in HiGHS. Each solve starts from the basis of the one before. */
export class Solver {
  private readonly allColumns: IndexSelection;
  private readonly integers: IndexSelection;

  constructor(
    private readonly highs: Highs,
    private readonly model: Model,
    private readonly programme: Programme,
  ) {
    this.allColumns = { kind: "range", from: 0, to: programme.gain.length - 1 };
    this.integers = { kind: "set", indices: programme.integers.map(({ column }) => column) };
    model.options.set({ ...OPTIONS, presolve: "off" });
    model.passModel({ ...programme.relaxation(), sense: highs.constants.objectiveSense.maximize });
  }

  /**
   * An optimal solution, or undefined if there is none. Whole-number columns are then fixed at their values, so the
   * duals, and all later solves, are those of a linear programme. Throws `Unproved`.
   */
  *maximise(): Work<Solution | undefined> {
    const { model } = this;
    const { integers } = this.programme;
    yield;
    const bound = this.solve();
    if (bound === -Infinity) return undefined;
    if (integers.length === 0) return model.getSolution();
    // Rounding the relaxation often closes the gap, at a fraction of the cost of branch and bound.
    const relaxed = model.getSolution().colValue;
    yield;
    const rounded = this.solveWith(integers.map(({ guess }) => guess(relaxed)));
    if (isWithin(CLOSE_ENOUGH, rounded, bound)) return model.getSolution();
    yield;
    const best = this.branchAndBound(rounded > -Infinity ? model.getSolution().colValue : undefined);
    if (!best) return undefined;
    yield;
    const value = this.solveWith(integers.map(({ column }) => Math.round(best.columns[column])));
    if (!isWithin(LARGEST_GAP, value, best.bound)) throw new Unproved(value, best.bound);
    return model.getSolution();
  }

  /**
   * The optimal solution with the least `tieBreak` cost. By complementary slackness, the optimal solutions are those
   * that leave every column and row with a dual where it is. This is the solver's last use.
   */
  breakTies({ colValue, colDual, rowValue, rowDual }: Solution): Float64Array {
    const { model, programme } = this;
    const held = (duals: Float64Array, values: Float64Array): [IndexSelection, number[], number[]] => {
      const indices = [...duals.keys()].filter((k) => Math.abs(duals[k]) > TOLERANCE);
      const levels = indices.map((k) => values[k]);
      return [{ kind: "set", indices }, levels, levels];
    };
    model.changeColsBounds(...held(colDual, colValue));
    model.changeRowsBounds(...held(rowDual, rowValue));
    model.changeColsCost(
      this.allColumns,
      programme.tieBreak.map((cost) => -cost),
    );
    return this.solve() > -Infinity ? model.getSolution().colValue : colValue;
  }

  /**
   * The slope of the optimal value in a row's bounds, on the side of a small shift: the row's dual after that shift.
   * Undefined if the shifted bounds cannot be met.
   */
  slopeInRow(row: number, shift: number): number | undefined {
    const { model, programme } = this;
    const [lower, upper] = [programme.rowLower[row], programme.rowUpper[row]];
    model.changeRowBounds(row, lower + shift, upper + shift);
    const slope = this.solve() > -Infinity ? model.getSolution().rowDual[row] : undefined;
    model.changeRowBounds(row, lower, upper);
    return slope;
  }

  /** The linear programme's optimal value, or −Infinity if it is infeasible. No programme here is unbounded. */
  private solve(): number {
    const { optimal, infeasible, unboundedOrInfeasible } = this.highs.constants.modelStatus;
    const status = this.model.run().modelStatus;
    if (status === optimal) return this.model.getObjectiveValue();
    if (status === infeasible || status === unboundedOrInfeasible) return -Infinity;
    throw new Unproved(-Infinity, Infinity);
  }

  private solveWith(wholeValues: number[]): number {
    this.model.changeColsBounds(this.integers, wholeValues, wholeValues);
    return this.solve();
  }

  private branchAndBound(start: Float64Array | undefined): { columns: Float64Array; bound: number } | undefined {
    const { model, programme } = this;
    const { variableType, callbackType, modelStatus } = this.highs.constants;
    const columns = programme.integers.map(({ column }) => column);
    const [lower, upper] = [programme.lower, programme.upper].map((bounds) => columns.map((column) => bounds[column]));
    model.changeColsBounds(this.integers, lower, upper);
    model.changeColsIntegrality(this.integers, new Int32Array(columns.length).fill(variableType.integer));
    model.clearSolver();
    if (start) model.setSolution({ colValue: start });
    model.options.set({ presolve: "on" });
    const status = model.run({
      [callbackType.mipInterrupt](event) {
        const { mip_total_lp_iterations: iterations = 0, mip_gap: gap = Infinity } = event.data;
        if (iterations > (gap < 0.99 * LARGEST_GAP ? MOST_ITERATIONS / 10 : MOST_ITERATIONS)) event.interrupt();
      },
    }).modelStatus;
    if (status === modelStatus.infeasible) return undefined;
    const bound = Number(model.info.get("mip_dual_bound"));
    if (!Number.isFinite(model.getObjectiveValue())) throw new Unproved(-Infinity, bound);
    const best = { columns: model.getSolution().colValue, bound };
    model.clearIntegrality();
    model.options.set({ presolve: "off" });
    return best;
  }
}
