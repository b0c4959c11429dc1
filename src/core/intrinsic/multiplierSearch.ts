import type { Problem } from "../contract/problem";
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

const MOST_ROUNDS = 60;

export function keepsTo(plan: Appraisal, allowance: Allowance, tolerance: number): boolean {
  return plan.injected <= allowance.injected + tolerance && plan.withdrawn <= allowance.withdrawn + tolerance;
}

function mix(
  over: ConvexCombination,
  under: ConvexCombination,
  share: number,
  multipliers: LagrangeMultipliers,
): ConvexCombination {
  const between = (a: number, b: number): number => b + share * (a - b);
  return {
    flows: under.flows.map((flow, step) => between(over.flows[step], flow)),
    value: between(over.value, under.value),
    injected: between(over.injected, under.injected),
    withdrawn: between(over.withdrawn, under.withdrawn),
    multipliers,
    parts: share > 0 ? [...over.parts, ...under.parts] : under.parts,
  };
}

/**
 * The best combination of plans within limits on the totals, by the paper's multiplier: a limit is a multipliers on each unit
 * moved (Lesnik, "Cycle constraint"). At the right multipliers a plan over the limit ties with one under it, and a combination
 * of the two meets it. Where rates are concave and no step is crossed the combination is the optimum; otherwise its value is
 * an upper bound, and it may not be a plan.
 *
 * `feasible` is any plan within the limits. `guess` is a multipliers to try first.
 */
export function* searchMultipliers(
  problem: Problem,
  planner: Planner,
  state: PlanningState,
  allowance: Allowance,
  feasible: Appraisal,
  guess: LagrangeMultipliers,
): Work<ConvexCombination> {
  const { tolerance } = problem;
  const fallback: ConvexCombination = { ...feasible, multipliers: guess, parts: [feasible] };

  function* solve(multipliers: LagrangeMultipliers): Work<ConvexCombination> {
    yield;
    const flows = new Float64Array(problem.steps);
    const plan = planner.solve(state, multipliers, flows) ? appraise(problem, state, flows) : feasible;
    return { ...plan, multipliers, parts: [plan] };
  }

  // Each round takes the multipliers at which the two plans in hand tie, and looks for one that beats them there.
  function* search(total: keyof Allowance, solveAt: typeof solve, outer: LagrangeMultipliers): Work<ConvexCombination> {
    const limit = allowance[total];
    const at = (price: number): Work<ConvexCombination> => solveAt({ ...outer, [total]: price });
    const isOver = (plan: ConvexCombination): boolean => plan[total] > limit + tolerance;
    const worth = (plan: ConvexCombination): number =>
      plan.value - (total === "injected" ? outer.withdrawn * plan.withdrawn : 0);
    let under = fallback;
    let over = yield* at(guess[total]);
    if (!isOver(over) && guess[total] > 0) [under, over] = [over, yield* at(0)];
    if (!isOver(over)) return over;
    for (let round = 1; ; round++) {
      const price = Math.max(0, (worth(over) - worth(under)) / (over[total] - under[total]));
      const next = yield* at(price);
      const lead = worth(next) - worth(under) - price * (next[total] - under[total]);
      if (lead <= 1e-12 * (Math.abs(over.value) + price * over[total]) || round === MOST_ROUNDS) {
        const share = price > 0 ? Math.max(0, (limit - under[total]) / (over[total] - under[total])) : 0;
        return mix(over, under, share, next.multipliers);
      }
      if (isOver(next)) over = next;
      else under = next;
    }
  }

  return yield* search("withdrawn", (outer) => search("injected", solve, outer), guess);
}
