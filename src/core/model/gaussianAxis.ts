import { clamp, zeros } from "../numbers";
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
  }

  position(node: number): number {
    return this.lowest + node * this.spacing;
  }

  exponentials(rate: number): number[] {
    const values = zeros(this.count);
    const growth = Math.exp(rate * this.spacing);
    for (let node = 0, value = Math.exp(rate * this.lowest); node < values.length; value *= growth)
      values[node++] = value;
    return values;
  }

  weigh(means: readonly number[], allocate: Allocator): AxisWeights {
    const { count, shock, slope, spacing, lowest } = this;
    // Five weights cannot span a shock wider than the spacing. Sampled ones are then exact to 1e-7.
    const isSampled = shock > 1;
    const span = isSampled ? Math.ceil(2 * (REACH + Math.abs(slope) * shock) * shock) : 5;
    const [first, weights] = [allocate(means.length), allocate(means.length * span)];
    // In spacings from each row's first node.
    const centres = zeros(means.length);
    for (let row = 0; row < means.length; row++) {
      const place = (means[row] - lowest) / spacing;
      const from = Math.floor(place - span / 2 + 1);
      first[row] = !isSampled && count <= FEW_NODES ? clamp(from, 0, count - span) : from;
      centres[row] = place - first[row];
    }
    if (isSampled) this.sample(centres, span, weights);
    else this.matchMoments(centres, weights);
    return this.extrapolated({ width: span, first, weights });
  }

  /** Successive Gaussian weights differ by a ratio that itself changes by a constant factor. */
  private sample(centres: readonly number[], span: number, weights: Float64Array): void {
    const precision = 1 / (this.shock * this.shock);
    const shrink = Math.exp(-precision);
    for (let row = 0, start = 0; row < centres.length; row++, start += span) {
      let total = 0;
      for (let k = start, weight = 1, ratio = Math.exp((centres[row] - 0.5) * precision); k < start + span; k++) {
        weights[k] = weight;
        total += weight;
        weight *= ratio;
        ratio *= shrink;
      }
      for (let k = start, scale = 1 / total; k < start + span; k++) weights[k] *= scale;
    }
  }

  /**
   * Five weights, around the middle one, with the Gaussian's first three moments and the exact mean of the price. A store
   * would trade on any drift that the grid added. Where the nodes lie far apart some weights are negative.
   */
  private matchMoments(centres: readonly number[], weights: Float64Array): void {
    const { slope } = this;
    const variance = this.shock * this.shock;
    // The price's first and second central differences, per unit of itself.
    const d1 = Math.sinh(slope);
    const d2 = 4 * Math.sinh(slope / 2) ** 2;
    const perFourth = 24 / (d2 * d2);
    for (let row = 0, at = 0; row < centres.length; row++, at += 5) {
      const mean = centres[row] - 2;
      const second = mean * mean + variance;
      const third = mean * (second + 2 * variance);
      const odd = (third - mean) * (1 / 6);
      let fourth = mean * third + 3 * variance * second;
      if (Math.abs(slope) > 0.005) {
        // The price's mean under these weights is linear in the four moments, so solve it for the fourth.
        const lower = mean * d1 + (second * d2) / 2 + odd * d1 * d2;
        fourth = second + perFourth * (Math.expm1(slope * (mean + (slope * variance) / 2)) - lower);
      }
      const even = (fourth - second) * (1 / 24);
      weights[at] = even - odd / 2;
      weights[at + 1] = (second - mean) / 2 - 4 * even + odd;
      weights[at + 2] = 1 - second + 6 * even;
      weights[at + 3] = (second + mean) / 2 - 4 * even - odd;
      weights[at + 4] = even + odd / 2;
    }
  }

  /** Beyond its last two nodes the value is linear in the price. A wall there would be a free mean reversion. */
  private extrapolated({ width: span, first, weights }: AxisWeights): AxisWeights {
    const { count, slope } = this;
    const width = Math.min(span, count);
    const [own, rise] = [zeros(span), Math.expm1(slope)];
    for (let row = 0; row < first.length; row++) {
      const from = first[row] | 0;
      const start = clamp(from, 0, count - width);
      if (start === from && width === span) continue;
      first[row] = start;
      for (let k = 0; k < span; k++) own[k] = weights[row * span + k];
      for (let k = 0; k < width; k++) weights[row * width + k] = 0;
      for (let k = 0; k < span; k++) {
        const lower = clamp(from - start + k, 0, width - 2);
        const nodes = from - start + k - lower;
        const share = slope === 0 || nodes === 0 || nodes === 1 ? nodes : Math.expm1(slope * nodes) / rise;
        weights[row * width + lower] += own[k] * (1 - share);
        weights[row * width + lower + 1] += own[k] * share;
      }
    }
    return { width, first, weights: width === span ? weights : weights.subarray(0, first.length * width) };
  }
}
