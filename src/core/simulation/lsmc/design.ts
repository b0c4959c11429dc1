import { divide, divideTransposed, lowerRoot, type Matrix } from "../../triangular";
import { normalDraws, uniformDraws } from "../../paths/random";
import type { Basis } from "./basis";
import { Table } from "./table";

/** Points at each step, for each polynomial. Evenly spread points fit as well as three times as many random ones. */
const EVEN_POINTS = 7;
const RANDOM_POINTS = 20;
/** A small basis gets as many as one of this size. */
const LEAST_SIZE = 12;
/** The points are spread this much wider than the variables, and weighted back, so that the tails are seen too. */
const SPREAD = 1.35;
/** By number of variables: the strides of a Kronecker sequence in all but the first, from the golden and plastic ratios. */
const STRIDES = [[], [0.6180339887498949], [0.7548776662466927, 0.5698402909980532]];
/** Tukey's lambda distribution with these is close to the standard normal, and has its quantiles in closed form. */
const LAMBDA = 0.14;
const LAMBDA_SCALE = 4.91;

/** The points at which a step's value is worked out, and the weighted least squares that fits polynomials to them. */
export class Design {
  readonly size: number;
  /** A row a point: independent standard normal variables, as many as a step's view has. */
  readonly points: Table;
  /** A row a polynomial: the weights on the points' values that give its coefficient. */
  readonly shares: Table;
  private readonly weights: Float64Array;
  private readonly polynomials: Table;
  private readonly weighted: Table;
  private readonly gram: Table;

  constructor(
    private readonly basis: Basis,
    private readonly seed: number,
    resolution: number,
  ) {
    const each = basis.dimension <= STRIDES.length ? EVEN_POINTS * Math.max(1, resolution) : RANDOM_POINTS * resolution;
    this.size = 2 * Math.ceil((each * Math.max(basis.size, LEAST_SIZE * resolution)) / 2);
    this.points = new Table(this.size, 2 * basis.dimension);
    this.weights = new Float64Array(this.size);
    this.polynomials = new Table(this.size, basis.size);
    this.weighted = new Table(basis.size, this.size);
    this.gram = new Table(basis.size);
    this.shares = new Table(basis.size);
  }

  /** Lays out new points for a step. A variable without a pivot in the root of its view's covariance stays at 0. */
  draw(step: number, viewRoot: Matrix): void {
    const { basis, points, weights, polynomials, weighted, gram } = this;
    const { dimension } = basis;
    const varies = viewRoot.map((row, k) => row[k] > 0);
    weights.fill(1);
    points.cells.fill(0);
    if (dimension <= STRIDES.length && !varies.includes(true, dimension)) this.spreadEvenly(step, varies);
    else this.scatter(step, varies);
    const own = ownCovariance(viewRoot, dimension);
    for (let point = 0; point < this.size; point++) {
      const row = basis.evaluate(points.rows[point], own, polynomials.rows[point]);
      for (let place = 0; place < basis.size; place++) weighted.rows[place][point] = weights[point] * row[place];
    }
    gram.setProduct(weighted, polynomials);
    const root = lowerRoot(gram.rows.map((row, k) => Array.from(row.subarray(0, k + 1))));
    gram.rows.forEach((row, k) => {
      row.fill(0)[k] = 1;
      divideTransposed(root, divide(root, row));
    });
    this.shares.setProduct(gram, weighted);
  }

  /** A Kronecker lattice under a random shift (Cranley and Patterson), so that the steps' errors do not add up. */
  private spreadEvenly(step: number, varies: boolean[]): void {
    const { size, points, weights } = this;
    const uniform = uniformDraws(this.seed, -1 - step);
    [1 / size, ...STRIDES[this.basis.dimension - 1]].forEach((stride, k) => {
      const shift = uniform();
      for (let point = 0; point < size && varies[k]; point++) {
        const share = 1e-9 + (1 - 2e-9) * ((shift + point * stride) % 1);
        const [below, above] = [share ** LAMBDA, (1 - share) ** LAMBDA];
        const z = (points.rows[point][k] = SPREAD * LAMBDA_SCALE * (below - above));
        weights[point] *= Math.exp((-z * z) / 2) * (below / share + above / (1 - share));
      }
    });
  }

  /** Antithetic pairs of random points. Only the variables of the fit are spread wider. */
  private scatter(step: number, varies: boolean[]): void {
    const { points, weights } = this;
    const draw = normalDraws(this.seed, -1 - step);
    for (let point = 0; point < this.size; point += 2) {
      let squares = 0;
      for (let k = 0; k < varies.length; k++) {
        const z = varies[k] ? draw() * (k < this.basis.dimension ? SPREAD : 1) : 0;
        if (k < this.basis.dimension) squares += z * z;
        points.rows[point][k] = z;
        points.rows[point + 1][k] = -z;
      }
      weights[point] = weights[point + 1] = Math.exp((squares * (SPREAD ** -2 - 1)) / 2);
    }
  }
}

/** Of the variables once divided by their root, row after row: 1 on the diagonal, or 0 where one adds nothing. */
export function ownCovariance(root: Matrix, dimension: number): Float64Array {
  const own = new Float64Array(dimension * dimension);
  for (let k = 0; k < dimension; k++) own[k * dimension + k] = +(root[k][k] > 0);
  return own;
}
