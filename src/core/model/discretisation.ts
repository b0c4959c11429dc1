import type { Transition } from "../transition";

/** A price model as backward induction sees it: some states at each step, and expectations from one step to the next. */
export interface Discretisation {
  /** The most states that a step has. */
  readonly mostStates: number;
  /** Applied in order, these turn values at a step's states into their expectations a step earlier, or today. */
  transitions(step: number): readonly Transition[];
  /** By state: the price at which the step's flow is settled, if today's curve were `forward`. Linear in that. */
  prices(step: number, forward: Float64Array): ArrayLike<number>;
  /** The same states, with the volatility of some steps' prices raised by so many units of vega. */
  withVolatilityShift?(isShifted: (step: number) => boolean, units: number): Discretisation;
}

/** The weights on `width` consecutive nodes of an axis, from `first`, for each of some starting points. */
export interface AxisWeights {
  readonly width: number;
  readonly first: Float64Array;
  readonly weights: Float64Array;
}

/** Gives an array of zeros that may be kept. */
export type Allocator = (length: number) => Float64Array;

/** One step's nodes along one source of risk. */
export interface Axis {
  readonly count: number;
  position(node: number): number;
  /** By node: exp(rate × position). */
  exponentials(rate: number): number[];
  /** The weights that give the expectation from each of some points, to which the shock since the step before is added. */
  weigh(means: readonly number[], allocate: Allocator): AxisWeights;
}

/** For a step at which nothing is uncertain yet. */
export const CERTAIN_AXIS: Axis = {
  count: 1,
  position: () => 0,
  exponentials: () => [1],
  weigh: ({ length }, allocate) => ({ width: 1, first: allocate(length), weights: allocate(length).fill(1) }),
};

/** Prices that never move. */
export const CERTAIN_PRICES: Discretisation = {
  mostStates: 1,
  transitions: () => [],
  prices: (step, forward) => [forward[step]],
};

/** The weights of the polynomial through `count` consecutive nodes from `first`, at a point (Lagrange's formula). */
export function lagrangeWeights(nodes: readonly number[], first: number, count: number, at: number): number[] {
  const weights: number[] = [];
  for (let k = first; k < first + count; k++) {
    let weight = 1;
    for (let l = first; l < first + count; l++) if (l !== k) weight *= (at - nodes[l]) / (nodes[k] - nodes[l]);
    weights.push(weight);
  }
  return weights;
}
