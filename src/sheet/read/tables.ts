import { InputError } from "../../core/errors";
import type { Day } from "../../core/market/calendar";
import { type Cell, isBlankOrZero, isPadding, quoted, type Range } from "../cells";
import { type TableKey, type TermKey, TERMS, type Terms } from "../terms";
import { termOf } from "./labels";
import { Lexicon, type Match, phrases } from "./lexicon";
import { numeralIn, readNumber } from "./numbers";
import type { Typed } from "./quantities";
import type { DateRole } from "./termDates";
import { plain } from "./text";
import { joinUnits } from "./units";

interface Column {
  readonly header: string;
  readonly field: string;
  readonly synonyms?: string;
  readonly date?: DateRole;
  /** The term whose kind of number it holds. Without one the numbers are ratios. */
  readonly term?: TermKey;
}

interface TableShape {
  readonly name: string;
  readonly columns: readonly Column[];
  readonly headers: Lexicon<Column>;
  /** A header row shows one header from each of these lists. */
  readonly knownBy: readonly (readonly string[])[];
}

/** How the numbers and dates of the table's range are read. Each gives undefined for a cell of another kind. */
export interface FieldReader {
  number(typed: Typed, term: TermKey | undefined): number | undefined;
  date(name: string, cell: Cell, role: DateRole): Day | undefined;
}

function shape(name: string, columns: Column[], knownBy: string[][]): TableShape {
  const headers = new Lexicon(columns.map((column) => [column, [column.header, ...phrases(column.synonyms)]]));
  return { name, columns, headers, knownBy };
}

const STARTS = "start, start date, from date, first day, valid from, effective, effective date, effective from";
const FILL: Column = { header: "Fill", field: "fill", synonyms: "fill level, full, fullness, state of charge, soc" };
const INVENTORY: Column = {
  header: "Inventory",
  field: "inventory",
  synonyms: "inventory level, volume, working, store",
  term: "capacity",
};

const rate = (term: "injectionRate" | "withdrawalRate"): Column => ({
  header: TERMS[term].label,
  field: term,
  synonyms: TERMS[term].synonyms,
  term,
});
const factor = (way: string, field: string): Column => ({
  header: `${way} factor`,
  field,
  synonyms: `${way} multiplier, ${way} rate factor`,
});
const FACTOR_FOR: Record<string, Column | undefined> = {
  injectionRate: factor("Injection", "injectionFactor"),
  withdrawalRate: factor("Withdrawal", "withdrawalFactor"),
};

const CHANGES = shape(
  "changes",
  [
    { header: "From", field: "from", synonyms: STARTS, date: "first" },
    {
      header: "To",
      field: "to",
      synonyms: "end, end date, to date, last day, valid to, until, through",
      date: "last",
    },
    { header: "Term", field: "term", synonyms: "parameter, item, label, name" },
    { header: "Value", field: "value", synonyms: "new value, amount" },
  ],
  [["From"], ["To"], ["Term"], ["Value"]],
);

const SHAPES: Record<TableKey, TableShape> = {
  ratchets: shape(
    "ratchets",
    [
      { header: "From", field: "from", synonyms: `${STARTS}, date`, date: "first" },
      INVENTORY,
      FILL,
      rate("injectionRate"),
      rate("withdrawalRate"),
      ...(Object.values(FACTOR_FOR) as Column[]),
    ],
    [
      ["Inventory", "Fill"],
      ["Injection rate", "Withdrawal rate", "Injection factor", "Withdrawal factor"],
    ],
  ),
  changes: CHANGES,
  volatilityChanges: { ...CHANGES, name: "model's changes" },
  discountFactors: shape(
    "discount factors",
    [
      { header: "Date", field: "date", synonyms: "payment date, maturity, maturity date", date: "payment" },
      { header: "Discount factor", field: "factor", synonyms: "discount factors, df, factor" },
    ],
    [["Date"], ["Discount factor"]],
  ),
};

const WIDEST_TABLE = 50;

/** The table that a row is the header of, if any. */
export function tableHeadedBy(row: readonly Cell[]): TableKey | undefined {
  const filled = row.slice(0, WIDEST_TABLE).filter((cell) => !isBlankOrZero(cell));
  // A term with its value and notes is no header.
  if (filled.length < 2 || filled.slice(0, 2).some((cell) => typeof cell !== "string" || /^[\d$€£.,-]/.test(cell)))
    return undefined;
  return (Object.keys(SHAPES) as TableKey[]).find((key) => {
    const { headers, knownBy } = SHAPES[key];
    const shown = filled.map((cell) => headers.find(cell)?.key.header);
    return knownBy.every((choices) => choices.some((header) => shown.includes(header)));
  });
}

interface Placed extends Match<Column> {
  readonly place: number;
  /** Its ratios are typed as 20 and 60 under a header with %, so that 1 among them is 1%. */
  readonly isInHundreds: boolean;
}

