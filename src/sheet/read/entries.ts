import { InputError } from "../../core/errors";
import { type Cell, isBlankOrZero, isPadding, quoted, type Range, toRange, transposed, unmarked } from "../cells";
import { periodicKey, type TermKey, TERMS } from "../terms";
import { findTerm, misspeltTerm, termOf } from "./labels";
import type { Match } from "./lexicon";
import type { Notes } from "./notes";
import { numeralIn, readNumber } from "./numbers";
import { unitWithNotes, warnOfUnitInTitle } from "./remarks";
import { tableHeadedBy } from "./tableShapes";
import { plain } from "./text";
import type { Unit } from "./units";

/** A term as it was typed. It is read later, so that a pair can mend a faulty cell. */
export interface Entry {
  /** A cell, or a table's rows. */
  readonly typed: Cell | Range;
  /** What its label and its notes say. */
  readonly unit: Unit;
  /** Its period stands with or beside the value, so its label is that of the plain term. */
  readonly isPeriodBeside?: boolean;
}

/** The terms of one range, or of the pairs. */
export interface Sheet {
  readonly name: string;
  readonly entries: Map<TermKey, Entry>;
  readonly hasSemicolons?: boolean;
  /** Cells that are not read, but share its decimal mark and date order. */
  readonly witnesses?: readonly Cell[];
}

const VALUE_HEADER = /^(?:values?|amount|setting|input|wert|valeur|waarde|valore?)$/;

/** From and To bound a history. Anywhere else they are a contract's Start and End. */
function ofContract(key: TermKey): TermKey {
  return key === "from" ? "start" : key === "to" ? "end" : key;
}

function enter({ entries }: Sheet, key: TermKey, entry: Entry, place: string): void {
  const [before, { typed }] = [entries.get(key), entry];
  // The same word may be a title above the term.
  if (before && typed === null) return;
  if (before && before.typed !== null && (before.typed !== typed || before.unit.per !== entry.unit.per)) {
    const both =
      Array.isArray(before.typed) || Array.isArray(typed) ? "" : `, as ${quoted(before.typed)} and ${quoted(typed)}`;
    throw new InputError(`${TERMS[key].label} stands twice ${place}${both}. Keep one.`);
  }
  entries.set(key, entry);
}

/** Without blank columns on the left, and turned if it is one row of labels over one of values. */
function upright(range: Range): Range {
  const filled = range.filter((row) => !isPadding(row));
  if (
    filled.length === 2 &&
    filled[0].slice(0, 9).filter(findTerm).length >= 2 &&
    !filled[0].some((cell) => readNumber(cell))
  ) {
    if (!tableHeadedBy(filled[0]) && findTerm(filled[0][1])) return upright(transposed(filled));
  }
  const margin = filled.reduce(
    (least, row) =>
      Math.min(
        least,
        row.findIndex((cell) => !isBlankOrZero(cell)),
      ),
    Infinity,
  );
  return margin > 0 && margin < Infinity ? range.map((row) => row.slice(margin)) : range;
}

/** In a file parted by commas, 1,000,000 or 0,02 without quotes is several cells, and the rest would pass for notes. */
function refuseSplitNumber(key: TermKey, [, value, next]: Cell[], row: number, isRagged: boolean): void {
  if (TERMS[key].kind !== "number" || typeof next !== "string" || (typeof value !== "string" && value !== 0)) return;
  const [whole, rest] = [/^[-$€£]{0,2}(\d+)$/.exec(String(value))?.[1], /^(\d+)(?:\.\d+)? ?[%€]?$/.exec(next)?.[1]];
  if (whole === undefined || rest === undefined || whole.length > 3) return;
  const isVolume = ["volume", "total", "flow"].includes(TERMS[key].measure ?? "");
  // A spreadsheet saves rows of equal length, and quotes its commas.
  const couldBeNote = !isRagged || (isVolume && (rest.length !== 3 || value === 0));
  if (couldBeNote && !/^0\d/.test(rest)) return;
  throw new InputError(
    `${TERMS[key].label} in row ${row} seems to be ${value},${next} split in two at its comma. Put it in quotes, or remove ${quoted(next)}.`,
  );
}

