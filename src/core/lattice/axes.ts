import { firstWhere } from "../numbers";

/** One step's nodes along one source of risk. */
export interface Axis {
  readonly count: number;
  position(node: number): number;
  /**
   * Writes the weights by which consecutive nodes give the expectation from a mean, and returns the first of those
   * nodes and their number.
   */
  weigh(mean: number, weights: Float64Array): [first: number, count: number];
}

/** For a step at which nothing is uncertain yet. */
export const CERTAIN: Axis = {
  count: 1,
  position: () => 0,
  weigh(_, weights) {
    weights[0] = 1;
    return [0, 1];
  },
};

/** Standard deviations covered by the nodes, and by the weights that lead to them. */
const RANGE = 5;
const REACH = 4.5;
/** Sampled Gaussian weights keep their variance to 1 part in 10,000 up to this spacing, in standard deviations. */
const WIDEST_SPACING = 1.2;

/** Standard deviations: of the state as seen today, and of the shock since the step before. */
export interface Spread {
  readonly deviation: number;
  readonly shock: number;
}

/**
 * Even nodes joined by exact Gaussian weights, shifted by a share `offset` of their spacing. Lognormal prices grow
 * with the state at the rate `tilt`, so the nodes reach further up than down.
 */
export function evenAxis({ deviation, shock }: Spread, perDeviation: number, offset: number, tilt: number): Axis {
  const spacing = Math.min(WIDEST_SPACING * shock, deviation / perDeviation);
  const below = Math.ceil((RANGE * deviation) / spacing) + offset;
  const count = Math.ceil(below + ((RANGE + tilt * deviation) * deviation) / spacing) + 1;
  const position = (node: number): number => (node - below) * spacing;
  const gap = spacing / shock;
  const shrink = Math.exp(-gap * gap);
  return {
    count,
    position,
    weigh(mean, weights) {
      const first = Math.min(count - 1, Math.max(0, Math.ceil(below + (mean - REACH * shock) / spacing)));
      const last = Math.min(count - 1, Math.floor(below + (mean + (REACH + tilt * shock) * shock) / spacing));
      const used = Math.max(1, last - first + 1);
      // Successive Gaussian weights differ by a ratio that itself changes by a constant factor.
      let ratio = Math.exp(-gap * ((position(first) - mean) / shock + gap / 2));
      let total = 0;
      for (let k = 0, weight = 1; k < used; k++, weight *= ratio, ratio *= shrink) total += weights[k] = weight;
      for (let k = 0; k < used; k++) weights[k] /= total;
      return [first, used];
    },
  };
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
export function polynomialAxis({ deviation, shock }: Spread, count: number): Axis {
  const rule = gaussHermite(count);
  return {
    count,
    position: (node) => deviation * rule[node].z,
    weigh(mean, weights) {
      const expected = hermite(count, mean / deviation, 1 - (shock / deviation) ** 2);
      rule.forEach(({ coefficients }, node) => {
        weights[node] = coefficients.reduce((sum, coefficient, k) => sum + coefficient * expected[k], 0);
      });
      return [0, count];
    },
  };
}
