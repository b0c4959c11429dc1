import { clamp } from "../core/numbers";
import type { Result, Table } from "./cells";
import { TERMS } from "./terms";

/** What a number in a result is. A `share` shows as a percentage, and an `input` with the digits that were typed. */
export type Kind = "date" | "month" | "volume" | "price" | "money" | "share" | "count" | "number" | "input";

/** The kinds of a table's numbers. The first of these fields that names a cell decides. */
export interface TableKinds {
  /** Of numbers in the first row, where that is a header. */
  readonly header?: Kind;
  /** By the column's header. */
  readonly columns?: Readonly<Record<string, Kind>>;
  /** By the label in the row's first cell. With this field, each cell outside `columns` is formatted on its own. */
  readonly rows?: Readonly<Record<string, Kind>>;
  readonly others?: Kind;
}

/** The kind of a function's one number, or the kinds in its table. */
export type ResultKinds = Kind | TableKinds | ((table: Table) => TableKinds);

/** By label, for a result that shows terms back. */
export const TERM_KINDS: Readonly<Record<string, Kind>> = Object.fromEntries(
  Object.values(TERMS).map(({ label, kind }) => [label, kind === "date" ? "date" : "input"]),
);

/** Cells that share a kind, and so a number format: a column, a labelled cell, the header or all the others. */
interface Group {
  readonly kind: Kind;
  readonly values: number[];
}

/** Each number's group. Text has none, and nor has a number that the definition misses. */
function groupsIn(kinds: ResultKinds, result: Result): (Group | undefined)[][] {
  const table = typeof result === "number" ? [[result]] : result;
  const declared = typeof kinds === "function" ? kinds(table) : kinds;
  const { header, columns = {}, rows, others } = typeof declared === "string" ? { others: declared } : declared;
  const group = (kind: Kind | undefined): Group | undefined => kind && { kind, values: [] };
  const [ofHeader, ofOthers] = [group(header), group(others)];
  const ofColumns = (table[0] ?? []).map((name) => group(columns[name]));
  return table.map((row, r) =>
    row.map((cell, c) => {
      if (typeof cell !== "number") return undefined;
      const found = (r === 0 ? ofHeader : ofColumns[c]) ?? (rows ? group(rows[row[0]] ?? others) : ofOthers);
      found?.values.push(cell);
      return found;
    }),
  );
}

/** The kind of each cell of a result. Text has none. One number is a table of one cell. */
export function kindsOf({ kinds }: { readonly kinds: ResultKinds }, result: Result): (Kind | undefined)[][] {
  return groupsIn(kinds, result).map((row) => row.map((group) => group?.kind));
}

const SIGNIFICANT_DIGITS = 4;
const MOST_DECIMALS = 8;

/** A spreadsheet's number format for values of one kind, with four significant digits or more for the largest. */
export function numberFormat(kind: Kind, values: readonly number[]): string {
  const areWhole = values.every(Number.isInteger);
  if (kind === "date") return areWhole ? "yyyy-mm-dd" : "yyyy-mm-dd hh:mm";
  if (kind === "month") return "mmm yyyy";
  if (kind === "share") return "0.0%";
  if (kind === "input" && !areWhole) return "General";
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const needed = largest === 0 ? 0 : clamp(SIGNIFICANT_DIGITS - 1 - Math.floor(Math.log10(largest)), 0, MOST_DECIMALS);
  const showsCents = kind === "price" || (kind === "money" && needed > 0);
  const decimals = showsCents ? Math.max(2, needed) : areWhole || kind === "count" ? 0 : needed;
  return decimals === 0 ? "#,##0" : `#,##0.${"0".repeat(decimals)}`;
}

/**
 * The number format of each cell of a result, as in `numberFormatsOf(FUNCTIONS.GREEKS, table)`. A column has one
 * format throughout. Text has none. One number is a table of one cell.
 */
export function numberFormatsOf({ kinds }: { readonly kinds: ResultKinds }, result: Result): (string | undefined)[][] {
  const formats = new Map<Group, string>();
  const formatOf = (group: Group): string | undefined =>
    formats.get(group) ?? formats.set(group, numberFormat(group.kind, group.values)).get(group);
  return groupsIn(kinds, result).map((row) => row.map((group) => group && formatOf(group)));
}
