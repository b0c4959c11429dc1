import type { PathCurve } from "./pathCurve";
import type { Step } from "./steps";

/** A slope this small, as a share of the price, is rounding. */
const LEVEL = 1e-14;
const LEAST_SCALE = 1e-12;

class Range {
  least = Infinity;
  most = -Infinity;

  clear(): void {
    this.least = Infinity;
    this.most = -Infinity;
  }

  include(least: number, most = least): void {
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
interface Link {
  readonly here: Step;
  readonly next: Step;
  /** What the next step's loadings count for, and the size of the log of the ratio of the two steps' factors. */
  readonly ratio: number;
  readonly tilt: number;
  /** The slope of today's curve, and the changes in the offsets of the two uses. */
  readonly lean: number;
  readonly leastChange: number;
  readonly mostChange: number;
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
  private readonly links: Link[];
  private readonly change = new Range();
  private readonly constant = new Range();
  private readonly part0 = new Range();
  private readonly part1 = new Range();
  private readonly part2 = new Range();
  private readonly ranges = [this.change, this.constant, this.part0, this.part1, this.part2];
  private scales = NaN;
  private tilts = NaN;
  /** The sign of the market price's factor: −1 for the seller of a swing. */
  private readonly rising: number;

  constructor(
    steps: readonly Step[],
    private readonly isNormal: boolean,
  ) {
    this.rising = steps[0].sale.factor < 0 ? -1 : 1;
    this.links = steps.slice(1).map((next, k) => {
      const here = steps[k];
      const ratio = next.sale.factor / here.sale.factor;
      const changes = (["sale", "purchase"] as const).map(
        (use) => (next[use].offset - here[use].offset) / here[use].factor,
      );
      return {
        here,
        next,
        ratio: isNormal ? ratio : 1,
        tilt: Math.abs(Math.log(ratio)),
        lean: isNormal ? ratio * next.forward - here.forward : Math.log((ratio * next.forward) / here.forward),
        leastChange: Math.min(...changes),
        mostChange: Math.max(...changes),
      };
    });
  }

  /** Follows the steps to the present moment, whose first step this is. */
  update(from: number): void {
    const { change, constant, part0, part1, part2 } = this;
    for (const range of this.ranges) range.clear();
    this.scales = this.tilts = 0;
    for (const { here, next, ratio, tilt, lean, leastChange, mostChange } of this.links) {
      if (here.index < from) continue;
      const first = ratio * next.loading0 - here.loading0;
      const scale = Math.max(LEAST_SCALE, Math.abs(first));
      const inverse = 1 / scale;
      const slope = lean - next.drag + here.drag;
      const rounding = this.isNormal ? LEVEL * Math.abs(here.forward) : LEVEL;
      this.scales += scale;
      this.tilts += tilt;
      change.include(leastChange * inverse, mostChange * inverse);
      constant.include((slope + rounding) * inverse, (slope - rounding) * inverse);
      part0.include(first * inverse);
      part1.include((ratio * next.loading1 - here.loading1) * inverse);
      part2.include((ratio * next.loading2 - here.loading2) * inverse);
    }
  }

  /** 1 if sales and purchases surely never fall in worth, −1 if they never rise, else 0. The step is any in the block. */
  directionOn(curve: PathCurve, step: Step): number {
    const { state0, state1, state2 } = curve;
    const { change, constant, part0, part1, part2, rising } = this;
    const least = constant.least + part0.leastTimes(state0) + part1.leastTimes(state1) + part2.leastTimes(state2);
    if (least >= 0 && change.least >= 0) return rising;
    const most = constant.most + part0.mostTimes(state0) + part1.mostTimes(state1) + part2.mostTimes(state2);
    if (most <= 0 && change.most <= 0) return -rising;
    return this.directionAgainstOffsets(least, most, this.isNormal ? 1 : curve.priceOf(step));
  }

  /** Where the slopes and the changes in the offsets may pull in opposite ways, the level of the prices decides. */
  private directionAgainstOffsets(least: number, most: number, price: number): number {
    // No two prices in the block differ by more than this in their logs.
    const variation = this.isNormal ? 0 : Math.max(Math.abs(least), Math.abs(most)) * this.scales + 2 * this.tilts;
    if (variation >= 1) return 0;
    const low = price * (1 - variation);
    const high = price / (1 - variation);
    if (least * (least < 0 ? high : low) + this.change.least >= 0) return this.rising;
    return most * (most > 0 ? high : low) + this.change.most <= 0 ? -this.rising : 0;
  }
}
