import { linked, maxFlowAt, minFlowAt, type Problem } from "../contract/problem";
import type { Surcharge } from "../intrinsic/planner";
import { firstWhere } from "../numbers";
import { cellOf, type Nodes, shareOf } from "./inventoryGrid";

/** The value of a step's closing nodes. With `worthOf`, it is worked out only for those within reach. */
export interface Closing {
  readonly nodes: Nodes;
  readonly values: Float64Array;
  readonly worthOf?: (node: number) => number;
}

/** The best flow from any opening inventory, on or off the nodes. NaN if none leads on. */
export function bestFlow(
  problem: Problem,
  step: number,
  opening: number,
  price: number,
  surcharge: Surcharge,
  { nodes, values, worthOf }: Closing,
): number {
  const { inventory } = nodes;
  const slack = 2 * problem.tolerance;
  const idle = problem.retention[step] * opening;
  const least = minFlowAt(problem.rates[step], opening, slack);
  const most = maxFlowAt(problem.rates[step], opening, slack);
  const buy = linked(problem.buy, step, price) + surcharge.injected;
  const sell = linked(problem.sell, step, price) - surcharge.withdrawn;
  const first = firstWhere(inventory.length, (node) => inventory[node] >= idle + least - slack);
  for (let node = Math.max(0, first - 1); worthOf && node < inventory.length; node++) {
    values[node] = worthOf(node);
    if (inventory[node] > idle + most + slack) break;
  }
  let best = NaN;
  let bestWorth = -Infinity;
  for (let node = first; node < inventory.length && inventory[node] <= idle + most + slack; node++) {
    const flow = inventory[node] - idle;
    const worth = values[node] - flow * (flow > 0 ? buy : sell);
    if (worth <= bestWorth) continue;
    best = flow;
    bestWorth = worth;
  }
  // The two full rates and the forced flow, where they land between nodes.
  for (let k = 0, cell = Math.max(0, first - 1); k < 3 && least <= most; k++) {
    const flow = k === 0 ? least : k === 1 ? problem.forcedFlow[step] : most;
    cell = cellOf(nodes, idle + flow, slack, cell);
    const share = shareOf(nodes, idle + flow, slack, cell);
    const worth = values[cell] + share * (values[cell + 1] - values[cell]) - flow * (flow > 0 ? buy : sell);
    if (!(share > 0 && worth > bestWorth)) continue;
    best = flow;
    bestWorth = worth;
  }
  return best;
}
