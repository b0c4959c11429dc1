import type { ResolvedContract } from "../core/contract/resolve";
import type { Day } from "../core/market/calendar";
import type { Run } from "../core/simulation/run";
import type { RollingValuation } from "../core/valuation";
import type { Work } from "../core/work";
import type { Result } from "./cells";
import type { TermKey, Terms } from "./terms";

export type Parameter = "contract" | "curve" | "model";

/** A call's arguments, read and validated. */
export interface Inputs {
  /** From the ranges and the pairs together. */
  readonly terms: Terms;
  readonly contract: ResolvedContract;
  /** A date in the form that the host wants. */
  writeDate(day: Day): number | string;
}

/** A result that is still to be simulated. */
export interface Pending {
  readonly run: Run;
  readonly intrinsic: number;
}

export type Outcome = { readonly result: Result } | Pending;

/** One STORAGE function, for every host. */
export interface Definition {
  readonly summary: string;
  /** The arguments before the pairs. */
  readonly parameters: readonly Parameter[];
  readonly options: readonly TermKey[];
  /** Whether estimates are shown on the way to the result. */
  readonly streams?: boolean;
  evaluate(inputs: Inputs): Outcome | Work<Outcome>;
  /** Turns a simulation's state into cells, where `evaluate` can leave one pending. */
  present?(estimate: RollingValuation, done: boolean): Result;
}
