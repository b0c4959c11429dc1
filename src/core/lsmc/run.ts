import { type Accuracy, resolutionOf } from "../accuracy";
import { fixedFees } from "../contract/fees";
import { InputError } from "../errors";
import { suitsMeritOrder } from "../intrinsic/exactPlanner";
import type { StochasticProblem } from "../lattice/induction";
import { isDeterministic } from "../model/factors";
import { RandomStream } from "../paths/random";
import { extentOf, FEWEST_SAMPLES_TO_STOP, type Run, seedOf, type SimulationOptions } from "../paths/run";
import type { Setup, Simulator } from "../paths/simulator";
import type { Outcomes } from "../paths/tally";
import type { Work } from "../work";
import { dualityGap } from "./dualityGap";
import { Follower } from "./follower";
import { canBeFitted, fitBytes, type FittedPolicy, train } from "./train";

interface LsmcSetup extends Setup, StochasticProblem {
  readonly kind: "lsmc";
  /** Before fixed fees, like a path's cash. */
  readonly intrinsic: number;
  readonly seed: number;
  readonly resolution: number;
}

const FOLLOWED_STEPS_PER_BATCH = 12_000;
/** An exact plan with ratchets or limits takes a hundred paths' time, so only one pair in this many gets an upper bound. */
const PAIRS_PER_DEAR_BOUND = 8;

/** Refuses what least squares cannot do. */
export function checkLsmc(task: StochasticProblem, accuracy?: Accuracy): void {
  if (task.problem.fixings.length > 0) {
    throw new InputError(
      'Least squares cannot honour a month-ahead Strike. Use Method "rolling", or "optimal" with up to three factors and no Decorrelation.',
    );
  }
  if (canBeFitted(task, resolutionOf(accuracy))) return;
  const lower = accuracy !== "fast" && canBeFitted(task, resolutionOf("fast")) ? ', or Accuracy "fast"' : "";
  throw new InputError(
    `${task.problem.steps} steps are too many for least squares. Use a longer Step or an earlier End${lower}.`,
  );
}

export function lsmcRun(task: StochasticProblem, intrinsic: number, options: SimulationOptions): Run {
  const { problem, model } = task;
  const [seed, extent, resolution] = [seedOf(options), extentOf(options, 2), resolutionOf(options.accuracy)];
  const needsFit = problem.steps > 0 && !isDeterministic(model);
  if (needsFit) checkLsmc(task, options.accuracy);
  const preparedBytes = needsFit ? fitBytes(task, resolution) : 0;
  const setup: LsmcSetup = {
    kind: "lsmc",
    preparedBytes,
    ...task,
    intrinsic: intrinsic + fixedFees(problem),
    seed,
    resolution,
  };
  const batch = Math.ceil(FOLLOWED_STEPS_PER_BATCH / Math.max(1, problem.steps));
  return { setup, intrinsic, fewestSamples: FEWEST_SAMPLES_TO_STOP, batch, ...extent };
}

/**
 * Runs antithetic pairs of fresh paths under the fitted policy. A sample is a pair's mean, so samples are independent.
 * There is no policy where prices are certain.
 */
function* outcomesOf(
  setup: LsmcSetup,
  policy: FittedPolicy | undefined,
  firstPair: number,
  pairs: number,
): Work<Outcomes> {
  const { problem, windows, intrinsic, seed } = setup;
  const outcomes = {
    gains: new Float64Array(pairs),
    hedged: new Float64Array(2 * pairs),
    gaps: new Float64Array(pairs),
  };
  if (!policy) return outcomes;
  const follower = new Follower(problem, policy);
  const boundEvery = suitsMeritOrder(problem) && windows.length === 0 ? 1 : PAIRS_PER_DEAR_BOUND;
  for (let pair = 0; pair < pairs; pair++) {
    // The first two pairs always get a bound, so that the first estimate has an error.
    const isBounded = firstPair + pair < 2 || (firstPair + pair) % boundEvery === 0;
    for (const [half, sign] of [1, -1].entries()) {
      const { cash, increments, hedge } = follower.run(new RandomStream(seed, firstPair + pair, sign), isBounded);
      outcomes.gains[pair] += (cash - increments - intrinsic) / 2;
      outcomes.hedged[2 * pair + half] = cash - hedge - intrinsic;
      outcomes.gaps[pair] += isBounded ? (yield* dualityGap(problem, windows, follower)) / 2 : NaN;
      yield;
    }
  }
  return outcomes;
}

export const LSMC_SIMULATOR: Simulator<LsmcSetup, FittedPolicy> = {
  prepare: (setup) => train(setup, setup.seed, setup.resolution),
  batch: outcomesOf,
};
