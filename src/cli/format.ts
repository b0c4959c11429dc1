import { unparse } from "papaparse";
import type { Result } from "../sheet/cells";

/** Large numbers to the cent, small ones to six figures. */
function forPeople(cell: string | number): string {
  if (typeof cell === "string") return cell;
  const digits = Math.abs(cell) < 10_000 ? { maximumSignificantDigits: 6 } : { maximumFractionDigits: 2 };
  return cell.toLocaleString("en-US", digits);
}

/** Longer text is a sentence, and would push a column of numbers far to the right. */
const LONGEST_WORDS = 24;

/** A result as aligned text: the first column and sentences to the left, the rest to the right. */
export function asText(result: Result): string {
  if (typeof result === "number") return forPeople(result);
  const rows = result.map((row) => row.map(forPeople));
  const counts = (row: string[], column: number): boolean =>
    column < row.length - 1 || row[column].length <= LONGEST_WORDS;
  const widths = rows[0].map((_, column) =>
    rows.reduce((widest, row) => Math.max(widest, counts(row, column) ? row[column].length : 0), 0),
  );
  const pad = (text: string, column: number): string => text[column === 0 ? "padEnd" : "padStart"](widths[column]);
  return rows.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}

/** With every digit. Text that a spreadsheet would run as a formula gets an apostrophe before it. */
export function asCsv(result: Result): string {
  return unparse(typeof result === "number" ? [[result]] : result, { escapeFormulae: /^[=+\-@\t\r]/, newline: "\n" });
}