/** Reads a range of labels and values, and the tables below them. Columns after a value are the user's notes. */
export function rangeEntries(range: Range, scope: "contract" | "model", notes: Notes): Sheet {
  const { rows, hasSemicolons } = unmarked(range);
  const sheet: Sheet = { name: `the ${scope}`, entries: new Map(), hasSemicolons };
  const accept = (named: TermKey, entry: Entry, row: number): void => {
    const key = named === "changes" && scope === "model" ? "volatilityChanges" : ofContract(named);
    const home = TERMS[key].scope;
    if (home !== scope) {
      const mend =
        home === "contract" || home === "model" ? `Move it to the ${home} range` : "Pass it as a term, value pair";
      throw new InputError(`${TERMS[key].label} in row ${row} is not a term of the ${scope}. ${mend}.`);
    }
    enter(sheet, key, entry, `in the ${scope}`);
  };
  const isRagged = rows.some((row) => row.length === 2);
  let table: Range | undefined;
  closedUp(upright(rows), notes).forEach((row, index) => {
    if (isPadding(row)) return void (table = undefined);
    const [label = null, value = null, next] = row;
    const heads = tableHeadedBy(row);
    if (heads) return accept(heads, { typed: (table = [row]), unit: {} }, index + 1);
    if (table) return void table.push(row);
    if (VALUE_HEADER.test(plain(value))) return;
    if (isBlankOrZero(value) && isTitle(row, scope)) {
      const meant = value === 0 ? misspeltTerm(label) : undefined;
      if (meant) notes.warn(`${quoted(label)} beside 0 is passed over as a title. If you meant "${meant}", type that.`);
      return warnOfUnitInTitle(label, notes);
    }
    const beside = typeof label === "string" || value === null ? "" : `, beside ${quoted(value)},`;
    const named = termOf(label, `in row ${index + 1} of the ${scope}${beside}`);
    const { key } = named;
    if (!hasSemicolons) refuseSplitNumber(key, row, index + 1, isRagged);
    if (value === null && readNumber(next))
      notes.warn(`${TERMS[key].label} is blank. The ${quoted(next)} beside it counts as a note.`);
    const unit =
      row.length > 2 && value !== null
        ? unitWithNotes(key, TERMS[key].label, named.unit, row.slice(2), notes)
        : named.unit;
    accept(...markedEntry(named, label, value, unit), index + 1);
  });
  return sheet;
}

/** A label, with the unit that it and the notes give, and a value. The period may make it another term. */
function markedEntry(named: Match<TermKey>, label: Cell, typed: Cell, unit = named.unit): [TermKey, Entry] {
  const own = typeof typed === "string" && /[a-z]/i.test(typed) ? numeralIn(typed)?.unit?.per : undefined;
  const per = unit.per ?? own;
  if (!per || named.unit.per) return [periodicKey(named.key, per), { typed, unit }];
  // The label may mean something else with this period, as "Max withdrawal" does per month.
  const key = (TERMS[named.key].measure === "flow" && findTerm(`${label} per ${per}`)?.key) || named.key;
  return [periodicKey(key, per), { typed, unit, isPeriodBeside: true }];
}

/**
 * Without the blank columns that part all labels from their values. A column of zeros counts only if a date stands
 * beyond it, since Excel may pass a blank as 0, but 0 is also a value.
 */
