import { fixedBand, maxFlowAt, minFlowAt, type Problem } from "../contract/problem";
import { eased } from "../contract/reach";
import { InputError } from "../errors";
import { limitsThatCanBind } from "../intrinsic/limited";
import type { Plan } from "../intrinsic/plan";
import { largestSize } from "../numbers";

/**
 * The contract as the theory needs it: rates that do not depend on inventory. Ratchets are read along today's plan and
 * held there. A limit on a total has no such stand-in, and is refused if it can bind.
 */
export function withFixedRates(problem: Problem, plan: Plan, method: string): Problem {
  if (limitsThatCanBind(problem).length > 0) {
    throw new InputError(`Method "${method}" cannot honour a limit on cycles or totals. Use "optimal" or "rolling".`);
  }
  const { tolerance, forcedFlow } = problem;
  let latest = [fixedBand(NaN, NaN)];
  const largestMove = largestSize(problem.highest) + largestSize(problem.lowest) + Math.abs(problem.startInventory);
  const rates = problem.rates.map((bands, step) => {
    const held = step > 0 ? plan.inventory[step - 1] : problem.startInventory;
    const minFlow = Math.min(forcedFlow[step], Math.max(-largestMove, minFlowAt(bands, held, 2 * tolerance)));
    const maxFlow = Math.max(forcedFlow[step], Math.min(largestMove, maxFlowAt(bands, held, 2 * tolerance)));
    if (minFlow !== latest[0].minFlow || maxFlow !== latest[0].maxFlow) latest = [fixedBand(minFlow, maxFlow)];
    return latest;
  });
  return eased({ ...problem, rates, maxInjected: Infinity, maxWithdrawn: Infinity });
}

/** The paper's idealisation: no bounds on inventory before the end. */
export function withoutBounds(problem: Problem): Problem {
  return eased({
    ...problem,
    minInventory: problem.minInventory.slice().fill(-Infinity, 0, -1),
    maxInventory: problem.maxInventory.slice().fill(Infinity, 0, -1),
  });
}
