import { sum } from "../numbers";

const DEGREE = 5;

/** What a power of a variable counts for. The later ones matter more smoothly. */
function costOf(variable: number, dimension: number): number {
  if (variable === 0) return 1;
  return dimension > 4 ? 2.5 : variable === 1 ? 1.25 : dimension > 3 ? 2.5 : 2;
}

/**
 * Hermite polynomials of independent standard normal variables. Their expectations are polynomials of the same family
 * in the variables' expected values, so a fitted value can be taken a step back exactly.
 */
export class HermitePolynomials {
  readonly size: number;
  /** The constant, and each variable itself. */
  readonly linear: number[];
  /**
   * The polynomials' derivatives, three numbers each: a variable, its power, and the polynomial with one power less of it.
   * `firstDerivative` tells by polynomial where its own start.
   */
  private readonly derivatives: Int32Array;
  private readonly firstDerivative: Int32Array;

  constructor(private readonly dimension: number) {
    let powers: number[][] = [[]];
    for (let variable = 0; variable < dimension; variable++) {
      const room = (some: number[]): number =>
        some.reduce((left, power, k) => left - power * costOf(k, dimension), DEGREE) / costOf(variable, dimension);
      powers = powers.flatMap((some) =>
        Array.from({ length: Math.floor(room(some)) + 1 }, (_, power) => [...some, power]),
      );
    }
    const places = new Map(powers.map((some, place) => [some.join(), place]));
    this.size = powers.length;
    this.linear = [...powers.keys()].filter((place) => sum(powers[place]) <= 1);
    const derivatives: number[] = [];
    this.firstDerivative = new Int32Array(this.size + 1);
    powers.forEach((some, place) => {
      some.forEach((power, variable) => {
        const lower = places.get(some.map((other, k) => other - +(k === variable)).join());
        if (lower !== undefined) derivatives.push(variable, power, lower);
      });
      this.firstDerivative[place + 1] = derivatives.length;
    });
    this.derivatives = Int32Array.from(derivatives);
  }

  /**
   * Writes `scale` × each polynomial's mean, given the variables' means `z` and, row after row, the covariance of those
   * means as seen today (Wick's recursion). With the variables' own covariance, these are the polynomials at z.
   */
  evaluate(z: Float64Array, covariance: Float64Array, scale: number, out: Float64Array): void {
    const { derivatives, firstDerivative, dimension, size } = this;
    out[0] = scale;
    for (let place = 1; place < size; place++) {
      const first = firstDerivative[place];
      const variable = derivatives[first];
      const parent = derivatives[first + 2];
      let value = z[variable] * out[parent];
      for (let term = firstDerivative[parent], end = firstDerivative[parent + 1]; term < end; term += 3) {
        value -=
          covariance[variable * dimension + derivatives[term]] * derivatives[term + 1] * out[derivatives[term + 2]];
      }
      out[place] = value;
    }
  }

  /** Adds the change that shocks to the variables make to each polynomial, to first order, given their means. */
  addFirstOrder(means: Float64Array, shocks: Float64Array, out: Float64Array): void {
    const { derivatives, firstDerivative, size } = this;
    for (let place = 0, term = 0; place < size; place++) {
      for (const end = firstDerivative[place + 1]; term < end; term += 3) {
        out[place] += derivatives[term + 1] * means[derivatives[term + 2]] * shocks[derivatives[term]];
      }
    }
  }
}
