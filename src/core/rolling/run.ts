import { resolutionOf } from "../accuracy";
import type { Problem } from "../contract/problem";
import { checked, InputError, wholeNumber } from "../errors";
import { suitsMeritOrder } from "../intrinsic/exactPlanner";
import type { Plan } from "../intrinsic/plan";
import { type PriceModel, spotDeviations } from "../model/factors";
import { clamp, largestSize } from "../numbers";
import { extentOf, FEWEST_SAMPLES_TO_STOP, type Run, seedOf, type SimulationOptions } from "../paths/run";
import type { Simulator } from "../paths/simulator";
import { canBeFitted, coefficientCount, type FittedPolicy, train } from "../simulation/lsmc/train";
import { pathCost, rollingOutcomes, type RollingSetup, sharesPlanning } from "./rolling";

/** A few hundredths of a second. */
const STEPS_PER_BATCH = 600_000;
const MOST_STEPS_PER_PATH = 50_000_000;
/** Paths that repair their plans share each moment's curve, and those on one grid share its values. */
const REPAIRED_STEPS_PER_BATCH = 15_000_000;
const REPAIRED_BATCH = { least: 100, most: 1000 };
const SHARED_BATCH = 2000;
/** The plans that a batch holds at once, in steps. */
const MOST_HELD_STEPS = 4_000_000;
/** A control variate needs only a rough fit. */
const CONTROL_RESOLUTION = 0.5;
/** Beyond this standard deviation of a log price, polynomials miss the tails by so much that the error seems too small. */
const WIDEST_CONTROLLED = 1;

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

export function rollingRun(
  problem: Problem,
  model: PriceModel,
  plan: Plan,
  options: SimulationOptions,
): Run<RollingSetup> {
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
    preparedBytes:
      controlledPaths > 0 ? Float32Array.BYTES_PER_ELEMENT * coefficientCount(problem, model, CONTROL_RESOLUTION) : 0,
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

export const ROLLING_SIMULATOR: Simulator<RollingSetup, FittedPolicy> = {
  prepare: ({ problem, model, seed }) => train(problem, model, seed, CONTROL_RESOLUTION),
  batch: rollingOutcomes,
};
