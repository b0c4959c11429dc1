import { triggerTimesValue } from "./analytic/drift";
import { analyticTimeValue } from "./analytic/gaussianTrigger";
import type { ResolvedContract } from "./contract/resolve";
import { InputError } from "./errors";
import { intrinsicPlan } from "./intrinsic/plan";
import { latticeTimeValue, suitsLattice } from "./lattice/lattice";
import { type Model, resolveModel } from "./model/resolve";
import { lsmcRun } from "./lsmc/run";
import type { Run, SimulationOptions } from "./paths/run";
import { rollingRun } from "./rolling/run";
import { type Valuation, valuation } from "./valuation";
import type { Work } from "./work";

export type Method = "optimal" | "rolling" | "lsmc" | "analytic" | "triggertimes";

/** The valuation, or the simulation that will give it. */
export function* valueBy(
  method: Method,
  contract: ResolvedContract,
  terms: Partial<Model>,
  options: SimulationOptions,
): Work<Valuation | Run> {
  const { problem } = contract;
  const model = resolveModel(terms, contract);
  const plan = yield* intrinsicPlan(contract);
  if (method === "rolling") return rollingRun(problem, model, plan, options);
  if ((options.rebalance ?? 1) !== 1) {
    throw new InputError(`Method "${method}" decides at every step and cannot honour Rebalance. Use "rolling".`);
  }
  if (method === "lsmc" || (method === "optimal" && !suitsLattice(model)))
    return yield* lsmcRun(problem, model, plan, options);
  if (problem.steps === 0 || model.factors.length === 0) return valuation(plan.value, 0);
  if (method === "triggertimes") return valuation(plan.value, yield* triggerTimesValue(problem, plan, model));
  if (method === "analytic")
    return valuation(plan.value, yield* analyticTimeValue(problem, plan, model, options.accuracy));
  return valuation(plan.value, yield* latticeTimeValue(problem, model, options.accuracy));
}
