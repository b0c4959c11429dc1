import { type Accuracy, resolutionOf } from "../accuracy";
import { checked, type Rule, wholeNumber } from "../errors";
import type { Setup } from "./simulator";
import type { Outcomes, Tally } from "./tally";

/** Days between re-optimisations. A fraction is rounded to whole minutes. */
export type Rebalance = number | "hour";

export interface SimulationOptions {
  /** Default 2,000. With `targetError` it is the most to run. */
  readonly paths?: number;
  /** Without `paths`: a quarter of the default, or four times as many. */
  readonly accuracy?: Accuracy;
  /** Default 1. */
  readonly seed?: number;
  /** Stop once the standard error is this share of the time value. */
  readonly targetError?: number;
  /** For rolling intrinsic. Default 1. */
  readonly rebalance?: Rebalance;
}

/** A simulation, ready to be run in batches of samples. A sample is a path, or an antithetic pair of them. */
export interface Run<S extends Setup = Setup> {
  readonly setup: S;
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
export const FEWEST_SAMPLES_TO_STOP = 200;

const TARGET: Rule = { holds: (share) => share > 0 && share < 1, demand: "between 0 and 1, such as 0.01 or 1%" };

export function extentOf(
  options: SimulationOptions,
  pathsPerSample: number,
): Pick<Run, "mostPaths" | "mostSamples" | "targetError"> {
  const targetError = options.targetError === undefined ? 0 : checked("Target error", options.targetError, TARGET);
  const fallback = targetError ? MOST_PATHS : DEFAULT_PATHS * resolutionOf(options.accuracy) ** 2;
  const paths = checked("Paths", options.paths ?? fallback, wholeNumber(2 * pathsPerSample, MOST_PATHS));
  const mostSamples = Math.ceil(paths / pathsPerSample);
  return { mostPaths: mostSamples * pathsPerSample, mostSamples, targetError };
}

export function seedOf({ seed = 1 }: SimulationOptions): number {
  return checked("Seed", seed, wholeNumber(0, Number.MAX_SAFE_INTEGER));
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
