import { triggerTimesValue } from "./analytic/drift";
import { analyticTimeValue } from "./analytic/gaussianTrigger";
import type { Problem } from "./contract/problem";
import type { ResolvedContract } from "./contract/resolve";
import { InputError, orRefusal } from "./errors";
import { intrinsicPlan, type Plan } from "./intrinsic/plan";
import { lsmcRun } from "./lsmc/run";
import { canonical } from "./model/canonical";
import { isDeterministic, type PriceModel } from "./model/factors";
import { type Model, resolveModel } from "./model/resolve";
import type { Run, SimulationOptions } from "./paths/run";
import { engineFor, LatticeEngine, LSMC_NAME, taskOf } from "./policy/engine";
import { plansOnGrid, rollingRun } from "./rolling/run";
import { runToEnd } from "./simulators";
import { simulatedValuation, type Valuation, valuation } from "./valuation";
import type { Work } from "./work";

export type Method = "optimal" | "rolling" | "lsmc" | "analytic" | "triggertimes";

/** A valuation that knows how far it may be off. */
export interface Estimate extends Valuation {
  /** In money: how far `timeValue` may lie from the exact answer to the same model. */
  readonly numericalError: number;
  /** In words. */
  readonly engine: string;
}

/** A simulation's error is put at so many standard errors, which holds 19 times in 20. */
const STANDARD_ERRORS = 2;
/** The share of its profit that rolling may lose where it plans on a grid. */
const ROLLING_GRID_ERROR = 0.01;

const ENGINE_NAMES = { rolling: "rolling intrinsic", lsmc: LSMC_NAME, none: "intrinsic plan" };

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
  const isCertain = problem.steps === 0 || isDeterministic(model);
  if (method === "lsmc")
    return lsmcRun(
      isCertain ? { problem, model, windows: [] } : taskOf(problem, canonical(model)),
      plan.value,
      options,
    );
  if (isCertain) return valuation(plan.value, 0);
  if (method === "triggertimes") return valuation(plan.value, yield* triggerTimesValue(problem, plan, model));
  if (method === "analytic")
    return valuation(plan.value, yield* analyticTimeValue(problem, plan, model, options.accuracy));
  return yield* optimalEstimate(problem, model, plan, options);
}

/** With `fullPaths`, the noise is that which a run of so many would have. */
export function* simulate(run: Run, fullPaths?: number): Work<Estimate> {
  const {
    value,
    intrinsic,
    timeValue,
    paths,
    standardError,
    upperBound = value,
    upperBoundError = standardError,
  } = simulatedValuation(run.intrinsic, yield* runToEnd(run));
  const numericalError =
    upperBound - value + STANDARD_ERRORS * upperBoundError * Math.sqrt(paths / (fullPaths ?? paths));
  return {
    value,
    intrinsic,
    timeValue,
    numericalError,
    engine: ENGINE_NAMES[run.setup.kind === "lsmc" ? "lsmc" : "rolling"],
  };
}

/**
 * The value of the best policy. Least squares gives that of one policy, and so do today's plan and rolling intrinsic, so
 * the best of them is nearest. Rolling can win only with decorrelation, where it alone sees the whole curve.
 */
function* optimalEstimate(problem: Problem, model: PriceModel, plan: Plan, options: SimulationOptions): Work<Estimate> {
  const engine = engineFor(taskOf(problem, canonical(model)), options);
  if (engine instanceof LatticeEngine) {
    const { timeValue, error } = yield* engine.value();
    return { ...valuation(plan.value, timeValue), numericalError: error, engine: engine.name };
  }
  const fitted = yield* simulate(lsmcRun(engine.task, plan.value, options));
  const rival = model.decorrelation > 0 ? orRefusal(() => rollingRun(problem, model, plan, options)) : undefined;
  const rolling = rival && !(rival instanceof InputError) ? yield* simulate(rival) : undefined;
  if (rolling && rolling.timeValue > fitted.timeValue) {
    const numericalError = Math.max(
      rolling.numericalError,
      fitted.timeValue + fitted.numericalError - rolling.timeValue,
    );
    return { ...rolling, numericalError, engine: `${rolling.engine}, which earned more than least squares` };
  }
  return { ...fitted, ...valuation(plan.value, Math.max(0, fitted.timeValue)) };
}

/** `valueBy` to its end, with the error. That of the paper's methods is their distance from the best policy's value. */
export function* estimateBy(
  method: Method,
  contract: ResolvedContract,
  terms: Partial<Model>,
  options: SimulationOptions,
): Work<Estimate> {
  const found = yield* valueBy(method, contract, terms, options);
  if ("numericalError" in found) return found as Estimate;
  if ("setup" in found) {
    const estimate = yield* simulate(found);
    const gridError = method === "rolling" && plansOnGrid(found) ? ROLLING_GRID_ERROR * estimate.timeValue : 0;
    return { ...estimate, numericalError: estimate.numericalError + gridError };
  }
  if (method === "optimal") return { ...found, numericalError: 0, engine: ENGINE_NAMES.none };
  const best = yield* estimateBy("optimal", contract, terms, options);
  return {
    ...found,
    numericalError: Math.abs(found.timeValue - best.timeValue) + best.numericalError,
    engine: `the paper's "${method}"`,
  };
}
