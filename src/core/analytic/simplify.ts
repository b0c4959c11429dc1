import { fixedBand, maxFlowAt, minFlowAt, type Problem } from "../contract/problem";
import { withReachableRange } from "../contract/reach";
import { InputError, orRefusal } from "../errors";
import { bindingWindows } from "../intrinsic/bindingWindows";
import type { Plan } from "../intrinsic/plan";
import { canonical } from "../model/canonical";
import type { PriceModel } from "../model/factors";
import { levyLawOf } from "../model/levyKinds";
import { largestSize } from "../numbers";
import { engineFor, taskOf } from "../policy/engine";

type TheoryMethod = "analytic" | "triggertimes";

/** What the inputs hold that a method of the paper's has no place for, in words. */
export function lackedTerm(method: TheoryMethod, problem: Problem, model?: PriceModel): string | undefined {
  if (bindingWindows(problem).length > 0) return "a limit on cycles or totals";
  if (problem.fixings.length > 0) return "a month-ahead Strike";
  if (model?.levy) return levyLawOf(model)?.description;
  return model?.decorrelation && method === "analytic" ? "Decorrelation" : undefined;
}

/** Refuses such a term, and names the methods that honour it. */
export function checkTheory(method: TheoryMethod, problem: Problem, model: PriceModel): void {
  const term = lackedTerm(method, problem, model);
  if (term === undefined) return;
  const optimal = orRefusal(() => engineFor(taskOf(problem, canonical(model)), {}));
  const others = optimal instanceof InputError ? '"rolling"' : '"optimal" or "rolling"';
  throw new InputError(`Method "${method}" cannot honour ${term}. Use ${others}.`);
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
  return withReachableRange({ ...problem, rates, windows: [] });
}

/** The paper's idealisation: no bounds on inventory before the end. */
export function withoutBounds(problem: Problem): Problem {
  return withReachableRange({
    ...problem,
    minInventory: problem.minInventory.slice().fill(-Infinity, 0, -1),
    maxInventory: problem.maxInventory.slice().fill(Infinity, 0, -1),
  });
}
