import { closest } from "fastest-levenshtein";
import { InputError } from "../../core/errors";
import { type Cell, isBlankOrZero, isPadding, quoted, type Range } from "../cells";
import { type Scope, type Term, TERM_KEYS, type TermKey, TERMS, type Terms } from "../terms";
import { readDate } from "./dates";
import { readNumber } from "./numbers";

const plain = (label: Cell): string =>
  String(label)
    .toLowerCase()
    .replace(/[\s_:-]/g, "");

const KEY_BY_LABEL = new Map(TERM_KEYS.map((key) => [plain(TERMS[key].label), key]));

function keyOf(label: Cell, place: string): TermKey {
  const key = KEY_BY_LABEL.get(plain(label));
  if (key) return key;
  const nearest = KEY_BY_LABEL.get(closest(plain(label).slice(0, 60), [...KEY_BY_LABEL.keys()])) ?? "start";
  throw new InputError(`${quoted(label)} ${place} is not a known term. The nearest is "${TERMS[nearest].label}".`);
}

function valueOf(term: Term, cell: Cell): number | string | undefined {
  if (cell === null) return undefined;
  const word = term.words?.find((candidate) => candidate === String(cell).toLowerCase());
  const value = word ?? (term.kind === "date" ? readDate(cell) : term.kind === "number" ? readNumber(cell) : undefined);
  if (value !== undefined) return value;
  const kinds = { date: ["a date such as 2026-04-01"], number: ["a number"], word: [] }[term.kind];
  const wanted = [...kinds, ...(term.words ?? []).map(quoted)].join(" or ");
  throw new InputError(`${term.label} is ${quoted(cell)}; it must be ${wanted}.`);
}

/** Terms as they were typed. Their values are read later, so that a pair can mend a faulty cell. */
export type Entries = Map<TermKey, Cell>;

function enter(entries: Entries, key: TermKey, cell: Cell, place: string): void {
  if (entries.has(key) && entries.get(key) !== cell) {
    const both = `${quoted(entries.get(key))} and ${quoted(cell)}`;
    throw new InputError(`${TERMS[key].label} stands twice ${place}, as ${both}. Keep one.`);
  }
  entries.set(key, cell);
}

/** Reads a range of labels and values. Columns after the second are the user's notes. */
export function rangeEntries(range: Range, scope: Scope): Entries {
  const entries: Entries = new Map();
  range.forEach((row, index) => {
    const [label = null, value = null] = row;
    if (isPadding(row) || (isBlankOrZero(value) && !KEY_BY_LABEL.has(plain(label)))) return;
    if (plain(label) === "term" && plain(value) === "value") return;
    const key = keyOf(label, `in row ${index + 1} of the ${scope}`);
    const home = TERMS[key].scope;
    if (home !== scope) {
      const mend = home === "option" ? "Pass it as a term, value pair" : `Move it to the ${home} range`;
      throw new InputError(`${TERMS[key].label} in row ${index + 1} is not a term of the ${scope}. ${mend}.`);
    }
    enter(entries, key, value, `in the ${scope}`);
  });
  return entries;
}

/** Reads the arguments that follow a function's own: term, value, term, value, … */
export function pairEntries(pairs: Range[]): Entries {
  const entries: Entries = new Map();
  for (let k = 0; k < pairs.length; k += 2) {
    const [labels, values] = [pairs[k].flat(), pairs[k + 1]?.flat()];
    if (isPadding(labels) && isPadding(values ?? [])) continue;
    if (labels.length > 1)
      throw new InputError("A range stands where the name of a term should be. Check the arguments.");
    const key = keyOf(labels[0] ?? null, "among the pairs");
    if (values?.length !== 1) throw new InputError(`${TERMS[key].label} must be followed by one value.`);
    enter(entries, key, values[0], "among the pairs");
  }
  return entries;
}

export function readTerms(entries: Entries): Terms {
  return Object.fromEntries([...entries].map(([key, cell]) => [key, valueOf(TERMS[key], cell)]));
}
