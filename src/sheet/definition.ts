import type { Run } from "../core/paths/run";
import type { SimulatedValuation } from "../core/valuation";
import type { Work } from "../core/work";
import type { Result } from "./cells";
import type { Grid } from "./grid";
import type { Inputs } from "./inputs";
import { type TermKey, TERMS } from "./terms";

export type Parameter = "contract" | "curve" | "model" | "history";

/** An argument before the pairs. A range is one of terms or prices; a list is one row or column of values. */
export interface Argument {
  readonly name: string;
  readonly kind: "range" | "list" | "word";
  /** One that is left out keeps its place if anything follows. */
  readonly optional?: boolean;
}

/** A result, or the simulation or the grid of calls that will give it. */
export type Outcome = { readonly result: Result } | { readonly run: Run } | { readonly grid: Grid };

/** One STORAGE function, for every host. */
export interface Definition {
  readonly summary: string;
  /** The ranges of terms and prices that it reads. */
  readonly parameters: readonly Parameter[];
  /** All arguments before the pairs, where those are more than its ranges. */
  readonly signature?: readonly Argument[];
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
  /** Whether these inputs take so little work that sending them to a worker would be most of it. Quick to tell. */
  isSlight?(inputs: Inputs): boolean;
  evaluate(inputs: Inputs): Outcome | Work<Outcome>;
  /** Turns a simulation's state into cells, where `evaluate` can leave one pending. */
  present?(estimate: SimulatedValuation, done: boolean): Result;
}

/** Every argument before the pairs, in order. Only a function with `words` takes no pairs. */
export function argumentsOf({ signature, words, parameters, modelIsOptional }: Definition): readonly Argument[] {
  if (words) return words.map((word) => ({ name: word.replace("?", ""), kind: "word", optional: word.endsWith("?") }));
  return (
    signature ?? parameters.map((name) => ({ name, kind: "range", optional: name === "model" && !!modelIsOptional }))
  );
}

export function takes({ parameters, options }: Definition, key: TermKey): boolean {
  const { scope } = TERMS[key];
  return options.includes(key) || (scope !== "option" && parameters.includes(scope));
}
