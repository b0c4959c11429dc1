import { linked, maxFlowAt, minFlowAt, type Problem } from "../contract/problem";
import { NO_SURCHARGE, type Surcharge } from "../intrinsic/planner";
import { clamp } from "../numbers";
import { cellOf, type Nodes, shareOf } from "./inventoryGrid";

/** Where one kind of flow takes each opening node: between the closing nodes `cell` and `cell` + 1. */
export interface Landing {
  readonly flow: Float64Array;
  readonly inventory: Float64Array;
  readonly cell: Int32Array;
  /** NaN where the contract could not be met from there. A NaN value never wins a comparison. */
  readonly share: Float64Array;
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
  /** By closing node: the first and last opening node from which it may be within reach. */
  private readonly firstOpening: Int32Array;
  private readonly lastOpening: Int32Array;

  /** With `isConcave` the caller vouches that the closing values are concave in inventory. */
  constructor(
    private readonly problem: Problem,
    private readonly step: number,
    readonly opening: Nodes,
    readonly closing: Nodes,
    private readonly isConcave: boolean,
  ) {
    const bands = problem.rates[step];
    this.slack = 2 * problem.tolerance;
    this.fullest = this.landing((held) => maxFlowAt(bands, held, this.slack));
    this.rest = this.landing(() => problem.forcedFlow[step]);
    this.emptiest = this.landing((held) => minFlowAt(bands, held, this.slack));
    const count = isConcave ? 0 : closing.inventory.length;
    this.firstOpening = new Int32Array(count).fill(opening.inventory.length);
    this.lastOpening = new Int32Array(count).fill(-1);
    for (let node = 0; node < opening.inventory.length && count > 0; node++) {
      for (let cell = this.emptiest.cell[node]; cell <= this.fullest.cell[node]; cell++) {
        if (this.lastOpening[cell] < 0) this.firstOpening[cell] = node;
        this.lastOpening[cell] = node;
      }
    }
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
    const [up, down] = [forced < 0 ? sell : buy, forced > 0 ? buy : sell];
    if (this.isConcave) this.chooseByTargets(up, down, continuation, values, flows);
    else this.chooseBySearch(up, down, continuation, values, flows);
  }

  private landing(flowFrom: (held: number) => number): Landing {
    const retention = this.problem.retention[this.step];
    const count = this.opening.inventory.length;
    const [flow, inventory, share] = [1, 2, 3].map(() => new Float64Array(count));
    const cell = new Int32Array(count);
    for (let node = 0, near = 0; node < count; node++) {
      const held = this.opening.inventory[node];
      flow[node] = flowFrom(held);
      inventory[node] = retention * held + flow[node];
      cell[node] = near = cellOf(this.closing, inventory[node], this.slack, near);
      share[node] = shareOf(this.closing, inventory[node], this.slack, near);
    }
    return { flow, inventory, cell, share };
  }

  /** A concave value makes the best policy simple: inject up to one level, and withdraw down to another. */
  private chooseByTargets(
    buy: number,
    sell: number,
    continuation: Float64Array,
    values: Float64Array,
    flows?: Float32Array,
  ): void {
    const { problem, step, fullest, rest, emptiest } = this;
    const opening = this.opening.inventory;
    const closing = this.closing.inventory;
    const retention = problem.retention[step];
    const carry = problem.carry[step];
    const forcedCash = -buy * problem.forcedFlow[step];
    // Nodes may be too close to compare slopes, so the two levels are found as maxima.
    let fillWorth = -Infinity;
    let drainWorth = -Infinity;
    let fillLevel = 0;
    let drainLevel = 0;
    for (let node = 0; node < closing.length; node++) {
      const level = closing[node];
      if (continuation[node] - buy * level > fillWorth) {
        fillWorth = continuation[node] - buy * level;
        fillLevel = level;
      }
      if (continuation[node] - sell * level > drainWorth) {
        drainWorth = continuation[node] - sell * level;
        drainLevel = level;
      }
    }
    for (let node = 0; node < opening.length; node++) {
      const held = opening[node];
      let value: number;
      if (rest.inventory[node] < fillLevel) {
        value =
          fullest.inventory[node] < fillLevel
            ? valueOn(fullest, node, continuation) - buy * fullest.flow[node]
            : fillWorth + buy * retention * held;
      } else if (rest.inventory[node] > drainLevel) {
        value =
          emptiest.inventory[node] > drainLevel
            ? valueOn(emptiest, node, continuation) - sell * emptiest.flow[node]
            : drainWorth + sell * retention * held;
      } else {
        value = valueOn(rest, node, continuation) + forcedCash;
      }
      values[node] = value - carry * held;
      if (!flows) continue;
      const wanted = clamp(rest.inventory[node], fillLevel, drainLevel) - retention * held;
      flows[node] = clamp(wanted, emptiest.flow[node], fullest.flow[node]);
    }
  }

  /** For any value: the best of the forced flow, both full rates, and every peak within reach. */
  private chooseBySearch(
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
    this.stopAtPeaks(buy, rest, fullest, continuation, values, flows);
    this.stopAtPeaks(sell, emptiest, rest, continuation, values, flows);
    const carry = this.problem.carry[this.step];
    if (carry !== 0) for (let node = 0; node < opening.length; node++) values[node] -= carry * opening[node];
  }

  private stopAtPeaks(
    price: number,
    lower: Landing,
    upper: Landing,
    ahead: Float64Array,
    values: Float64Array,
    flows?: Float32Array,
  ): void {
    const { inventory: closing, gapAfter } = this.closing;
    const { slack, firstOpening, lastOpening } = this;
    const opening = this.opening.inventory;
    const retention = this.problem.retention[this.step];
    let rose = true;
    for (let peak = 0; peak < closing.length; peak++) {
      const level = closing[peak];
      const height = ahead[peak] - price * level;
      const rises = !gapAfter[peak] && ahead[peak + 1] - price * closing[peak + 1] >= height;
      if (rose && !rises) {
        for (let node = firstOpening[peak]; node <= lastOpening[peak]; node++) {
          if (level < lower.inventory[node] - slack || level > upper.inventory[node] + slack) continue;
          const value = height + price * retention * opening[node];
          if (value <= values[node]) continue;
          values[node] = value;
          if (flows) flows[node] = level - retention * opening[node];
        }
      }
      rose = rises || gapAfter[peak] === 1;
    }
  }
}
