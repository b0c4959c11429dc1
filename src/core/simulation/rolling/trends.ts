import type { Problem } from "../../contract/problem";
import type { PriceModel } from "../../market/factors";
import type { FutureCurve } from "../futureCurve";
import { purchaseOf, saleOf, type Uses } from "./uses";

/** A block's entries: the sums of its scales and of its tilts, then the least and most of each term of its slopes. */
const SCALES = 0;
const TILTS = 1;
const OFFSET = 2;
const CONSTANT = 4;
const FACTORS = 6;
/** A slope this small, as a share of the price, is rounding. */
const LEVEL = 1e-14;
const LEAST_SCALE = 1e-12;

/**
 * Proves, without looking at them, that a path's prices only rise or only fall through a block. Interval arithmetic:
 * O(n) a moment for all paths together, and O(factors) for each block of a path.
 *
 * From one step to the next a use's worth changes, per unit of its factor, by slope × price + the change in its offset.
 * The slope is linear in the states, and the price is one between the two steps' (1 under the normal model). All terms
 * are scaled by the first factor's part in the slope, which varies most over a block, so that their ranges are narrow.
 */
export class Trends {
  /** By step, towards the next: the ratio of the factors, the slope of today's curve, and the changes in the offsets. */
  private readonly ratio: Float64Array;
  private readonly tilt: Float64Array;
  private readonly lean: Float64Array;
  private readonly rounding: Float64Array;
  private readonly offsetChanges: Float64Array;
  /** By last step of a block: where its entries start. */
  private readonly places: Int32Array;
  private readonly entries: Float64Array;
  private readonly width: number;
  private readonly isNormal: boolean;

  constructor(
    { steps, forward }: Problem,
    { factor, offset }: Uses,
    private readonly blockEnds: Int32Array,
    private readonly curve: FutureCurve,
    { factors, isNormal }: PriceModel,
  ) {
    this.isNormal = isNormal;
    this.width = FACTORS + 2 * factors.length;
    [this.ratio, this.tilt, this.lean, this.rounding] = [1, 2, 3, 4].map(() => new Float64Array(steps));
    this.offsetChanges = new Float64Array(2 * steps);
    this.places = new Int32Array(steps);
    let blocks = 0;
    for (let step = 0; step < steps; step++) {
      if (blockEnds[step] === step) continue;
      if (blockEnds[step] === step + 1) this.places[step + 1] = this.width * blocks++;
      const ratio = factor[saleOf(step + 1)] / factor[saleOf(step)];
      const [here, next] = [forward[step], ratio * forward[step + 1]];
      this.ratio[step] = isNormal ? ratio : 1;
      this.tilt[step] = Math.abs(Math.log(ratio));
      this.lean[step] = isNormal ? next - here : Math.log(next / here);
      this.rounding[step] = LEVEL * (isNormal ? Math.abs(here) : 1);
      const changes = [saleOf, purchaseOf].map((of) => (offset[of(step + 1)] - offset[of(step)]) / factor[of(step)]);
      this.offsetChanges[2 * step] = Math.min(...changes);
      this.offsetChanges[2 * step + 1] = Math.max(...changes);
    }
    this.entries = new Float64Array(this.width * blocks);
  }

  /** Follows the curve to its present moment, whose first step this is. */
  update(from: number): void {
    const { blockEnds, entries, width, ratio, offsetChanges, curve } = this;
    for (let first = from; first < ratio.length; first = blockEnds[first] + 1) {
      const last = blockEnds[first];
      if (last === first) continue;
      const place = this.places[last];
      for (let entry = OFFSET; entry < width; entry++) entries[place + entry] = entry % 2 ? -Infinity : Infinity;
      entries[place + SCALES] = entries[place + TILTS] = 0;
      for (let step = first; step < last; step++) {
        const scale = Math.max(
          LEAST_SCALE,
          Math.abs(ratio[step] * curve.loadingAt(step + 1, 0) - curve.loadingAt(step, 0)),
        );
        const inverse = 1 / scale;
        entries[place + SCALES] += scale;
        entries[place + TILTS] += this.tilt[step];
        this.widen(place + OFFSET, offsetChanges[2 * step] * inverse, offsetChanges[2 * step + 1] * inverse);
        const constant = this.lean[step] - curve.dragAt(step + 1) + curve.dragAt(step);
        const rounding = this.rounding[step];
        this.widen(place + CONSTANT, (constant + rounding) * inverse, (constant - rounding) * inverse);
        for (let k = 0; FACTORS + 2 * k < width; k++) {
          const part = (ratio[step] * curve.loadingAt(step + 1, k) - curve.loadingAt(step, k)) * inverse;
          this.widen(place + FACTORS + 2 * k, part, part);
        }
      }
    }
  }

  /** Whether the worth of sales and purchases surely runs one way in a step's block, given that step's price. */
  runsOneWay(step: number, price: number, states: Float64Array): boolean {
    const { entries } = this;
    const place = this.places[this.blockEnds[step]];
    let least = entries[place + CONSTANT];
    let most = entries[place + CONSTANT + 1];
    for (let k = 0, entry = place + FACTORS; k < states.length; k++, entry += 2) {
      const state = states[k];
      const flip = state < 0 ? 1 : 0;
      least += entries[entry + flip] * state;
      most += entries[entry + 1 - flip] * state;
    }
    const leastOffset = entries[place + OFFSET];
    const mostOffset = entries[place + OFFSET + 1];
    if ((least >= 0 && leastOffset >= 0) || (most <= 0 && mostOffset <= 0)) return true;
    if (this.isNormal) return least + leastOffset >= 0 || most + mostOffset <= 0;
    // No two prices in the block differ by more than this in their logs.
    const variation = Math.max(Math.abs(least), Math.abs(most)) * entries[place + SCALES] + 2 * entries[place + TILTS];
    if (variation >= 1) return false;
    const low = price * (1 - variation);
    const high = price / (1 - variation);
    return least * (least < 0 ? high : low) + leastOffset >= 0 || most * (most > 0 ? high : low) + mostOffset <= 0;
  }

  private widen(entry: number, least: number, most: number): void {
    if (least < this.entries[entry]) this.entries[entry] = least;
    if (most > this.entries[entry + 1]) this.entries[entry + 1] = most;
  }
}
