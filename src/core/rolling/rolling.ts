import type { Problem } from "../contract/problem";
import { suitsMeritOrder } from "../intrinsic/exactPlanner";
import { hasLimits } from "../intrinsic/plan";
import { appraise, today } from "../intrinsic/planner";
import { GridPlanner } from "./gridPlanner";
import { DAYS_PER_YEAR } from "../market/calendar";
import type { PriceModel } from "../model/factors";
import type { Work } from "../work";
import { FutureCurve, type Moment, momentAt } from "../simulation/futureCurve";
import type { FittedPolicy } from "../simulation/lsmc/train";
import { normalDraws } from "../paths/random";
import { ReplanningReoptimiser, SharedGridReoptimiser } from "./replanning";
import { Control } from "./control";
import type { Reoptimiser } from "./reoptimiser";
import { RepairingReoptimiser } from "./repair/reoptimiser";
import type { Setup } from "../paths/simulator";
import type { Outcomes } from "../paths/tally";

export interface RollingSetup extends Setup {
  readonly kind: "rolling";
  readonly problem: Problem;
  readonly model: PriceModel;
  /** Today's plan, which is the first hedge. */
  readonly firstFlows: Float64Array;
  readonly seed: number;
  /** Days between re-optimisations, counted from the valuation date. */
  readonly rebalance: number;
  /** Of the grids on which ratchets are planned. */
  readonly resolution: number;
}

/** The moments of re-optimisation. */
function rehedges({ problem, model, rebalance }: RollingSetup): Moment[] {
  const moments: Moment[] = [];
  for (let day = rebalance, step = 0; ; day += rebalance) {
    const time = day / DAYS_PER_YEAR;
    while (step < problem.steps && problem.time[step] < time) step++;
    if (step === problem.steps) return moments;
    moments.push(momentAt(model, time, step, moments.at(-1)?.time ?? 0));
  }
}

/** Whether paths share their planning, which makes large batches cheaper by the path. */
export function sharesPlanning({ problem, model }: RollingSetup): boolean {
  return model.factors.length === 1 && model.decorrelation === 0 && !suitsMeritOrder(problem) && !hasLimits(problem);
}

/** How much longer a plan takes on a grid of its own, and with a limit to search for. */
const GRID_COST = 10;
const LIMIT_COST = 4;

/** The work in one path, as the number of steps that the merit order plans in the same time. */
export function pathCost(setup: RollingSetup): number {
  const { problem } = setup;
  const steps = rehedges(setup).reduce((count, { step }) => count + problem.steps - step, 1);
  return steps * (suitsMeritOrder(problem) ? 1 : GRID_COST) * (hasLimits(problem) ? LIMIT_COST : 1);
}

/**
 * Rolling intrinsic (Lesnik, section 4): hold the best plan as a forward hedge, and swap it for the new best whenever
 * the curve has moved. A path's profit above the intrinsic value is the sum of what the swaps gain. With a fitted policy
 * each also gets a control variate. A path's outcome does not depend on which others are run with it.
 */
export function* rollingOutcomes(
  setup: RollingSetup,
  policy: FittedPolicy | undefined,
  firstPath: number,
  paths: number,
): Work<Outcomes> {
  const { problem, model } = setup;
  const gains = new Float64Array(paths);
  if (problem.steps === 0 || model.factors.length === 0) return { gains, hedged: gains };
  const curve = new FutureCurve(problem, model);
  const reoptimiser = reoptimiserFor(setup, curve, paths);
  yield;
  const draws = Array.from(gains, (_, path) => normalDraws(setup.seed, firstPath + path));
  const states = draws.map(() => curve.firstStates());
  const control = policy && new Control(problem, model, policy, curve, reoptimiser, states);
  const effort = reoptimiser instanceof RepairingReoptimiser ? 1 : GRID_EFFORT;
  let before = momentAt(model, 0, 0, 0);
  let sincePause = 0;
  for (const moment of rehedges(setup)) {
    control?.deliver(before.step, moment.step);
    control?.addValue(before, moment.step, 1);
    curve.moveTo((before = moment));
    for (let path = 0; path < paths; path++) curve.advance(states[path], moment, draws[path]);
    control?.addValue(moment, moment.step, -1);
    const order = reoptimiser.open(moment, states);
    for (let turn = 0; turn < paths; turn++) {
      const path = order[turn];
      const gain = reoptimiser.replan(path, moment, states[path]);
      gains[path] += typeof gain === "number" ? gain : yield* gain;
      if ((sincePause += effort * (problem.steps - moment.step)) > PAUSE_EVERY) {
        sincePause = 0;
        yield;
      }
    }
  }
  control?.deliver(before.step, problem.steps);
  const { value } = appraise(problem, today(problem), setup.firstFlows);
  return { gains, hedged: gains, controls: control?.profits.map((profit, path) => gains[path] - (profit - value)) };
}

/** How many planned steps pass between pauses, and how many of them a step on a grid may take as long as. */
const PAUSE_EVERY = 40_000;
const GRID_EFFORT = 50;

function reoptimiserFor(setup: RollingSetup, curve: FutureCurve, paths: number): Reoptimiser {
  const { problem, model, firstFlows, resolution } = setup;
  if (suitsMeritOrder(problem)) return new RepairingReoptimiser(problem, model, curve, firstFlows, paths);
  if (sharesPlanning(setup)) {
    const grid = new GridPlanner(problem, resolution, model.isNormal);
    return new SharedGridReoptimiser(problem, grid, resolution, curve, firstFlows, paths);
  }
  // A grid that serves one path at a time is half as fine as a shared one.
  return new ReplanningReoptimiser(
    problem,
    new GridPlanner(problem, resolution / 2, model.isNormal),
    curve,
    firstFlows,
    paths,
  );
}
