/** The highest power of the first variable. The others matter more smoothly, and each of their powers counts for more. */
const DEGREE = 5;

/**
 * Hermite polynomials of independent standard normal variables. Their expectations are polynomials of the same family
 * in the variables' expected values, so a fitted value can be taken a step back exactly.
 */
export class Basis {
  readonly size: number;
  /**
   * The polynomials' derivatives, three numbers each: a variable, its power, and the polynomial with one power less of it.
   * `firstDerivative` tells by polynomial where its own start.
   */
  private readonly derivatives: Int32Array;
  private readonly firstDerivative: Int32Array;

  constructor(readonly dimension: number) {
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
   * Writes each polynomial's mean, given the variables' means `z` and, row after row, the covariance of those means as
   * seen today (Wick's recursion). With the variables' own covariance, these are the polynomials at z.
   */
  evaluate(z: Float64Array, covariance: Float64Array, out: Float64Array): Float64Array {
    const { derivatives, firstDerivative, dimension, size } = this;
    out[0] = 1;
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
    return out;
  }

  /** Writes the change that a surprise in the variables makes to each polynomial, to first order, given their means. */
  firstOrder(means: Float64Array, surprise: Float64Array, out: Float64Array): void {
    const { derivatives, firstDerivative, size } = this;
    for (let place = 0, term = 0; place < size; place++) {
      let change = 0;
      for (const end = firstDerivative[place + 1]; term < end; term += 3) {
        change += derivatives[term + 1] * means[derivatives[term + 2]] * surprise[derivatives[term]];
      }
      out[place] = change;
    }
  }
}
