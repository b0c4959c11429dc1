import type { Problem } from "../contract/problem";
import { allowanceOf } from "../intrinsic/limited";
import { type Allowance, searchMultipliers } from "../intrinsic/multiplierSearch";
import type { Appraisal, LagrangeMultipliers } from "../intrinsic/planner";
import type { ForwardCurve } from "../model/process";
import { finish } from "../work";
import type { ExchangeRepair } from "./exchange";
import type { PathCurve } from "./pathCurve";
import { PathPosition } from "./position";

/**
 * A fast path for fixed rates with limits on the whole term's totals: the multiplier search, in which each round repairs
 * the plan of the round before. Values count from that of the held plan.
 */
export class TotalsRepair {
  private readonly allowance: Allowance;
  private readonly trial: PathPosition;
  /** Room for the plans of one search. */
  private readonly plans: Float64Array[] = [];

  constructor(
    private readonly problem: Problem,
    private readonly repair: ExchangeRepair,
  ) {
    this.allowance = allowanceOf(problem);
    this.trial = new PathPosition(problem, problem.forcedFlow, new Float64Array(0));
    this.trial.warmStart = repair.warmStart(problem.forcedFlow);
  }

  moveTo(curve: ForwardCurve): void {
    this.repair.moveTo(curve);
  }

  warmStart(flows: Float64Array): Int32Array {
    return this.repair.warmStart(flows);
  }

  /** Returns whether the plan is now the best. If not, nothing has changed. */
  improve(position: PathPosition, curve: PathCurve): boolean {
    const { problem, repair, trial, plans } = this;
    const { flows } = position;
    if (repair.isCrossed(position.step, curve)) return false;
    trial.flows.set(flows);
    trial.warmStart.set(position.warmStart);
    [trial.step, trial.inventory] = [position.step, position.inventory];
    let [injected, withdrawn] = [0, 0];
    for (let step = 0; step < flows.length; step++) {
      if (flows[step] > 0) injected += flows[step];
      else withdrawn -= flows[step];
    }
    const held: Appraisal = { flows, value: 0, injected, withdrawn };
    let [last, rounds, hasFailed] = [held, 0, false];
    const planAt = (multipliers: LagrangeMultipliers): Appraisal | undefined => {
      if ((hasFailed ||= !repair.repair(trial, curve, multipliers))) return undefined;
      const { change } = repair;
      const plan = (plans[rounds++] ??= new Float64Array(flows.length));
      plan.set(trial.flows);
      return (last = {
        flows: plan,
        value: last.value + change.value,
        injected: last.injected + change.injected,
        withdrawn: last.withdrawn + change.withdrawn,
      });
    };
    const tolerances = { volume: problem.tolerance, value: position.valueTolerance };
    const best = finish(searchMultipliers(planAt, this.allowance, held, position.multipliers, tolerances));
    if (hasFailed) return false;
    position.multipliers = best.multipliers;
    if (best.value <= position.valueTolerance) return true;
    position.gain += best.value;
    repair.setFlows(position, best.flows);
    return true;
  }
}
