import type { Run } from "../core/simulation/run";
import type { SimulatedValuation } from "../core/valuation";
import type { Work } from "../core/work";
import type { Result } from "./cells";
import type { Inputs } from "./inputs";
import type { TermKey } from "./terms";

export type Parameter = "contract" | "curve" | "model" | "history";

/** A result, or the simulation that will give it. */
export type Outcome = { readonly result: Result } | { readonly run: Run };

/** One STORAGE function, for every host. */
export interface Definition {
  readonly summary: string;
  /** The ranges before the pairs. */
  readonly parameters: readonly Parameter[];
  /** Then a lone term name in the model's place starts the pairs. */
  readonly modelIsOptional?: boolean;
  /** In place of ranges and pairs: single values, by name. A question mark makes one optional. */
  readonly words?: readonly string[];
  /** Its options, and any terms that it takes without their range. */
  readonly options: readonly TermKey[];
  /** Whether estimates are shown on the way to the result. */
  readonly streams?: boolean;
  /** Whether `evaluate` is brief although the function takes a model. */
  readonly startsQuickly?: boolean;
  evaluate(inputs: Inputs): Outcome | Work<Outcome>;
  /** Turns a simulation's state into cells, where `evaluate` can leave one pending. */
  present?(estimate: SimulatedValuation, done: boolean): Result;
}
