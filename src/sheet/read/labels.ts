import { distance } from "fastest-levenshtein";
import { InputError } from "../../core/errors";
import { type Cell, quoted } from "../cells";
import { TERM_KEYS, type TermKey, TERMS } from "../terms";
import { Lexicon, type Match, phrases } from "./lexicon";
import { numeralIn } from "./numbers";
import { plain } from "./text";

const LABELS = new Lexicon(TERM_KEYS.map((key) => [key, [TERMS[key].label, ...phrases(TERMS[key].synonyms)]]));

const PLAIN_LABELS = TERM_KEYS.filter((key) => TERMS[key].kind === "number").map((key) => [
  TERMS[key].label,
  plain(TERMS[key].label),
]);

export function findTerm(label: Cell | undefined): Match<TermKey> | undefined {
  return LABELS.find(label);
}

/** The label of a term that differs from this one by a letter or two. */
export function misspeltTerm(label: Cell): string | undefined {
  const typed = plain(label);
  if (typed.length < 7 || typed.length > 30) return undefined;
  return PLAIN_LABELS.find(([, spelling]) => distance(typed, spelling) <= 2)?.[0];
}

/** The term that a label names. An unknown one is refused, since a mistyped cost must not count as zero. */
export function termOf(label: Cell, place: string): Match<TermKey> {
  const match = findTerm(label);
  if (match) return match;
  if (typeof label !== "string" || numeralIn(label)) {
    throw new InputError(`The name of a term ${place} is ${quoted(label)}. Type a name to the left of each value.`);
  }
  const nearest = LABELS.nearest(label);
  const mend = nearest ? `The nearest is "${TERMS[nearest].label}".` : "Remove it, or find its name in the reference.";
  throw new InputError(`${quoted(label)} ${place} is not a known term. ${mend}`);
}
