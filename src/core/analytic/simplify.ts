import { fixedBand, maxFlowAt, minFlowAt, type Problem } from "../contract/problem";
import { eased } from "../contract/reach";
import { InputError, orRefusal } from "../errors";
import { bindingWindows } from "../intrinsic/bindingWindows";
import type { Plan } from "../intrinsic/plan";
import { canonical } from "../model/canonical";
import type { PriceModel } from "../model/factors";
import { largestSize } from "../numbers";
import { engineFor, taskOf } from "../policy/engine";

/** Refuses what the paper's theory lacks, and names a method that has it. */
export function checkTheory(method: "analytic" | "triggertimes", problem: Problem, model: PriceModel): void {
  const refuse = (term: string): never => {
    const optimal = orRefusal(() => engineFor(taskOf(problem, canonical(model)), {}));
    const others = optimal instanceof InputError ? '"rolling"' : '"optimal" or "rolling"';
    throw new InputError(`Method "${method}" cannot honour ${term}. Use ${others}.`);
  };
  if (bindingWindows(problem).length > 0) refuse("a limit on cycles or totals");
  if (problem.fixings.length > 0) refuse("a month-ahead Strike");
  if (model.jumps) refuse("jumps, which Jump rate sets");
  if (model.decorrelation > 0 && method === "analytic") refuse("Decorrelation");
}

/** The contract as the theory needs it: rates that do not depend on inventory. Ratchets are read along today's plan. */
export function withFixedRates(problem: Problem, plan: Plan): Problem {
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
  return eased({ ...problem, rates, windows: [] });
}

/** The paper's idealisation: no bounds on inventory before the end. */
export function withoutBounds(problem: Problem): Problem {
  return eased({
    ...problem,
    minInventory: problem.minInventory.slice().fill(-Infinity, 0, -1),
    maxInventory: problem.maxInventory.slice().fill(Infinity, 0, -1),
  });
}
