import type { Problem } from "../contract/problem";
import type { CountedWindow } from "../inventory/runningTotal";
import { HolderGrid } from "../inventory/states";
import type { InventoryStep } from "../inventory/step";
import { type ChoiceOptions, StateTable } from "../inventory/table";
import type { Discretisation } from "../model/discretisation";
import type { PriceModel } from "../model/factors";
import type { Transition } from "../transition";
import type { Work } from "../work";

/** A problem, with the limits that its running total keeps, under a price model. */
export interface StochasticProblem {
  readonly problem: Problem;
  readonly windows: readonly CountedWindow[];
  readonly model: PriceModel;
}

const holderGrids = new WeakMap<StochasticProblem, Map<number, HolderGrid>>();

/** Each is laid out once. */
export function holderGrid(task: StochasticProblem, resolution: number): HolderGrid {
  const known = holderGrids.get(task) ?? new Map<number, HolderGrid>();
  const options = { windows: task.windows, mayBeNegative: task.model.isNormal };
  const grid = known.get(resolution) ?? new HolderGrid(task.problem, resolution, options);
  holderGrids.set(task, known.set(resolution, grid));
  return grid;
}

const VALUES_BETWEEN_PAUSES = 100_000;

/** A curve to be valued, on some discretisation of the price model. */
export interface Scenario {
  readonly grid: Discretisation;
  readonly forward: Float64Array;
  /** After this step its prices are those of the first scenario, whose values it takes there. Default: the last. */
  readonly lastOwnStep?: number;
}

/**
 * Backward induction on a price model's states and the holder's: V_t = max over flows of cash + E[V_{t+1}]. Several
 * scenarios go back together, a block of the table each.
 */
export class Induction {
  /** Between steps, the continuation value: that of the holder's closing states, as expected at the step to come. */
  readonly table = new StateTable();
  /** By block. */
  private readonly started: Scenario[] = [];

  constructor(
    private readonly scenarios: readonly Scenario[],
    private readonly options: ChoiceOptions = {},
  ) {}

  *stepsBack(steps: Iterable<InventoryStep>): Work<void> {
    let sincePause = 0;
    for (const step of steps) {
      this.choose(step);
      this.expect(step.step);
      if ((sincePause += this.table.rows * this.table.pitch) < VALUES_BETWEEN_PAUSES) continue;
      sincePause = 0;
      yield;
    }
  }

  /** Chooses the step's flow. `table` then holds the values with which it opens. */
  choose(inventoryStep: InventoryStep, options = this.options): void {
    const { table, started } = this;
    const { step, problem } = inventoryStep;
    const last = problem.steps - 1;
    for (const scenario of this.scenarios) {
      if ((scenario.lastOwnStep ?? last) !== step) continue;
      started.push(scenario);
      if (step < last) table.repeatFirstBlock();
    }
    const prices = started.map(({ grid, forward }) => grid.prices(step, forward));
    if (step === last) table.settle(inventoryStep, prices);
    table.choose(inventoryStep, prices, options);
  }

  /** Takes the expectation of those values a step earlier. */
  expect(step: number): void {
    const { started } = this;
    const transitions: (readonly Transition[])[] = [];
    started.forEach(({ grid }, k) =>
      transitions.push(grid === started[k - 1]?.grid ? transitions[k - 1] : grid.transitions(step)),
    );
    this.table.average(transitions);
  }

  /** By scenario: today's value, once the first step is done. It ends the induction. */
  finish(): number[] {
    const values = this.scenarios.map((scenario) => this.table.row(this.started.indexOf(scenario))[0]);
    this.table.release();
    return values;
  }
}

/** Today's value of each scenario. */
export function* valuesOf(holder: HolderGrid, scenarios: readonly Scenario[], options?: ChoiceOptions): Work<number[]> {
  const induction = new Induction(scenarios, options);
  yield* induction.stepsBack(holder.stepsBackward());
  return induction.finish();
}
