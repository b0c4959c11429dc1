import { InputError } from "../errors";
import { type HolderStates, type InventoryStep, valueAt } from "../inventory/step";
import { HolderGrid } from "../inventory/states";
import type { StateTable } from "../inventory/table";
import { Induction, type StochasticProblem } from "../lattice/induction";
import type { Work } from "../work";
import { Basis } from "./basis";
import { RegressionPoints } from "./design";

/** The value of the states with which a step opens, as a combination of that step's basis functions. */
export class Fit {
  /** The first state's coefficients, and each state's less those. Single precision is enough for the differences. */
  private readonly base: Float64Array;
  private readonly differences: Float32Array;

  constructor(
    readonly states: HolderStates,
    { rows, columns, cells, start, pitch }: StateTable,
  ) {
    this.base = new Float64Array(rows).map((_, place) => cells[start + place * pitch]);
    this.differences = new Float32Array(rows * columns);
    for (let place = 0; place < rows; place++) {
      for (let state = 0; state < columns; state++) {
        this.differences[state * rows + place] = cells[start + place * pitch + state] - this.base[place];
      }
    }
  }

  /** A state's value above the first state's, given the functions' values. Or its change, given their changes. */
  relativeValue(state: number, functions: Float64Array): number {
    const { differences } = this;
    const size = functions.length;
    let value = 0;
    for (let place = 0, first = state * size; place < size; place++) {
      value += differences[first + place] * functions[place];
    }
    return value;
  }

  /** The whole value, at any inventory and total. */
  valueAt(held: number, total: number, functions: Float64Array): number {
    let value = valueAt(this.states, held, total, (state) => this.relativeValue(state, functions));
    for (let place = 0; place < functions.length; place++) value += this.base[place] * functions[place];
    return value;
  }
}

/** Any number of batches may read it at once. */
export interface FittedPolicy {
  readonly basis: Basis;
  /** By step. */
  readonly steps: readonly InventoryStep[];
  readonly fits: readonly Fit[];
  /** Of the holder's grid. */
  readonly spacing: number;
}

const MOST_COEFFICIENTS = 60_000_000;

/** The holder's grid is half as fine as a lattice's: only the policy depends on it, and not the value of a path. */
function regressionGrid({ problem, windows, model }: StochasticProblem, resolution: number): HolderGrid {
  const options = { windows, mayBeNegative: model.isNormal };
  const { grid } = new HolderGrid(problem, resolution / 2, options);
  return new HolderGrid(problem, resolution / 2, { ...options, grid, totalMargin: grid.spacing });
}

/** About the memory that a fit would take. */
export function fitBytes(task: StochasticProblem, resolution: number): number {
  const { size } = new Basis(task.problem, task.model);
  return Float32Array.BYTES_PER_ELEMENT * regressionGrid(task, resolution).size * size * task.problem.steps;
}

export function canBeFitted(task: StochasticProblem, resolution: number): boolean {
  return fitBytes(task, resolution) <= Float32Array.BYTES_PER_ELEMENT * MOST_COEFFICIENTS;
}

/** Backward induction on regression points, keeping each step's coefficients. */
export function* train(task: StochasticProblem, seed: number, resolution: number): Work<FittedPolicy> {
  const basis = new Basis(task.problem, task.model);
  const points = new RegressionPoints(basis, seed, resolution);
  const holder = regressionGrid(task, resolution);
  const induction = new Induction([{ grid: points, forward: task.problem.forward }], { areFitted: true });
  const [steps, fits]: [InventoryStep[], Fit[]] = [[], []];
  for (const step of holder.stepsBackward()) {
    induction.choose(step);
    yield;
    const [moments, coefficients, expectation] = points.transitions(step.step);
    induction.table.average([[moments, coefficients]]);
    steps.push(step);
    fits.push(new Fit(step.opening, induction.table));
    induction.table.average([[expectation]]);
    yield;
  }
  // A value that is no number would spoil every decision before it, and nothing else would show that.
  if (!Number.isFinite(induction.finish()[0])) {
    throw new InputError("The value of inventory could not be fitted. Try another Accuracy, or round the terms.");
  }
  return { basis, steps: steps.reverse(), fits: fits.reverse(), spacing: holder.grid.spacing };
}
