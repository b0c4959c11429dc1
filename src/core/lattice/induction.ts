import type { Problem } from "../contract/problem";
import type { CountedWindow } from "../inventory/runningTotal";
import { HolderGrid } from "../inventory/states";
import type { InventoryStep } from "../inventory/step";
import { type ChoiceOptions, StateTable } from "../inventory/table";
import type { Discretisation } from "../model/discretisation";
import type { PriceModel } from "../model/factors";
import type { Work } from "../work";

/** A problem, with the limits that its running total keeps, under a price model. */
export interface StochasticProblem {
  readonly problem: Problem;
  readonly windows: readonly CountedWindow[];
  readonly model: PriceModel;
}

export function holderGrid({ problem, windows, model }: StochasticProblem, resolution: number): HolderGrid {
  return new HolderGrid(problem, resolution, { windows, mayBeNegative: model.isNormal });
}

const VALUES_BETWEEN_PAUSES = 100_000;

/** Backward induction on a price model's states and the holder's: V_t = max over flows of cash + E[V_{t+1}]. */
export class Induction {
  /** Between steps, the continuation value: that of the holder's closing states, as expected at the step to come. */
  readonly table = new StateTable();

  constructor(
    private readonly grid: Discretisation,
    private readonly forward: Float64Array,
    private readonly options: ChoiceOptions = {},
    private readonly branch?: { readonly trunk: Induction; readonly step: number },
  ) {}

  /** For prices that differ only up to a step. It takes this one's values there, and must go back before it. */
  branchAt(step: number, forward: Float64Array, grid = this.grid): Induction {
    return new Induction(grid, forward, this.options, { trunk: this, step });
  }

  stepBack(step: InventoryStep): void {
    const { branch } = this;
    if (branch && step.step > branch.step) return;
    if (step.step === branch?.step) this.table.copy(branch.trunk.table);
    this.choose(step);
    this.expect(step.step);
  }

  /** Chooses the step's flow. `table` then holds the values with which it opens. */
  choose(step: InventoryStep, options = this.options): void {
    const prices = this.grid.prices(step.step, this.forward);
    if (step.step === step.problem.steps - 1) this.table.settle(step, prices);
    this.table.choose(step, prices, options);
  }

  /** Takes the expectation of those values a step earlier. */
  expect(step: number): void {
    for (const transition of this.grid.transitions(step)) this.table.average(transition);
  }

  /** Today's value, once the first step is done. It ends the induction. */
  finish(): number {
    const [value] = this.table.row(0);
    this.table.release();
    return value;
  }
}

/** Takes inductions back through some steps together, so that each step is laid out once. */
export function* induce(steps: Iterable<InventoryStep>, inductions: readonly Induction[]): Work<void> {
  let sincePause = 0;
  for (const step of steps) {
    for (const induction of inductions) {
      induction.stepBack(step);
      if ((sincePause += induction.table.rows * induction.table.pitch) < VALUES_BETWEEN_PAUSES) continue;
      sincePause = 0;
      yield;
    }
  }
}
