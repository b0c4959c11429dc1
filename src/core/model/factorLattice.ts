import { product, zeros } from "../numbers";
import { ScratchArena } from "../scratchArena";
import type { Transition } from "../transition";
import { multiply } from "../triangular";
import type { Work } from "../work";
import { type Allocator, type Axis, CERTAIN_AXIS, type Discretisation } from "./discretisation";
import type { PriceModel } from "./factors";
import { GaussianAxis } from "./gaussianAxis";
import { type Frame, framesOf } from "./latticeFrames";
import { levyLawOf } from "./levyKinds";

const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;
/** Up to this many states in all, a step's weights and prices are kept and not worked out again. */
const MOST_KEPT_STATES = 400_000;
/** A millisecond's work or so. */
const STATES_BETWEEN_PAUSES = 10_000;
const ARENA_BYTES = 2 ** 16;

function statesOf(axes: readonly Axis[], until = axes.length): number {
  let states = 1;
  for (let k = 0; k < until; k++) states *= axes[k].count;
  return states;
}

/**
 * A tensor grid of the factors. Its expectation is taken an axis at a time, which works because each
 * axis's mean depends only on itself and the axes before it. The factors should come fastest first.
 */
export class FactorLattice implements Discretisation {
  readonly mostStates: number;
  private readonly frames: readonly Frame[];
  /** By step. The first axis runs fastest through the states. */
  private readonly axes: Axis[][];
  private readonly keepsSteps: boolean;
  private readonly keptTransitions: Transition[][] = [];
  private readonly keptMoves: Float64Array[] = [];
  /** By step: the mean on this very grid of the price's move. */
  private readonly means: number[] = [];
  private arena = new ScratchArena();

  private readonly allocate: Allocator = (length) => {
    if (this.arena.hasOverflowed || this.arena.buffer.byteLength === 0)
      this.arena = new ScratchArena(new ArrayBuffer(ARENA_BYTES));
    return this.arena.doubles(length);
  };

  private constructor(
    time: Float64Array,
    private readonly model: PriceModel,
    counts: readonly number[],
  ) {
    const levy = levyLawOf(model);
    this.mostStates = product(counts);
    this.keepsSteps = this.mostStates * time.length <= MOST_KEPT_STATES;
    this.frames = framesOf(time, model);
    let levyAxis = CERTAIN_AXIS;
    this.axes = this.frames.map(({ shapes, interval }, step) => {
      // The nodes are shifted differently at each step, so that the error of a kink between two of them averages out.
      const axes = shapes.map((shape, k) =>
        shape ? new GaussianAxis(shape, counts[k], ((step * GOLDEN_SHARE ** (k + 1)) % 1) - 0.5) : CERTAIN_AXIS,
      );
      if (!levy) return axes;
      if (interval.years > 0 && interval !== this.frames[step - 1]?.interval) {
        levyAxis = levy.axis(counts[shapes.length], time[time.length - 1], interval.years);
      }
      return [...axes, levyAxis];
    });
  }

  /** `counts` are the nodes of each axis. Spot prices are fitted so that their mean on the grid is the forward. */
  static *fitted(time: Float64Array, model: PriceModel, counts: readonly number[]): Work<FactorLattice> {
    const lattice = new FactorLattice(time, model, counts);
    const stepsAtOnce = Math.ceil(STATES_BETWEEN_PAUSES / lattice.mostStates);
    let probabilities = [1];
    for (let step = 0; step < time.length; step++) {
      probabilities = lattice.fit(step, probabilities);
      if (step % stepsAtOnce === 0) yield;
    }
    return lattice;
  }

  states(step: number): number {
    return statesOf(this.axes[step]);
  }

  transitions(step: number): Transition[] {
    const transitions =
      this.keptTransitions[step] ?? this.axes[step].map((_, axis) => this.transitionAlong(step, axis));
    if (this.keepsSteps) this.keptTransitions[step] = transitions;
    return transitions;
  }

  prices(step: number, forward: Float64Array): number[] {
    return this.spots(step, forward[step]);
  }

  /** By state: the market price, given its forward. */
  spots(step: number, forward: number): number[] {
    const { isNormal } = this.model;
    const moves = this.moves(step);
    const spots = zeros(moves.length);
    const fit = isNormal ? forward - this.means[step] : forward / this.means[step];
    for (let state = 0; state < spots.length; state++)
      spots[state] = isNormal ? fit + moves[state] : fit * moves[state];
    return spots;
  }

