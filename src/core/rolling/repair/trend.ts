import type { PathCurve } from "./pathCurve";
import type { Step } from "./records";

/** A slope this small, as a share of the price, is rounding. */
const LEVEL = 1e-14;
const LEAST_SCALE = 1e-12;

class Range {
  least: number = Infinity;
  most: number = -Infinity;

  clear(): void {
    this.least = Infinity;
    this.most = -Infinity;
  }

  include(least: number, most: number): void {
    if (least < this.least) this.least = least;
    if (most > this.most) this.most = most;
  }

  leastTimes(factor: number): number {
    return factor * (factor < 0 ? this.most : this.least);
  }

  mostTimes(factor: number): number {
    return factor * (factor < 0 ? this.least : this.most);
  }
}

/** What does not change between two steps of a block. */
class Link {
  /** What the next step's loadings count for, and the size of the log of the ratio of the two steps' factors. */
  ratio: number = NaN;
  tilt: number = NaN;
  /** The slope of today's curve, and the changes in the offsets of the two uses. */
  lean: number = NaN;
  leastChange: number = NaN;
  mostChange: number = NaN;

  constructor(
    readonly here: Step,
    readonly next: Step,
    isNormal: boolean,
  ) {
    const ratio = next.sale.factor / here.sale.factor;
    const saleChange = (next.sale.offset - here.sale.offset) / here.sale.factor;
    const purchaseChange = (next.purchase.offset - here.purchase.offset) / here.purchase.factor;
    this.ratio = isNormal ? ratio : 1;
    this.tilt = Math.abs(Math.log(ratio));
    this.lean = isNormal ? ratio * next.forward - here.forward : Math.log((ratio * next.forward) / here.forward);
    this.leastChange = Math.min(saleChange, purchaseChange);
    this.mostChange = Math.max(saleChange, purchaseChange);
  }
}

/** Makes a block of these steps. */
export function joinBlock(steps: Step[], first: number, last: number, isNormal: boolean): void {
  const trend = new Trend(steps.slice(first, last + 1), isNormal);
  for (let index = first; index <= last; index++) {
    steps[index].blockEnd = last;
    steps[index].trend = trend;
  }
}

/**
 * Proves, without looking at them, that a path's prices only rise or only fall through a block. Interval arithmetic:
 * O(steps) a moment for all paths together, and O(1) for each.
 *
 * From one step to the next a use's worth changes, per unit of its factor, by slope × price + the change in its offset.
 * The slope is linear in the states, and the price is one between the two steps' (1 under the normal model). All terms
 * are scaled by the first factor's part in the slope, which varies most over a block, so that their ranges are narrow.
 */
export class Trend {
  private readonly links: Link[] = [];
  private readonly change: Range = new Range();
  private readonly constant: Range = new Range();
  private readonly part0: Range = new Range();
  private readonly part1: Range = new Range();
  private readonly part2: Range = new Range();
  private scales: number = NaN;
  private tilts: number = NaN;
  /** The sign of the market price's factor: −1 for the seller of a swing. */
  private rising: number = 1;

  constructor(
    steps: Step[],
    private readonly isNormal: boolean,
  ) {
    if (steps[0].sale.factor < 0) this.rising = -1;
    for (let k = 1; k < steps.length; k++) this.links.push(new Link(steps[k - 1], steps[k], isNormal));
  }

  /** Follows the steps to the present moment, whose first step this is. */
  update(from: number): void {
    this.change.clear();
    this.constant.clear();
    this.part0.clear();
    this.part1.clear();
    this.part2.clear();
    this.scales = this.tilts = 0;
    for (let k = 0; k < this.links.length; k++) if (this.links[k].here.index >= from) this.include(this.links[k]);
  }

  private include(link: Link): void {
    const here = link.here;
    const next = link.next;
    const first = link.ratio * next.loading0 - here.loading0;
    const scale = Math.max(LEAST_SCALE, Math.abs(first));
    const inverse: number = 1 / scale;
    const second = (link.ratio * next.loading1 - here.loading1) * inverse;
    const third = (link.ratio * next.loading2 - here.loading2) * inverse;
    const slope = link.lean - next.drag + here.drag;
    const rounding = this.isNormal ? LEVEL * Math.abs(here.forward) : LEVEL;
    this.scales += scale;
    this.tilts += link.tilt;
    this.change.include(link.leastChange * inverse, link.mostChange * inverse);
    this.constant.include((slope + rounding) * inverse, (slope - rounding) * inverse);
    this.part0.include(first * inverse, first * inverse);
    this.part1.include(second, second);
    this.part2.include(third, third);
  }

  /** 1 if sales and purchases surely never fall in worth, −1 if they never rise, else 0. The step is any in the block. */
  directionOn(curve: PathCurve, step: Step): number {
    const least =
      this.constant.least +
      this.part0.leastTimes(curve.state0) +
      this.part1.leastTimes(curve.state1) +
      this.part2.leastTimes(curve.state2);
    if (least >= 0 && this.change.least >= 0) return this.rising;
    const most =
      this.constant.most +
      this.part0.mostTimes(curve.state0) +
      this.part1.mostTimes(curve.state1) +
      this.part2.mostTimes(curve.state2);
    if (most <= 0 && this.change.most <= 0) return -this.rising;
    return this.directionAgainstOffsets(least, most, this.isNormal ? 1 : curve.priceOf(step));
  }

  /** Where the slopes and the changes in the offsets may pull in opposite ways, the level of the prices decides. */
  private directionAgainstOffsets(least: number, most: number, price: number): number {
    // No two prices in the block differ by more than this in their logs.
    const variation: number = this.isNormal
      ? 0
      : Math.max(Math.abs(least), Math.abs(most)) * this.scales + 2 * this.tilts;
    if (variation >= 1) return 0;
    const low = price * (1 - variation);
    const high = price / (1 - variation);
    if (least * (least < 0 ? high : low) + this.change.least >= 0) return this.rising;
    return most * (most > 0 ? high : low) + this.change.most <= 0 ? -this.rising : 0;
  }
}
