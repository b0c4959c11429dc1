import { feeAnnuity, fixedFees } from "./contract/fees";
import type { Problem } from "./contract/problem";
import type { ResolvedContract } from "./contract/resolve";
import { withoutMoney } from "./contract/shape";
import { bestPlan } from "./intrinsic/bestPlan";
import { withoutSoftMinimum } from "./intrinsic/windows";
import type { Model } from "./model/resolve";
import { sum } from "./numbers";
import type { SimulationOptions } from "./paths/run";
import { type Estimate, estimateBy, type Method } from "./timeValue";
import type { Work } from "./work";

/** A contract's value, with what a bid needs beside it. */
export interface Summary extends Estimate {
  /** Per unit of capacity, or for a swing of the most that can still be taken. Absent where that is 0. */
  readonly valuePerUnit?: number;
  /** The present value of the fees still to pay. `value` and `intrinsic` are net of it. */
  readonly fixedFees: number;
  /** The fixed fee for the whole contract at which `value` would be 0. Absent once the contract is over. */
  readonly breakEvenFee?: number;
}

/** A swing's inventory is minus the volume taken. */
function* mostTaken(problem: Problem): Work<number> {
  if (problem.steps === 0) return 0;
  const free = withoutMoney(problem);
  const windows = problem.windows.map(withoutSoftMinimum);
  const plan = yield* bestPlan({ ...free, windows, terminal: { ...free.terminal, offset: -1 } });
  return -sum(plan?.flows ?? []);
}

export function* summaryOf(
  method: Method,
  contract: ResolvedContract,
  model: Partial<Model>,
  options: SimulationOptions,
): Work<Summary> {
  const { problem, timeline, terms } = contract;
  const estimate = yield* estimateBy(method, contract, model, options);
  const units = terms.type === "swing" ? yield* mostTaken(problem) : (terms.capacity ?? 0);
  const [fees, annuity] = [fixedFees(problem), feeAnnuity(timeline)];
  return {
    ...estimate,
    valuePerUnit: units > problem.tolerance ? estimate.value / units : undefined,
    fixedFees: fees,
    breakEvenFee: annuity > 0 ? (estimate.value + fees) / annuity : undefined,
  };
}