  /** A state as `FactorProcess` has it. */
  stateAt(step: number, state: number): number[] {
    const axes = this.axes[step];
    const { mixing } = this.frames[step].interval;
    const positions = axes.map((axis, k) => axis.position(Math.floor(state / statesOf(axes, k)) % axis.count));
    return multiply(mixing, positions).concat(positions.slice(mixing.length));
  }

  /** Carries the states' probabilities into a step, and notes the mean move there. */
  private fit(step: number, before: number[]): number[] {
    const transitions = this.transitions(step);
    let probabilities = before;
    for (let axis = transitions.length - 1; axis >= 0; axis--)
      probabilities = carriedForward(probabilities, transitions[axis]);
    const moves = this.moves(step);
    let mean = 0;
    for (let state = 0; state < moves.length; state++) mean += probabilities[state] * moves[state];
    this.means.push(mean);
    return probabilities;
  }

  private transitionAlong(step: number, k: number): Transition {
    const { allocate } = this;
    const axis = this.axes[step][k];
    const before = this.axes[step - 1] ?? this.axes[step].map(() => CERTAIN_AXIS);
    const pulls = this.frames[step].pulls[k];
    const stride = statesOf(before, k);
    if (pulls.every((pull, l) => l === k || pull === 0)) {
      // Without correlation the weights depend on the axis's own node alone.
      const { first, weights, width } = axis.weigh(sumOver([before[k]], [pulls[k]]), allocate);
      return { first, weights, width, stride: 1, sourceRows: axis.count, bundle: stride };
    }
    const { first, weights, width } = axis.weigh(sumOver(before, pulls), allocate);
    for (let row = 0; row < first.length; row++) first[row] = (row % stride) + stride * first[row];
    return { first, weights, width, stride, sourceRows: stride * axis.count, bundle: 1 };
  }

  /** By state: the spot price's move, as a factor or a sum, before it is fitted. */
  private moves(step: number): Float64Array {
    if (this.keptMoves[step]) return this.keptMoves[step];
    const [axes, { slopes }] = [this.axes[step], this.frames[step]];
    const values = this.model.isNormal ? sumOver(axes, slopes) : exponentialOver(axes, slopes);
    const moves = this.allocate(values.length);
    moves.set(values);
    return this.keepsSteps ? (this.keptMoves[step] = moves) : moves;
  }
}

/** Σ weight × position, for every state of the axes that have a weight. */
function sumOver(axes: readonly Axis[], weights: readonly number[]): number[] {
  const out = zeros(statesOf(axes, weights.length));
  for (let k = 0, filled = 1; k < weights.length; filled *= axes[k++].count) {
    for (let node = axes[k].count - 1; node >= 0; node--) {
      const term = weights[k] * axes[k].position(node);
      for (let state = 0; state < filled; state++) out[node * filled + state] = out[state] + term;
    }
  }
  return out;
}

/** The exponential of the same. */
function exponentialOver(axes: readonly Axis[], weights: readonly number[]): number[] {
  let values = axes[0]?.exponentials(weights[0]) ?? [1];
  for (let k = 1; k < axes.length; k++) {
    const [before, factors] = [values, axes[k].exponentials(weights[k])];
    values = zeros(before.length * factors.length);
    for (let node = 0, state = 0; node < factors.length; node++) {
      for (let earlier = 0; earlier < before.length; earlier++) values[state++] = before[earlier] * factors[node];
    }
  }
  return values;
}

/** Carries probabilities forward through a transition. */
function carriedForward(probabilities: readonly number[], transition: Transition): number[] {
  const { first, weights, width, stride, sourceRows, bundle = 1 } = transition;
  const rows = first.length;
  const next = zeros((probabilities.length / rows) * sourceRows);
  for (let block = 0, to = 0; block < probabilities.length; block += rows * bundle, to += sourceRows * bundle) {
    for (let k = 0; k < bundle; k++) {
      for (let row = 0, weight = 0; row < rows; row++) {
        const probability = probabilities[block + row * bundle + k];
        let target = to + (first[row] | 0) * bundle + k;
        for (const end = weight + width; weight < end; target += stride * bundle)
          next[target] += weights[weight++] * probability;
      }
    }
  }
  return next;
}
