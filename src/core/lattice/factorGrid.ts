import type { Problem } from "../contract/problem";
import type { PriceModel } from "../model/factors";
import { zeroArrays } from "../numbers";
import { multiply } from "../triangular";
import type { Work } from "../work";
import { type Axis, CERTAIN, type Weights } from "./axes";
import { type Layer, layersOf, throughMixing } from "./layers";

/** A millisecond's work or so. */
const STATES_BETWEEN_PAUSES = 10_000;

/** Weights on `count` rows, `stride` apart from `first`. */
export interface Transition extends Weights {
  stride: number;
}

function statesOf(axes: readonly Axis[], from = 0, to = axes.length): number {
  let product = 1;
  for (let k = from; k < to; k++) product *= axes[k].count;
  return product;
}

/** Writes Σ slope × position for every state of the first axes, as many as there are slopes. */
function sumOverAxes(axes: readonly Axis[], slopes: readonly number[], out: Float64Array): void {
  out[0] = 0;
  for (let k = 0, filled = 1; k < slopes.length; filled *= axes[k++].count)
    axes[k].addPositions(slopes[k], filled, out);
}

/** The expectation along one axis: each of `size` rows is a weighted sum of the rows before. */
export class Pass {
  size = 0;
  private axis = CERTAIN;
  private readonly result: Transition;
  /** How many states the axes before this one have, and those up to it: earlier passes have settled them. */
  private stride = 1;
  private settled = 1;

  constructor(
    private readonly means: Float64Array,
    mostNodes: number,
  ) {
    this.result = { first: 0, stride: 1, count: 0, weights: new Float64Array(2 * mostNodes) };
  }

  aim(before: Layer, { axes, pulls }: Layer, k: number): void {
    this.axis = axes[k];
    this.stride = this.result.stride = statesOf(before.axes, 0, k);
    this.settled = this.stride * before.axes[k].count;
    this.size = this.settled * statesOf(axes, k + 1);
    sumOverAxes(before.axes, pulls[k], this.means);
  }

  /** The result is overwritten by the next call. */
  transition(row: number): Transition {
    const { axis, result, stride, settled } = this;
    const block = row < settled ? 0 : (row / settled) | 0;
    axis.weigh(this.means, row - block * settled, result);
    result.first = (stride > 1 ? row % stride : 0) + stride * (result.first + axis.count * block);
    return result;
  }
}

/** The factors' states by step, and the chances that lead from each to the next. */
export class FactorGrid {
  readonly mostStates: number;
  private readonly layers: Layer[];
  private readonly today: Layer;
  private readonly passes: Pass[];
  /** By state of one step: the spot price's move from that at the factors' means, as a factor or a sum. */
  private readonly moves: Float64Array;
  private movesStep = -1;

  /** `resolution` scales the number of nodes on each axis. */
  constructor(
    private readonly problem: Problem,
    private readonly model: PriceModel,
    resolution: number,
  ) {
    const { factors } = model;
    this.layers = layersOf(problem, model, resolution);
    this.today = { ...this.layers[0], axes: factors.map(() => CERTAIN) };
    const widest = factors.map((_, k) => this.layers.reduce((most, { axes }) => Math.max(most, axes[k].count), 1));
    this.mostStates = widest.reduce((product, count) => product * count, 1);
    this.moves = new Float64Array(this.mostStates);
    this.passes = widest.map((nodes) => new Pass(new Float64Array(this.mostStates), nodes));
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

  /**
   * From values at a step's states to their expectations at the states of the step before, an axis at a time. They hold
   * until the next call.
   */
  passesInto(step: number): Pass[] {
    const { passes } = this;
    for (let k = 0; k < passes.length; k++) passes[k].aim(this.layer(step - 1), this.layers[step], k);
    return passes;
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
    let turn = 0;
    const allocate = (): Float64Array => spares[(turn ^= 1)].fill(0);
    const stepsAtOnce = Math.ceil(STATES_BETWEEN_PAUSES / this.mostStates);
    let chances: Float64Array = Float64Array.of(1);
    for (let step = 0; step < fits.length; step++) {
      chances = this.spread(step, chances, 1, allocate);
      this.findMoves(step);
      let mean = 0;
      for (let state = this.states(step) - 1; state >= 0; state--) mean += chances[state] * this.moves[state];
      fits[step] = isNormal ? forward[step] - mean : forward[step] / mean;
      if (step % stepsAtOnce === 0) yield;
    }
    return fits;
  }

  /** Carries chances forward into a step. Each state has `width` of them, side by side. */
  spread(
    step: number,
    chances: Float64Array,
    width: number,
    allocate: (length: number) => Float64Array = (length) => new Float64Array(length),
  ): Float64Array {
    const passes = this.passesInto(step);
    for (let k = passes.length - 1; k >= 0; k--) {
      const next = allocate(width * (k > 0 ? passes[k - 1].size : this.states(step)));
      for (let row = 0; row < passes[k].size; row++) {
        const { first, stride, count, weights } = passes[k].transition(row);
        if (width === 1) {
          for (let m = 0; m < count; m++) next[first + m * stride] += weights[m] * chances[row];
          continue;
        }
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
    const volatilities = model.factors.map(({ volatility }) => volatility[step]);
    const slopes = throughMixing(volatilities, mixing);
    if (model.isNormal) {
      sumOverAxes(axes, slopes, moves);
    } else {
      moves[0] = 1;
      for (let k = 0; k < axes.length; k++) axes[k].growByPositions(slopes[k], statesOf(axes, 0, k), moves);
    }
    this.movesStep = step;
  }

  private layer(step: number): Layer {
    return step < 0 ? this.today : this.layers[step];
  }
}
