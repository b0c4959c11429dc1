import { flowCash, leftoverPrice, type Problem } from "../contract/problem";

/** Finds best plans for one problem, as often as asked. */
export interface Planner {
  /** Writes the best flow of each step from `from` on, for an opening inventory and a market price a step. */
  solve(from: number, inventory: number, prices: Float64Array, flows: Float64Array): void;
}

/** How much more `flows` is worth than `former`, when both start from the same inventory at a step. */
export function advantage(
  problem: Problem,
  from: number,
  prices: Float64Array,
  flows: Float64Array,
  former: Float64Array,
): number {
  const { steps, carry, retention } = problem;
  let gain = 0;
  let extraInventory = 0;
  for (let step = from; step < steps; step++) {
    gain -= carry[step] * extraInventory;
    extraInventory = retention[step] * extraInventory + (flows[step] - former[step]);
    if (flows[step] === former[step]) continue;
    gain += flowCash(problem, step, flows[step], prices[step]) - flowCash(problem, step, former[step], prices[step]);
  }
  return gain + extraInventory * leftoverPrice(problem, prices[steps - 1]);
}
