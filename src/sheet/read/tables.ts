import { InputError } from "../../core/errors";
import { type Cell, isBlankOrZero, isPadding, quoted, type Range } from "../cells";
import type { TableKey, Terms } from "../terms";
import { readDate } from "./dates";
import { plain, termOf } from "./labels";
import { readNumber } from "./numbers";

interface Column {
  readonly header: string;
  readonly field: string;
  readonly kind: "date" | "number" | "term";
}

interface TableShape {
  readonly name: string;
  readonly columns: readonly Column[];
  /** A header row shows one header from each of these lists. */
  readonly knownBy: readonly (readonly string[])[];
}

const column = (header: string, field: string, kind: Column["kind"] = "number"): Column => ({ header, field, kind });

const SHAPES: Record<TableKey, TableShape> = {
  ratchets: {
    name: "ratchets",
    columns: [
      column("From", "from", "date"),
      column("Inventory", "inventory"),
      column("Fill", "fill"),
      column("Injection rate", "injectionRate"),
      column("Withdrawal rate", "withdrawalRate"),
      column("Injection factor", "injectionFactor"),
      column("Withdrawal factor", "withdrawalFactor"),
    ],
    knownBy: [
      ["Inventory", "Fill"],
      ["Injection rate", "Withdrawal rate", "Injection factor", "Withdrawal factor"],
    ],
  },
  changes: {
    name: "changes",
    columns: [
      column("From", "from", "date"),
      column("To", "to", "date"),
      column("Term", "term", "term"),
      column("Value", "value"),
    ],
    knownBy: [["From"], ["To"], ["Term"], ["Value"]],
  },
  discountFactors: {
    name: "discount factors",
    columns: [column("Date", "date", "date"), column("Discount factor", "factor")],
    knownBy: [["Date"], ["Discount factor"]],
  },
};

/** The table that a row is the header of, if any. */
export function tableHeadedBy(row: readonly Cell[]): TableKey | undefined {
  const headers = new Set(row.map(plain));
  const shows = (choices: readonly string[]): boolean => choices.some((header) => headers.has(plain(header)));
  return (Object.keys(SHAPES) as TableKey[]).find((key) => SHAPES[key].knownBy.every(shows));
}

/** Reads a header and the rows below it. A column with another header is a note, unless it holds numbers. */
export function readTable<Key extends TableKey>(key: Key, range: Range): Terms[Key] {
  const { name, columns, knownBy } = SHAPES[key];
  const [header, ...rows] = range.filter((row) => !isPadding(row));
  if (!header) return undefined;
  if (tableHeadedBy(header) !== key) {
    throw new InputError(`The ${name} need a header row with ${knownBy.map((choices) => choices[0]).join(", ")}.`);
  }
  const found = header.map((cell) => columns.find((candidate) => plain(candidate.header) === plain(cell)));
  header.forEach((cell, place) => {
    if (found[place] && found.indexOf(found[place]) < place) {
      throw new InputError(`The ${name} have two columns headed ${quoted(cell)}. Keep one.`);
    }
    if (found[place] || isBlankOrZero(cell) || !rows.some((row) => readNumber(row[place]))) return;
    const known = columns.map((candidate) => candidate.header).join(", ");
    throw new InputError(`${quoted(cell)} is not a column of the ${name}. Use: ${known}.`);
  });
  const records = rows.map((row, index) => {
    const fields = found.flatMap((known, place) =>
      known ? [[known.field, readField(known, row[place] ?? null, `in row ${index + 1} of the ${name}`)]] : [],
    );
    return Object.fromEntries(fields);
  });
  return records as Terms[Key];
}

function readField({ header, kind }: Column, cell: Cell, place: string): number | string {
  if (kind === "term") return termOf(cell, place);
  const value = kind === "date" ? readDate(cell) : readNumber(cell);
  if (value !== undefined) return value;
  throw new InputError(`${header} ${place} is ${quoted(cell)}; it must be a ${kind}.`);
}
