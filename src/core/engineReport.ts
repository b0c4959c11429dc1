import { checkTheory } from "./analytic/simplify";
import type { ResolvedContract } from "./contract/resolve";
import { InputError, orRefusal } from "./errors";
import { intrinsicPlan } from "./intrinsic/plan";
import { checkLsmc, lsmcRun } from "./lsmc/run";
import { canonical } from "./model/canonical";
import { isDeterministic, NO_MODEL } from "./model/factors";
import { type Model, resolveModel } from "./model/resolve";
import type { SimulationOptions } from "./paths/run";
import { engineFor, LatticeEngine, policyEngine, taskOf } from "./policy/engine";
import { checkRolling } from "./rolling/run";
import { type Estimate, estimateBy, simulate } from "./timeValue";
import type { Work } from "./work";

/** What the engines will make of some inputs. */
export interface EngineReport {
  /** The engine of the method "optimal" in words, or why there is none. */
  readonly optimalEngine: string;
  /** Each refusal, with the functions that will give it, and any large numerical error. */
  readonly warnings: string[];
}

/** A numerical error above this share of the time value gets a warning, unless it is below this share of the value. */
const LARGE_ERROR = 0.05;
const NEGLIGIBLE_ERROR = 1e-5;
/** Enough to size the duality gap and the noise of least squares. */
const PILOT_PAIRS = 64;

/** Runs the engines' own tests, and with a model the valuation itself, for its error. The contract can be met. */
export function* engineReport(
  contract: ResolvedContract,
  terms: Partial<Model> | undefined,
  options: SimulationOptions,
): Work<EngineReport> {
  const { problem } = contract;
  const model = terms ? resolveModel(terms, contract) : NO_MODEL;
  const optimal = orRefusal(() => engineFor(taskOf(problem, canonical(model)), options));
  const optimalEngine = optimal instanceof InputError ? `None. ${optimal.message}` : optimal.name;
  if (!terms) return { optimalEngine, warnings: [] };

  const unlessCertain = (test: () => unknown) => (): unknown => isDeterministic(model) || test();
  const follow = (): void => policyEngine(problem, model, options).checkFollow();
  const tests: [string[], () => unknown][] = [
    [["VALUE", "TIMEVALUE", "SUMMARY"], unlessCertain(() => optimal)],
    [["LSMC"], unlessCertain(() => checkLsmc(taskOf(problem, canonical(model)), options.accuracy))],
    [["GREEKS", "HEDGE with a model"], unlessCertain(follow)],
    [["DECISION"], () => policyEngine(problem, model, options)],
    [["PROFILE"], follow],
    [["ROLLING"], () => checkRolling(problem, model, options)],
    [['Method "analytic"'], unlessCertain(() => checkTheory("analytic", problem, model))],
    [['Method "triggertimes"'], unlessCertain(() => checkTheory("triggertimes", problem, model))],
    [["DRIFT"], () => checkTheory("triggertimes", problem, model)],
  ];
  const refusers = new Map<string, string[]>();
  for (const [functions, test] of tests) {
    const refusal = orRefusal(test);
    if (refusal instanceof InputError)
      refusers.set(refusal.message, [...(refusers.get(refusal.message) ?? []), ...functions]);
    yield;
  }
  const warnings = [...refusers].map(
    ([message, functions]) => `${functions.join(", ")} will refuse these inputs. ${message}`,
  );
  if (optimal instanceof InputError) return { optimalEngine, warnings };
  let estimate: Estimate;
  if (optimal instanceof LatticeEngine) {
    estimate = yield* estimateBy("optimal", contract, terms, { accuracy: options.accuracy });
  } else {
    const run = lsmcRun(optimal.task, (yield* intrinsicPlan(contract)).value, options);
    estimate = yield* simulate({ ...run, mostSamples: Math.min(run.mostSamples, PILOT_PAIRS) }, run.mostPaths);
  }
  return { optimalEngine, warnings: [...warnings, ...errorWarnings(estimate, options)] };
}

function errorWarnings(
  { numericalError, timeValue, value, engine }: Estimate,
  { accuracy }: SimulationOptions,
): string[] {
  if (numericalError <= Math.max(LARGE_ERROR * timeValue, NEGLIGIBLE_ERROR * Math.abs(value), 1e-9)) return [];
  const size = `The time value, about ${Number(timeValue.toPrecision(2))}, may be off by ${Number(numericalError.toPrecision(2))}.`;
  const finer = accuracy === "fine" ? "" : ` Raise Accuracy to "${accuracy === "fast" ? "normal" : "fine"}".`;
  const isSimulated = !engine.startsWith("lattice");
  return [size + finer + (isSimulated ? " More Paths cut its noise, but not the gap to LSMC's Upper bound." : "")];
}
