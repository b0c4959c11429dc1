// The fields of a move's record. The loops in simd/loops.as.ts know this layout too.
/** The first opening state that may make the move, and how many in a row do so alike. */
export const OPENING = 0;
export const COUNT = 1;
/** It lands between the closing states NEAR and NEAR + 1 and, unless FAR is −1, FAR and FAR + 1. */
export const NEAR = 2;
export const FAR = 3;
/** The interpolation's weights on those four. */
export const WEIGHTS = 4;
export const FLOW = 8;
/** Its cash other than for the flow: carry and penalties. */
export const CASH = 9;
/** Its place among the moves of its inventory node. */
export const RANK = 10;
export const MOVE_LENGTH = 11;

/** Where a flow leads: the closing states around the point, with their weights. */
export class InterpolationStencil {
  near = 0;
  far = -1;
  readonly weights = new Float64Array(4);
  /** How many further levels of the running total have the same stencil, one state further each. */
  room = 0;

  valueOf(closingValue: (state: number) => number): number {
    let value = 0;
    for (let k = 0; k < 4; k++) {
      if (this.weights[k] !== 0) value += this.weights[k] * closingValue((k < 2 ? this.near : this.far) + (k & 1));
    }
    return value;
  }
}

/** The moves among which a step chooses, as a list of records that does not depend on the price. */
export class Moves {
  records = new Float64Array(64 * MOVE_LENGTH);
  count = 0;
  /** By opening inventory node: the number of its first move. */
  readonly firstOfNode: number[] = [];
  private first = 0;

  clear(): this {
    this.count = this.firstOfNode.length = 0;
    return this;
  }

  startNode(): void {
    this.firstOfNode.push((this.first = this.count));
  }

  add(opening: number, count: number, { near, far, weights }: InterpolationStencil, flow: number, cash: number): void {
    const at = this.count * MOVE_LENGTH;
    if (at === this.records.length) {
      const larger = new Float64Array(2 * at);
      larger.set(this.records);
      this.records = larger;
    }
    const { records } = this;
    records[at + OPENING] = opening;
    records[at + COUNT] = count;
    records[at + NEAR] = near;
    records[at + FAR] = far;
    records[at + WEIGHTS] = weights[0];
    records[at + WEIGHTS + 1] = weights[1];
    records[at + WEIGHTS + 2] = weights[2];
    records[at + WEIGHTS + 3] = weights[3];
    records[at + FLOW] = flow;
    records[at + CASH] = cash;
    records[at + RANK] = this.count++ - this.first;
  }
}
