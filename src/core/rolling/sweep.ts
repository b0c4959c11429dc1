import { linked, maxFlowAt, minFlowAt, type Problem } from "../contract/problem";
import type { Surcharge } from "../intrinsic/planner";
import type { Nodes } from "../lattice/inventoryGrid";

/** What the slope of the closing values between two nodes makes worth while. A gap has no slope. */
const REST = 0;
const FILL = 1;
const DRAIN = 2;
const GAP = 3;

/**
 * A step back on a grid of inventories, for values of any shape, laid out to be taken at very many prices. The closing
 * values are cut into runs whose slopes favour the same flow. An opening node that reaches only one run takes that flow
 * in full; only those near a cut need to compare flows. O(nodes), and the same values as a full search.
 */
export class Sweep {
  /** For the flows `REST`, `FILL` and `DRAIN` in turn, by opening node: the cell it lands in, how far along, and the flow. */
  private readonly cells: Int32Array;
  private readonly shares: Float64Array;
  private readonly flows: Float64Array;
  /** By closing node: the first opening node that rests on it or above, and the first and last that may reach it. */
  private readonly firstResting: Int32Array;
  private readonly firstNear: Int32Array;
  private readonly lastNear: Int32Array;
  /** By closing node: the distance to the next, or NaN across a gap. */
  private readonly widths: Float64Array;
  /** The present prices of a higher flow than the forced one, and of a lower. */
  private up = NaN;
  private down = NaN;

  constructor(
    private readonly problem: Problem,
    private readonly step: number,
    private readonly opening: Float64Array,
    private readonly closing: Nodes,
  ) {
    const { inventory: levels, gapAfter } = closing;
    const slack = 2 * problem.tolerance;
    const count = opening.length;
    this.cells = new Int32Array(3 * count);
    this.shares = new Float64Array(3 * count);
    this.flows = new Float64Array(3 * count);
    this.firstResting = new Int32Array(levels.length + 1).fill(count);
    this.firstNear = new Int32Array(levels.length).fill(count);
    this.lastNear = new Int32Array(levels.length).fill(-1);
    this.widths = levels.map((level, node) => (gapAfter[node] ? NaN : levels[node + 1] - level));
    for (let node = count - 1; node >= 0; node--) {
      this.flows[node] = problem.forcedFlow[step];
      this.flows[FILL * count + node] = maxFlowAt(problem.rates[step], opening[node], slack);
      this.flows[DRAIN * count + node] = minFlowAt(problem.rates[step], opening[node], slack);
      for (let entry = node; entry < 3 * count; entry += count) {
        const level = problem.retention[step] * opening[node] + this.flows[entry];
        let cell = node + 1 < count ? this.cells[entry + 1] : levels.length - 1;
        while (levels[cell + 1] <= level + slack) cell++;
        while (cell > 0 && levels[cell] > level + slack) cell--;
        const beyond = level - levels[cell];
        this.cells[entry] = cell;
        this.shares[entry] = beyond > slack ? beyond / this.widths[cell] : level + slack >= levels[cell] ? 0 : NaN;
      }
      this.firstResting[this.cells[node]] = node;
      for (let near = this.cells[DRAIN * count + node]; near <= this.cells[FILL * count + node]; near++) {
        this.firstNear[near] = node;
        this.lastNear[near] = Math.max(this.lastNear[near], node);
      }
    }
    for (let cell = levels.length - 1; cell >= 0; cell--) {
      this.firstResting[cell] = Math.min(this.firstResting[cell], this.firstResting[cell + 1]);
    }
  }

