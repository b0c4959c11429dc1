import type { Problem } from "../contract/problem";
import { type PriceModel, stateCovariance, stateVariance } from "../market/factors";
import { clamp, largestSize, zeroArrays } from "../numbers";
import { divideCovariance, divideTransposed, lowerRoot, type Matrix, multiply } from "../triangular";
import type { Work } from "../work";
import { type Axis, CERTAIN, EvenAxis, PolynomialAxis, type Weights } from "./axes";

const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;

/** Weights on `count` rows, `stride` apart from `first`. */
export interface Transition extends Weights {
  stride: number;
}

/** A step's axes. The factors' states are `mixing` × the positions, chosen so that the axes' shocks are independent. */
interface Layer {
  readonly axes: readonly Axis[];
  readonly mixing: Matrix;
  readonly decay: readonly number[];
}

/** What a step's length decides. */
interface Stride extends Omit<Layer, "axes"> {
  readonly years: number;
  readonly shocks: readonly number[];
}

function strideOver(model: PriceModel, years: number): Stride {
  const root = lowerRoot(stateCovariance(model, years));
  return {
    years,
    shocks: root.map((row, k) => row[k]),
    mixing: root.map((row, k) => row.map((entry, l) => (l === k ? 1 : entry / (root[l][l] || 1)))),
    decay: model.factors.map(({ meanReversion }) => Math.exp(-meanReversion * years)),
  };
}

function statesOf(axes: readonly Axis[], from = 0, to = axes.length): number {
  let product = 1;
  for (let k = from; k < to; k++) product *= axes[k].count;
  return product;
}

/** Writes Σ slope × position for every state of the first axes, as many as there are slopes. */
function sumOverAxes(axes: readonly Axis[], slopes: readonly number[], out: Float64Array): void {
  out[0] = 0;
  for (let k = 0, filled = 1; k < slopes.length; filled *= axes[k++].count) {
    for (let node = axes[k].count - 1; node >= 0; node--) {
      const term = slopes[k] * axes[k].position(node);
      for (let state = 0; state < filled; state++) out[node * filled + state] = out[state] + term;
    }
  }
}

