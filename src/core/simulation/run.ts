import { type Accuracy, resolutionOf } from "../accuracy";
import type { Problem } from "../contract/problem";
import { checked, InputError, type Rule, wholeNumber } from "../errors";
import { suitsMeritOrder } from "../intrinsic/exactPlanner";
import { limitsThatCanBind } from "../intrinsic/limited";
import type { Plan } from "../intrinsic/plan";
import { type PriceModel, spotDeviations } from "../market/factors";
import { clamp, largestSize } from "../numbers";
import type { Work } from "../work";
import { lsmcOutcomes, type LsmcSetup } from "./lsmc/paths";
import { canBeFitted, coefficientCount, type FittedPolicy, train } from "./lsmc/train";
import { pathCost, rollingOutcomes, type RollingSetup, sharesPlanning } from "./rolling";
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
  /** The target counts from this many samples on. */
  readonly fewestSamples: number;
  /** The most samples to run at one go. */
  readonly batch: number;
}

export const DEFAULT_PATHS = 2000;
/** Finding the percentiles of this many outcomes must not stall the calling thread. */
const MOST_PATHS = 250_000;
const FIRST_BATCH = 2;
/** With fewer, the standard error is itself too uncertain to stop on. */
const FEWEST_SAMPLES_TO_STOP = 200;
/** A few hundredths of a second. */
const STEPS_PER_BATCH = 600_000;
const MOST_STEPS_PER_PATH = 50_000_000;
/** Paths that repair their plans share each moment's curve, and those on one grid share its values. */
const REPAIRED_STEPS_PER_BATCH = 15_000_000;
const REPAIRED_BATCH = { least: 100, most: 1000 };
const SHARED_BATCH = 2000;
/** The plans that a batch holds at once, in steps. */
const MOST_HELD_STEPS = 4_000_000;
const FOLLOWED_STEPS_PER_BATCH = 12_000;
/** A control variate needs only a rough fit. */
const CONTROL_RESOLUTION = 0.5;
/** Beyond this standard deviation of a log price, polynomials miss the tails by so much that the error seems too small. */
const WIDEST_CONTROLLED = 1;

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

function isCertain(problem: Problem, model: PriceModel): boolean {
  return problem.steps === 0 || model.factors.length === 0;
}

/**
 * The fewest paths that a run with a control variate takes, or 0 if it can have none. What a control leaves of the noise
 * lies in the tails, the more so the wider lognormal prices spread, and a run that has not seen them understates its error.
 */
function fewestControlledPaths(problem: Problem, model: PriceModel): number {
  if (isCertain(problem, model) || model.decorrelation > 0 || !canBeFitted(problem, model, CONTROL_RESOLUTION))
    return 0;
  const logDeviation = model.isNormal ? 0 : largestSize(spotDeviations(model, problem.time));
  return logDeviation > WIDEST_CONTROLLED ? 0 : Math.ceil(2 * FEWEST_SAMPLES_TO_STOP * Math.exp(logDeviation ** 2));
}

export function rollingRun(problem: Problem, model: PriceModel, plan: Plan, options: SimulationOptions): Run {
  const extent = extentOf(options, 1);
  const controlledPaths = extent.targetError > 0 ? fewestControlledPaths(problem, model) : 0;
  const setup: RollingSetup = {
    kind: "rolling",
    problem,
    model,
    firstFlows: plan.flow,
    seed: seedOf(options),
    rebalance: checkedRebalance(options.rebalance ?? 1),
    resolution: resolutionOf(options.accuracy),
    isControlled: controlledPaths > 0,
  };
  const cost = pathCost(setup);
  if (cost > MOST_STEPS_PER_PATH) {
    const rebalance = Math.ceil((setup.rebalance * cost) / MOST_STEPS_PER_PATH);
    throw new InputError(`The contract is too long to re-optimise so often. Set Rebalance to ${rebalance} or more.`);
  }
  const wanted = sharesPlanning(setup)
    ? SHARED_BATCH
    : suitsMeritOrder(problem) && model.decorrelation === 0
      ? clamp(REPAIRED_STEPS_PER_BATCH / cost, REPAIRED_BATCH.least, REPAIRED_BATCH.most)
      : Math.min(REPAIRED_BATCH.most, STEPS_PER_BATCH / cost);
  const batch = Math.ceil(Math.min(wanted, MOST_HELD_STEPS / problem.steps));
  const fewestSamples = controlledPaths || FEWEST_SAMPLES_TO_STOP;
  return { setup, intrinsic: plan.value, fewestSamples, batch, ...extent };
}

