import type { Problem } from "../contract/problem";
import { type PriceModel, stateCovariance, stateVariance } from "../market/factors";
import { clamp, largestSize } from "../numbers";
import { divide, divideCovariance, lowerRoot, type Matrix, multiply } from "../triangular";
import type { Work } from "../work";
import { type Axis, CERTAIN, evenAxis, polynomialAxis } from "./axes";

const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;

/** Weights on `count` rows, `stride` apart from `first`. */
export interface Transition {
  first: number;
  stride: number;
  count: number;
  readonly weights: Float64Array;
}

/** A step's axes. The factors' states are `mixing` × the positions, chosen so that the axes' shocks are independent. */
interface Layer {
  readonly axes: readonly Axis[];
  readonly mixing: Matrix;
  readonly decay: readonly number[];
}

/** The expectation along one axis: each of `size` rows is a weighted sum of the rows before. */
export interface Pass {
  readonly size: number;
  /** The result is overwritten by the next call. */
  transition(row: number): Transition;
}

/**
 * The factors' states by step. The first factor gets a fine axis, whose nodes are shifted differently at each step, so
 * that the error of a kink between two nodes averages out. Each further factor gets a few nodes.
 */
export class FactorGrid {
  readonly mostStates: number;
  private readonly layers: Layer[] = [];
  private readonly today: Layer;
  private readonly transition: Transition;

  /** `resolution` scales the number of nodes on each axis. */
  constructor(
    private readonly problem: Problem,
    private readonly model: PriceModel,
    resolution: number,
  ) {
    const { steps, time } = problem;
    const { factors, isNormal } = model;
    const sizes = factors.map(({ volatility }) => largestSize(volatility));
    const tilt = isNormal ? 0 : sizes.reduce((sum, size, k) => sum + size * Math.max(0, model.correlation[0][k]), 0);
    // A short contract has few steps to average over, and can afford more states.
    const perDeviation = resolution * Math.max(4, 60 / Math.sqrt(steps));
    // The more a factor outweighs the first, the less that one smooths the value in it.
    const weight = (k: number): number =>
      sizes[k] * Math.sqrt(stateVariance(factors[k].meanReversion, time[steps - 1]));
    const nodesFor = (k: number): number =>
      Math.round(Math.sqrt(resolution) * clamp(3 + (3 * weight(k)) / weight(0), 3, 13));
    for (let step = 0; step < steps; step++) {
      const years = time[step] - (step > 0 ? time[step - 1] : 0);
      const root = lowerRoot(stateCovariance(model, years));
      const mixing = root.map((row, k) => row.map((entry, l) => (l === k ? 1 : entry / (root[l][l] || 1))));
      const covariance = divideCovariance(mixing, stateCovariance(model, time[step]));
      const axes = factors.map((_, k) => {
        const spread = { deviation: Math.sqrt(covariance[k][k]), shock: root[k][k] };
        if (!(covariance[k][k] > 1e-10 * time[step])) return CERTAIN;
        // Odd and even counts err in opposite directions at a kink, so they take turns.
        return k === 0
          ? evenAxis(spread, perDeviation, (step * GOLDEN_SHARE) % 1, tilt)
          : polynomialAxis(spread, nodesFor(k) + (step % 2));
      });
      this.layers.push({ axes, mixing, decay: factors.map(({ meanReversion }) => Math.exp(-meanReversion * years)) });
    }
    this.today = { ...this.layers[0], axes: factors.map(() => CERTAIN) };
    const widest = factors.map((_, k) => this.layers.reduce((most, { axes }) => Math.max(most, axes[k].count), 1));
    this.mostStates = widest.reduce((product, count) => product * count, 1);
    this.transition = { first: 0, stride: 1, count: 0, weights: new Float64Array(Math.max(1, ...widest)) };
  }

  /** Step −1 is today, with one state. The first axis runs fastest through the states. */
  states(step: number): number {
    return this.layer(step).axes.reduce((product, { count }) => product * count, 1);
  }

  /** The factors' values in a state. */
  factorsAt(step: number, state: number): number[] {
    const { axes, mixing } = this.layer(step);
    const positions = axes.map(({ count, position }) => {
      const node = state % count;
      state = (state - node) / count;
      return position(node);
    });
    return multiply(mixing, positions);
  }

  /** From values at a step's states to their expectations at the states of the step before, an axis at a time. */
  passesInto(step: number): Pass[] {
    const { transition } = this;
    const { axes, mixing, decay } = this.layers[step];
    const before = this.layer(step - 1).axes;
    return axes.map((axis, k) => {
      const stride = before.slice(0, k).reduce((product, { count }) => product * count, 1);
      const settled = stride * before[k].count;
      return {
        size: axes.slice(k + 1).reduce((product, { count }) => product * count, settled),
        // An axis's mean depends on the axes before it alone, which earlier passes have settled.
        transition: (row) => {
          const expected = this.factorsAt(step - 1, row % settled).map((state, l) => state * decay[l]);
          const [first, count] = axis.weigh(divide(mixing, expected)[k], transition.weights);
          transition.first = (row % stride) + stride * (first + axis.count * Math.floor(row / settled));
          transition.stride = stride;
          transition.count = count;
          return transition;
        },
      };
    });
  }

  /** A state's spot price, given the step's entry from `fitToForward`. */
  spot(step: number, state: number, fit: number): number {
    const { factors, isNormal } = this.model;
    const move = this.factorsAt(step, state).reduce((sum, value, k) => sum + factors[k].volatility[step] * value, 0);
    return isNormal ? fit + move : fit * Math.exp(move);
  }

  /** By step: the spot price at the factors' means that makes the mean on this very grid a given forward. */
  *fitToForward(forward = this.problem.forward): Work<Float64Array> {
    const { isNormal } = this.model;
    const fits = new Float64Array(forward.length);
    let chances: Float64Array = Float64Array.of(1);
    for (let step = 0; step < fits.length; step++) {
      chances = this.spread(step, chances, 1);
      const mean = chances.reduce((sum, chance, state) => sum + chance * this.spot(step, state, isNormal ? 0 : 1), 0);
      fits[step] = isNormal ? forward[step] - mean : forward[step] / mean;
      yield;
    }
    return fits;
  }

  /** Carries chances forward into a step. Each state has `width` of them, side by side. */
  spread(step: number, chances: Float64Array, width: number): Float64Array {
    const passes = this.passesInto(step);
    for (let k = passes.length - 1; k >= 0; k--) {
      const next = new Float64Array(width * (k > 0 ? passes[k - 1].size : this.states(step)));
      for (let row = 0; row < passes[k].size; row++) {
        const { first, stride, count, weights } = passes[k].transition(row);
        for (let m = 0; m < count; m++) {
          const [from, to, weight] = [row * width, (first + m * stride) * width, weights[m]];
          for (let node = 0; node < width; node++) next[to + node] += weight * chances[from + node];
        }
      }
      chances = next;
    }
    return chances;
  }

  private layer(step: number): Layer {
    return step < 0 ? this.today : this.layers[step];
  }
}
