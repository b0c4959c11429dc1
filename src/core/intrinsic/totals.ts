import type { Problem } from "../contract/problem";
import type { Work } from "../work";
import { type Appraisal, appraise, type Outlook, type Planner, type Surcharge } from "./planner";

/** How much may still be injected and withdrawn in all. */
export interface Allowance {
  readonly injected: number;
  readonly withdrawn: number;
}

/** A weighted mean of plans. Its value and totals are the means of theirs. */
export interface Blend extends Appraisal {
  /** The prices of the limits, at which all the parts are equally good. */
  readonly surcharge: Surcharge;
  readonly parts: readonly Appraisal[];
}

const MOST_ROUNDS = 60;

export function keepsTo(plan: Appraisal, allowance: Allowance, tolerance: number): boolean {
  return plan.injected <= allowance.injected + tolerance && plan.withdrawn <= allowance.withdrawn + tolerance;
}

function mix(over: Blend, under: Blend, share: number, surcharge: Surcharge): Blend {
  const between = (a: number, b: number): number => b + share * (a - b);
  return {
    flows: under.flows.map((flow, step) => between(over.flows[step], flow)),
    value: between(over.value, under.value),
    injected: between(over.injected, under.injected),
    withdrawn: between(over.withdrawn, under.withdrawn),
    surcharge,
    parts: share > 0 ? [...over.parts, ...under.parts] : under.parts,
  };
}

/**
 * The best blend of plans within limits on the totals, by the paper's multiplier: a limit is a surcharge on each unit
 * moved (Lesnik, "Cycle constraint"). At the right surcharge a plan over the limit ties with one under it, and a blend
 * of the two meets it. Where rates are concave and no step is crossed the blend is the optimum; otherwise its value is
 * an upper bound, and it may not be a plan.
 *
 * `safe` is any plan within the limits. `guess` is a surcharge to try first.
 */
export function* bestBlend(
  problem: Problem,
  planner: Planner,
  outlook: Outlook,
  allowance: Allowance,
  safe: Appraisal,
  guess: Surcharge,
): Work<Blend> {
  const { tolerance } = problem;
  const fallback: Blend = { ...safe, surcharge: guess, parts: [safe] };

  function* solve(surcharge: Surcharge): Work<Blend> {
    yield;
    const flows = new Float64Array(problem.steps);
    const plan = planner.solve(outlook, surcharge, flows) ? appraise(problem, outlook, flows) : safe;
    return { ...plan, surcharge, parts: [plan] };
  }

  // Each round takes the surcharge at which the two plans in hand tie, and looks for one that beats them there.
  function* search(total: keyof Allowance, solveAt: typeof solve, outer: Surcharge): Work<Blend> {
    const limit = allowance[total];
    const at = (price: number): Work<Blend> => solveAt({ ...outer, [total]: price });
    const isOver = (plan: Blend): boolean => plan[total] > limit + tolerance;
    const worth = (plan: Blend): number => plan.value - (total === "injected" ? outer.withdrawn * plan.withdrawn : 0);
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
        return mix(over, under, share, next.surcharge);
      }
      if (isOver(next)) over = next;
      else under = next;
    }
  }

  return yield* search("withdrawn", (outer) => search("injected", solve, outer), guess);
}