function closedUp(rows: Range, notes: Notes): Range {
  if (rows.some((row) => !isBlankOrZero(row[1]) && row[0] !== null && findTerm(row[0]) && !isHeader(row))) return rows;
  const firstTable = rows.findIndex((row) => tableHeadedBy(row));
  const termRows = rows.slice(0, firstTable < 0 ? undefined : firstTable).filter((row) => findTerm(row[0]));
  const gap = termRows.reduce((least, row) => {
    const place = row.findIndex((cell, k) => k > 0 && !isBlankOrZero(cell));
    return place < 0 ? least : Math.min(least, place - 1);
  }, Infinity);
  if (gap === Infinity) return rows;
  const kindOf = (row: Cell[]): string => TERMS[findTerm(row[0])?.key ?? "type"].kind;
  const hasDate = termRows.some((row) => kindOf(row) === "date" && !isBlankOrZero(row[gap + 1]));
  if (!hasDate && !termRows.some((row) => readNumber(row[gap + 1]))) return rows;
  if (!hasDate && termRows.some((row) => row.slice(1, gap + 1).includes(0))) {
    notes.warn(
      `${quoted(termRows[0][0])} and the other terms of its range are 0, and the numbers beside them count as notes. If that column is blank, delete it.`,
    );
    return rows;
  }
  let isInTable = false;
  return rows.map((row) => {
    isInTable = !isPadding(row) && (isInTable || !!tableHeadedBy(row));
    return isInTable || !isPadding(row.slice(1, gap + 1)) ? row : [row[0], ...row.slice(gap + 1)];
  });
}

function isHeader(row: Cell[]): boolean {
  return VALUE_HEADER.test(plain(row[1])) || !!tableHeadedBy(row);
}

/** For a row without a value. One that starts with a number has strayed from a table. */
function isTitle(row: Cell[], scope: "contract" | "model"): boolean {
  const [label, value] = row;
  if (isBlankOrZero(label)) return label === null || !row.some((cell) => readNumber(cell));
  const known = findTerm(label)?.key;
  if (!known) return readNumber(label) === undefined;
  const { kind, scope: home, label: proper } = TERMS[known];
  // A section may be headed "Injection", "Volume" or "Power", and its blank may arrive as 0.
  const isOneWordSynonym =
    plain(label) !== plain(proper) && /^(?:injections?|withdrawals?|volume|size)$/.test(plain(label));
  return kind === "table" || isOneWordSynonym || known === "power" || (home !== scope && value === null);
}

/** The term that a pair sets. Changes replace the model's table if they name a volatility, and else the contract's. */
export function keyOfPair(named: TermKey, value: unknown, boundsHistory = false): TermKey {
  const isModelTerm = (cell: Cell): boolean => TERMS[findTerm(cell)?.key ?? named].scope === "model";
  const isOfModel = named === "changes" && toRange(value).flat().some(isModelTerm);
  return isOfModel ? "volatilityChanges" : boundsHistory ? named : ofContract(named);
}

/** Reads the arguments that follow a function's own: term, value, term, value, … */
export function pairEntries(pairs: Range[], boundsHistory = false): Sheet {
  const sheet: Sheet = { name: "the pairs", entries: new Map() };
  for (let k = 0; k < pairs.length; k += 2) {
    const [labels, values] = [pairs[k].flat(), pairs[k + 1]?.flat()];
    if (isPadding(labels) && isPadding(values ?? [])) continue;
    if (labels.length > 1) {
      throw new InputError("A range stands where the name of a term should be. Check the arguments.");
    }
    const { key: named, unit } = termOf(labels[0] ?? null, "among the pairs");
    const key = keyOfPair(named, pairs[k + 1], boundsHistory);
    const isTable = TERMS[key].kind === "table" && values !== undefined;
    if (!isTable && values?.length !== 1) throw new InputError(`${TERMS[key].label} must be followed by one value.`);
    if (isTable) enter(sheet, key, { typed: pairs[k + 1], unit }, "among the pairs");
    else enter(sheet, ...markedEntry({ key, unit }, labels[0], values[0]), "among the pairs");
  }
  return sheet;
}
