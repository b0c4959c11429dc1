import { resolutionOf } from "../accuracy";
import type { Problem } from "../contract/problem";
import { InputError } from "../errors";
import { limitsThatCanBind } from "../intrinsic/limited";
import type { Plan } from "../intrinsic/plan";
import type { PriceModel } from "../model/factors";
import { extentOf, FEWEST_SAMPLES_TO_STOP, type Run, seedOf, type SimulationOptions } from "../paths/run";
import type { Simulator } from "../paths/simulator";
import { lsmcOutcomes, type LsmcSetup } from "../simulation/lsmc/paths";
import { canBeFitted, coefficientCount, type FittedPolicy, train } from "../simulation/lsmc/train";
import type { Work } from "../work";

const FOLLOWED_STEPS_PER_BATCH = 12_000;

export function* lsmcRun(problem: Problem, model: PriceModel, plan: Plan, options: SimulationOptions): Work<Run> {
  const [seed, extent, resolution] = [seedOf(options), extentOf(options, 2), resolutionOf(options.accuracy)];
  const needsFit = problem.steps > 0 && model.factors.length > 0;
  yield;
  if (needsFit && limitsThatCanBind(problem).length > 0) {
    throw new InputError(
      'Least squares cannot honour a limit on cycles or totals. Use "rolling", or two factors at most.',
    );
  }
  if (needsFit && !canBeFitted(problem, model, resolution)) {
    throw new InputError(
      `${problem.steps} steps are too many for least squares. Use a longer Step, an earlier End or a lower Accuracy.`,
    );
  }
  const preparedBytes = needsFit ? Float32Array.BYTES_PER_ELEMENT * coefficientCount(problem, model, resolution) : 0;
  const setup: LsmcSetup = { kind: "lsmc", preparedBytes, problem, model, intrinsic: plan.value, seed, resolution };
  const batch = Math.ceil(FOLLOWED_STEPS_PER_BATCH / Math.max(1, problem.steps));
  return { setup, intrinsic: plan.value, fewestSamples: FEWEST_SAMPLES_TO_STOP, batch, ...extent };
}

export const LSMC_SIMULATOR: Simulator<LsmcSetup, FittedPolicy> = {
  prepare: ({ problem, model, seed, resolution }) => train(problem, model, seed, resolution),
  batch: lsmcOutcomes,
};
