import { clamp } from "../numbers";
import type { Axis, AxisWeights } from "./discretisation";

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
/** Up to this spacing, in standard deviations of the shock, sampled Gaussian weights keep their variance to 1e-4. */
const WIDEST_SAMPLED = 1.2;
/** With no more nodes than this, the outer ones are too likely to be extrapolated from. */
const FEW_NODES = 9;

/** Evenly spaced nodes for an Ornstein–Uhlenbeck factor, at least five. */
export class GaussianAxis implements Axis {
  readonly positions: number[] = [];
  private readonly spacing: number;
  /** In spacings: the shock's standard deviation, and the rise in the log of the price. */
  private readonly shock: number;
  private readonly slope: number;

  /** The nodes are shifted by a share `offset` of their spacing. */
  constructor(
    { deviation, shock, slope, tilt }: AxisShape,
    private readonly count: number,
    offset: number,
  ) {
    const half = Math.min(WIDEST_RANGE, 0.7 + 1.15 * Math.log(count)) * deviation + Math.abs(tilt) / 2;
    this.spacing = (2 * half) / (count - 1);
    const lowest = tilt / 2 - half + (count < FEW_NODES ? 0 : offset * this.spacing);
    for (let node = 0; node < count; node++) this.positions.push(lowest + node * this.spacing);
    this.shock = shock / this.spacing;
    this.slope = slope * this.spacing;
  }

  weigh(means: readonly number[]): AxisWeights {
    const { count, shock, slope, spacing, positions } = this;
    const isSampled = shock * WIDEST_SAMPLED >= 1;
    const reach = (REACH + Math.abs(slope) * shock) * shock;
    const span = isSampled ? Math.ceil(2 * reach) : 5;
    const width = Math.min(span, count);
    const out = { width, first: [] as number[], weights: [] as number[] };
    const raw = new Array<number>(span).fill(0.5);
    for (const mean of means) {
      const place = (mean - positions[0]) / spacing;
      let from = Math.round(place - (span - 1) / 2);
      if (!isSampled && count <= FEW_NODES) from = clamp(from, 0, count - span);
      if (isSampled) this.sample(place - from, raw);
      else this.matchMoments(place - from - 2, raw);
      const first = clamp(from, 0, count - width);
      out.first.push(first);
      if (first === from && width === span) for (const weight of raw) out.weights.push(weight);
      else this.extrapolate(raw, from - first, width, out.weights);
    }
    return out;
  }

  /** Successive Gaussian weights differ by a ratio that itself changes by a constant factor. */
  private sample(mean: number, weights: number[]): void {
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
   * Five weights, around the node at 0, with the Gaussian's first three moments and the exact mean of the price. A store
   * would trade on any drift that the grid added. Where the nodes lie far apart some weights are negative.
   */
  private matchMoments(mean: number, weights: number[]): void {
    const { slope } = this;
    const variance = this.shock * this.shock;
    const second = mean * mean + variance;
    const third = mean * (second + 2 * variance);
    let fourth = mean * third + 3 * variance * second;
    if (Math.abs(slope) > 0.005) {
      // The price's mean under these weights is linear in the four moments, so solve it for the fourth.
      const growth = Math.exp(slope);
      const [d1, d2] = [(growth - 1 / growth) / 2, growth - 2 + 1 / growth];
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
  private extrapolate(raw: number[], from: number, width: number, out: number[]): void {
    const { slope } = this;
    const start = out.length;
    for (let k = 0; k < width; k++) out.push(0);
    raw.forEach((weight, k) => {
      const lower = clamp(from + k, 0, width - 2);
      const nodes = from + k - lower;
      const share = slope === 0 || nodes === 0 || nodes === 1 ? nodes : Math.expm1(slope * nodes) / Math.expm1(slope);
      out[start + lower] += weight * (1 - share);
      out[start + lower + 1] += weight * share;
    });
  }
}