  /** Writes each opening node's value, given the closing nodes' with one finite entry to spare. `cuts` is room to work in. */
  choose(price: number, ahead: Float64Array, values: Float64Array, surcharge: Surcharge, cuts: Int32Array): void {
    const { problem, step, opening, firstResting, firstNear, lastNear } = this;
    const buy = linked(problem.buy, step, price) + surcharge.injected;
    const sell = linked(problem.sell, step, price) - surcharge.withdrawn;
    this.up = problem.forcedFlow[step] < 0 ? sell : buy;
    this.down = problem.forcedFlow[step] > 0 ? buy : sell;
    const count = this.cut(ahead, cuts);
    for (let k = 0; k < count; k++) {
      const from = firstResting[cuts[k] >> 2];
      const to = k + 1 < count ? firstResting[cuts[k + 1] >> 2] : opening.length;
      if ((cuts[k] & 3) === GAP) this.compare(from, to, ahead, values);
      else this.land(cuts[k] & 3, from, to, ahead, values);
    }
    for (let k = 0; k < count;) {
      // Cuts close together share the nodes near them.
      let from = firstNear[cuts[k] >> 2];
      let to = lastNear[cuts[k] >> 2] + 1;
      for (k++; k < count && firstNear[cuts[k] >> 2] <= to; k++) {
        from = Math.min(from, firstNear[cuts[k] >> 2]);
        to = Math.max(to, lastNear[cuts[k] >> 2] + 1);
      }
      this.compare(from, to, ahead, values);
    }
    for (let k = 0; k < count; k++) {
      const flow = cuts[k] & 3;
      const before = k > 0 ? cuts[k - 1] & 3 : GAP;
      // No one stops where the slope rises.
      if (before === GAP || flow === GAP || before === FILL || flow === DRAIN) this.stopAt(cuts[k] >> 2, ahead, values);
    }
    const carry = problem.carry[step];
    if (carry !== 0) for (let node = 0; node < opening.length; node++) values[node] -= carry * opening[node];
  }

  /** Lists the runs, each as 4 × its first node + its flow, and counts them. At crossed prices both flows may pay. */
  private cut(ahead: Float64Array, cuts: Int32Array): number {
    const { widths, up, down } = this;
    let count = 0;
    for (let node = 0, here = ahead[0], run = -1; node < widths.length; node++) {
      const next = ahead[node + 1];
      const width = widths[node];
      const rise = next - here;
      const fills = rise > up * width;
      const flow = rise >= down * width ? (fills ? FILL : REST) : rise < down * width && !fills ? DRAIN : GAP;
      if (flow !== run || flow === GAP) cuts[count++] = 4 * node + (run = flow);
      here = next;
    }
    return count;
  }

  private land(flow: number, from: number, to: number, ahead: Float64Array, values: Float64Array): void {
    const { cells, shares, flows } = this;
    const price = flow === DRAIN ? this.down : this.up;
    for (let node = from, entry = flow * this.opening.length + from; node < to; node++, entry++) {
      const cell = cells[entry];
      const left = ahead[cell];
      values[node] = left + shares[entry] * (ahead[cell + 1] - left) - price * flows[entry];
    }
  }

  /** The best of the three flows. A landing that leads nowhere is worth NaN, which never wins. */
  private compare(from: number, to: number, ahead: Float64Array, values: Float64Array): void {
    const { cells, shares, flows, up, down } = this;
    const count = this.opening.length;
    for (let node = from; node < to; node++) {
      let best = -Infinity;
      for (let flow = REST, entry = node; flow <= DRAIN; flow++, entry += count) {
        const left = ahead[cells[entry]];
        const value =
          left + shares[entry] * (ahead[cells[entry] + 1] - left) - (flow === DRAIN ? down : up) * flows[entry];
        if (value > best) best = value;
      }
      values[node] = best;
    }
  }

  /** Lets the nodes that can stop at a closing node do so where that is better. */
  private stopAt(target: number, ahead: Float64Array, values: Float64Array): void {
    const { opening, flows, up, down } = this;
    const { retention, forcedFlow, tolerance } = this.problem;
    const count = opening.length;
    const level = this.closing.inventory[target];
    const worth = ahead[target];
    const kept = retention[this.step];
    const forced = forcedFlow[this.step];
    for (let node = this.firstNear[target], last = this.lastNear[target]; node <= last; node++) {
      const flow = level - kept * opening[node];
      const value = worth - (flow > forced ? up : down) * flow;
      if (value <= values[node]) continue;
      if (flow <= flows[FILL * count + node] + 2 * tolerance && flow >= flows[DRAIN * count + node] - 2 * tolerance)
        values[node] = value;
    }
  }
}
