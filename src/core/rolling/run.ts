import { resolutionOf } from "../accuracy";
import type { Problem } from "../contract/problem";
import type { ResolvedContract } from "../contract/resolve";
import { InputError } from "../errors";
import type { TradedCurve } from "../history/history";
import { monthlyMoves } from "../history/monthlyMoves";
import { bindingWindows } from "../intrinsic/bindingWindows";
import { intrinsicPlan, type Plan } from "../intrinsic/plan";
import { MINUTES_PER_DAY } from "../market/calendar";
import { isDeterministic, type PriceModel, spotDeviations } from "../model/factors";
import { historicalModel } from "../model/historical";
import { clamp, largestSize } from "../numbers";
import { extentOf, FEWEST_SAMPLES_TO_STOP, type Run, seedOf, type SimulationOptions } from "../paths/run";
import type { Simulator } from "../paths/simulator";
import { canBeFitted, fitBytes, type FittedPolicy, train } from "../lsmc/train";
import type { Work } from "../work";
import { calendarTimes, plannedSteps, rebalanceMinutes, rebalanceWithin, tradeDayTimes } from "./rebalance";
import { type Technique, techniqueFor } from "./reoptimiser";
import { rollingOutcomes } from "./rolling";
import { marketOf, type RollingModel, type RollingSetup } from "./setup";

/** About the work in planning one step, and the least and most paths that are worth running together. */
const TECHNIQUES: Record<Technique, { cost: number; least: number; most: number }> = {
  exchange: { cost: 1, least: 250, most: 1000 },
  network: { cost: 4, least: 10, most: 250 },
  search: { cost: 4, least: 100, most: 1000 },
  sharedGrid: { cost: 10, least: 2000, most: 2000 },
  grid: { cost: 10, least: 16, most: 1000 },
  gridSearch: { cost: 40, least: 1, most: 1000 },
  linear: { cost: 500, least: 1, most: 1000 },
  integer: { cost: 5000, least: 1, most: 1000 },
};
const MOST_WORK_PER_PATH = 50_000_000;
const WORK_PER_BATCH = 5_000_000;
/** The plans that a batch holds at once, in steps. */
const MOST_HELD_STEPS = 4_000_000;
/** A control variate needs only a rough fit. */
const CONTROL_RESOLUTION = 0.5;
/** Beyond this standard deviation of a log price, polynomials miss the tails by so much that the error seems too small. */
const WIDEST_CONTROLLED = 1;

/**
 * The fewest paths that a run with a control variate takes, or 0 if it can have none. What a control leaves of the noise
 * lies in the tails, the more so the wider lognormal prices spread, and a run that has not seen them understates its error.
 */
function fewestControlledPaths(problem: Problem, model: PriceModel): number {
  const isGaussian = model.factors.length > 0 && model.decorrelation === 0 && !model.levy;
  if (!isGaussian || problem.fixings.length > 0 || !canBeFitted({ problem, model, windows: [] }, CONTROL_RESOLUTION))
    return 0;
  const logDeviation = model.isNormal ? 0 : largestSize(spotDeviations(model, problem.time));
  return logDeviation > WIDEST_CONTROLLED ? 0 : Math.ceil(2 * FEWEST_SAMPLES_TO_STOP * Math.exp(logDeviation ** 2));
}

/** When to re-optimise, and how many paths to run at one go. */
function rebalancePlanOf(
  problem: Problem,
  model: RollingModel,
  interval: number,
  resolution: number,
): { times: Float64Array; batch: number } {
  const isHistorical = "tradeDays" in model;
  if (problem.steps === 0 || (!isHistorical && isDeterministic(model)))
    return { times: new Float64Array(0), batch: 1000 };
  const { cost, least, most } = TECHNIQUES[techniqueFor(problem, marketOf(problem, model), resolution)];
  const work = cost * plannedSteps(problem, isHistorical ? Math.max(interval, MINUTES_PER_DAY) : interval);
  if (work > MOST_WORK_PER_PATH) {
    const rebalance = rebalanceWithin(problem, MOST_WORK_PER_PATH / cost);
    throw new InputError(`The contract is too long to re-optimise so often. Set Rebalance to ${rebalance} or more.`);
  }
  return {
    times: isHistorical ? tradeDayTimes(model.tradeDays, interval) : calendarTimes(problem, interval),
    batch: Math.ceil(Math.min(clamp(WORK_PER_BATCH / work, least, most), MOST_HELD_STEPS / problem.steps)),
  };
}

export function rollingRun(
  contract: Problem,
  model: RollingModel,
  plan: Pick<Plan, "flow" | "value">,
  options: SimulationOptions,
): Run<RollingSetup> {
  const [extent, seed, resolution] = [extentOf(options, 1), seedOf(options), resolutionOf(options.accuracy)];
  const problem = { ...contract, windows: bindingWindows(contract) };
  const { times, batch } = rebalancePlanOf(problem, model, rebalanceMinutes(options.rebalance), resolution);
  const mayBeControlled = extent.targetError > 0 && problem.steps > 0 && "factors" in model;
  const controlledPaths = mayBeControlled ? fewestControlledPaths(problem, model) : 0;
  const preparedBytes =
    mayBeControlled && controlledPaths > 0 ? fitBytes({ problem, model, windows: [] }, CONTROL_RESOLUTION) : 0;
  const setup: RollingSetup = {
    kind: "rolling",
    preparedBytes,
    problem,
    model,
    firstFlows: plan.flow,
    seed,
    times,
    resolution,
  };
  return { setup, intrinsic: plan.value, fewestSamples: controlledPaths || FEWEST_SAMPLES_TO_STOP, batch, ...extent };
}

/** Whether a run of `rollingRun` holds plans that are only near the best. */
export function plansOnGrid({ setup }: Run): boolean {
  const { problem, model, times, resolution } = setup as RollingSetup;
  return (
    times.length > 0 &&
    ["sharedGrid", "grid", "gridSearch"].includes(techniqueFor(problem, marketOf(problem, model), resolution))
  );
}

/** Throws what rolling intrinsic would refuse beyond today's plan, without making that plan or any path. */
export function checkRolling(problem: Problem, model: PriceModel, options: SimulationOptions): void {
  rollingRun(problem, model, { flow: problem.forcedFlow, value: 0 }, options);
}

export function* historicalRun(
  contract: ResolvedContract,
  history: readonly TradedCurve[],
  options: SimulationOptions,
): Work<Run> {
  const plan = yield* intrinsicPlan(contract);
  const moves = yield* monthlyMoves(history, contract.timeline.valuationDate);
  return rollingRun(contract.problem, historicalModel(contract, moves), plan, options);
}

export const ROLLING_SIMULATOR: Simulator<RollingSetup, FittedPolicy> = {
  prepare: ({ problem, model, seed }) =>
    train({ problem, model: model as PriceModel, windows: [] }, seed, CONTROL_RESOLUTION),
  batch: rollingOutcomes,
};
