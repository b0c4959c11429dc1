import type { Problem } from "../contract/problem";
import {
  firstBreach,
  type LagrangeMultipliers,
  NO_MULTIPLIERS,
  type Planner,
  type PlanningState,
} from "../intrinsic/planner";
import { keepsFirmLimits, windowTotal } from "../intrinsic/windows";
import { MOVE_LENGTH, Moves } from "../inventory/moves";
import { HolderGrid, type HolderOptions } from "../inventory/states";
import type { InventoryStep } from "../inventory/step";
import { StateTable } from "../inventory/table";
import { zeroArrays } from "../numbers";
import { finish, type Work } from "../work";

/** The moves of the last steps, which every plan needs, are kept up to so many doubles. */
const MOST_KEPT_MOVES = 2 ** 23;
const STEPS_PER_PAUSE = 50;

/** A forward curve with the value of inventory on it. */
export class ValuedScenario {
  multipliers = NO_MULTIPLIERS;
  readonly prices: Float64Array;
  /** By step: the plan that was last followed, with its opening inventories and running totals. */
  readonly flows: Float64Array;
  readonly inventories: Float64Array;
  readonly totals: Float64Array;
  /** Of every closing state, one step after another. */
  readonly values: Float64Array;

  constructor(steps: number, states: number) {
    [this.prices, this.flows, this.inventories, this.totals] = zeroArrays(4, steps);
    this.values = new Float64Array(states);
  }
}

/**
 * Plans by backward induction on the inventory grid, where exact plans at every date would take too long. Only the values
 * are approximate: flows may have any volume, and keep every limit exactly.
 */
export class GridPlanner implements Planner {
  private readonly steps: InventoryStep[];
  /** By step: where its closing states start in a scenario's values. */
  private readonly offsets = [0];
  private readonly moves: Moves[] = [];
  private keptMoves = 0;
  private own: ValuedScenario | undefined;

  constructor(
    private readonly problem: Problem,
    resolution: number,
    options: HolderOptions,
  ) {
    this.steps = new HolderGrid(problem, resolution, options).allSteps();
    for (const { closing } of this.steps) this.offsets.push(this.states + closing.size);
  }

  /** The closing states of all steps together. */
  get states(): number {
    return this.offsets[this.offsets.length - 1];
  }

  newScenario(): ValuedScenario {
    return new ValuedScenario(this.problem.steps, this.states);
  }

  /** Works out the values of several scenarios at once, back to the close of a step. */
  *evaluate(scenarios: readonly ValuedScenario[], from: number, multipliers = NO_MULTIPLIERS): Work<void> {
    const { steps, offsets } = this;
    const table = new StateTable();
    const prices = new Float64Array(scenarios.length);
    try {
      for (let step = steps.length - 1; step >= from; step--) {
        scenarios.forEach((scenario, row) => (prices[row] = scenario.prices[step]));
        if (step === steps.length - 1) table.settle(steps[step], [prices]);
        scenarios.forEach(({ values }, row) => values.set(table.row(row), offsets[step]));
        if (step > from) table.choose(steps[step], [prices], { multipliers, moves: this.movesOf(steps[step]) });
        if (step % STEPS_PER_PAUSE === 0) yield;
      }
    } finally {
      table.release();
    }
    for (const scenario of scenarios) {
      scenario.multipliers = multipliers;
      scenario.inventories.fill(NaN);
    }
  }

  private movesOf(step: InventoryStep): Moves | undefined {
    if (step.hasTargets || this.moves[step.step] || this.keptMoves > MOST_KEPT_MOVES) return this.moves[step.step];
    const moves = (this.moves[step.step] = step.listMoves(new Moves()));
    moves.records = moves.records.slice(0, moves.count * MOVE_LENGTH);
    this.keptMoves += moves.records.length;
    return moves;
  }

  /**
   * Makes a scenario's `flows` the plan that its values lead to, after the earlier steps of `past`. False if there is none.
   * Plans soon merge, and the rest is then that of the last. So a call must not start earlier than the one before.
   */
  follow(scenario: ValuedScenario, state: PlanningState, past: Float64Array): boolean {
    const { problem, steps, offsets } = this;
    const { prices, values, multipliers, flows, inventories, totals } = scenario;
    const { window } = steps[state.step];
    let { inventory, step } = state;
    let total = window ? windowTotal(window, past, step) : 0;
    if (problem.windows.length > 0) flows.set(past.subarray(0, step));
    let offset = 0;
    const closingValue = (closing: number): number => values[offset + closing];
    for (; step < steps.length && (inventories[step] !== inventory || totals[step] !== total); step++) {
      offset = offsets[step];
      inventories[step] = inventory;
      totals[step] = total;
      const flow = (flows[step] = steps[step].bestFlow(inventory, total, prices[step], closingValue, multipliers));
      inventory = problem.retention[step] * inventory + flow;
      total = steps[step].totalAfter(total, flow);
    }
    if (Number.isNaN(inventory)) inventories.fill(NaN);
    return !Number.isNaN(inventory);
  }

  /** Between nodes the feasible totals are interpolated, so a plan under windows must be checked. */
  isFeasible(state: PlanningState, flows: Float64Array): boolean {
    const { problem } = this;
    return problem.windows.length === 0 || (keepsFirmLimits(problem, flows) && firstBreach(problem, state, flows) < 0);
  }

  solve(state: PlanningState, multipliers: LagrangeMultipliers, flows: Float64Array): boolean {
    const scenario = (this.own ??= this.newScenario());
    scenario.prices.set(state.prices);
    finish(this.evaluate([scenario], state.step, multipliers));
    const found = this.follow(scenario, state, flows);
    flows.set(scenario.flows.subarray(state.step), state.step);
    return found;
  }
}
