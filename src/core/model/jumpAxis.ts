import { clamp, firstWhere } from "../numbers";
import { type Axis, type AxisWeights, lagrangeWeights } from "./discretisation";

export interface Jumps {
  /** Per year. */
  readonly rate: number;
  /** The mean of a jump. */
  readonly size: number;
  /** Per year. */
  readonly reversion: number;
  /** Whether they move prices, and not their logs. */
  readonly isNormal: boolean;
}

/** The nodes on which the law of an interval's jumps is worked out, and the times at which a jump may come. */
const FINE_NODES = 160;
const ARRIVAL_TIMES = 24;

/** From 0 to `top`, and closer together near 0, where most of the probability lies. */
function quadraticNodes(count: number, top: number): number[] {
  return Array.from({ length: count }, (_, node) => top * (node / (count - 1)) ** 2);
}

/** The nodes of the jump term from 0 to `top`, for an interval of one length. They are the same at every step. */
export class JumpAxis implements Axis {
  private readonly positions: number[];
  private readonly fine: number[];
  /** By fine node: the probability that the interval's jumps, as decayed at its end, add up to that. */
  private readonly law: number[];
  private known?: { readonly means: readonly number[]; readonly weights: AxisWeights };

  constructor(
    private readonly jumps: Jumps,
    readonly count: number,
    top: number,
    years: number,
  ) {
    this.positions = quadraticNodes(count, top);
    this.fine = quadraticNodes(FINE_NODES, 2 * top);
    this.law = this.lawOver(years);
  }

  position(node: number): number {
    return this.positions[node];
  }

  exponentials(rate: number): number[] {
    return this.positions.map((position) => Math.exp(rate * position));
  }

  weigh(means: readonly number[]): AxisWeights {
    if (this.known?.means.length !== means.length || this.known.means.some((mean, row) => mean !== means[row])) {
      const rows = means.flatMap((mean) => {
        const row = this.positions.map(() => 0);
        this.law.forEach((probability, node) => this.addCubic(mean + this.fine[node], probability, row));
        return row;
      });
      this.known = {
        means,
        weights: { width: this.count, first: new Float64Array(means.length), weights: Float64Array.from(rows) },
      };
    }
    return this.known.weights;
  }

  /** What the price is linear in. */
  private level(jump: number): number {
    return this.jumps.isNormal ? jump : Math.exp(jump);
  }

  /** Shares a probability between two nodes so that the price's mean is kept, also beyond the last. */
  private addLinear(nodes: number[], level: number, probability: number, out: number[]): void {
    const lower = clamp(firstWhere(nodes.length, (node) => nodes[node] > level) - 1, 0, nodes.length - 2);
    const share = (level - nodes[lower]) / (nodes[lower + 1] - nodes[lower]);
    out[lower] += probability * (1 - share);
    out[lower + 1] += probability * share;
  }

  /** The value per unit of price is taken as a cubic in 1 / price, which keeps the price's mean and a constant. */
  private addCubic(jump: number, probability: number, out: number[]): void {
    const { positions } = this;
    const { isNormal } = this.jumps;
    const above = firstWhere(positions.length, (node) => positions[node] > jump);
    if (above >= positions.length - 1) {
      return this.addLinear(
        positions.map((position) => this.level(position)),
        this.level(jump),
        probability,
        out,
      );
    }
    const first = Math.max(0, above - 2);
    const variable = (at: number): number => (isNormal ? at : Math.exp(-at));
    lagrangeWeights(positions.slice(first, first + 4).map(variable), 0, 4, variable(jump)).forEach((weight, k) => {
      out[first + k] += probability * weight * (isNormal ? 1 : Math.exp(jump - positions[first + k]));
    });
  }

  /** A compound Poisson law: that of a short interval, convolved with itself until the whole is covered. */
  private lawOver(years: number): number[] {
    const { rate, size, reversion, isNormal } = this.jumps;
    const { fine } = this;
    const levels = fine.map((jump) => this.level(jump));
    const single = fine.map(() => 0);
    for (let time = 0.5; time < ARRIVAL_TIMES; time++) {
      const mean = size * Math.exp((-reversion * years * time) / ARRIVAL_TIMES);
      // The probability that an exponential jump exceeds a node, and the level that it then has, times that.
      const tail = fine.map((jump) => Math.exp(-jump / mean));
      const tailLevel = tail.map(
        (probability, node) => probability * (isNormal ? fine[node] + mean : levels[node] / (1 - mean)),
      );
      tail.forEach((beyond, node) => {
        const probability = beyond - (tail[node + 1] ?? 0);
        const level = (tailLevel[node] - (tailLevel[node + 1] ?? 0)) / probability;
        if (probability > 1e-300) this.addLinear(levels, level, probability / ARRIVAL_TIMES, single);
      });
    }
    const convolved = (a: number[], b: number[]): number[] => {
      const out = fine.map(() => 0);
      a.forEach((p, i) =>
        b.forEach((q, j) => {
          if (Math.abs(p * q) > 1e-18)
            this.addLinear(levels, isNormal ? levels[i] + levels[j] : levels[i] * levels[j], p * q, out);
        }),
      );
      return out;
    };
    // In the short interval more than two jumps are too unlikely to count.
    const doublings = Math.max(0, Math.ceil(Math.log2(rate * years * 100)));
    const expected = (rate * years) / 2 ** doublings;
    const double = convolved(single, single);
    const twice = expected ** 2 / 2;
    let law = single.map(
      (once, node) => (node === 0 ? 1 - expected + twice : 0) + (expected - 2 * twice) * once + twice * double[node],
    );
    for (let doubling = 0; doubling < doublings; doubling++) law = convolved(law, law);
    return law;
  }
}
