import { maxFlowAt, minFlowAt, type Problem } from "../contract/problem";
import { cellOf, type Nodes } from "./nodes";

/** The flows of the last walk, in rising order, and the cell of the closing nodes that each reaches. */
export const walked = { flows: [NaN], cells: [0] };

/**
 * Fills `walked` with the flows from an inventory that may be best, and counts them: the rates' limits, the forced flow,
 * and those between that reach a node.
 */
export function walkFlows(problem: Problem, step: number, closing: Nodes, held: number, slack: number): number {
  const { flows, cells } = walked;
  const { inventory } = closing;
  const idle = problem.retention[step] * held;
  const forced = problem.forcedFlow[step];
  const most = maxFlowAt(problem.rates[step], held, slack);
  let flow = minFlowAt(problem.rates[step], held, slack);
  let cell = cellOf(closing, idle + flow + slack);
  let count = 0;
  while (flow <= most + slack) {
    flows[count] = flow;
    cells[count++] = cell;
    if (flow >= most - slack) break;
    const next = inventory[cell] > idle + flow + slack ? cell : cell + 1;
    const toNode = next < inventory.length ? inventory[next] - idle : Infinity;
    const toStop = flow < forced - slack ? forced : most;
    flow = toNode < toStop - slack ? toNode : toStop;
    if (toNode <= toStop + slack) cell = next;
  }
  // Where no flow is allowed, the cell is still that from which to look for the nearest node.
  if (count === 0) cells[0] = cell;
  return count;
}
