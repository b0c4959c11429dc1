import { cellAddress, LONGEST_SHEET_NAME } from "../../examples";
import { refuseTooMany, widthOf } from "../../sheet/cells";
import type { Cell } from "../../workbook/model";
import { mentionDoubt } from "../entry/paste";
import { readDelimited } from "../entry/pastedText";
import { addSheet } from "../sheets";
import type { Spreadsheet } from "../spreadsheet";

/** UTF-16 by its byte-order mark, else UTF-8 if it is valid, else Windows-1252. */
function decoded(bytes: Uint8Array): string {
  const utf16 = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()];
  try {
    return new TextDecoder(utf16 ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

export function openCsv(spreadsheet: Spreadsheet, fileName: string, bytes: Uint8Array): void {
  const { rows, doubtful } = readDelimited(decoded(bytes));
  refuseTooMany(rows.length * widthOf(rows));
  const entries = rows.flatMap((cells, row) =>
    cells.map(({ value, format: numberFormat }, column): [string, Cell] => [
      cellAddress({ row, column }),
      { value, format: { numberFormat } },
    ]),
  );
  const stem = fileName.replace(/\.\w+$/, "").replace(/[\\/?*[\]:']/g, " ");
  // With room for a number, should the name be taken.
  const wanted = stem.slice(0, LONGEST_SHEET_NAME - 3).trim() || "Data";
  // Room for a date and its time.
  const defaultSize = { column: 116 };
  addSheet(spreadsheet, wanted, (name) => ({ sheets: [{ name, cells: new Map(entries), defaultSize }], names: [] }));
  mentionDoubt(doubtful);
}
