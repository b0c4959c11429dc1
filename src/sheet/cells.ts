import { figure, InputError } from "../core/errors";

/** A cell as the readers see it. Blank is null, and an error is its text, such as "#N/A". */
export type Cell = string | number | boolean | null;
export type Range = Cell[][];

/** What a function returns: a number, or rows of equal length. */
export type Table = (string | number)[][];
export type Result = number | Table;

const MOST_CELLS = 1_000_000;
const LONGEST_QUOTE = 60;

/** Takes an argument in any form that a host passes: a bare cell, a list, or rows. */
export function toRange(argument: unknown): Range {
  if (!Array.isArray(argument)) return [[toCell(argument)]];
  const rows: unknown[][] = Array.from(argument, (row: unknown) => (Array.isArray(row) ? row : [row]));
  const cells = rows.reduce((count, row) => count + row.length, 0);
  if (cells > MOST_CELLS) {
    throw new InputError(`A range has ${cells} cells; the most is ${MOST_CELLS}. Select the data, not whole columns.`);
  }
  return rows.map((row) => Array.from(row, toCell));
}

function toCell(value: unknown): Cell {
  if (value === null || value === undefined) return null;
  if (typeof value === "number") return Number.isFinite(value) ? value : String(value);
  if (typeof value === "string") return value.trim() || null;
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

/** A cell as a message shows it. */
export function quoted(cell: Cell | undefined): string {
  if (cell === null || cell === undefined) return "blank";
  if (typeof cell === "number") return figure(cell);
  if (typeof cell === "boolean") return cell ? "TRUE" : "FALSE";
  return `"${cell.length > LONGEST_QUOTE ? `${cell.slice(0, LONGEST_QUOTE)}…` : cell}"`;
}
