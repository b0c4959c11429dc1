import { type Accuracy, resolutionOf } from "../accuracy";
import type { Problem } from "../contract/problem";
import { checked, InputError, type Rule, wholeNumber } from "../errors";
import type { Plan } from "../intrinsic/plan";
import type { PriceModel } from "../market/factors";
import type { Work } from "../work";
import { lsmcOutcomes, type LsmcSetup } from "./lsmc/paths";
import { train } from "./lsmc/train";
import { pathCost, rollingGains, type RollingSetup, sharesPlanning } from "./rolling";
import type { Outcomes, Tally } from "./tally";

export interface SimulationOptions {
  /** Default 2,000. With `targetError` it is the most to run. */
  readonly paths?: number;
  /** Without `paths`: a quarter of the default, or four times as many. */
  readonly accuracy?: Accuracy;
  /** Default 1. */
  readonly seed?: number;
  /** Stop once the standard error is this share of the time value. */
  readonly targetError?: number;
  /** For rolling intrinsic: days between re-optimisations. Default 1. */
  readonly rebalance?: number;
}

export type Setup = RollingSetup | LsmcSetup;

/** A simulation, ready to be run in batches of samples. A sample is a path, or an antithetic pair of them. */
export interface Run {
  readonly setup: Setup;
  readonly intrinsic: number;
  readonly mostPaths: number;
  readonly mostSamples: number;
  /** 0 for none. */
  readonly targetError: number;
  /** The most samples to run at one go. */
  readonly batch: number;
}

export const DEFAULT_PATHS = 2000;
/** Sorting this many outcomes for the percentiles must not stall the calling thread. */
const MOST_PATHS = 250_000;
/** With fewer, the standard error is itself too uncertain to stop on. */
const FEWEST_SAMPLES_TO_STOP = 200;
/** A few hundredths of a second. */
const STEPS_PER_BATCH = 600_000;
const MOST_STEPS_PER_PATH = 50_000_000;
/** Batches that share planning, or that must be sent a fitted policy, are larger. */
const SHARED_BATCH = 500;
const PAIRS_PER_BATCH = 125;

const TARGET: Rule = { holds: (share) => share > 0 && share < 1, demand: "between 0 and 1, such as 0.01 or 1%" };

function extentOf(
  options: SimulationOptions,
  pathsPerSample: number,
): Pick<Run, "mostPaths" | "mostSamples" | "targetError"> {
  const targetError = options.targetError === undefined ? 0 : checked("Target error", options.targetError, TARGET);
  const fallback = targetError ? MOST_PATHS : DEFAULT_PATHS * resolutionOf(options.accuracy) ** 2;
  const paths = checked("Paths", options.paths ?? fallback, wholeNumber(2 * pathsPerSample, MOST_PATHS));
  const mostSamples = Math.ceil(paths / pathsPerSample);
  return { mostPaths: mostSamples * pathsPerSample, mostSamples, targetError };
}

function seedOf({ seed = 1 }: SimulationOptions): number {
  return checked("Seed", seed, wholeNumber(0, Number.MAX_SAFE_INTEGER));
}

export function checkedRebalance(days: number): number {
  return checked("Rebalance", days, wholeNumber(1, 100_000));
}

export function rollingRun(problem: Problem, model: PriceModel, plan: Plan, options: SimulationOptions): Run {
  const setup: RollingSetup = {
    kind: "rolling",
    problem,
    model,
    firstFlows: plan.flow,
    seed: seedOf(options),
    rebalance: checkedRebalance(options.rebalance ?? 1),
    resolution: resolutionOf(options.accuracy),
  };
  const cost = pathCost(setup);
  if (cost > MOST_STEPS_PER_PATH) {
    const rebalance = Math.ceil((setup.rebalance * cost) / MOST_STEPS_PER_PATH);
    throw new InputError(`The contract is too long to re-optimise so often. Set Rebalance to ${rebalance} or more.`);
  }
  const batch = sharesPlanning(setup) ? SHARED_BATCH : Math.min(1000, Math.ceil(STEPS_PER_BATCH / cost));
  return { setup, intrinsic: plan.value, batch, ...extentOf(options, 1) };
}

/** Fits the policy that the run's paths will follow. */
export function* lsmcRun(problem: Problem, model: PriceModel, plan: Plan, options: SimulationOptions): Work<Run> {
  const [seed, extent] = [seedOf(options), extentOf(options, 2)];
  const isCertain = problem.steps === 0 || model.factors.length === 0;
  const policy = isCertain ? undefined : yield* train(problem, model, seed, resolutionOf(options.accuracy));
  const setup: LsmcSetup = { kind: "lsmc", problem, model, policy, intrinsic: plan.value, seed };
  return { setup, intrinsic: plan.value, batch: PAIRS_PER_BATCH, ...extent };
}

/** The size of the next batch. The first is the two samples that a standard error needs, so that it comes soon. */
export function batchAfter(run: Run, samples: number): number {
  return Math.min(Math.max(2, Math.min(8 * samples, run.batch)), run.mostSamples - samples);
}

/** A sample's outcome does not depend on which others are run with it. */
export function* runBatch(setup: Setup, first: number, samples: number): Work<Outcomes> {
  if (setup.kind === "lsmc") return yield* lsmcOutcomes(setup, first, samples);
  const gains = yield* rollingGains(setup, first, samples);
  return { gains, hedged: gains };
}

/** Adds the next outcomes, as far as they are needed. Returns whether the run is complete. */
export function record(run: Run, tally: Tally, outcomes: Outcomes): boolean {
  const { gain } = tally;
  for (let sample = 0; sample < outcomes.gains.length; sample++) {
    tally.add(outcomes, sample);
    const mayStop = run.targetError > 0 && gain.count >= FEWEST_SAMPLES_TO_STOP;
    if (mayStop && gain.error <= run.targetError * Math.abs(gain.value)) return true;
  }
  return gain.count === run.mostSamples;
}
