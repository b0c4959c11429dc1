import { figure, InputError } from "../core/errors";

/** A cell as the readers see it. Blank is null, and an error is its text, such as "#N/A". */
export type Cell = string | number | boolean | null;
export type Range = Cell[][];

/** What a function returns: a number, or rows of equal length. */
export type Table = (string | number)[][];
export type Result = number | Table;

export const MOST_CELLS = 1_000_000;
const LONGEST_QUOTE = 60;

/** What a file's reader adds as a last row when semicolons part its fields, which speaks for a decimal comma. */
export const SEMICOLON_MARK = "sep=;";

const UNUSUAL = /[^ -~]/;

/** Takes an argument in any form that a host passes: a bare cell, a list, or rows. */
function rowsOf(argument: unknown): unknown[][] {
  if (!Array.isArray(argument)) return [[argument]];
  refuseTooMany(argument.length - 1);
  const isRows = argument.findIndex((row) => !Array.isArray(row)) < 0;
  const rows: unknown[][] = isRows
    ? argument
    : Array.from(argument, (row: unknown) => (Array.isArray(row) ? row : [row]));
  refuseTooMany(countCells(rows));
  return rows;
}

export function countCells(rows: readonly unknown[][]): number {
  return rows.reduce((count, row) => count + (row[0] === SEMICOLON_MARK ? row.length - 1 : row.length), 0);
}

function toRow(row: unknown[]): Cell[] {
  // Unlike `map`, this fills the holes of a sparse row.
  const cells = new Array<Cell>(row.length);
  for (let k = 0; k < row.length; k++) cells[k] = toCell(row[k]);
  return cells;
}

export function toRange(argument: unknown): Range {
  return rowsOf(argument).map(toRow);
}

export function refuseTooMany(cells: number): void {
  if (cells <= MOST_CELLS) return;
  throw new InputError(
    `A range has over ${MOST_CELLS} cells, the most it may have. Select the data, not whole columns.`,
  );
}

/** Without the invisible characters and odd spaces that web pages and fixed-width exports leave. */
function visible(text: string): string {
  if (!UNUSUAL.test(text)) return text.trim();
  return text
    .replace(/\p{Cf}/gu, "")
    .replace(/[\p{Cc}\p{Z}]+/gu, " ")
    .trim();
}

function toCell(value: unknown): Cell {
  if (value === null || value === undefined) return null;
  if (typeof value === "number") return Number.isFinite(value) ? value : String(value);
  if (typeof value === "string") return visible(value) || null;
  if (typeof value === "boolean") return value;
  if (value instanceof Date) {
    throw new InputError('A Date depends on the time zone. Pass text such as "2026-04-01", or an Excel serial.');
  }
  if (typeof value !== "object") return String(value);
  // Excel's typed cells, and its error cells.
  if ("basicValue" in value) return toCell(value.basicValue);
  return "code" in value ? String(value.code) : "(not a cell)";
}

/** Some builds of Excel pass a blank cell as 0. */
export function isBlankOrZero(cell: Cell | undefined): boolean {
  return cell === null || cell === undefined || cell === 0;
}

export function isPadding(row: readonly Cell[]): boolean {
  return row.every(isBlankOrZero);
}

/** A range's own rows, and whether they come from a file with semicolons. */
export function unmarked(range: Range): { rows: Range; hasSemicolons: boolean } {
  const hasSemicolons = range[range.length - 1]?.[0] === SEMICOLON_MARK;
  return { rows: hasSemicolons ? range.slice(0, -1) : range, hasSemicolons };
}

export function widthOf(rows: readonly (readonly unknown[])[]): number {
  return rows.reduce((widest, row) => Math.max(widest, row.length), 0);
}

export function transposed(rows: Range): Range {
  const width = widthOf(rows);
  refuseTooMany(width * rows.length);
  return Array.from({ length: width }, (_, column) => rows.map((row) => row[column] ?? null));
}

/** A cell as a message shows it. */
export function quoted(cell: Cell | undefined): string {
  if (cell === null || cell === undefined) return "blank";
  if (typeof cell === "number") return figure(cell);
  if (typeof cell === "boolean") return cell ? "TRUE" : "FALSE";
  return `"${cell.length > LONGEST_QUOTE ? `${cell.slice(0, LONGEST_QUOTE)}…` : cell}"`;
}
