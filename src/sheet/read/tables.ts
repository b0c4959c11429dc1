import { InputError } from "../../core/errors";
import type { Day } from "../../core/market/calendar";
import type { DaySpan } from "../../core/contract/periods";
import { type Cell, isBlankOrZero, isPadding, quoted, type Range } from "../cells";
import { periodicKey, type TableKey, type TermKey, TERMS, type Terms } from "../terms";
import { termOf } from "./labels";
import type { Match } from "./lexicon";
import type { Notes } from "./notes";
import { numeralIn, readNumber } from "./numbers";
import type { Typed } from "./quantities";
import { unitWithNotes } from "./remarks";
import { type Column, FACTOR_FOR, FILL, INVENTORY, SHAPES, tableHeadedBy, WIDEST_TABLE } from "./tableShapes";
import { type DateRole, isLongerThanAYear } from "./termDates";
import { plain } from "./text";
import { joinUnits, type Unit, unitsClash } from "./units";

/** How the numbers and dates of the table's range are read. Each gives undefined for a cell of another kind. */
export interface FieldReader {
  number(typed: Typed, term: TermKey | undefined): number | undefined;
  date(name: string, cell: Cell, role: DateRole): Day | undefined;
  /** A column of deliveries, which is read as a whole. `name` is the table's. */
  deliveries(name: string, cells: readonly Cell[]): DaySpan[];
  readonly notes: Notes;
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
    const { percentAbove = column.term || column.field === "value" ? Infinity : 2 } = column;
    const isInHundreds = !!match.unit.percent && rows.some((row) => (readNumber(row[place]) ?? 0) > percentAbove);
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
  const rows = table.slice(1).filter((row) => columns.some(({ place }) => !isBlankOrZero(row[place])));
  const { name } = SHAPES[key];
  const placeOf = (field: string): number => columns.find((column) => column.key.field === field)?.place ?? -1;
  const [termPlace, deliveryPlace] = [placeOf("term"), placeOf("delivery")];
  const deliveries =
    deliveryPlace < 0
      ? []
      : reader.deliveries(
          name,
          rows.map((row) => row[deliveryPlace] ?? null),
        );
  const valueColumns = columns.filter(({ place }) => place !== termPlace && place !== deliveryPlace);
  let from: number | undefined;
  const records = rows.map((row, index) => {
    const inRow = `in row ${index + 1} of the ${name}`;
    const changed = termPlace < 0 ? undefined : changedTerm(key, row[termPlace] ?? null, inRow);
    const remarks = row.slice(0, WIDEST_TABLE).filter((_, place) => !columns.some((column) => column.place === place));
    const record: Record<string, number | string> = { ...deliveries[index] };
    let unit: Unit = {};
    for (const column of valueColumns) {
      const [{ field, header, term = changed?.key }, cell] = [column.key, row[column.place] ?? null];
      if (field === "expiry" && isBlankOrZero(cell)) continue;
      // A date stands once above its ratchets, or in merged cells.
      if (key === "ratchets" && field === "from" && isBlankOrZero(cell) && from !== undefined) {
        record.from = from;
        continue;
      }
      // A row of a table is not a row of the sheet, so a message also quotes a cell by which to find it.
      const other =
        changed && field !== "value"
          ? termPlace
          : columns.find(({ place }) => place !== column.place && !isBlankOrZero(row[place]))?.place;
      const label = `${changed && field === "value" ? TERMS[changed.key].label : header} ${inRow}`;
      const name = other === undefined ? label : `${label}, beside ${quoted(row[other])},`;
      if (column.key.date) {
        record[field] = reader.date(name, cell, column.key.date) ?? refuseCell(name, cell, "a date such as 2026-04-01");
        continue;
      }
      if (changed && unitsClash(changed.unit, column.unit))
        refuseCell(name, cell, "marked with one unit, but its term and its column have two");
      unit = joinUnits(column.unit, changed?.unit);
      // A note on a row of ratchets is about its rates.
      if (term && column.key !== INVENTORY) unit = unitWithNotes(term, name, unit, remarks, reader.notes);
      record[field] = readValue({ name, cell, unit }, term, column.isInHundreds, reader);
      unit = joinUnits(numeralIn(cell)?.unit ?? {}, unit);
    }
    from = record.from as number | undefined;
    if (!changed) return record;
    const isTotal = unit.isAnnualName && !isLongerThanAYear(Number(record.from), Number(record.to));
    return { ...record, term: periodicKey(changed.key, isTotal ? undefined : unit.per) };
  });
  return records as unknown as Terms[Key];
}

function refuseCell(name: string, cell: Cell, wanted: string): never {
  throw new InputError(`${name} is ${quoted(cell)}; it must be ${wanted}.`);
}

function readValue(
  { name, cell, unit }: Typed,
  term: TermKey | undefined,
  isInHundreds: boolean,
  reader: FieldReader,
): number {
  const isBare = isInHundreds && !numeralIn(cell)?.unit?.percent;
  const typed: Typed =
    term && !isBare
      ? { name, cell, unit, measure: TERMS[term].measure }
      : { name, cell, measure: "ratio", unit: term ? { per: unit.per } : {} };
  const value = reader.number(typed, term) ?? refuseCell(name, cell, "a number");
  return isBare ? value / 100 : value;
}

function changedTerm(table: TableKey, label: Cell, where: string): Match<TermKey> {
  const match = termOf(label, where);
  const { label: name, scope } = TERMS[match.key];
  if (scope === TERMS[table].scope || (scope !== "contract" && scope !== "model")) return match;
  throw new InputError(`${name} ${where} is a term of the ${scope}. Move that row to a changes table in the ${scope}.`);
}
