import type { Problem } from "../../contract/problem";
import type { PriceModel } from "../../market/factors";
import type { FutureCurve } from "../futureCurve";
import { formBlocks, hasFewStates } from "./blocks";
import type { HeldPlan } from "./portable/heldPlan";
import { PathCurve } from "./portable/pathCurve";
import type { Step } from "./portable/records";
import { PlanRepair } from "./portable/repair";
import { stepsOf } from "./steps";

/** The plans that a batch's paths hold. */
export interface Plans {
  /** Follows the curve to its present moment, whose first step this is. */
  update(from: number): void;
  /** As `PlanRepair.improve`. */
  improve(path: number, states: Float64Array): number;
  flowAt(path: number, step: number): number;
  /** `kept` is what is left of the start inventory after the first step's loss. */
  setFlows(path: number, kept: number, flows: Float64Array): void;
  /** Gives every path the plan of the first. */
  copyFirst(): void;
}

/** For a model whose prices need more states than three. */
class GeneralCurve extends PathCurve {
  private states: Float64Array;

  constructor(
    steps: Step[],
    private readonly curve: FutureCurve,
  ) {
    super(steps, curve.rows, 0, false);
    this.states = curve.firstStates();
  }

  override update(): void {
    // Its steps have no blocks, and keep nothing of the moment.
  }

  override select(states: Float64Array): void {
    this.states = states;
  }

  override priceOf({ index }: Step): number {
    return this.curve.priceAt(Math.min(index, this.steps.length - 2), this.states);
  }
}

export function repairFor(problem: Problem, model: PriceModel, curve: FutureCurve): PlanRepair {
  const steps = stepsOf(problem);
  formBlocks(problem, model, steps);
  const prices = hasFewStates(model)
    ? new PathCurve(steps, curve.rows, model.factors.length, model.isNormal)
    : new GeneralCurve(steps, curve);
  return new PlanRepair(steps, prices, problem.tolerance * steps[0].survival);
}

export class PlainPlans implements Plans {
  readonly held: HeldPlan[];

  constructor(
    private readonly repair: PlanRepair,
    paths: number,
  ) {
    this.held = Array.from({ length: paths }, () => repair.newPlan());
  }

  update(from: number): void {
    this.repair.update(from);
  }

  improve(path: number, states: Float64Array): number {
    return this.repair.improve(this.held[path], states);
  }

  flowAt(path: number, step: number): number {
    return this.held[path].flowAt(step);
  }

  setFlows(path: number, kept: number, flows: Float64Array): void {
    this.held[path].setFlows(kept, flows);
  }

  copyFirst(): void {
    for (const plan of this.held) plan.copy(this.held[0]);
  }
}
