import type { Table } from "../sheet/cells";
import { type FunctionId, FUNCTIONS } from "../sheet/functions";
import { numberFormatsOf } from "../sheet/kinds";
import type { CellFormat } from "./model";

/** Longer text is a remark, which reads from the left even among numbers. */
const LONGEST_WORD = 12;

/** How each cell of a function's result looks where the user has said nothing. */
export function resultFormats(id: FunctionId, table: Table): CellFormat[][] {
  const numberFormats = numberFormatsOf(FUNCTIONS[id], table);
  // Rows of label and value have no header.
  const hasHeader = table.length > 1 && (table[0].length > 2 || typeof table[1][0] === "number");
  const holdsNumbers = table[0].map((_, column) => table.some((row) => typeof row[column] === "number"));
  return table.map((cells, row) =>
    cells.map((cell, column) => {
      const isHeader = hasHeader && row === 0;
      const isAmongNumbers = typeof cell === "string" && holdsNumbers[column];
      return {
        numberFormat: numberFormats[row][column],
        bold: isHeader || undefined,
        align: isAmongNumbers && (isHeader || cell.length <= LONGEST_WORD) ? "right" : undefined,
      };
    }),
  );
}
