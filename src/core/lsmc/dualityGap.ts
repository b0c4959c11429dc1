import type { Problem, VolumeWindow } from "../contract/problem";
import { InputError } from "../errors";
import { bestPlan } from "../intrinsic/bestPlan";
import { planOf, planWithoutLimits } from "../intrinsic/plan";
import type { Work } from "../work";
import type { Follower } from "./follower";

/**
 * The last path's duality gap (information relaxation): the perfect-foresight optimum less the policy's value, both
 * charged Σ Mₜ qₜ + Σ Nₜ sₜ, where M and N are the martingale increments of the fitted marginal values of the inventory q
 * and the running total s. No policy expects to pay anything, so the gap's mean bounds the policy's shortfall.
 */
export function* dualityGap(problem: Problem, windows: readonly VolumeWindow[], path: Follower): Work<number> {
  const [buy, sell] = [problem.buy, problem.sell].map(({ factor, offset }) => ({ factor, offset: offset.slice() }));
  for (const { from, to, injectionWeight, withdrawalWeight } of windows) {
    // A flow is part of the total in every later step of its window.
    for (let step = to - 2, charge = 0; step >= from; step--) {
      charge += path.totalIncrements[step + 1];
      buy.offset[step] += charge * injectionWeight;
      sell.offset[step] -= charge * withdrawalWeight;
    }
  }
  const carry = problem.carry.map((cost, step) => cost + path.inventoryIncrements[step]);
  const charged: Problem = { ...problem, forward: path.prices, buy, sell, carry };
  const own = planOf(charged, { flows: path.flows.slice(), multipliers: new Float64Array(0) }).value;
  let best;
  try {
    best = windows.length > 0 ? yield* bestPlan(charged) : undefined;
  } catch (error) {
    // Where no plan within the limits can be proved best, the best without them is a bound too.
    if (!(error instanceof InputError)) throw error;
  }
  return Math.max(0, (best ? planOf(charged, best) : planWithoutLimits(charged)).value - own);
}