/** A column with another header is a note, unless it holds numbers. Levels and rates in per cent are fills and factors. */
function placeColumns(key: TableKey, [header, ...rows]: Range): Placed[] {
  const { name, columns, headers, knownBy } = SHAPES[key];
  const headed = tableHeadedBy(header);
  if (!headed || SHAPES[headed].columns !== columns) {
    throw new InputError(`The ${name} need a header row with ${knownBy.map((choices) => choices[0]).join(", ")}.`);
  }
  const placed: Placed[] = [];
  header.slice(0, WIDEST_TABLE).forEach((cell, place) => {
    const match = headers.find(cell);
    if (!match) {
      if (isBlankOrZero(cell) || /^(?:notes?|comments?|remarks?|source|tier|ratchet|no\.?|#)$/.test(plain(cell)))
        return;
      if (!rows.some((row) => readNumber(row[place]))) return;
      const known = columns.map((candidate) => candidate.header).join(", ");
      throw new InputError(`${quoted(cell)} is not a column of the ${name}. Use: ${known}.`);
    }
    const inPercent = match.unit.percent || rows.some((row) => numeralIn(row[place])?.unit?.percent);
    const column = (inPercent && (match.key === INVENTORY ? FILL : FACTOR_FOR[match.key.field])) || match.key;
    if (placed.some((other) => other.key === column)) {
      throw new InputError(`The ${name} have two columns for ${column.header}, one headed ${quoted(cell)}. Keep one.`);
    }
    const isRatio = !column.term && column.field !== "value";
    const isInHundreds = isRatio && !!match.unit.percent && rows.some((row) => (readNumber(row[place]) ?? 0) > 2);
    placed.push({ key: column, unit: match.unit, place, isInHundreds });
  });
  const last = header.length - 1;
  const spilt = rows.findIndex(
    (row) => row.length > header.length && /^\d+$/.test(String(row[last + 1])) && typeof row[last + 1] === "string",
  );
  if (spilt >= 0) {
    throw new InputError(
      `Row ${spilt + 1} of the ${name} has more numbers than headers. If a number has a comma, put it in quotes.`,
    );
  }
  return placed;
}

/** The cells of a table that hold its dates and numbers. */
export function tableCells(key: TableKey, range: Range): Cell[] {
  const [header = [], ...rows] = range.filter((row) => !isPadding(row));
  const places = header
    .slice(0, WIDEST_TABLE)
    .flatMap((cell, place) => (SHAPES[key].headers.find(cell) ? [place] : []));
  return rows.flatMap((row) => places.map((place) => row[place] ?? null));
}

/** Reads a header, which may have a title above it, and the rows below it. */
export function readTable<Key extends TableKey>(key: Key, range: Range, reader: FieldReader): Terms[Key] {
  const filled = range.filter((row) => !isPadding(row));
  if (filled.length === 0) return undefined;
  const table = isPadding(filled[0].slice(1)) && filled.length > 1 ? filled.slice(1) : filled;
  const columns = placeColumns(key, table);
  const termPlace = columns.find((column) => column.key.field === "term")?.place;
  const rows = table.slice(1).filter((row) => columns.some(({ place }) => !isBlankOrZero(row[place])));
  let from: number | string | undefined;
  const records = rows.map((row, index) => {
    const where = `in row ${index + 1} of the ${SHAPES[key].name}`;
    const changed = termPlace === undefined ? undefined : changedTerm(key, row[termPlace] ?? null, where);
    const fields = columns.map((column): [string, number | string] => {
      const [{ field }, cell] = [column.key, row[column.place] ?? null];
      // A date stands once above its ratchets, or in merged cells.
      if (key === "ratchets" && field === "from" && isBlankOrZero(cell) && from !== undefined) return [field, from];
      const value = changed && field === "term" ? changed.key : readField(column, cell, changed, where, reader);
      if (field === "from") from = value;
      return [field, value];
    });
    return Object.fromEntries(fields);
  });
  return records as unknown as Terms[Key];
}

function readField(
  { key: column, unit, isInHundreds }: Placed,
  cell: Cell,
  changed: Match<TermKey> | undefined,
  where: string,
  reader: FieldReader,
): number {
  const { header, field, date, term = changed?.key } = column;
  const name = `${field === "value" && term ? TERMS[term].label : header} ${where}`;
  const refuse = (wanted: string): never => {
    throw new InputError(`${name} is ${quoted(cell)}; it must be ${wanted}.`);
  };
  if (date) return reader.date(name, cell, date) ?? refuse("a date such as 2026-04-01");
  const typed: Typed = term
    ? { name, cell, measure: TERMS[term].measure, unit: joinUnits(unit, changed?.unit) }
    : { name, cell, measure: "ratio", unit: {} };
  const value = reader.number(typed, term) ?? refuse("a number");
  return isInHundreds && !numeralIn(cell)?.unit?.percent ? value / 100 : value;
}

function changedTerm(table: TableKey, label: Cell, where: string): Match<TermKey> {
  const match = termOf(label, where);
  const { label: name, scope } = TERMS[match.key];
  if (scope === TERMS[table].scope || (scope !== "contract" && scope !== "model")) return match;
  throw new InputError(`${name} ${where} is a term of the ${scope}. Move that row to a changes table in the ${scope}.`);
}