export function* lsmcRun(problem: Problem, model: PriceModel, plan: Plan, options: SimulationOptions): Work<Run> {
  const [seed, extent, resolution] = [seedOf(options), extentOf(options, 2), resolutionOf(options.accuracy)];
  const setup: LsmcSetup = { kind: "lsmc", problem, model, intrinsic: plan.value, seed, resolution };
  yield;
  if (needsFit(setup) && limitsThatCanBind(problem).length > 0) {
    throw new InputError(
      'Least squares cannot honour a limit on cycles or totals. Use "rolling", or two factors at most.',
    );
  }
  if (needsFit(setup) && !canBeFitted(problem, model, resolution)) {
    throw new InputError(
      `${problem.steps} steps are too many for least squares. Use a longer Step, an earlier End or a lower Accuracy.`,
    );
  }
  const batch = Math.ceil(FOLLOWED_STEPS_PER_BATCH / Math.max(1, problem.steps));
  return { setup, intrinsic: plan.value, fewestSamples: FEWEST_SAMPLES_TO_STOP, batch, ...extent };
}

/** Whether a thread must fit a policy before it can run its first batch. */
export function needsFit(setup: Setup): boolean {
  return setup.kind === "lsmc" ? !isCertain(setup.problem, setup.model) : setup.isControlled;
}

function fitResolution(setup: Setup): number {
  return setup.kind === "lsmc" ? setup.resolution : CONTROL_RESOLUTION;
}

/** About the memory that its fit takes. */
export function fitBytes(setup: Setup): number {
  return Float32Array.BYTES_PER_ELEMENT * coefficientCount(setup.problem, setup.model, fitResolution(setup));
}

interface Fitting {
  readonly work: Work<FittedPolicy>;
  policy?: FittedPolicy;
  failure?: unknown;
}

/** A fit lasts as long as its setup. Every thread makes its own, and they are all the same. */
const fittings = new WeakMap<Setup, Fitting>();

/** Batches that run at once on a thread take turns at the one fitting. */
function* policyFor(setup: Setup): Work<FittedPolicy> {
  const fitting = fittings.get(setup) ?? { work: train(setup.problem, setup.model, setup.seed, fitResolution(setup)) };
  fittings.set(setup, fitting);
  while (!fitting.policy) {
    if (fitting.failure) throw fitting.failure;
    try {
      const step = fitting.work.next();
      if (step.done) fitting.policy = step.value;
    } catch (error) {
      fitting.failure = error;
    }
    yield;
  }
  return fitting.policy;
}

/**
 * The size of the next batch, for one of so many threads. The first is the two samples that a standard error needs, so
 * that it comes soon. The others are alike, so that the threads end together.
 */
export function batchAfter(run: Run, samples: number, threads = 1): number {
  if (samples === 0) return FIRST_BATCH;
  // A run with a target may well stop at its first chance, and its batches then grow with it.
  const horizon = samples < run.fewestSamples ? run.fewestSamples : 3 * samples;
  const stretch = (run.targetError > 0 ? Math.min(horizon, run.mostSamples) : run.mostSamples) - FIRST_BATCH;
  const batches = threads * Math.ceil(stretch / threads / run.batch);
  return Math.min(Math.ceil(stretch / batches), run.mostSamples - samples);
}

/** A sample's outcome does not depend on which others are run with it. */
export function* runBatch(setup: Setup, first: number, samples: number): Work<Outcomes> {
  const policy = needsFit(setup) ? yield* policyFor(setup) : undefined;
  if (setup.kind === "lsmc") return yield* lsmcOutcomes(setup, policy, first, samples);
  return yield* rollingOutcomes(setup, policy, first, samples);
}

/** Adds the next outcomes, as far as they are needed. Returns whether the run is complete. */
export function record(run: Run, tally: Tally, outcomes: Outcomes): boolean {
  const { gain } = tally;
  for (let sample = 0; sample < outcomes.gains.length; sample++) {
    tally.add(outcomes, sample);
    const mayStop = run.targetError > 0 && gain.count >= run.fewestSamples;
    if (mayStop && gain.error <= run.targetError * Math.abs(gain.value)) return true;
  }
  return gain.count === run.mostSamples;
}
