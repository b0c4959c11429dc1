import type { Trend } from "./trend";

/** A step's sale or its purchase: the flows from `least` to `least` + `volume`, each unit worth factor × price + offset. */
export class Use {
  /** The offset by which it is ranked, with the tie-break and any surcharge. */
  rankedOffset: number = NaN;
  /** While it is queued: its worth, how much of it the plan had taken, how much is left open and how much was served. */
  worth: number = NaN;
  taken: number = NaN;
  open: number = NaN;
  served: number = NaN;
  above: Use = this;
  below: Use = this;
  // Fields that start as NaN are kept as doubles from the first.
  least: number = NaN;
  volume: number = NaN;
  factor: number = NaN;
  offset: number = NaN;
  /** Prefers of two equal plans the one that moves least gas, and then the one that acts first. */
  tieBreak: number = NaN;
  step: number = 0;
  /** The sign of its flow: −1 for a sale. */
  sign: number = 0;

  constructor(
    step: number,
    sign: number,
    least: number,
    volume: number,
    factor: number,
    offset: number,
    tieBreak: number,
  ) {
    this.step = step;
    this.sign = sign;
    this.least = least;
    this.volume = volume;
    this.factor = factor;
    this.offset = offset;
    this.tieBreak = tieBreak;
    this.rankedOffset = offset + tieBreak;
    this.above = this.below = this;
  }
}

/** How much of a use's span lies below a flow. */
export function takenBy(use: Use, flow: number): number {
  const excess = flow - use.least;
  return excess < 0 ? 0 : excess > use.volume ? use.volume : excess;
}

/**
 * A step of a contract with fixed rates. Volumes are counted in units that survive to the end, and prices net of carry to
 * the end, so that any two uses can be compared. These are records and not columns of numbers because a repair visits few
 * steps and reads all of each, and a field is quicker to read than an entry of a typed array.
 */
export class Step {
  index: number = 0;
  forward: number = NaN;
  /** The share of a closing unit that survives to the end, and the bounds on what the step closes with. */
  survival: number = NaN;
  floor: number = NaN;
  ceiling: number = NaN;
  /** The last step of its block, and what is known of the block's prices if it has more steps than one. */
  blockEnd: number = 0;
  trend: Trend | null = null;
  /** At the present moment, as the future curve has them. */
  drag: number = NaN;
  loading0: number = NaN;
  loading1: number = NaN;
  loading2: number = NaN;
  /** Of the path that last asked. */
  price: number = NaN;

  constructor(
    readonly sale: Use,
    readonly purchase: Use,
    forward: number,
    survival: number,
    floor: number,
    ceiling: number,
  ) {
    this.index = this.blockEnd = sale.step;
    this.forward = forward;
    this.survival = survival;
    this.floor = floor;
    this.ceiling = ceiling;
  }
}
