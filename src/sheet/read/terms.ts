import { InputError } from "../../core/errors";
import { type Cell, isBlankOrZero, isPadding, quoted, type Range } from "../cells";
import { type Scope, type TableKey, type Term, type TermKey, TERMS, type Terms } from "../terms";
import { readDate } from "./dates";
import { findTerm, plain, termOf } from "./labels";
import { readNumber } from "./numbers";
import { readTable, tableHeadedBy } from "./tables";

/** Terms as they were typed: a cell, or a table's rows. They are read later, so that a pair can mend a faulty cell. */
export type Entries = Map<TermKey, Cell | Range>;

function valueOf(term: Term, cell: Cell): number | string | undefined {
  if (cell === null) return undefined;
  const word = term.words?.find((candidate) => plain(candidate) === plain(cell));
  const value = word ?? (term.kind === "date" ? readDate(cell) : term.kind === "number" ? readNumber(cell) : undefined);
  if (value !== undefined) return value;
  const kinds = { date: ["a date such as 2026-04-01"], number: ["a number"], word: [], table: ["a table"] }[term.kind];
  const wanted = [...kinds, ...(term.words ?? []).map(quoted)].join(" or ");
  throw new InputError(`${term.label} is ${quoted(cell)}; it must be ${wanted}.`);
}

function enter(entries: Entries, key: TermKey, typed: Cell | Range, place: string): void {
  const before = entries.get(key);
  if (before !== undefined && before !== typed) {
    const both = Array.isArray(before) || Array.isArray(typed) ? "" : `, as ${quoted(before)} and ${quoted(typed)}`;
    throw new InputError(`${TERMS[key].label} stands twice ${place}${both}. Keep one.`);
  }
  entries.set(key, typed);
}

/** Reads a range of labels and values, and the tables below them. Columns after a value are the user's notes. */
export function rangeEntries(range: Range, scope: Scope): Entries {
  const entries: Entries = new Map();
  const accept = (key: TermKey, typed: Cell | Range, row: number): void => {
    const home = TERMS[key].scope;
    if (home !== scope) {
      const mend = home === "option" ? "Pass it as a term, value pair" : `Move it to the ${home} range`;
      throw new InputError(`${TERMS[key].label} in row ${row} is not a term of the ${scope}. ${mend}.`);
    }
    enter(entries, key, typed, `in the ${scope}`);
  };
  let table: Range | undefined;
  range.forEach((row, index) => {
    const [label = null, value = null] = row;
    const heads = tableHeadedBy(row);
    if (heads) return accept(heads, (table = [row]), index + 1);
    if (isPadding(row)) return void (table = undefined);
    if (table) return void table.push(row);
    const known = findTerm(label);
    const isTitle = isBlankOrZero(value) && (known ? TERMS[known].kind === "table" : readNumber(label) === undefined);
    if (isTitle || (plain(label) === "term" && plain(value) === "value")) return;
    accept(termOf(label, `in row ${index + 1} of the ${scope}`), value, index + 1);
  });
  return entries;
}

/** Reads the arguments that follow a function's own: term, value, term, value, … */
export function pairEntries(pairs: Range[]): Entries {
  const entries: Entries = new Map();
  for (let k = 0; k < pairs.length; k += 2) {
    const [labels, values] = [pairs[k].flat(), pairs[k + 1]?.flat()];
    if (isPadding(labels) && isPadding(values ?? [])) continue;
    if (labels.length > 1) {
      throw new InputError("A range stands where the name of a term should be. Check the arguments.");
    }
    const key = termOf(labels[0] ?? null, "among the pairs");
    const isTable = TERMS[key].kind === "table" && values !== undefined;
    if (!isTable && values?.length !== 1) throw new InputError(`${TERMS[key].label} must be followed by one value.`);
    enter(entries, key, isTable ? pairs[k + 1] : values[0], "among the pairs");
  }
  return entries;
}

export function readTerms(entries: Entries): Terms {
  const read = ([key, typed]: [TermKey, Cell | Range]): unknown[] => [
    key,
    Array.isArray(typed) ? readTable(key as TableKey, typed) : valueOf(TERMS[key], typed),
  ];
  return Object.fromEntries([...entries].map(read));
}
