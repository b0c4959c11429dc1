import type { Problem } from "../contract/problem";
import { hasFixedRates } from "../contract/shape";
import { ScratchArena } from "../scratchArena";
import { ConcavePlanner, suitsConcavePlanner } from "./concavePlanner";
import { InductionPlanner } from "./inductionPlanner";
import { MeritOrderPlanner } from "./meritOrder";
import type { Planner } from "./planner";

/** The merit order counts volumes in units that survive to the end, and loses digits when hardly any do. */
const LEAST_SURVIVAL = 1e-4;
/** Ratchets can double the knots at every step where the value is not concave, so beyond this many the least are dropped. */
const MOST_KNOTS = 4000;

export function suitsMeritOrder(problem: Problem): boolean {
  let left = 1;
  for (let step = 0; step < problem.steps; step++) left *= problem.retention[step];
  return left >= LEAST_SURVIVAL && hasFixedRates(problem);
}

/** The fastest planner that suits the rates, and induction on the value of inventory where that one fails. */
export function exactPlanner(problem: Problem, arena = new ScratchArena()): Planner {
  const fast = suitsMeritOrder(problem)
    ? new MeritOrderPlanner(problem, arena)
    : suitsConcavePlanner(problem)
      ? new ConcavePlanner(problem)
      : undefined;
  let induction: Planner | undefined;
  return {
    solve(state, multipliers, flows) {
      if (fast?.solve(state, multipliers, flows)) return true;
      induction ??= new InductionPlanner(problem, hasFixedRates(problem) ? Infinity : MOST_KNOTS);
      return induction.solve(state, multipliers, flows);
    },
  };
}
