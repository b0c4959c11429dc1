import type { Problem } from "../contract/problem";
import { exactPlanner, suitsMeritOrder } from "../intrinsic/exactPlanner";
import { hasLimits } from "../intrinsic/plan";
import { NO_SURCHARGE, type Planner } from "../intrinsic/planner";
import { GridPlanner } from "../lattice/gridPlanner";
import { DAYS_PER_YEAR } from "../market/calendar";
import type { PriceModel } from "../market/factors";
import type { Work } from "../work";
import { Book } from "./book";
import { advance, FutureCurve, type Moment, momentAt } from "./futureCurve";
import { normalDraws } from "./random";

/** All that a thread needs to run any of the paths. It is plain data, so it can be sent to a worker. */
export interface RollingSetup {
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
 * the curve has moved. Returns each path's profit above the intrinsic value, which is the sum of what the swaps gain.
 * A path's result does not depend on which others are run with it.
 */
export function* rollingGains(setup: RollingSetup, firstPath: number, paths: number): Work<Float64Array> {
  const { problem, model } = setup;
  if (problem.steps === 0 || model.factors.length === 0) return new Float64Array(paths);
  const draws = Array.from({ length: paths }, (_, path) => normalDraws(setup.seed, firstPath + path));
  return yield* (sharesPlanning(setup) ? rollTogether : rollOneByOne)(setup, draws);
}

/** How many planned steps pass between pauses. */
const PAUSE_EVERY = 20_000;

function* rollOneByOne(setup: RollingSetup, draws: (() => number)[]): Work<Float64Array> {
  const { problem, model } = setup;
  const gains = new Float64Array(draws.length);
  const moments = rehedges(setup);
  // A grid that serves one path at a time is half as fine as a shared one.
  const planner = suitsMeritOrder(problem)
    ? exactPlanner(problem)
    : new GridPlanner(problem, setup.resolution / 2, model.isNormal);
  const curve = new FutureCurve(problem, model);
  let sincePause = 0;
  for (const [path, draw] of draws.entries()) {
    const book = new Book(problem, planner, setup.firstFlows);
    const next = curve.path(draw);
    for (const moment of moments) {
      book.deliverUntil(moment.step);
      const prices = next(moment);
      gains[path] += hasLimits(problem) ? yield* book.replanWithinLimits(prices) : book.replan(prices);
      if ((sincePause += problem.steps - moment.step) > PAUSE_EVERY) {
        sincePause = 0;
        yield;
      }
    }
  }
  return gains;
}

/** The spacing of the states that share a valuation of inventory, in standard deviations. */
const STATE_SPACING = 0.15;

/**
 * With ratchets the value of inventory is dear to work out, but it depends on the moment and the state alone. So the
 * paths move together, and those in nearly the same state share it. Each follows that value from its own
 * inventory, and takes the resulting plan if it gains on the path's own curve.
 */
function* rollTogether(setup: RollingSetup, draws: (() => number)[]): Work<Float64Array> {
  const { problem, model, resolution } = setup;
  const gains = new Float64Array(draws.length);
  const states = draws.map(() => new Float64Array(1));
  const moments = rehedges(setup);
  const grid = new GridPlanner(problem, resolution, model.isNormal);
  const [sharedCurve, ownCurve] = [1, 2].map(() => new FutureCurve(problem, model));
  const follower: Planner = { solve: (outlook, _, flows) => grid.follow(outlook, flows) };
  const books = draws.map(() => new Book(problem, follower, setup.firstFlows));
  for (const moment of moments) {
    const spacing = (STATE_SPACING / resolution) * Math.sqrt(moment.covariance[0][0]);
    const groups = new Map<number, number[]>();
    draws.forEach((draw, path) => {
      advance(states[path], moment, draw);
      const node = Math.round(states[path][0] / spacing);
      if (!groups.get(node)?.push(path)) groups.set(node, [path]);
    });
    for (const [node, paths] of groups) {
      grid.prepare(moment.step, sharedCurve.at(moment, Float64Array.of(node * spacing)), NO_SURCHARGE);
      for (const path of paths) {
        books[path].deliverUntil(moment.step);
        gains[path] += books[path].replan(ownCurve.at(moment, states[path]));
      }
      yield;
    }
  }
  return gains;
}
