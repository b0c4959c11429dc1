import type { Run } from "../core/paths/run";
import type { SimulatedValuation } from "../core/valuation";
import type { Work } from "../core/work";
import type { Result } from "./cells";
import type { Grid } from "./grid";
import type { Inputs, Parameter } from "./inputs";
import type { ResultKinds } from "./kinds";
import { type TermKey, TERMS } from "./terms";

/** An argument before the pairs. A range is one of terms or prices; a list is one row or column of values. */
export interface Argument {
  readonly name: string;
  readonly kind: "range" | "list" | "word";
  /** One sentence, which Excel shows as the argument is typed. */
  readonly help: string;
  /** One that is left out keeps its place if anything follows. */
  readonly optional?: boolean;
  /** Its TypeScript type for Node's callers, where that is not the one of its kind. */
  readonly type?: string;
}

const RANGE_HELP: Record<Parameter, string> = {
  contract: "Range of contract terms: labels in the first column, values in the second.",
  curve: "Range of forward prices: delivery and price, or start, end and price.",
  model: "Range of model terms: Volatility and Mean reversion at least.",
  history: "Range of past curves: trade dates, deliveries and their prices.",
};

export function rangeArgument(name: Parameter, help = RANGE_HELP[name]): Argument {
  return { name, kind: "range", help };
}

/** A value in an example: a cell, or a list of numbers. */
export type Literal = string | number | boolean | readonly number[];

/** A result, or the simulation or the grid of calls that will give it. */
export type Outcome = { readonly result: Result } | { readonly run: Run } | { readonly grid: Grid };

/** One STORAGE function. Its Excel stub, Node type, shell command, help and reference entry all derive from this. */
export interface Definition {
  readonly summary: string;
  /** The result's layout, in words. A test holds it to an opening "The rows A, B." or "The columns A, B." */
  readonly returns: string;
  /** What each number of the result is, from which hosts format it. */
  readonly kinds: ResultKinds;
  /** A sample call without its ranges: any other arguments, then pairs. */
  readonly example: readonly Literal[];
  /** The ranges of terms and prices that it reads. */
  readonly parameters: readonly Parameter[];
  /** All arguments before the pairs, where those are more than its ranges or need other help. */
  readonly signature?: readonly Argument[];
  /** Then a lone term name in the model's place starts the pairs. */
  readonly modelIsOptional?: boolean;
  /** Its options, and any terms that it takes without their range. */
  readonly options: readonly TermKey[];
  /** Whether estimates are shown on the way to the result. */
  readonly streams?: boolean;
  /** Whether `evaluate` is brief although the function takes a model. */
  readonly startsQuickly?: boolean;
  /** Whether these inputs take so little work that sending them to a worker would be most of it. Quick to tell. */
  runsInline?(inputs: Inputs): boolean;
  evaluate(inputs: Inputs): Outcome | Work<Outcome>;
  /** Turns a simulation's state into cells, where `evaluate` can leave one pending. */
  present?(estimate: SimulatedValuation, done: boolean): Result;
}

/** Every argument before the pairs, in order. */
export function argumentsOf({ signature, parameters, modelIsOptional }: Definition): readonly Argument[] {
  return (
    signature ?? parameters.map((name) => ({ ...rangeArgument(name), optional: name === "model" && modelIsOptional }))
  );
}

/** A function without ranges takes single values, and has no terms to override. */
export function takesPairs({ parameters }: Definition): boolean {
  return parameters.length > 0;
}

export function takes({ parameters, options }: Definition, key: TermKey): boolean {
  const { scope } = TERMS[key];
  return options.includes(key) || (scope !== "option" && parameters.includes(scope));
}
