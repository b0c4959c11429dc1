import { type Accuracy, resolutionOf } from "../accuracy";
import type { Problem } from "../contract/problem";
import { checked, InputError, type Rule, wholeNumber } from "../errors";
import type { Plan } from "../intrinsic/plan";
import type { PriceModel } from "../market/factors";
import { pathCost, type RollingSetup, sharesPlanning } from "./rolling";
import type { Tally } from "./tally";

export interface SimulationOptions {
  /** Default 2,000. With `targetError` it is the most to run. */
  readonly paths?: number;
  /** Without `paths`: a quarter of the default, or four times as many. */
  readonly accuracy?: Accuracy;
  /** Default 1. */
  readonly seed?: number;
  /** Stop once the standard error is this share of the time value. */
  readonly targetError?: number;
  /** Days between re-optimisations. Default 1. */
  readonly rebalance?: number;
}

/** A simulation, ready to be run in batches. */
export interface Run {
  readonly setup: RollingSetup;
  readonly mostPaths: number;
  /** 0 for none. */
  readonly targetError: number;
  /** The most paths to run at one go. */
  readonly batch: number;
}

export const DEFAULT_PATHS = 2000;
/** Sorting this many outcomes for the percentiles must not stall the calling thread. */
const MOST_PATHS = 250_000;
/** With fewer, the standard error is itself too uncertain to stop on. */
const FEWEST_PATHS_TO_STOP = 200;
/** A few hundredths of a second. */
const STEPS_PER_BATCH = 600_000;
const SHARED_BATCH = 500;
const MOST_STEPS_PER_PATH = 50_000_000;

const TARGET: Rule = { holds: (share) => share > 0 && share < 1, demand: "between 0 and 1, such as 0.01 or 1%" };

export function rollingRun(problem: Problem, model: PriceModel, plan: Plan, options: SimulationOptions): Run {
  const targetError = options.targetError === undefined ? 0 : checked("Target error", options.targetError, TARGET);
  const setup: RollingSetup = {
    problem,
    model,
    firstFlows: plan.flow,
    seed: checked("Seed", options.seed ?? 1, wholeNumber(0, Number.MAX_SAFE_INTEGER)),
    rebalance: checked("Rebalance", options.rebalance ?? 1, wholeNumber(1, 100_000)),
    resolution: resolutionOf(options.accuracy),
  };
  const cost = pathCost(setup);
  if (cost > MOST_STEPS_PER_PATH) {
    const rebalance = Math.ceil((setup.rebalance * cost) / MOST_STEPS_PER_PATH);
    throw new InputError(`The contract is too long to re-optimise so often. Set Rebalance to ${rebalance} or more.`);
  }
  const defaultPaths = targetError ? MOST_PATHS : DEFAULT_PATHS * setup.resolution ** 2;
  return {
    setup,
    mostPaths: checked("Paths", options.paths ?? defaultPaths, wholeNumber(2, MOST_PATHS)),
    targetError,
    batch: sharesPlanning(setup) ? SHARED_BATCH : Math.min(1000, Math.ceil(STEPS_PER_BATCH / cost)),
  };
}

/** The size of the next batch. The first is the two paths that a standard error needs, so that it comes soon. */
export function batchAfter(run: Run, paths: number): number {
  return Math.min(Math.max(2, Math.min(8 * paths, run.batch)), run.mostPaths - paths);
}

/** Adds the next paths' outcomes, as far as they are needed. Returns whether the run is complete. */
export function record(run: Run, tally: Tally, outcomes: Float64Array): boolean {
  for (const outcome of outcomes) {
    tally.add(outcome);
    const mayStop = run.targetError > 0 && tally.paths >= FEWEST_PATHS_TO_STOP;
    if (mayStop && tally.standardError <= run.targetError * tally.mean) return true;
  }
  return tally.paths === run.mostPaths;
}
