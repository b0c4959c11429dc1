import { InputError } from "../../core/errors";
import type { ResultLooks } from "../formulas/resultLooks";
import { dismiss, download, mention } from "../page";
import { parseBook } from "../saving/book";
import type { Saver } from "../saving/saver";
import type { Spreadsheet } from "../spreadsheet";
import { openCsv } from "./csv";
import { rememberOpening } from "./opening";

const XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

const loadXlsx = (): Promise<typeof import("./xlsx")> => import(/* webpackChunkName: "xlsx" */ "./xlsx");

const causeOf = (error: unknown): string => (error instanceof InputError ? error.message : `${String(error)}`);

export async function saveXlsx(spreadsheet: Spreadsheet, looks: ResultLooks): Promise<void> {
  dismiss("xlsx");
  try {
    const { bytes, losses } = (await loadXlsx()).xlsxOf(spreadsheet, looks);
    download("storage-option.xlsx", bytes, XLSX_TYPE);
    if (losses.length > 0) mention("xlsx", `Not in the xlsx file: ${losses.join("; ")}.`);
  } catch (error) {
    mention("xlsx", `The xlsx file was not written. ${causeOf(error)}`);
  }
}

/** A CSV file becomes a new sheet. A workbook takes the place of the one that is open. */
export async function openFile(spreadsheet: Spreadsheet, saver: Saver, file: File): Promise<void> {
  const { name: fileName } = file;
  dismiss("opening");
  try {
    const bytes = new Uint8Array(await file.arrayBuffer());
    if (/\.(csv|tsv|txt)$/i.test(fileName)) return openCsv(spreadsheet, fileName, bytes);
    const { book, ...findings } = /\.json$/i.test(fileName)
      ? { book: parseBook(await file.text()), losses: [], results: [] }
      : (await loadXlsx()).openXlsx(bytes);
    const text = JSON.stringify(book);
    // What is stored must open.
    parseBook(text);
    const warning = findings.losses.length > 0 ? `\n\nThese cannot be kept: ${findings.losses.join("; ")}.` : "";
    if (!confirm(`Open ${fileName} in place of the workbook that this browser holds?${warning}`)) return;
    if (!saver.replace(text)) {
      const cause = "it is too large for the browser's storage, or that is blocked. Open less, or allow the storage.";
      return mention("opening", `${fileName} was not opened: ${cause}`);
    }
    rememberOpening({ fileName, ...findings });
    saver.reload();
  } catch (error) {
    mention("opening", `${fileName} cannot be read: ${causeOf(error)}`);
  }
}
