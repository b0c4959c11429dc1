import { maxFlowAt, minFlowAt, type Problem } from "../contract/problem";
import { cellOf, type Nodes, shareOf } from "./nodes";

/**
 * A fast path for the best flow from one inventory in a step without a running total, which rolling and least squares ask
 * for millions of times. It weighs the same flows as `InventoryStep`, without describing each first. NaN if rounding leaves
 * no way on.
 */
export function bestPlainFlow(
  { problem, step, closing }: { problem: Problem; step: number; closing: Nodes },
  held: number,
  buy: number,
  sell: number,
  closingValue: (node: number) => number,
): number {
  const { inventory } = closing;
  const slack = 2 * problem.tolerance;
  const idle = problem.retention[step] * held;
  const forced = problem.forcedFlow[step];
  const most = maxFlowAt(problem.rates[step], held, slack);
  let flow = minFlowAt(problem.rates[step], held, slack);
  let cell = cellOf(closing, idle + flow + slack);
  let best = NaN;
  for (let bestWorth = -Infinity; flow <= most + slack;) {
    const share = shareOf(closing, idle + flow, 2 * slack, cell);
    let worth = (1 - share) * closingValue(cell) - flow * (flow > 0 ? buy : sell);
    if (share > 0) worth += share * closingValue(cell + 1);
    if (worth > bestWorth || (worth === bestWorth && Math.abs(flow) < Math.abs(best))) {
      best = flow;
      bestWorth = worth;
    }
    if (flow >= most - slack) break;
    const next = inventory[cell] > idle + flow + slack ? cell : cell + 1;
    const toNode = next < inventory.length ? inventory[next] - idle : Infinity;
    const toStop = flow < forced - slack ? forced : most;
    flow = toNode < toStop - slack ? toNode : toStop;
    if (toNode <= toStop + slack) cell = next;
  }
  return best;
}
