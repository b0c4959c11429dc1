import { StateTable } from "../inventory/table";
import type { Discretisation } from "../model/discretisation";
import { RandomStream } from "../paths/random";
import type { Transition } from "../transition";
import { lowerRoot, type Matrix, solve } from "../triangular";
import type { Basis } from "./basis";

/** Points at each step, for each function. Evenly spread points fit as well as three times as many random ones. */
const EVEN_POINTS = 7;
const RANDOM_POINTS = 20;
/** A small basis gets as many as one of this size. */
const LEAST_SIZE = 12;
/** The first variables are spread evenly, this much wider than they are, and weighted back, so that the tails are seen. */
const EVEN_VARIABLES = 3;
const WIDENING = 1.35;
/** By number of coordinates after the first: x with x^(n + 1) = x + 1, whose powers are a Kronecker sequence's strides. */
const RATIOS = [1, 1.618033988749895, 1.324717957244746, 1.22074408460576];
/** Tukey's lambda distribution with these is close to the standard normal, and has its quantiles in closed form. */
const LAMBDA = 0.14;
const LAMBDA_SCALE = 4.91;
/** Draws of a Lévy factor, from which its quantiles are read. */
const LEVY_DRAWS = 4000;
/** A function with less of its square its own is left out: its coefficient would swamp single precision. */
const LEAST_NEW_SHARE = 1e-7;

/** One step's points. */
interface Design {
  readonly step: number;
  /** By point: the spot price's move, as a factor or a sum. */
  readonly moves: number[];
  /** By point: the rise in the spot price, or in its log, for one unit of vega. */
  readonly vegaShocks: number[];
  /** From values at the points to the coefficients of their weighted least-squares fit. */
  readonly fit: Transition[];
  /** From the next step's coefficients to their expectation at each point. */
  readonly expectation: Transition;
}

function pointCount({ size, state, model }: Basis, resolution: number): number {
  const isEven = state.dimension <= EVEN_VARIABLES;
  const each = isEven ? EVEN_POINTS * Math.max(1, resolution) : RANDOM_POINTS * resolution;
  return Math.ceil((model.levy ? 2 : 1) * each * Math.max(size, LEAST_SIZE * resolution));
}

function dense(weights: ArrayLike<number>, width: number): Transition {
  return { sourceRows: width, first: new Array<number>(weights.length / width).fill(0), weights, width, stride: 1 };
}

/**
 * Least squares as a discretisation, regressing later: a step's value is worked out at some points and fitted to that
 * step's own functions, whose expectation a step earlier is exact. So the fit carries no noise from the future.
 */
export class RegressionPoints implements Discretisation {
  readonly mostStates: number;
  /** The steps are asked for in turn. */
  private recent: Design[] = [];
  private levyLevels = { years: NaN, sorted: new Float64Array(0) };

  constructor(
    private readonly basis: Basis,
    private readonly seed: number,
    resolution: number,
  ) {
    this.mostStates = pointCount(basis, resolution);
  }

  /** The last of them takes coefficients to expectations. */
  transitions(step: number): Transition[] {
    const { basis } = this;
    const { fit } = this.design(step);
    if (step > 0) return [...fit, this.design(step - 1).expectation];
    return [
      ...fit,
      dense(
        basis.forecast(0, 0).evaluateAt(new Float64Array(basis.state.dimension), 0, new Float64Array(basis.size)),
        basis.size,
      ),
    ];
  }

  prices(step: number, forward: Float64Array): number[] {
    return this.design(step).moves.map((move) =>
      this.basis.model.isNormal ? forward[step] + move : forward[step] * move,
    );
  }

  withVolatilityShift(isShifted: (step: number) => boolean, units: number): Discretisation {
    const prices = (step: number, forward: Float64Array): number[] => {
      const { vegaShocks } = this.design(step);
      const shift = isShifted(step) ? units : 0;
      return this.prices(step, forward).map(
        (price, point) => price + shift * vegaShocks[point] * (this.basis.model.isNormal ? 1 : price),
      );
    };
    return { mostStates: this.mostStates, transitions: (step) => this.transitions(step), prices };
  }

  private design(step: number): Design {
    const design = this.recent.find((known) => known.step === step) ?? this.layOut(step);
    if (!this.recent.includes(design)) this.recent = [design, ...this.recent.slice(0, 1)];
    return design;
  }

