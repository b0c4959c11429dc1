import { appliesTo } from "../core/contract/rules";
import { argumentsOf, takes, takesPairs } from "../sheet/definition";
import { FUNCTION_IDS, type FunctionId, FUNCTIONS } from "../sheet/functions";
import { phrases } from "../sheet/read/lexicon";
import { type Term, TERM_KEYS, type TermKey, TERMS } from "../sheet/terms";
import { pairsHelp, sampleFormula } from "./calls";

/** A function as the pane and the reference page describe it. */
export interface FunctionEntry {
  readonly id: FunctionId;
  readonly signature: string;
  readonly summary: string;
  /** The pairs come last. */
  readonly arguments: readonly { readonly name: string; readonly help: string }[];
  readonly returns: string;
  /** The labels of the pairs that it takes besides the terms of its ranges. */
  readonly options: readonly string[];
  readonly sample: string;
}

export interface TermEntry {
  readonly label: string;
  readonly group: TermGroup;
  /** With the words that it takes. */
  readonly help: string;
  readonly default: string;
  readonly synonyms: readonly string[];
  readonly users: readonly FunctionId[];
}

/** Each group of terms, and where those are typed. */
export const TERM_GROUPS = {
  "Any contract": "In the contract range, or as pairs.",
  Storage: "In a store's contract range, or as pairs.",
  Swing: "In a swing's contract range, or as pairs.",
  Model: "In the model range, or as pairs.",
  "Curve options": "As pairs, for any function that takes a curve.",
  Options: "As pairs, for the functions named.",
};

export type TermGroup = keyof typeof TERM_GROUPS;

function groupOf(key: TermKey): TermGroup {
  const { scope } = TERMS[key];
  if (scope !== "contract") return ({ model: "Model", curve: "Curve options", option: "Options" } as const)[scope];
  return !appliesTo("swing", key) ? "Storage" : appliesTo("storage", key) ? "Any contract" : "Swing";
}

function describeFunction(id: FunctionId): FunctionEntry {
  const definition = FUNCTIONS[id];
  const names = argumentsOf(definition).map(({ name, optional }) => (optional ? `[${name}]` : name));
  const pairs = takesPairs(definition) ? [{ name: "pairs", help: pairsHelp(id) }] : [];
  const streaming = definition.streams ? " It streams: the cells change until the result is final." : "";
  return {
    id,
    signature: `STORAGE.${id}(${[...names, ...pairs.map(() => "[pairs…]")].join(", ")})`,
    summary: definition.summary,
    arguments: [...argumentsOf(definition), ...pairs],
    returns: definition.returns + streaming,
    options: definition.options.map((key) => TERMS[key].label),
    sample: sampleFormula(id),
  };
}

function describeTerm(key: TermKey): TermEntry {
  const { label, help, kind, words, default: fallback }: Term = TERMS[key];
  const choices = [...(kind === "number" ? ["a number"] : []), ...(words ?? []).map((word) => `"${word}"`)];
  return {
    label,
    group: groupOf(key),
    help: words ? `${help} Give ${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}.` : help,
    default: fallback,
    synonyms: phrases(TERMS[key].synonyms),
    users: FUNCTION_IDS.filter((id) => takes(FUNCTIONS[id], key)),
  };
}

export const FUNCTION_ENTRIES: readonly FunctionEntry[] = FUNCTION_IDS.map(describeFunction);

export const TERM_ENTRIES: readonly TermEntry[] = TERM_KEYS.map(describeTerm);
