import { closest } from "fastest-levenshtein";
import { InputError } from "../../core/errors";
import { type Cell, quoted } from "../cells";
import { TERM_KEYS, type TermKey, TERMS } from "../terms";

/** A label without its case, spacing and punctuation. */
export function plain(label: Cell | undefined): string {
  return String(label)
    .toLowerCase()
    .replace(/[\s_:-]/g, "");
}

const KEY_BY_LABEL = new Map(TERM_KEYS.map((key) => [plain(TERMS[key].label), key]));

export function findTerm(label: Cell): TermKey | undefined {
  return KEY_BY_LABEL.get(plain(label));
}

/** The term that a label names. An unknown one is refused, since a mistyped cost must not count as zero. */
export function termOf(label: Cell, place: string): TermKey {
  const key = findTerm(label);
  if (key) return key;
  const nearest = KEY_BY_LABEL.get(closest(plain(label).slice(0, 60), [...KEY_BY_LABEL.keys()])) ?? "start";
  throw new InputError(`${quoted(label)} ${place} is not a known term. The nearest is "${TERMS[nearest].label}".`);
}
