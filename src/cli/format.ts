import { unparse } from "papaparse";
import type { Result } from "../sheet/cells";

/** Large numbers to the cent, small ones to six figures. */
function forPeople(cell: string | number): string {
  if (typeof cell === "string") return cell;
  const digits = Math.abs(cell) < 10_000 ? { maximumSignificantDigits: 6 } : { maximumFractionDigits: 2 };
  return cell.toLocaleString("en-US", digits);
}

/** A result as aligned text: the first column to the left, the others to the right. */
export function asText(result: Result): string {
  if (typeof result === "number") return forPeople(result);
  const rows = result.map((row) => row.map(forPeople));
  const widths = rows[0].map((_, column) => rows.reduce((widest, row) => Math.max(widest, row[column].length), 0));
  const pad = (text: string, column: number): string => text[column === 0 ? "padEnd" : "padStart"](widths[column]);
  return rows.map((row) => row.map(pad).join("  ")).join("\n");
}

/** With every digit. Text that a spreadsheet would run as a formula gets an apostrophe before it. */
export function asCsv(result: Result): string {
  return unparse(typeof result === "number" ? [[result]] : result, { escapeFormulae: /^[=+\-@\t\r]/, newline: "\n" });
}