/** The weights on the positions that give a weighted sum of the factors' states. */
function throughMixing(weights: readonly number[], mixing: Matrix): number[] {
  return weights.map((_, l) => weights.reduce((sum, weight, k) => (k < l ? sum : sum + weight * mixing[k][l]), 0));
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
  /** By axis: the means of the step that `passesInto` was last asked for. */
  private readonly means: Float64Array[];
  /** By state of one step: the spot price's move from that at the factors' means, as a factor or a sum. */
  private readonly moves: Float64Array;
  private movesStep = -1;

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
    const perDeviation = resolution * Math.max(3, 60 / Math.sqrt(steps));
    // The more a factor outweighs the first, the less that one smooths the value in it.
    const weight = (k: number): number =>
      sizes[k] * Math.sqrt(stateVariance(factors[k].meanReversion, time[steps - 1]));
    const nodesFor = (k: number): number =>
      Math.round(Math.sqrt(resolution) * clamp(3 + (3 * weight(k)) / weight(0), 3, 13));
    const nodes = factors.map((_, k) => nodesFor(k));
    let stride = strideOver(model, time[0]);
    for (let step = 0; step < steps; step++) {
      const years = time[step] - (step > 0 ? time[step - 1] : 0);
      if (Math.abs(years - stride.years) > 1e-9 * years) stride = strideOver(model, years);
      const { shocks, mixing, decay } = stride;
      const states = stateCovariance(model, time[step]);
      const covariance = factors.length > 1 ? divideCovariance(mixing, states) : states;
      const axes = shocks.map((shock, k) => {
        const spread = { deviation: Math.sqrt(covariance[k][k]), shock };
        if (!(covariance[k][k] > 1e-10 * time[step])) return CERTAIN;
        // Odd and even counts err in opposite directions at a kink, so they take turns.
        return k === 0
          ? new EvenAxis(spread, perDeviation, (step * GOLDEN_SHARE) % 1, tilt)
          : new PolynomialAxis(spread, nodes[k] + (step % 2));
      });
      this.layers.push({ axes, mixing, decay });
    }
    this.today = { ...this.layers[0], axes: factors.map(() => CERTAIN) };
    const widest = factors.map((_, k) => this.layers.reduce((most, { axes }) => Math.max(most, axes[k].count), 1));
    this.mostStates = widest.reduce((product, count) => product * count, 1);
    this.transition = { first: 0, stride: 1, count: 0, weights: new Float64Array(2 * Math.max(1, ...widest)) };
    [this.moves, ...this.means] = zeroArrays(1 + factors.length, this.mostStates);
  }

  /** Step −1 is today, with one state. The first axis runs fastest through the states. */
  states(step: number): number {
    return statesOf(this.layer(step).axes);
  }

  /** The factors' values in a state. */
  factorsAt(step: number, state: number): number[] {
    const { axes, mixing } = this.layer(step);
    const positions = axes.map((axis) => {
      const node = state % axis.count;
      state = (state - node) / axis.count;
      return axis.position(node);
    });
    return multiply(mixing, positions);
  }

  /** From values at a step's states to their expectations at the states of the step before, an axis at a time. They hold until the next call. */
  passesInto(step: number): Pass[] {
    const { transition } = this;
    const { axes, mixing, decay } = this.layers[step];
    const before = this.layer(step - 1);
    return axes.map((axis, k) => {
      const stride = statesOf(before.axes, 0, k);
      const settled = stride * before.axes[k].count;
      // An axis's mean depends on the axes before it alone, which earlier passes have settled.
      const unmixing = divideTransposed(
        mixing,
        decay.map((_, l) => Number(l === k)),
      );
      const means = this.means[k];
      sumOverAxes(
        before.axes,
        throughMixing(
          unmixing.slice(0, k + 1).map((share, l) => share * decay[l]),
          before.mixing,
        ),
        means,
      );
      return {
        size: settled * statesOf(axes, k + 1),
        transition(row) {
          const block = (row / settled) | 0;
          axis.weigh(means[row - block * settled], transition);
          transition.first = (row % stride) + stride * (transition.first + axis.count * block);
          transition.stride = stride;
          return transition;
        },
      };
    });
  }

  /** A state's spot price, given the step's entry from `fitToForward`. */
  spot(step: number, state: number, fit: number): number {
    if (step !== this.movesStep) this.findMoves(step);
    return this.model.isNormal ? fit + this.moves[state] : fit * this.moves[state];
  }

  /** By step: the spot price at the factors' means that makes the mean on this very grid a given forward. */
  *fitToForward(forward = this.problem.forward): Work<Float64Array> {
    const { isNormal } = this.model;
    const fits = new Float64Array(forward.length);
    const spares = zeroArrays(2, this.mostStates);
    const allocate = (length: number): Float64Array => spares.reverse()[0].fill(0, 0, length);
    let chances: Float64Array = Float64Array.of(1);
    for (let step = 0; step < fits.length; step++) {
      chances = this.spread(step, chances, 1, allocate);
      this.findMoves(step);
      let mean = 0;
      for (let state = this.states(step) - 1; state >= 0; state--) mean += chances[state] * this.moves[state];
      fits[step] = isNormal ? forward[step] - mean : forward[step] / mean;
      yield;
    }
    return fits;
  }

  /** Carries chances forward into a step. Each state has `width` of them, side by side. */
  spread(
    step: number,
    chances: Float64Array,
    width: number,
    allocate = (length: number): Float64Array => new Float64Array(length),
  ): Float64Array {
    const passes = this.passesInto(step);
    for (let k = passes.length - 1; k >= 0; k--) {
      const next = allocate(width * (k > 0 ? passes[k - 1].size : this.states(step)));
      for (let row = 0; row < passes[k].size; row++) {
        const { first, stride, count, weights } = passes[k].transition(row);
        for (let m = 0; m < count; m++) {
          const to = (first + m * stride) * width;
          const weight = weights[m];
          for (let node = 0; node < width; node++) next[to + node] += weight * chances[row * width + node];
        }
      }
      chances = next;
    }
    return chances;
  }

  private findMoves(step: number): void {
    const { model, moves } = this;
    const { axes, mixing } = this.layers[step];
    sumOverAxes(
      axes,
      throughMixing(
        model.factors.map(({ volatility }) => volatility[step]),
        mixing,
      ),
      moves,
    );
    if (!model.isNormal)
      for (let state = statesOf(axes) - 1; state >= 0; state--) moves[state] = Math.exp(moves[state]);
    this.movesStep = step;
  }

  private layer(step: number): Layer {
    return step < 0 ? this.today : this.layers[step];
  }
}
