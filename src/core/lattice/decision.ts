import { linked, type Problem } from "../contract/problem";
import { NO_SURCHARGE, type Surcharge } from "../intrinsic/planner";
import type { Nodes } from "./inventoryGrid";
import { blankLandings, findLandings, type Landing } from "./landings";
import { climb, summit } from "./summit";

/** Of a value of inventory. One that was fitted to a concave one may have small dents. */
export type Shape = "concave" | "nearly concave" | "any";

/** By closing node: the first and last opening node from which it may be within reach. */
interface Reach {
  readonly firstOpening: Int32Array;
  readonly lastOpening: Int32Array;
}

function valueOn({ cell, share }: Landing, node: number, values: Float64Array): number {
  const left = values[cell[node]];
  return left + share[node] * (values[cell[node] + 1] - left);
}

/** One step's choice of flow at every opening node. The geometry is worked out once and serves every price. */
export class Decision {
  readonly fullest: Landing;
  readonly rest: Landing;
  readonly emptiest: Landing;
  private readonly slack: number;
  /** Only a search needs it. */
  private readonly reach?: Reach;
  /** The closing nodes that the last choice filled and drained towards. */
  private fillNode = 0;
  private drainNode = 0;

  /** The caller vouches for the shape of the closing values. */
  constructor(
    private readonly problem: Problem,
    private readonly step: number,
    readonly opening: Nodes,
    readonly closing: Nodes,
    private readonly shape: Shape,
    landings = blankLandings(Math.max(opening.inventory.length, closing.inventory.length)),
  ) {
    this.slack = 2 * problem.tolerance;
    findLandings(problem, step, opening, closing, landings);
    [this.fullest, this.rest, this.emptiest] = landings;
    if (shape !== "any" && this.fullest.rises && this.emptiest.rises) return;
    const firstOpening = new Int32Array(closing.inventory.length).fill(opening.inventory.length);
    const lastOpening = new Int32Array(closing.inventory.length).fill(-1);
    for (let node = 0; node < opening.inventory.length; node++) {
      for (let cell = this.emptiest.cell[node]; cell <= this.fullest.cell[node]; cell++) {
        if (lastOpening[cell] < 0) firstOpening[cell] = node;
        lastOpening[cell] = node;
      }
    }
    this.reach = { firstOpening, lastOpening };
  }

  /** Writes each opening node's value, given the closing nodes' (with one finite entry to spare after them), and its best flow if asked. */
  choose(
    price: number,
    continuation: Float64Array,
    values: Float64Array,
    surcharge: Surcharge = NO_SURCHARGE,
    flows?: Float32Array,
  ): void {
    const { problem, step } = this;
    const forced = problem.forcedFlow[step];
    const buy = linked(problem.buy, step, price) + surcharge.injected;
    const sell = linked(problem.sell, step, price) - surcharge.withdrawn;
    const up = forced < 0 ? sell : buy;
    const down = forced > 0 ? buy : sell;
    if (this.reach) this.chooseBySearch(this.reach, up, down, continuation, values, flows);
    else this.chooseByTargets(up, down, continuation, values, flows);
    const carry = problem.carry[step];
    const held = this.opening.inventory;
    if (carry !== 0) for (let node = 0; node < held.length; node++) values[node] -= carry * held[node];
  }

  /** A concave value makes the best policy simple: inject up to one level, and withdraw down to another. */
  private chooseByTargets(
    buy: number,
    sell: number,
    ahead: Float64Array,
    values: Float64Array,
    flows?: Float32Array,
  ): void {
    const { fullest, rest, emptiest } = this;
    const levels = this.closing.inventory;
    const isConcave = this.shape === "concave";
    const fill = (this.fillNode = isConcave ? climb(levels, ahead, buy, this.fillNode) : summit(levels, ahead, buy));
    const drain = (this.drainNode = Math.max(
      fill,
      isConcave ? climb(levels, ahead, sell, this.drainNode) : summit(levels, ahead, sell),
    ));
    const reachesFill = fullest.firstAt[fill];
    const passesFill = rest.firstAt[fill];
    const passesDrain = rest.firstAt[drain];
    const missesDrain = emptiest.firstAt[drain];
    this.land(fullest, 0, reachesFill, buy, ahead, values, flows);
    this.stopAt(fill, reachesFill, passesFill, buy, ahead, values, flows);
    this.land(rest, passesFill, passesDrain, buy, ahead, values, flows);
    this.stopAt(drain, passesDrain, missesDrain, sell, ahead, values, flows);
    this.land(emptiest, missesDrain, this.opening.inventory.length, sell, ahead, values, flows);
  }

