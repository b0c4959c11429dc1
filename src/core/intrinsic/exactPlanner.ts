import type { Problem } from "../contract/problem";
import { hasConcaveRates, hasFixedRates } from "../contract/shape";
import { InductionPlanner } from "./inductionPlanner";
import { MeritOrderPlanner } from "./meritOrder";
import type { Planner } from "./planner";

/** The merit order counts volumes in units that survive to the end, and loses digits when hardly any do. */
const LEAST_SURVIVAL = 1e-4;
/** Rates that are not concave can double the knots at every step, so beyond this many the least of them are dropped. */
const MOST_KNOTS = 4000;

export function suitsMeritOrder(problem: Problem): boolean {
  return hasFixedRates(problem) && problem.retention.reduce((left, share) => left * share, 1) >= LEAST_SURVIVAL;
}

/** The merit order where it applies, and otherwise induction on the value of inventory. */
export function exactPlanner(problem: Problem): Planner {
  const meritOrder = suitsMeritOrder(problem) ? new MeritOrderPlanner(problem) : undefined;
  let induction: Planner | undefined;
  return {
    solve(outlook, surcharge, flows) {
      if (meritOrder?.solve(outlook, surcharge, flows)) return true;
      induction ??= new InductionPlanner(problem, hasConcaveRates(problem) ? Infinity : MOST_KNOTS);
      return induction.solve(outlook, surcharge, flows);
    },
  };
}
