import { clamp, firstWhere } from "../numbers";

/** Weights on `count` consecutive nodes from `first`. */
export interface Weights {
  first: number;
  count: number;
  readonly weights: Float64Array;
}

/** One step's nodes along one source of risk. */
export interface Axis {
  readonly count: number;
  position(node: number): number;
  /** Repeats the first sums once for each node, with slope × its position added. */
  addPositions(slope: number, count: number, sums: Float64Array): void;
  /** The same, but multiplied by the exponential of that. */
  growByPositions(slope: number, count: number, products: Float64Array): void;
  /** Writes the weights that give the expectation from one of the means. A number passed alone would be boxed. */
  weigh(means: Float64Array, index: number, out: Weights): void;
}

function repeatWith(term: number, node: number, count: number, sums: Float64Array): void {
  for (let k = 0; k < count; k++) sums[node * count + k] = sums[k] + term;
}

function repeatTimes(factor: number, node: number, count: number, products: Float64Array): void {
  for (let k = 0; k < count; k++) products[node * count + k] = products[k] * factor;
}

/** For a step at which nothing is uncertain yet. */
export const CERTAIN: Axis = {
  count: 1,
  position: () => 0,
  addPositions: () => undefined,
  growByPositions: () => undefined,
  weigh(_means, _index, out) {
    out.first = 0;
    out.count = out.weights[0] = 1;
  },
};

/** Standard deviations covered by the nodes, and by the Gaussian weights that lead to them. */
const RANGE = 4;
const REACH = 4.5;
/**
 * Spacings, in standard deviations of the shock. Up to the first, sampled Gaussian weights keep their variance to 1 part
 * in 10,000. From there to the second, five weights match the Gaussian's first four moments and are not negative.
 */
const WIDEST_SAMPLED = 1.2;
const WIDEST_SPACING = 1.5;

/** Standard deviations: of the state as seen today, and of the shock since the step before. */
export interface Spread {
  readonly deviation: number;
  readonly shock: number;
}

/** Room to work in. */
const FOLDED = [NaN];

/** Evenly spaced nodes, for a factor in which the value has kinks. */
export class EvenAxis implements Axis {
  readonly count: number;
  private readonly spacing: number;
  /** The mean state's place among the nodes. */
  private readonly middle: number;
  /** In spacings: the shock, and how far above a mean its weights reach. */
  private readonly shock: number;
  private readonly reachUp: number;
  private readonly shrink: number;
  /** How much more the price rises over one spacing than over the one below. */
  private readonly growth: number;

  /**
   * The nodes are shifted by a share `offset` of their spacing. Lognormal prices grow with the state at the rate `tilt`,
   * so the nodes reach further up than down.
   */
  constructor({ deviation, shock }: Spread, perDeviation: number, offset: number, tilt: number) {
    this.spacing = Math.min(WIDEST_SPACING * shock, deviation / perDeviation);
    this.middle = Math.floor((RANGE * deviation) / this.spacing) + offset;
    this.count = Math.ceil(this.middle + ((RANGE + tilt * deviation) * deviation) / this.spacing) + 1;
    this.shock = shock / this.spacing;
    this.reachUp = (REACH + tilt * shock) * this.shock;
    this.growth = Math.exp(tilt * this.spacing);
    this.shrink = Math.exp(-1 / this.shock ** 2);
  }

  position(node: number): number {
    return (node - this.middle) * this.spacing;
  }

  addPositions(slope: number, count: number, sums: Float64Array): void {
    for (let node = this.count - 1; node >= 0; node--) repeatWith(slope * this.position(node), node, count, sums);
  }

  growByPositions(slope: number, count: number, products: Float64Array): void {
    const ratio = Math.exp(-slope * this.spacing);
    let factor = Math.exp(slope * this.position(this.count - 1));
    for (let node = this.count - 1; node >= 0; node--, factor *= ratio) repeatTimes(factor, node, count, products);
  }

  weigh(means: Float64Array, index: number, out: Weights): void {
    const place = this.middle + means[index] / this.spacing;
    if (this.shock * WIDEST_SAMPLED >= 1) this.sample(place, out);
    else this.matchMoments(place, out);
    if (out.first < 0 || out.first + out.count > this.count) this.extrapolate(out);
  }

  private sample(place: number, out: Weights): void {
    const { shock, shrink } = this;
    const { weights } = out;
    const first = Math.ceil(place - REACH * shock);
    const count = Math.floor(place + this.reachUp) - first + 1;
    // Successive Gaussian weights differ by a ratio that itself changes by a constant factor.
    let ratio = Math.exp((place - first - 0.5) / (shock * shock));
    let total = 0;
    for (let k = 0, weight = 1; k < count; k++, weight *= ratio, ratio *= shrink) total += weights[k] = weight;
    for (let k = 0, scale = 1 / total; k < count; k++) weights[k] *= scale;
    out.first = first;
    out.count = count;
  }

