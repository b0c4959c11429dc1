// The typed core: synchronous, and free of cells, workers and hosts.
import type { Accuracy } from "./accuracy";
import { resolveContract } from "./contract/resolve";
import type { Contract } from "./contract/terms";
import { intrinsicPlan } from "./intrinsic/plan";
import { type ScheduleRow, scheduleOf } from "./intrinsic/schedule";
import type { Curve } from "./market/curve";
import { type Model, resolveModel } from "./market/model";
import { rollingGains } from "./simulation/rolling";
import { batchAfter, record, rollingRun, type SimulationOptions } from "./simulation/run";
import { Tally } from "./simulation/tally";
import { type DirectMethod, valueBy } from "./timeValue";
import { type RollingValuation, rollingValuation, type Valuation } from "./valuation";
import { finish } from "./work";

export { closedFormTimeValue, type OptionKind, phi, type SineContract } from "./analytic/closedForm";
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

type DirectValuer = (
  contract: Contract,
  curve: Curve,
  model: Model,
  options?: { readonly accuracy?: Accuracy },
) => Valuation;

function valuer(method: DirectMethod): DirectValuer {
  return (contract, curve, model, options) =>
    finish(valueBy(method, resolveContract(contract, curve), model, options?.accuracy));
}

/** The value of the best policy, from a lattice. */
export const optimalValue = valuer("optimal");

/** The paper's theory with the inventory bounds kept: an estimate from above. */
export const analyticValue = valuer("analytic");

/** The paper's formula as published, which ignores the inventory bounds. */
export const triggerTimesValue = valuer("triggertimes");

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
