import type { Problem } from "../../contract/problem";
import type { Nodes } from "../inventoryGrid";
import type { Stage } from "../stateSpace";
import { type Heap, OVERRUN } from "./heap";

/** As loops.as.ts lays a step out. */
export const DOUBLES_PER_NODE = 11;

/** A concave value's choices, in WebAssembly. The heap holds one step at a time, and the rows must lie in it too. */
export class SimdChoices {
  private readonly nodes: Float64Array;
  private readonly choose: Stage["choose"];

  constructor(
    private readonly problem: Problem,
    private readonly heap: Heap,
    private readonly room: number,
  ) {
    this.nodes = heap.doubles(DOUBLES_PER_NODE * room);
    heap.loops.layOut(this.nodes.byteOffset, room);
    const { choose } = heap.loops;
    this.choose = (price, ahead, values) => choose(price, ahead.byteOffset, values.byteOffset);
  }

  /** Undefined for a step that needs the general `Decision`. */
  at(step: number, opening: Nodes, closing: Nodes): Stage["choose"] | undefined {
    const { problem, room, heap } = this;
    const { loops } = heap;
    const [openings, closings] = [opening.inventory.length, closing.inventory.length];
    if (heap.hasSpilt || Math.max(openings, closings) + OVERRUN >= room || closing.gapAfter.indexOf(1) < closings - 1)
      return undefined;
    const forced = problem.forcedFlow[step];
    this.nodes.set(opening.inventory);
    this.nodes.set(closing.inventory, room);
    loops.openStep(openings, closings, problem.retention[step], forced, 2 * problem.tolerance);
    for (const { from, to, maxFlow, maxFlowSlope, minFlow, minFlowSlope } of problem.rates[step]) {
      loops.allow(from, to, maxFlow, maxFlowSlope, minFlow, minFlowSlope);
    }
    if (!loops.placeLandings()) return undefined;
    const [up, down] = [forced < 0 ? problem.sell : problem.buy, forced > 0 ? problem.buy : problem.sell];
    loops.setCosts(up.factor[step], up.offset[step], down.factor[step], down.offset[step], problem.carry[step]);
    return this.choose;
  }
}