  private layOut(step: number): Design {
    const { basis, mostStates: count } = this;
    const { size, state, model, deliveries } = basis;
    const { dimension } = state;
    const now = deliveries.time[step];
    const [own, next] = [step, Math.min(step + 1, deliveries.steps - 1)].map((other) => basis.forecast(other, now));
    const covariance = state.covariance(
      [...own.variables, ...next.variables, state.forwardMove(step, step), state.vegaMove(step)],
      now,
    );
    const root = lowerRoot(covariance);
    const spotVariance = model.isNormal ? 0 : covariance[2 * dimension][2 * dimension];
    const correction = spotVariance / 2 + (basis.levy?.compensator(now) ?? 0);
    const draw = this.sampler(step, root);
    const [z, row] = [new Float64Array(root.length), new Float64Array(size)];
    const valueOf = (variable: number): number => {
      let value = 0;
      for (let k = 0, weights = root[variable]; k <= variable; k++) value += weights[k] * z[k];
      return value;
    };
    const variables = new Float64Array(dimension);
    const variablesFrom = (first: number): Float64Array => {
      for (let k = 0; k < dimension; k++) variables[k] = valueOf(first + k);
      return variables;
    };
    const functions = new StateTable();
    functions.reset(count, size);
    const [weighted, expected] = [new Float64Array(size * count), new Float64Array(count * size)];
    const [moves, vegaShocks]: number[][] = [[], []];
    for (let point = 0; point < count; point++) {
      const { weight, level } = draw(point, z);
      const move = valueOf(2 * dimension) + level - correction;
      moves.push(model.isNormal ? move : Math.exp(move));
      vegaShocks.push(valueOf(2 * dimension + 1) - (model.isNormal ? 0 : covariance[2 * dimension][2 * dimension + 1]));
      expected.set(next.evaluateAt(variablesFrom(dimension), level, row), point * size);
      functions.cells.set(own.evaluateAt(variablesFrom(0), level, row), functions.start + point * functions.pitch);
      // The value is fitted per unit of the price, under the measure that the price weights.
      const perSquare = weight / row[0] ** 2 / (model.isNormal ? 1 : Math.exp(level));
      for (let place = 0; place < size; place++) weighted[place * count + point] = perSquare * row[place];
    }
    const moments = dense(weighted, count);
    functions.average([[moments]]);
    const gram = lowerRoot(
      Array.from(row, (_, k) => Array.from(functions.row(k))),
      LEAST_NEW_SHARE,
    );
    functions.release();
    const unit = (k: number): number[] => gram.map((_, l) => Number(l === k));
    const inverse = gram.flatMap((_, k) => solve(gram, unit(k)));
    return { step, moves, vegaShocks, fit: [moments, dense(inverse, size)], expectation: dense(expected, size) };
  }

  /**
   * Writes a point's independent normals. The first lie on a Kronecker lattice under a random shift (Cranley and
   * Patterson), so that the steps' errors do not add up. A variable without a pivot in `root` stays at 0.
   */
  private sampler(step: number, root: Matrix): (point: number, z: Float64Array) => { weight: number; level: number } {
    const { basis, mostStates: count } = this;
    const { theta } = basis.at(step);
    const random = new RandomStream(this.seed, -1 - step);
    const even = Math.min(EVEN_VARIABLES, theta.length);
    const coordinates = even + (basis.model.levy ? 1 : 0);
    const strides = Array.from({ length: coordinates }, (_, k) =>
      k === 0 ? 1 / count : RATIOS[coordinates - 1] ** -k,
    );
    const shifts = strides.map(() => random.uniform());
    const levels = this.levyLevelsAt(step);
    return (point, z) => {
      const shareOf = (k: number): number => 1e-9 + (1 - 2e-9) * ((shifts[k] + point * strides[k]) % 1);
      let weight = 1;
      for (let k = 0; k < z.length; k++) {
        if (root[k][k] === 0) continue;
        z[k] = k < even ? 0 : random.normal();
        if (k < even) {
          const share = shareOf(k);
          const [below, above] = [share ** LAMBDA, (1 - share) ** LAMBDA];
          z[k] = WIDENING * LAMBDA_SCALE * (below - above);
          weight *= Math.exp((-z[k] * z[k]) / 2) * (below / share + above / (1 - share));
        }
        z[k] += theta[k] ?? 0;
      }
      if (levels.length === 0) return { weight, level: 0 };
      // Spikes are rare, so the points take the quantiles 1 − u³, with the weights u².
      const share = shareOf(even);
      return { weight: weight * share ** 2, level: levels[Math.floor((1 - share ** 3) * (levels.length - 1))] };
    };
  }

  private levyLevelsAt(step: number): Float64Array {
    const { levy } = this.basis;
    const years = levy?.yearsFelt(this.basis.deliveries.time[step]) ?? NaN;
    if (levy && years !== this.levyLevels.years) {
      const random = new RandomStream(this.seed, -0.5);
      this.levyLevels = {
        years,
        sorted: new Float64Array(LEVY_DRAWS).map(() => levy.after(0, years, random)).sort(),
      };
    }
    return this.levyLevels.sorted;
  }
}
