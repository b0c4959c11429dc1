import { clamp } from "../numbers";
import type { Allocator, Axis, AxisWeights } from "./discretisation";

export interface AxisShape {
  /** Standard deviations: of the position as seen today, and of its shock since the step before. */
  readonly deviation: number;
  readonly shock: number;
  /** The rise in the log of the step's spot price per unit of position. 0 under the normal model. */
  readonly slope: number;
  /** How far the position's mean moves when outcomes are weighted by the price. The nodes cover both means. */
  readonly tilt: number;
}

/** Standard deviations covered by the most nodes, and by the Gaussian weights that lead to them. */
const WIDEST_RANGE = 4.3;
const REACH = 4.5;
/** With no more nodes than this, the outer ones are too likely to be extrapolated from. */
const FEW_NODES = 9;

/** Evenly spaced nodes for an Ornstein–Uhlenbeck factor, at least five. */
export class GaussianAxis implements Axis {
  private readonly lowest: number;
  private readonly spacing: number;
  /** In spacings: the shock's standard deviation, and the rise in the log of the price. */
  private readonly shock: number;
  private readonly slope: number;
  /** The factor by which the price rises over one spacing. */
  private readonly growth: number;

  /** The nodes are shifted by a share `offset` of their spacing. */
  constructor(
    { deviation, shock, slope, tilt }: AxisShape,
    readonly count: number,
    offset: number,
  ) {
    const half = Math.min(WIDEST_RANGE, 0.7 + 1.15 * Math.log(count)) * deviation + Math.abs(tilt) / 2;
    this.spacing = (2 * half) / (count - 1);
    this.lowest = tilt / 2 - half + (count < FEW_NODES ? 0 : offset * this.spacing);
    this.shock = shock / this.spacing;
    this.slope = slope * this.spacing;
    this.growth = Math.exp(this.slope);
  }

  position(node: number): number {
    return this.lowest + node * this.spacing;
  }

  weigh(means: ArrayLike<number>, allocate: Allocator): AxisWeights {
    const { count, shock, slope, spacing, lowest } = this;
    // Five weights cannot span a shock wider than the spacing. Sampled ones are then exact to 1e-7.
    const isSampled = shock > 1;
    const span = isSampled ? Math.ceil(2 * (REACH + Math.abs(slope) * shock) * shock) : 5;
    const width = Math.min(span, count);
    const [first, weights, raw] = [allocate(means.length), allocate(means.length * width), allocate(span)];
    for (let row = 0; row < means.length; row++) {
      const place = (means[row] - lowest) / spacing;
      let from = Math.floor(place - span / 2 + 1) | 0;
      if (!isSampled && count <= FEW_NODES) from = clamp(from, 0, count - span);
      // The mean goes in the array, since a number passed alone would be boxed.
      raw[0] = place - from;
      if (isSampled) this.sample(raw);
      else this.matchMoments(raw);
      const start = clamp(from, 0, count - width);
      first[row] = start;
      if (start !== from || width < span) this.extrapolate(raw, from - start, width, weights, row * width);
      else for (let k = 0; k < width; k++) weights[row * width + k] = raw[k];
    }
    return { width, first, weights };
  }

  /** Successive Gaussian weights differ by a ratio that itself changes by a constant factor. */
  private sample(weights: Float64Array): void {
    const mean = weights[0];
    const variance = this.shock * this.shock;
    const shrink = Math.exp(-1 / variance);
    let total = 0;
    for (let k = 0, weight = 1, ratio = Math.exp((mean - 0.5) / variance); k < weights.length; k++) {
      total += weights[k] = weight;
      weight *= ratio;
      ratio *= shrink;
    }
    for (let k = 0; k < weights.length; k++) weights[k] /= total;
  }

  /**
   * Five weights, around the middle one, with the Gaussian's first three moments and the exact mean of the price. A store
   * would trade on any drift that the grid added. Where the nodes lie far apart some weights are negative.
   */
  private matchMoments(weights: Float64Array): void {
    const { slope, growth } = this;
    const mean = weights[0] - 2;
    const variance = this.shock * this.shock;
    const second = mean * mean + variance;
    const third = mean * (second + 2 * variance);
    let fourth = mean * third + 3 * variance * second;
    if (Math.abs(slope) > 0.005) {
      // The price's mean under these weights is linear in the four moments, so solve it for the fourth.
      const d1 = (growth - 1 / growth) / 2;
      const d2 = growth - 2 + 1 / growth;
      const lower = mean * d1 + (second * d2) / 2 + ((third - mean) * d1 * d2) / 6;
      fourth = second + (24 * (Math.expm1(slope * (mean + (slope * variance) / 2)) - lower)) / (d2 * d2);
    }
    weights[0] = (fourth - second - 2 * (third - mean)) / 24;
    weights[1] = (4 * second - fourth - (4 * mean - third)) / 6;
    weights[2] = (fourth - 5 * second + 4) / 4;
    weights[3] = (4 * second - fourth + (4 * mean - third)) / 6;
    weights[4] = (fourth - second + 2 * (third - mean)) / 24;
  }

  /** Beyond its last two nodes the value is linear in the price. A wall there would be a free mean reversion. */
  private extrapolate(raw: Float64Array, from: number, width: number, out: Float64Array, start: number): void {
    const { slope } = this;
    for (let k = 0; k < raw.length; k++) {
      const lower = clamp(from + k, 0, width - 2);
      const nodes = from + k - lower;
      const share = slope === 0 || nodes === 0 || nodes === 1 ? nodes : Math.expm1(slope * nodes) / Math.expm1(slope);
      out[start + lower] += raw[k] * (1 - share);
      out[start + lower + 1] += raw[k] * share;
    }
  }
}
