import type { Problem } from "../../contract/problem";
import type { PriceModel } from "../../model/factors";
import type { FutureCurve } from "../../simulation/futureCurve";
import { formBlocks, hasFewStates } from "./blocks";
import { PathCurve } from "./pathCurve";
import type { Step } from "./records";
import { PlanRepair } from "./repair";
import { stepsOf } from "./steps";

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
