import type { Problem } from "../contract/problem";
import { type PriceModel, stateVariance } from "../market/factors";
import { largestSize } from "../numbers";
import type { Work } from "../work";

/** Standard deviations covered by a step's nodes, and by the weights that lead to them. */
const RANGE = 5;
const REACH = 4.5;
/** Sampled Gaussian weights keep their variance to 1 part in 10,000 up to this spacing, in standard deviations. */
const WIDEST_SPACING = 1.2;
const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;

/** A step's evenly spaced states, and how the step before leads to them. */
interface Layer {
  readonly first: number;
  readonly spacing: number;
  readonly count: number;
  readonly decay: number;
  readonly shock: number;
  /** How far above its mean a move still matters: further than below, since lognormal prices grow exponentially. */
  readonly reachUp: number;
}

/** The chances of moving from one state to the consecutive states of the next step that start at `first`. */
export interface Transition {
  first: number;
  count: number;
  readonly weights: Float64Array;
}

/**
 * The factor's states by step, joined by exact Gaussian weights. Each step's nodes are offset by a different share of
 * their spacing, so that the error of a kink between two nodes averages out over the steps.
 */
export class FactorGrid {
  readonly mostStates: number;
  private readonly layers: Layer[] = [];
  private readonly transition: Transition;

  /** The model has one factor, or none. `resolution` scales the number of states per standard deviation. */
  constructor(
    private readonly problem: Problem,
    private readonly model: PriceModel,
    resolution: number,
  ) {
    const { steps, time } = problem;
    const [factor] = model.factors;
    const meanReversion = factor?.meanReversion ?? 0;
    const tilt = factor && !model.isNormal ? largestSize(factor.volatility) : 0;
    // A short contract has few steps to average over, and can afford more states.
    const perDeviation = resolution * Math.max(4, 60 / Math.sqrt(steps));
    for (let step = 0; step < steps; step++) {
      const years = time[step] - (step > 0 ? time[step - 1] : 0);
      const deviation = factor ? Math.sqrt(stateVariance(meanReversion, time[step])) : 0;
      const shock = Math.sqrt(stateVariance(meanReversion, years));
      const spacing = Math.min(WIDEST_SPACING * shock, deviation / perDeviation);
      const below = spacing > 0 ? Math.ceil((RANGE * deviation) / spacing) + ((step * GOLDEN_SHARE) % 1) : 0;
      const above = spacing > 0 ? ((RANGE + tilt * deviation) * deviation) / spacing : 0;
      this.layers.push({
        first: -below * spacing,
        spacing,
        count: Math.ceil(below + above) + 1,
        decay: Math.exp(-meanReversion * years),
        shock,
        reachUp: (REACH + tilt * shock) * shock,
      });
    }
    this.mostStates = this.layers.reduce((most, layer) => Math.max(most, layer.count), 1);
    this.transition = { first: 0, count: 0, weights: new Float64Array(this.mostStates) };
  }

  /** Step −1 is today, with the one state 0. */
  states(step: number): number {
    return step < 0 ? 1 : this.layers[step].count;
  }

  /** The moves from a state of one step into the next. The result is overwritten by the next call. */
  from(step: number, state: number): Transition {
    const { transition } = this;
    const { weights } = transition;
    const { first, spacing, count, decay, shock, reachUp } = this.layers[step + 1];
    if (count === 1) {
      weights[0] = 1;
      return Object.assign(transition, { first: 0, count: 1 });
    }
    const mean = step < 0 ? 0 : decay * (this.layers[step].first + state * this.layers[step].spacing);
    const lowest = Math.min(count - 1, Math.max(0, Math.ceil((mean - REACH * shock - first) / spacing)));
    const highest = Math.max(lowest, Math.min(count - 1, Math.floor((mean + reachUp - first) / spacing)));
    transition.first = lowest;
    transition.count = highest - lowest + 1;
    // Successive Gaussian weights differ by a ratio that itself changes by a constant factor.
    const gap = spacing / shock;
    const shrink = Math.exp(-gap * gap);
    let ratio = Math.exp(-gap * ((first + lowest * spacing - mean) / shock + gap / 2));
    let total = 0;
    for (let k = 0, weight = 1; k < transition.count; k++, weight *= ratio, ratio *= shrink) {
      total += weights[k] = weight;
    }
    for (let k = 0; k < transition.count; k++) weights[k] /= total;
    return transition;
  }

  /** A state's spot price, given the step's entry from `fitToForward`. */
  spot(step: number, state: number, fit: number): number {
    const { first, spacing } = this.layers[step];
    const move = (this.model.factors[0]?.volatility[step] ?? 0) * (first + state * spacing);
    return this.model.isNormal ? fit + move : fit * Math.exp(move);
  }

  /** By step: the spot price in the state 0 that makes the mean on this very grid the forward. */
  *fitToForward(): Work<Float64Array> {
    const { forward } = this.problem;
    const { isNormal } = this.model;
    const fits = new Float64Array(forward.length);
    let chances = new Float64Array(this.mostStates).fill(1, 0, 1);
    let next = new Float64Array(this.mostStates);
    for (let step = 0; step < fits.length; step++) {
      next.fill(0);
      for (let state = 0; state < this.states(step - 1); state++) {
        const { first, count, weights } = this.from(step - 1, state);
        for (let k = 0; k < count; k++) next[first + k] += chances[state] * weights[k];
      }
      [chances, next] = [next, chances];
      let mean = 0;
      for (let state = 0; state < this.states(step); state++)
        mean += chances[state] * this.spot(step, state, isNormal ? 0 : 1);
      fits[step] = isNormal ? forward[step] - mean : forward[step] / mean;
      yield;
    }
    return fits;
  }
}
