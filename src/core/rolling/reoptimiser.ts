import type { Work } from "../work";
import type { Moment } from "../simulation/futureCurve";

/** Holds the plans of a batch of paths, which move from moment to moment together. */
export interface Reoptimiser {
  /** Goes on to a moment, given every path's states there. Returns the order in which it would take the paths. */
  open(moment: Moment, states: readonly Float64Array[]): readonly number[];
  /** Moves a path to the best plan at its prices, and returns the gain. */
  replan(path: number, moment: Moment, states: Float64Array): number | Work<number>;
  /** What a path's plan has for a step that has not been delivered. */
  flowAt(path: number, step: number): number;
}
