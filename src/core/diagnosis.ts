import { type Validity, validity } from "./analytic/validity";
import type { ResolvedContract } from "./contract/resolve";
import { type Turnover, turnover } from "./contract/turnover";
import { contractWarnings } from "./contract/warnings";
import { engineReport } from "./engineReport";
import { InputError } from "./errors";
import { QUOTES_REFUSAL } from "./intrinsic/plan";
import type { Curve } from "./market/curve";
import { type Model, resolveModel } from "./model/resolve";
import type { SimulationOptions } from "./paths/run";
import { tradedPlan } from "./trading/quotedPlan";
import type { Work } from "./work";

/** What follows from a contract and its model. After a fault it holds what was found until then. */
export interface Diagnosis {
  /** Why the inputs cannot be valued. Absent if they can. */
  fault?: string;
  /** Things that look like slips. */
  warnings: string[];
  /** Those that remain. */
  steps?: number;
  /** For a store. */
  turnover?: Turnover;
  /** The engine that would find the best policy, or "None." and the reason. */
  optimalEngine?: string;
  /** How well the paper's assumptions hold. */
  theory?: Validity;
}

export function* diagnose(
  contract: ResolvedContract,
  curve: Curve,
  modelTerms: Partial<Model> | undefined,
  options: SimulationOptions,
): Work<Diagnosis> {
  const { terms, problem } = contract;
  const { steps } = problem;
  const found: Diagnosis = { warnings: contractWarnings(contract), steps };
  try {
    if (terms.type !== "swing" && steps > 0) found.turnover = turnover(contract);
    const plan = yield* tradedPlan(contract, curve);
    const model = modelTerms && resolveModel(modelTerms, contract);
    if (terms.tradeIn === "quotes") return { ...found, optimalEngine: `None. ${QUOTES_REFUSAL}` };
    if (steps === 0) return found;
    const { optimalEngine, warnings } = yield* engineReport(contract, modelTerms, options);
    return {
      ...found,
      optimalEngine,
      warnings: [...found.warnings, ...warnings],
      theory: validity(contract, plan, model),
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...found, fault: error.message };
  }
}
