// Loaded only when an xlsx file is opened or saved.
import type { IStyleData } from "@univerjs/presets";
import { type Area, areaOf, cellAddress, positionsIn, rowsIn } from "../../examples";
import { outermostCall } from "../../examples/formula/expression";
import { hasLostReference } from "../../workbook/formulas";
import { amend, type CellFormat, type Sheet } from "../../workbook/model";
import { readXlsx } from "../../workbook/read";
import { resultFormats } from "../../workbook/resultFormats";
import { writeXlsx } from "../../workbook/write";
import type { ResultLooks } from "../formulas/resultLooks";
import { spillsOf } from "../formulas/spills";
import { WAITING_ERROR } from "../formulas/waiting";
import { areaOfRange } from "../ranges";
import type { Book } from "../saving/book";
import { toBook, toWorkbook } from "../saving/convert";
import { bookOf } from "../saving/snapshot";
import type { Spreadsheet } from "../spreadsheet";
import type { Opening } from "./opening";

function addResults(spreadsheet: Spreadsheet, looks: ResultLooks, sheet: Sheet): void {
  const id = spreadsheet.workbook.getSheetByName(sheet.name)?.getSheetId() ?? "";
  const spills = new Map<string, Area>();
  for (const { sheet: home, range } of spillsOf(spreadsheet)) {
    if (home === id) spills.set(cellAddress(areaOfRange(range)), areaOfRange(range));
  }
  for (const [address, { formula }] of [...sheet.cells]) {
    if (!formula) continue;
    const isBlocked = spreadsheet.valueAt({ ...areaOf(address), sheet: id }) === "#SPILL!";
    const spill = isBlocked ? undefined : spills.get(address);
    amend(sheet, address, { spill });
    for (const { row, column } of positionsIn(spill ?? areaOf(address))) {
      const [place, at] = [{ sheet: id, row, column }, cellAddress({ row, column })];
      const value = spreadsheet.valueAt(place);
      const inherited = { ...sheet.rows?.get(row)?.format, ...sheet.columns?.get(column)?.format };
      const format = { ...looks.formatAt(place), ...inherited, ...sheet.cells.get(at)?.format };
      amend(sheet, at, { value: value === WAITING_ERROR ? undefined : value, format });
    }
  }
}

/** With what the file cannot hold, in words. */
export function xlsxOf(spreadsheet: Spreadsheet, looks: ResultLooks): { bytes: BlobPart; losses: string[] } {
  const book = bookOf(spreadsheet);
  const workbook = toWorkbook(book);
  for (const sheet of workbook.sheets) addResults(spreadsheet, looks, sheet);
  const cells = workbook.sheets.flatMap((sheet) => [...sheet.cells.values()]);
  const losses = [
    cells.some(({ formula, value }) => formula && value === undefined) &&
      "results that are still being calculated, which Excel will work out",
    cells.some(({ formula = "" }) => hasLostReference(formula)) &&
      "references to tables and other workbooks, which become #REF!",
    book.sheets.some((sheet) => Object.values(sheet.cells).some(({ univer }) => univer?.p)) &&
      "formats of part of a cell's text",
    (book.univer?.styles as IStyleData[]).some(({ tr }) => tr?.a || tr?.v) && "the rotation of text",
  ];
  return { bytes: writeXlsx(workbook), losses: losses.filter((loss) => loss !== false) };
}

/** Empties the cells that formulas fill, which would block them, and drops the formats that they will get anyway. */
function clearResults({ cells }: Sheet): void {
  for (const [address, { formula, spill = areaOf(address) }] of [...cells]) {
    if (!formula) continue;
    const id = outermostCall(formula);
    const addresses = rowsIn(spill).map((row) => row.map(cellAddress));
    const table = addresses.map((row) => row.map((at) => cells.get(at)?.value ?? "").map(toEntry));
    const automatic = id && resultFormats(id, table);
    addresses.forEach((row, down) =>
      row.forEach((at, across) => {
        const cell = cells.get(at);
        cells.set(at, { ...cell, value: undefined, format: without(cell?.format, automatic?.[down][across]) });
      }),
    );
  }
}

const toEntry = (value: string | number | boolean): string | number => (typeof value === "boolean" ? "" : value);

function without(format: CellFormat = {}, common: CellFormat = {}): CellFormat {
  return Object.fromEntries(Object.entries(format).filter(([key, value]) => value !== common[key as keyof CellFormat]));
}

/** A refusal's message completes "… cannot be read: ". */
export function openXlsx(bytes: Uint8Array): { book: Book } & Pick<Opening, "losses" | "results"> {
  const { workbook, losses } = readXlsx(bytes);
  const results = workbook.sheets.flatMap(({ name, cells }) =>
    [...cells].flatMap(([address, { formula, value, spill }]) =>
      formula && value !== undefined ? { sheet: name, address, value, spills: !!spill } : [],
    ),
  );
  workbook.sheets.forEach(clearResults);
  return { book: toBook(workbook), losses, results };
}
