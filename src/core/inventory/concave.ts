import { maxFlowAt, minFlowAt } from "../contract/problem";
import { cellOf, shareOf } from "./nodes";
import type { InventoryStep } from "./step";

/** By opening node: a flow, the inventory that it leads to, and the cell of the closing nodes in which that lies. */
interface Stencils {
  readonly flows: number[];
  readonly closings: number[];
  readonly cells: number[];
  readonly shares: number[];
}

/** Turns a row of closing values at `from` into opening values at `to`. Prices are of flow above and below the forced one. */
export type RowChoice = (cells: Float64Array, from: number, to: number, buy: number, sell: number) => void;

/**
 * The twin of simd/concave.as.ts, for hosts without WebAssembly: a fast path for a concave continuation value with no
 * running total. The best policy injects up to one level and withdraws down to another, so each node has one move to value.
 */
export function choiceByTargets({ problem, step, opening, closing }: InventoryStep): RowChoice {
  const [held, levels] = [opening.inventory, closing.inventory];
  const [retention, carry, slack] = [problem.retention[step], problem.carry[step], 2 * problem.tolerance];
  const stencilsOf = (flowAt: (inventory: number) => number): Stencils => {
    const flows = held.map(flowAt);
    const closings = flows.map((flow, node) => retention * held[node] + flow);
    const cells = closings.map((level) => cellOf(closing, level + slack));
    return { flows, closings, cells, shares: cells.map((cell, node) => shareOf(closing, closings[node], slack, cell)) };
  };
  const fullest = stencilsOf((inventory) => maxFlowAt(problem.rates[step], inventory, slack));
  const rest = stencilsOf(() => problem.forcedFlow[step]);
  const emptiest = stencilsOf((inventory) => minFlowAt(problem.rates[step], inventory, slack));
  return (values, from, to, buy, sell) => {
    const fill = argmax(values, from, levels, buy);
    const drain = Math.max(fill, argmax(values, from, levels, sell));
    for (let node = 0; node < held.length; node++) {
      const rises = rest.closings[node] < levels[fill] - slack;
      const falls = !rises && rest.closings[node] > levels[drain] + slack;
      const { flows, closings, cells, shares } = rises ? fullest : falls ? emptiest : rest;
      const target = rises ? fill : drain;
      const price = rises ? buy : sell;
      const left = values[from + cells[node]];
      const value = (rises ? closings[node] >= levels[fill] : falls && closings[node] <= levels[drain])
        ? values[from + target] - price * (levels[target] - retention * held[node])
        : left + shares[node] * (values[from + cells[node] + 1] - left) - price * flows[node];
      values[to + node] = value - carry * held[node];
    }
  };
}

/** The first node at which value − price × inventory is largest. */
function argmax(values: Float64Array, from: number, levels: readonly number[], price: number): number {
  let best = 0;
  for (let node = 1, top = values[from] - price * levels[0]; node < levels.length; node++) {
    const height = values[from + node] - price * levels[node];
    if (height <= top) continue;
    top = height;
    best = node;
  }
  return best;
}
