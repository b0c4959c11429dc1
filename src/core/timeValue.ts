import type { Accuracy } from "./accuracy";
import { triggerTimesValue } from "./analytic/drift";
import { analyticTimeValue } from "./analytic/gaussianTrigger";
import type { ResolvedContract } from "./contract/resolve";
import { intrinsicPlan } from "./intrinsic/plan";
import { latticeTimeValue } from "./lattice/lattice";
import { type Model, resolveModel } from "./market/model";
import { type Valuation, valuation } from "./valuation";
import type { Work } from "./work";

/** The methods that need no simulation. */
export type DirectMethod = "optimal" | "analytic" | "triggertimes";

export function* valueBy(
  method: DirectMethod,
  contract: ResolvedContract,
  terms: Partial<Model>,
  accuracy?: Accuracy,
): Work<Valuation> {
  const { problem } = contract;
  const model = resolveModel(terms, contract);
  const plan = yield* intrinsicPlan(contract);
  if (problem.steps === 0 || model.factors.length === 0) return valuation(plan.value, 0);
  const engines: Record<DirectMethod, () => Work<number>> = {
    optimal: () => latticeTimeValue(problem, model, accuracy),
    analytic: () => analyticTimeValue(problem, plan, model, accuracy),
    triggertimes: () => triggerTimesValue(problem, plan, model),
  };
  return valuation(plan.value, yield* engines[method]());
}
