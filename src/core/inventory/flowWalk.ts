import { maxFlowAt, minFlowAt, type Problem, type RateBand } from "../contract/problem";
import { cellOf, type Nodes } from "./nodes";

/**
 * Walks in rising order through the flows from an inventory that may be best: the rates' limits, the forced flow, and
 * those between that reach a node.
 */
export class FlowWalk {
  flow = NaN;
  /** The cell of the closing nodes that the flow reaches. */
  cell = 0;
  /** The closing inventory without a flow. */
  idle = NaN;
  /** The last flow of the walk. */
  most = NaN;
  readonly forced: number;
  private readonly retention: number;
  private readonly bands: readonly RateBand[];

  constructor(
    problem: Problem,
    step: number,
    private readonly closing: Nodes,
    private readonly slack: number,
  ) {
    this.forced = problem.forcedFlow[step];
    this.retention = problem.retention[step];
    this.bands = problem.rates[step];
  }

  /** Goes to the least flow, and returns whether that is allowed. */
  start(held: number): boolean {
    const { bands, slack } = this;
    this.idle = this.retention * held;
    this.most = maxFlowAt(bands, held, slack);
    this.flow = minFlowAt(bands, held, slack);
    this.cell = cellOf(this.closing, this.idle + this.flow + slack);
    return this.flow <= this.most + slack;
  }

  /** Goes to the next flow, and returns whether there is one. */
  advance(): boolean {
    const { flow, cell, idle, forced, most, slack } = this;
    const { inventory } = this.closing;
    if (flow >= most - slack) return false;
    const next = inventory[cell] > idle + flow + slack ? cell : cell + 1;
    const toNode = next < inventory.length ? inventory[next] - idle : Infinity;
    const toStop = flow < forced - slack ? forced : most;
    this.flow = toNode < toStop - slack ? toNode : toStop;
    if (toNode <= toStop + slack) this.cell = next;
    return this.flow <= most + slack;
  }
}