  private land(
    { cell, share, flow }: Landing,
    from: number,
    to: number,
    price: number,
    ahead: Float64Array,
    values: Float64Array,
    flows?: Float32Array,
  ): void {
    for (let node = from; node < to; node++) {
      const below = cell[node];
      const left = ahead[below];
      values[node] = left + share[node] * (ahead[(below + 1) | 0] - left) - price * flow[node];
    }
    if (flows) for (let node = from; node < to; node++) flows[node] = flow[node];
  }

  private stopAt(
    target: number,
    from: number,
    to: number,
    price: number,
    ahead: Float64Array,
    values: Float64Array,
    flows?: Float32Array,
  ): void {
    const opening = this.opening.inventory;
    const level = this.closing.inventory[target];
    const retention = this.problem.retention[this.step];
    for (let node = from; node < to; node++) {
      const flow = level - retention * opening[node];
      values[node] = ahead[target] - price * flow;
      if (flows) flows[node] = flow;
    }
  }

  /** For any value: the best of the forced flow, both full rates, and every peak within reach. */
  private chooseBySearch(
    reach: Reach,
    buy: number,
    sell: number,
    continuation: Float64Array,
    values: Float64Array,
    flows?: Float32Array,
  ): void {
    const { fullest, rest, emptiest } = this;
    const opening = this.opening.inventory;
    const forcedCash = -buy * this.problem.forcedFlow[this.step];
    for (let node = 0; node < opening.length; node++) {
      const resting = valueOn(rest, node, continuation) + forcedCash;
      const filling = valueOn(fullest, node, continuation) - buy * fullest.flow[node];
      const draining = valueOn(emptiest, node, continuation) - sell * emptiest.flow[node];
      const best = resting > -Infinity ? resting : -Infinity;
      const better = filling > best ? filling : best;
      values[node] = draining > better ? draining : better;
      if (flows) flows[node] = (draining > better ? emptiest : filling > best ? fullest : rest).flow[node];
    }
    this.stopAtPeaks(reach, buy, rest, fullest, continuation, values, flows);
    this.stopAtPeaks(reach, sell, emptiest, rest, continuation, values, flows);
  }

  private stopAtPeaks(
    { firstOpening, lastOpening }: Reach,
    price: number,
    lower: Landing,
    upper: Landing,
    ahead: Float64Array,
    values: Float64Array,
    flows?: Float32Array,
  ): void {
    const { inventory: closing, gapAfter } = this.closing;
    const { slack } = this;
    const opening = this.opening.inventory;
    const retention = this.problem.retention[this.step];
    let rose = true;
    for (let peak = 0; peak < closing.length; peak++) {
      const level = closing[peak];
      const height = ahead[peak] - price * level;
      const rises = !gapAfter[peak] && ahead[peak + 1] - price * closing[peak + 1] >= height;
      if (rose && !rises) {
        for (let node = firstOpening[peak]; node <= lastOpening[peak]; node++) {
          const flow = level - retention * opening[node];
          if (flow < lower.flow[node] - slack || flow > upper.flow[node] + slack) continue;
          const value = height + price * retention * opening[node];
          if (value <= values[node]) continue;
          values[node] = value;
          if (flows) flows[node] = flow;
        }
      }
      rose = rises || gapAfter[peak] === 1;
    }
  }
}
