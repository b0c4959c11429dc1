import { type Accuracy, resolutionOf } from "../accuracy";
import type { Problem } from "../contract/problem";
import { InputError } from "../errors";
import { limitsThatCanBind } from "../intrinsic/limited";
import type { PriceModel } from "../model/factors";
import { clamp } from "../numbers";
import type { Work } from "../work";
import type { Decision } from "./decision";
import { FactorGrid } from "./factorGrid";
import { induce, refuseHugeLattice } from "./induction";
import { cellOf } from "./inventoryGrid";
import { allDecisions, inventorySpace, type Stage, stageOf } from "./stateSpace";

/** What the best policy does in one state of the factors at one step, weighted by the chance of being there. */
export interface Visit {
  readonly step: number;
  readonly state: number;
  readonly price: number;
  readonly injection: number;
  readonly withdrawal: number;
  /** By closing node: its inventory, and the chance of this state and that inventory. */
  readonly inventory: Float64Array;
  readonly chances: Float64Array;
}

const MOST_FACTORS = 3;
/** Every flow is kept in single precision, and the average step has half the nodes of the widest. */
const BYTES_PER_FLOW = 2;

/** The best policy on a lattice of up to three factors, for questions about what it does. */
export class LatticePolicy {
  readonly grid: FactorGrid;
  /** By step. */
  readonly decisions: Decision[];
  private readonly mostNodes: number;

  constructor(
    private readonly problem: Problem,
    model: PriceModel,
    accuracy?: Accuracy,
  ) {
    if (model.factors.length > MOST_FACTORS || (model.decorrelation > 0 && model.factors.length > 0)) {
      throw new InputError("This function takes up to three factors and no Decorrelation. LSMC values such a model.");
    }
    if (limitsThatCanBind(problem).length > 0) {
      throw new InputError("This function cannot honour a limit on cycles or totals. VALUE and SCHEDULE can.");
    }
    const resolution = resolutionOf(accuracy) / (model.factors.length === MOST_FACTORS ? 2 : 1);
    this.grid = new FactorGrid(problem, model, Math.max(0.5, resolution));
    refuseHugeLattice(problem, this.grid, inventorySpace(problem, resolution, model.isNormal), BYTES_PER_FLOW);
    this.decisions = allDecisions(problem, resolution, model.isNormal);
    this.mostNodes = this.decisions.reduce((most, { closing }) => Math.max(most, closing.inventory.length), 1);
  }

  /** The value of each closing node of the first step, as expected today. The problem has a second step. */
  *valuesAfterFirstStep(): Work<Float64Array> {
    const stages = this.decisions.slice(1).map((decision) => stageOf(this.problem, decision));
    return yield* induce(this.grid, yield* this.grid.fitToForward(), this.mostNodes, () => stages.reverse());
  }

  /** Finds the policy for the grid's fit to some forward curve, and follows all its chances forward. */
  *follow(fits: Float64Array, visit: (visit: Visit) => void): Work<void> {
    const { problem, grid, decisions } = this;
    const flows = decisions.map(({ opening }, step) => new Float32Array(opening.inventory.length * grid.states(step)));
    const stages = decisions.map((decision, step): Stage => {
      const stage = stageOf(problem, decision);
      let written = 0;
      const next = (): Float32Array => flows[step].subarray(written, (written += stage.openingSize));
      return { ...stage, choose: (price, ahead, values) => decision.choose(price, ahead, values, undefined, next()) };
    });
    yield* induce(grid, fits, this.mostNodes, () => stages.reverse());

    let chances: Float64Array = Float64Array.of(1);
    for (const [step, { opening, closing }] of decisions.entries()) {
      const [from, to] = [opening.inventory, closing.inventory];
      const before = grid.spread(step, chances, from.length);
      chances = new Float64Array(to.length * grid.states(step));
      for (let state = 0; state < grid.states(step); state++) {
        const after = chances.subarray(state * to.length, (state + 1) * to.length);
        let [injection, withdrawal, cell] = [0, 0, 0];
        for (let node = 0; node < from.length; node++) {
          const chance = before[state * from.length + node];
          if (chance === 0) continue;
          const flow = flows[step][state * from.length + node];
          const held = problem.retention[step] * from[node] + flow;
          cell = cellOf(closing, held, 0, cell);
          const share = cell + 1 < to.length ? clamp((held - to[cell]) / (to[cell + 1] - to[cell]), 0, 1) : 0;
          after[cell] += chance * (1 - share);
          if (share > 0) after[cell + 1] += chance * share;
          if (flow > 0) injection += chance * flow;
          else withdrawal -= chance * flow;
        }
        visit({
          step,
          state,
          price: grid.spot(step, state, fits[step]),
          injection,
          withdrawal,
          inventory: to,
          chances: after,
        });
      }
      yield;
    }
  }
}
