import { ISheetClipboardService, PREDEFINED_HOOK_NAME_PASTE } from "@univerjs/preset-sheets-core";
import type { ICellData } from "@univerjs/presets";
import { InputError } from "../../core/errors";
import { refuseTooMany, widthOf } from "../../sheet/cells";
import { dismiss, mention } from "../page";
import type { SavedCell } from "../saving/book";
import { valueData } from "../saving/snapshot";
import type { Spreadsheet } from "../spreadsheet";
import type { ExactCopy } from "./copy";
import { readPasted } from "./pastedText";

function cellData({ value, formula, format }: SavedCell = {}): ICellData {
  const blank = { v: null, p: null, si: null };
  return { ...blank, f: formula ?? null, ...valueData(value), ...(format && { s: { n: { pattern: format } } }) };
}

function write({ workbook }: Spreadsheet, rows: SavedCell[][]): void {
  const sheet = workbook.getActiveSheet();
  const corner = sheet.getActiveRange();
  if (!corner) throw new InputError("no cell is selected. Select one.");
  const [top, left, width] = [corner.getRow(), corner.getColumn(), widthOf(rows)];
  refuseTooMany(rows.length * width);
  if (top + rows.length > sheet.getMaxRows()) sheet.setRowCount(top + rows.length);
  if (left + width > sheet.getMaxColumns()) sheet.setColumnCount(left + width);
  const cells = rows.map((row) => Array.from({ length: width }, (_, column) => cellData(row[column])));
  sheet.getRange(top, left, rows.length, width).setValues(cells).activate();
}

export function mentionDoubt(number: string | undefined): void {
  if (!number) return;
  mention(
    "paste",
    `Numbers such as ${number} were kept as text, since their decimal mark is in doubt. STORAGE.CHECK says how it reads them, and the option "Decimal mark" settles it.`,
  );
}

/** Takes over pasting from other programs, which Univer would read the American way without a word. */
export function pasteWithCare(spreadsheet: Spreadsheet, copies: ExactCopy): void {
  const clipboard = spreadsheet.services.get(ISheetClipboardService);

  function tookOver(html: string, text: string): boolean {
    dismiss("paste");
    if (!text.trim() || html.includes("data-copy-id=")) return false;
    const ownCopy = html ? undefined : copies.idOf(text);
    if (ownCopy) {
      void clipboard.pasteByCopyId(ownCopy, PREDEFINED_HOOK_NAME_PASTE.SPECIAL_PASTE_VALUE);
      return true;
    }
    try {
      const { rows, doubtful } = readPasted(text, /<table/i.test(html));
      write(spreadsheet, rows);
      mentionDoubt(doubtful);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      mention("paste", `Nothing was pasted: ${error.message}`);
    }
    return true;
  }

  const [fromKeys, fromMenu] = [clipboard.legacyPaste.bind(clipboard), clipboard.paste.bind(clipboard)];
  clipboard.legacyPaste = async (html, text, ...rest) =>
    tookOver(html ?? "", text ?? "") || fromKeys(html, text, ...rest);
  clipboard.paste = async (item, kind, target) => {
    const read = async (type: string): Promise<string> =>
      item.types.includes(type) ? (await item.getType(type)).text() : "";
    const isOfValues = !/format|col-width/.test(kind ?? "");
    return (isOfValues && tookOver(await read("text/html"), await read("text/plain"))) || fromMenu(item, kind, target);
  };
}
