import type { Problem } from "../contract/problem";
import { MeritOrderPlanner } from "../intrinsic/meritOrder";
import { advantage } from "../intrinsic/planner";
import { DAYS_PER_YEAR } from "../market/calendar";
import type { Factor } from "../market/model";
import type { Work } from "../work";
import { CurvePath } from "./curvePath";
import { normalDraws } from "./random";

/** All that a thread needs to run any of the paths. It is plain data, so it can be sent to a worker. */
export interface RollingSetup {
  readonly problem: Problem;
  readonly factor: Factor;
  /** Today's plan, which is the first hedge. */
  readonly firstFlows: Float64Array;
  readonly seed: number;
  /** Days between re-optimisations, counted from the valuation date. */
  readonly rebalance: number;
}

/** A moment of re-optimisation, in years, and the first step that it can still change. */
interface Rehedge {
  readonly time: number;
  readonly step: number;
}

function rehedges({ problem, rebalance }: RollingSetup): Rehedge[] {
  const moments: Rehedge[] = [];
  for (let day = rebalance, step = 0; ; day += rebalance) {
    const time = day / DAYS_PER_YEAR;
    while (step < problem.steps && problem.time[step] < time) step++;
    if (step === problem.steps) return moments;
    moments.push({ time, step });
  }
}

/** The work in one path, as the number of steps planned. */
export function pathCost(setup: RollingSetup): number {
  return rehedges(setup).reduce((cost, { step }) => cost + setup.problem.steps - step, 1);
}

/** How many planned steps pass between pauses. */
const PAUSE_EVERY = 20_000;

/**
 * Rolling intrinsic (Lesnik, section 4): hold the best plan as a forward hedge, and swap it for the new best whenever
 * the curve has moved. Returns each path's profit above the intrinsic value, which is the sum of what the swaps gain.
 */
export function* rollingGains(setup: RollingSetup, firstPath: number, paths: number): Work<Float64Array> {
  const { problem, factor, firstFlows } = setup;
  const gains = new Float64Array(paths);
  if (factor.volatility.every((volatility) => volatility === 0)) return gains;
  const moments = rehedges(setup);
  const planner = new MeritOrderPlanner(problem);
  const curve = new CurvePath(problem, factor);
  let flows = new Float64Array(problem.steps);
  let candidate = new Float64Array(problem.steps);
  let sincePause = 0;
  for (let path = 0; path < paths; path++) {
    const draw = normalDraws(setup.seed, firstPath + path);
    curve.restart();
    flows.set(firstFlows);
    let inventory = problem.startInventory;
    let delivered = 0;
    for (const { time, step } of moments) {
      for (; delivered < step; delivered++) inventory = problem.retention[delivered] * inventory + flows[delivered];
      curve.advance(time, step, draw);
      planner.solve(step, inventory, curve.prices, candidate);
      const gain = advantage(problem, step, curve.prices, candidate, flows);
      if (gain > 0) {
        gains[path] += gain;
        [flows, candidate] = [candidate, flows];
      }
      if ((sincePause += problem.steps - step) > PAUSE_EVERY) {
        sincePause = 0;
        yield;
      }
    }
  }
  return gains;
}
