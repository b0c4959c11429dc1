// The typed core: synchronous, and free of cells, workers and hosts.
import type { Accuracy } from "./accuracy";
import { resolveContract } from "./contract/resolve";
import type { Contract } from "./contract/terms";
import { intrinsicPlan } from "./intrinsic/plan";
import { type ScheduleRow, scheduleOf } from "./intrinsic/schedule";
import { latticeTimeValue } from "./lattice/lattice";
import type { Curve } from "./market/curve";
import { type Model, resolveModel } from "./market/model";
import { rollingGains } from "./simulation/rolling";
import { batchAfter, record, rollingRun, type SimulationOptions } from "./simulation/run";
import { Tally } from "./simulation/tally";
import { type RollingValuation, rollingValuation, type Valuation, valuation } from "./valuation";
import { finish } from "./work";

export type { Change, Ratchet, StorageContract, SwingContract } from "./contract/terms";
export { InputError } from "./errors";
export { type Day, dayOf, isoDate } from "./market/calendar";
export type { DiscountFactor } from "./market/discounting";
export { buildCurve, type Quote } from "./market/curve";
export type { Accuracy, Contract, Curve, Model, RollingValuation, ScheduleRow, SimulationOptions, Valuation };

/** The present value of the best plan on today's curve. */
export function intrinsicValue(contract: Contract, curve: Curve): number {
  return finish(intrinsicPlan(resolveContract(contract, curve))).value;
}

/** That plan and its triggers, a row a step. */
export function intrinsicSchedule(contract: Contract, curve: Curve): ScheduleRow[] {
  return finish(scheduleOf(resolveContract(contract, curve)));
}

/** The value of the best policy, from a lattice. */
export function optimalValue(
  contract: Contract,
  curve: Curve,
  model: Model,
  options: { readonly accuracy?: Accuracy } = {},
): Valuation {
  const resolved = resolveContract(contract, curve);
  const { problem } = resolved;
  const timeValue = finish(latticeTimeValue(problem, resolveModel(model, resolved), options.accuracy));
  return valuation(finish(intrinsicPlan(resolved)).value, timeValue);
}

/** The value of rolling intrinsic, simulated on the calling thread. The digits are those of STORAGE.ROLLING. */
export function rollingValue(
  contract: Contract,
  curve: Curve,
  model: Model,
  options: SimulationOptions = {},
): RollingValuation {
  const resolved = resolveContract(contract, curve);
  const plan = finish(intrinsicPlan(resolved));
  const run = rollingRun(resolved.problem, resolveModel(model, resolved), plan, options);
  const tally = new Tally(run.mostPaths);
  for (let complete = false; !complete;) {
    const paths = batchAfter(run, tally.paths);
    complete = record(run, tally, finish(rollingGains(run.setup, tally.paths, paths)));
  }
  return rollingValuation(plan.value, tally.estimate());
}