  /** The expectation of the quartic through the five nearest nodes. */
  private matchMoments(place: number, out: Weights): void {
    const { weights } = out;
    const nearest = Math.floor(place + 0.5);
    const mean = place - nearest;
    const variance = this.shock * this.shock;
    const second = mean * mean + variance;
    const third = mean * (second + 2 * variance);
    const fourth = mean * third + 3 * variance * second;
    weights[0] = (fourth - second - 2 * (third - mean)) * (1 / 24);
    weights[1] = (4 * second - fourth - (4 * mean - third)) * (1 / 6);
    weights[2] = (fourth - 5 * second + 4) / 4;
    weights[3] = (4 * second - fourth + (4 * mean - third)) * (1 / 6);
    weights[4] = (fourth - second + 2 * (third - mean)) * (1 / 24);
    out.first = nearest - 2;
    out.count = 5;
  }

  /** Beyond its last two nodes the value is linear in the price. A wall there would be a free mean reversion. */
  private extrapolate(out: Weights): void {
    const { weights } = out;
    const first = clamp(out.first, 0, this.count - 2);
    const last = clamp(out.first + out.count - 1, 1, this.count - 1) - first;
    for (let k = 0; k <= last; k++) FOLDED[k] = 0;
    for (let k = 0; k < out.count; k++) {
      const node = out.first + k - first;
      const lower = clamp(node, 0, last - 1);
      let share = node > lower ? 1 : 0;
      for (let beyond = lower + 1, rise = 1; beyond < node; beyond++) share += rise *= this.growth;
      for (let beyond = lower, fall = 1; beyond > node; beyond--) share -= fall /= this.growth;
      FOLDED[lower] += weights[k] * (1 - share);
      FOLDED[lower + 1] += weights[k] * share;
    }
    for (let k = 0; k <= last; k++) weights[k] = FOLDED[k];
    out.first = first;
    out.count = last + 1;
  }
}

/** The means of the first orthonormal Hermite polynomials at z + a Gaussian shock whose variance is 1 − `left`. */
function hermite(count: number, z: number, left = 1): number[] {
  const values = [1, z];
  for (let k = 1; k < count; k++) values.push((z * values[k] - Math.sqrt(k) * left * values[k - 1]) / Math.sqrt(k + 1));
  return values;
}

/** Gauss–Hermite nodes, each with the coefficients of the polynomial that is 1 there and 0 at the others. */
const RULES = new Map<number, { z: number; coefficients: number[] }[]>();

function gaussHermite(count: number): { z: number; coefficients: number[] }[] {
  const known = RULES.get(count);
  if (known) return known;
  // The roots of one polynomial lie between those of the one before.
  const edge = 2 * Math.sqrt(count) + 1;
  const fences = [-edge, ...(count > 1 ? gaussHermite(count - 1).map(({ z }) => z) : []), edge];
  const rule = fences.slice(1).map((upper, k) => {
    const at = (share: number): number => fences[k] + (share / 2 ** 30) * (upper - fences[k]);
    const sign = (z: number): boolean => hermite(count, z)[count] > 0;
    const z = at(firstWhere(2 ** 30, (share) => sign(at(share)) === sign(upper)));
    const values = hermite(count, z).slice(0, count);
    const norm = values.reduce((sum, value) => sum + value * value, 0);
    return { z, coefficients: values.map((value) => value / norm) };
  });
  RULES.set(count, rule);
  return rule;
}

/**
 * A few Gauss–Hermite nodes, for a factor in which the value is smooth. The weights give the exact expectation of the
 * polynomial through them, however small the shock is beside their spacing. Some are negative.
 */
export class PolynomialAxis implements Axis {
  private readonly rule: ReturnType<typeof gaussHermite>;
  /** The weights last given. Many rows in a row have the same mean. */
  private readonly weights: number[];
  private mean = NaN;

  constructor(
    private readonly spread: Spread,
    readonly count: number,
  ) {
    this.rule = gaussHermite(count);
    this.weights = this.rule.map(() => NaN);
  }

  position(node: number): number {
    return this.spread.deviation * this.rule[node].z;
  }

  addPositions(slope: number, count: number, sums: Float64Array): void {
    for (let node = this.count - 1; node >= 0; node--) repeatWith(slope * this.position(node), node, count, sums);
  }

  growByPositions(slope: number, count: number, products: Float64Array): void {
    for (let node = this.count - 1; node >= 0; node--)
      repeatTimes(Math.exp(slope * this.position(node)), node, count, products);
  }

  weigh(means: Float64Array, index: number, out: Weights): void {
    const { count, rule, weights } = this;
    const mean = means[index];
    if (mean !== this.mean) {
      const { deviation, shock } = this.spread;
      const expected = hermite(count, mean / deviation, 1 - (shock / deviation) ** 2);
      for (let node = 0; node < count; node++) {
        const { coefficients } = rule[node];
        weights[node] = 0;
        for (let k = 0; k < count; k++) weights[node] += coefficients[k] * expected[k];
      }
      this.mean = mean;
    }
    for (let node = 0; node < count; node++) out.weights[node] = weights[node];
    out.first = 0;
    out.count = count;
  }
}
