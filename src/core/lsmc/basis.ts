import type { PriceModel } from "../model/factors";
import { levyLawOf } from "../model/levyKinds";
import type { LevyLaw } from "../model/levyLaw";
import type { Deliveries } from "../model/process";
import { RegressionState, type Variable } from "../model/regressionState";
import { divide, divideCovariance, lowerRoot, type Matrix } from "../triangular";
import { HermitePolynomials } from "./hermite";

/** A step's variables. Divided by `root` they are independent standard normals z, and the log spot moves by θ · z. */
export interface StepVariables {
  readonly variables: readonly Variable[];
  readonly root: Matrix;
  readonly theta: readonly number[];
}

/**
 * The functions on which a step's value is regressed: N × He(z − θ), where N = exp(θ · z − θ²/2) is the spot price's
 * own move, then N × the linear ones × each function of a Lévy factor, then 1. Gas is worth a multiple of the price and
 * money is not, and polynomials alone would miss the exponential by more than the spreads that a store trades on.
 */
export class Basis {
  readonly state: RegressionState;
  readonly polynomials: HermitePolynomials;
  readonly levy: LevyLaw | undefined;
  readonly size: number;
  private readonly steps: StepVariables[] = [];

  constructor(
    readonly deliveries: Deliveries,
    readonly model: PriceModel,
  ) {
    this.state = new RegressionState(deliveries, model);
    this.polynomials = new HermitePolynomials(this.state.dimension);
    this.levy = levyLawOf(model);
    const levyFunctions = this.levy?.expectedFunctions(0).length ?? 0;
    this.size = this.polynomials.size + levyFunctions * this.polynomials.linear.length + 1;
  }

  at(step: number): StepVariables {
    if (this.steps[step]) return this.steps[step];
    const { state } = this;
    const variables = state.variablesAt(step);
    const root = lowerRoot(state.covariance([...variables, state.forwardMove(step, step)], this.deliveries.time[step]));
    const theta = variables.map((_, k) => (this.model.isNormal ? 0 : root[variables.length][k]));
    return (this.steps[step] = { variables, root: root.slice(0, -1), theta });
  }

  /** A step's functions as they are expected at an earlier time. At the step's own time these are the functions. */
  forecast(step: number, now: number): Forecast {
    return new Forecast(this, this.at(step), now, this.deliveries.time[step] - now);
  }
}

export class Forecast {
  /** What the step's variables are expected to be. */
  readonly variables: readonly Variable[];
  /** Of the last call: the expected z. */
  readonly means: Float64Array;
  private readonly shifted: Float64Array;
  /** The places of a path's state that count, and for each its weights in those means. */
  private readonly places: number[];
  private readonly weights: Float64Array;
  /** Of those means as seen today, row after row, and its product with θ. */
  private readonly covariance: Float64Array;
  private readonly shift: number[];
  private readonly levyFunctions: ((level: number) => number)[];

  constructor(
    private readonly basis: Basis,
    private readonly step: StepVariables,
    now: number,
    years: number,
  ) {
    const { state, levy } = basis;
    this.variables = step.variables.map((variable) => state.expected(variable, years));
    const covariance = divideCovariance(step.root, state.covariance(this.variables, now));
    this.covariance = Float64Array.from(covariance.flat());
    this.shift = covariance.map((row) => row.reduce((total, entry, k) => total + entry * step.theta[k], 0));
    this.places = [...new Set(this.variables.flat().map(({ place }) => place))];
    const weightsOf = (place: number): number[] =>
      this.variables.map((parts) => parts.find((part) => part.place === place)?.weight ?? 0);
    this.weights = Float64Array.from(this.places.flatMap((place) => divide(step.root, weightsOf(place))));
    this.levyFunctions = levy?.expectedFunctions(years) ?? [];
    [this.means, this.shifted] = [1, 2].map(() => new Float64Array(state.dimension));
  }

  /** From a path's state. */
  evaluate(state: Float64Array, out: Float64Array): Float64Array {
    const { means, places, weights } = this;
    for (let k = 0; k < means.length; k++) {
      let mean = 0;
      for (let p = 0; p < places.length; p++) mean += weights[p * means.length + k] * state[places[p]];
      means[k] = mean;
    }
    return this.evaluateAtMeans(state[state.length - 1], out);
  }

  /** From the variables' values, which it overwrites, and the Lévy factor's level. */
  evaluateAt(values: Float64Array, level: number, out: Float64Array): Float64Array {
    this.means.set(divide(this.step.root, values));
    return this.evaluateAtMeans(level, out);
  }

  private evaluateAtMeans(level: number, out: Float64Array): Float64Array {
    const { means, shifted, shift, levyFunctions } = this;
    const { polynomials, size } = this.basis;
    const { theta } = this.step;
    let exponent = 0;
    for (let k = 0; k < means.length; k++) {
      exponent += theta[k] * (means[k] - shift[k] / 2);
      shifted[k] = means[k] - shift[k];
    }
    polynomials.evaluate(shifted, this.covariance, Math.exp(exponent), out);
    for (let k = 0, place = polynomials.size; k < levyFunctions.length; k++) {
      const value = levyFunctions[k](level);
      for (const linear of polynomials.linear) out[place++] = value * out[linear];
    }
    out[size - 1] = 1;
    return out;
  }
}
