import type { Problem } from "../contract/problem";
import { clamp } from "../numbers";
import type { Work } from "../work";
import { type Appraisal, appraise, type PlanningState, type Planner, type LagrangeMultipliers } from "./planner";

/** How much may still be injected and withdrawn in all. */
export interface Allowance {
  readonly injected: number;
  readonly withdrawn: number;
}

/** A weighted mean of plans. Its value and totals are the means of theirs. */
export interface ConvexCombination extends Appraisal {
  /** The prices of the limits, at which all the parts are equally good. */
  readonly multipliers: LagrangeMultipliers;
  readonly parts: readonly Appraisal[];
}

/** Differences that are rounding. By default that of values follows their size. */
interface Tolerances {
  readonly volume: number;
  readonly value?: number;
}

const MOST_ROUNDS = 60;

export function keepsTo(plan: Appraisal, allowance: Allowance, tolerance: number): boolean {
  return plan.injected <= allowance.injected + tolerance && plan.withdrawn <= allowance.withdrawn + tolerance;
}

function combined(
  over: ConvexCombination,
  under: ConvexCombination,
  share: number,
  multipliers: LagrangeMultipliers,
): ConvexCombination {
  const between = (a: number, b: number): number => b + share * (a - b);
  const flows = under.flows.slice();
  for (let step = 0; step < flows.length; step++) flows[step] += share * (over.flows[step] - flows[step]);
  return {
    flows,
    value: between(over.value, under.value),
    injected: between(over.injected, under.injected),
    withdrawn: between(over.withdrawn, under.withdrawn),
    multipliers,
    parts: share > 0 ? [...over.parts, ...under.parts] : under.parts,
  };
}

/** The best plan at some multipliers, or undefined if none is found. */
export type PlanAt = (multipliers: LagrangeMultipliers) => Appraisal | undefined;

export function planningWith(problem: Problem, planner: Planner, state: PlanningState): PlanAt {
  return (multipliers) => {
    const flows = new Float64Array(problem.steps);
    return planner.solve(state, multipliers, flows) ? appraise(problem, state, flows) : undefined;
  };
}

function alone(plan: Appraisal, multipliers: LagrangeMultipliers): ConvexCombination {
  const { flows, value, injected, withdrawn } = plan;
  return { flows, value, injected, withdrawn, multipliers, parts: [plan] };
}

/**
 * The best combination of plans within limits on the totals, by Lagrangian relaxation: a limit becomes a cost on each unit
 * moved (Lesnik, "Cycle constraint"). At the right multiplier a plan over the limit ties with one under it, and a
 * combination of the two meets it. Where rates are concave and no step is crossed the combination is the optimum;
 * otherwise its value is an upper bound, and it may not be a plan.
 *
 * `feasible` is any plan within the limits, and `guess` the multipliers to try first.
 */
export function searchMultipliers(
  planAt: PlanAt,
  allowance: Allowance,
  feasible: Appraisal,
  guess: LagrangeMultipliers,
  tolerances: Tolerances,
): Work<ConvexCombination> {
  const search = { planAt, allowance, feasible, guess, tolerances };
  return searchFor(search, allowance.withdrawn === Infinity ? "injected" : "withdrawn", 0);
}

interface Search {
  readonly planAt: PlanAt;
  readonly allowance: Allowance;
  readonly feasible: Appraisal;
  readonly guess: LagrangeMultipliers;
  readonly tolerances: Tolerances;
}

/** The best at one price of a total. Each price of withdrawals takes a whole search for that of injections. */
function* bestAt(search: Search, total: keyof Allowance, price: number, outerPrice: number): Work<ConvexCombination> {
  if (total === "withdrawn") return yield* searchFor(search, "injected", price);
  yield;
  const multipliers = { injected: price, withdrawn: outerPrice };
  return alone(search.planAt(multipliers) ?? search.feasible, multipliers);
}

/** Each round takes the price at which the two plans in hand tie, and looks for one that beats them there. */
function* searchFor(search: Search, total: keyof Allowance, outerPrice: number): Work<ConvexCombination> {
  const { feasible, guess, tolerances } = search;
  const limit = search.allowance[total];
  const isOver = (plan: Appraisal): boolean => plan[total] > limit + tolerances.volume;
  const isAtLimit = (plan: Appraisal): boolean => plan[total] >= limit - tolerances.volume;
  const worth = (plan: Appraisal): number => plan.value - outerPrice * plan.withdrawn;
  let under = alone(feasible, guess);
  let over = yield* bestAt(search, total, guess[total], outerPrice);
  if (!isOver(over)) {
    if (guess[total] === 0 || isAtLimit(over)) return over;
    // A feasible plan that uses up the limit can stand on either side of it.
    [under, over] = [over, isAtLimit(feasible) ? under : yield* bestAt(search, total, 0, outerPrice)];
    if (!isAtLimit(feasible) && !isOver(over)) return over;
  }
  for (let round = 1; ; round++) {
    const price = Math.max(0, (worth(over) - worth(under)) / (over[total] - under[total]));
    const next = yield* bestAt(search, total, price, outerPrice);
    const lead = worth(next) - worth(under) - price * (next[total] - under[total]);
    if (lead <= (tolerances.value ?? 1e-12 * (Math.abs(over.value) + price * over[total])) || round === MOST_ROUNDS) {
      const share = price > 0 ? clamp((limit - under[total]) / (over[total] - under[total]), 0, 1) : 0;
      return combined(over, under, share, next.multipliers);
    }
    if (isOver(next)) over = next;
    else if (isAtLimit(next) && !isOver(over)) return next;
    else under = next;
  }
}
