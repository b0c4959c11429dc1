import type { ResolvedContract } from "../contract/resolve";
import { turnover } from "../contract/turnover";
import type { Plan } from "../intrinsic/plan";
import { type PriceModel, spotVariance } from "../model/factors";
import { largestSize } from "../numbers";
import { lackedTerm } from "./simplify";

/** How far a contract meets the assumptions of the paper's published formula. */
export interface Validity {
  /** The share of steps, the last aside, that today's plan closes on a bound. */
  readonly shareOnBound: number;
  /** The last spot price's standard deviation over its mean; under the normal model, over the largest price. */
  readonly priceDispersion?: number;
  /** The assumptions that fail, in words. */
  readonly failures: string[];
  /** Whether the inputs hold a term that the theory lacks altogether. */
  readonly isRefused: boolean;
}

/** The paper asks for about one cycle at most, no time on a bound, and a dispersion well below 1. */
const MOST_CYCLES = 1;
const MOST_ON_BOUND = 0.02;
const MOST_DISPERSION = 0.5;

export function validity(contract: ResolvedContract, plan: Plan, model?: PriceModel): Validity {
  const { problem, terms } = contract;
  const { steps, minInventory, maxInventory, tolerance, forward } = problem;
  const last = steps - 1;
  const isOnBound = (held: number, step: number): boolean =>
    step < last && Math.min(held - minInventory[step], maxInventory[step] - held) <= tolerance;
  const shareOnBound = plan.inventory.filter(isOnBound).length / Math.max(1, last);
  const variance = model && spotVariance(model, last, problem.time[last]);
  const priceDispersion =
    variance && (model.isNormal ? Math.sqrt(variance) / (largestSize(forward) || 1) : Math.sqrt(Math.expm1(variance)));
  const lacked = lackedTerm("analytic", problem, model);
  const lackedByFormula = lackedTerm("triggertimes", problem, model);
  const failures = [
    terms.type !== "swing" && turnover(contract).cyclesPossible > MOST_CYCLES && "the store can cycle more than once",
    shareOnBound > MOST_ON_BOUND && "the plan rests on a bound",
    (priceDispersion ?? 0) > MOST_DISPERSION && "prices spread too widely",
    lackedByFormula !== undefined && `it cannot honour ${lackedByFormula}`,
  ];
  return {
    shareOnBound,
    priceDispersion,
    failures: failures.filter((failure) => failure !== false),
    isRefused: lacked !== undefined,
  };
}
