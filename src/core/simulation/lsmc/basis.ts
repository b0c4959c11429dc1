import type { Matrix } from "../../triangular";

/** The highest power of the first variable. The others matter more smoothly, and each of their powers counts for more. */
const DEGREE = 5;

/**
 * Hermite polynomials of independent standard normal variables. Their expectations are polynomials of the same family
 * in the variables' expected values, so a fitted value can be taken a step back exactly.
 */
export class Basis {
  readonly size: number;
  /** By polynomial: its powers, and for each variable the polynomial with one power less of it, or −1. */
  private readonly powers: number[][];
  private readonly lower: number[][];

  constructor(dimension: number) {
    const cost = dimension <= 3 ? 1.5 : 2.5;
    let powers = Array.from({ length: DEGREE + 1 }, (_, power) => [power]);
    for (let variable = 1; variable < dimension; variable++) {
      const room = ([first, ...others]: number[]): number =>
        (DEGREE - first) / cost - others.reduce((a, b) => a + b, 0);
      powers = powers.flatMap((some) =>
        Array.from({ length: Math.floor(room(some)) + 1 }, (_, power) => [...some, power]),
      );
    }
    const places = new Map(powers.map((some, place) => [some.join(), place]));
    this.size = powers.length;
    this.powers = powers;
    this.lower = powers.map((some) =>
      some.map((_, j) => places.get(some.map((power, k) => power - +(k === j)).join()) ?? -1),
    );
  }

  /**
   * Writes each polynomial's mean, given the variables' means `z` and the covariance of those means as seen today
   * (Wick's recursion). With the variables' own covariance, these are the polynomials at z.
   */
  evaluate(z: ArrayLike<number>, covariance: Matrix, out: Float64Array): Float64Array {
    const { powers, lower } = this;
    out[0] = 1;
    for (let place = 1; place < this.size; place++) {
      let variable = 0;
      while (lower[place][variable] < 0) variable++;
      const parent = lower[place][variable];
      let value = z[variable] * out[parent];
      for (let j = 0; j < covariance.length; j++) {
        if (lower[parent][j] >= 0) value -= covariance[variable][j] * powers[parent][j] * out[lower[parent][j]];
      }
      out[place] = value;
    }
    return out;
  }

  /** The change that a surprise in the variables makes to a fitted value, to first order, given the polynomials' means. */
  firstOrder(coefficients: Float64Array, means: Float64Array, surprise: ArrayLike<number>): number {
    const { powers, lower } = this;
    let change = 0;
    for (let place = 1; place < this.size; place++) {
      for (let j = 0; j < surprise.length; j++) {
        if (lower[place][j] >= 0)
          change += coefficients[place] * powers[place][j] * means[lower[place][j]] * surprise[j];
      }
    }
    return change;
  }
}
