import { EXAMPLES } from "../examples";
import { webWorkers } from "../excel/workers";
import { Calculator } from "../jobs/calculator";
import { mountPane } from "../pane";
import { exampleWorkbook } from "../workbook/model";
import { keepSheetInAddress } from "./address";
import { ExactCopy } from "./entry/copy";
import { pasteWithCare } from "./entry/paste";
import { keepDoubtfulDatesAsText } from "./entry/typing";
import { openFile, saveXlsx } from "./files";
import { reportOpening } from "./files/opening";
import { explainErrors } from "./formulas/alerts";
import { registerFunctions } from "./formulas/functions";
import { Recalculation } from "./formulas/recalculation";
import { ResultLooks } from "./formulas/resultLooks";
import { letWaitingThrough, showWaitingAsDots } from "./formulas/waiting";
import { keepNamesToTheirSheets } from "./names";
import { element, notify } from "./page";
import { paneHost } from "./paneHost";
import type { Book } from "./saving/book";
import { toBook } from "./saving/convert";
import { Saver } from "./saving/saver";
import { workbookData } from "./saving/snapshot";
import { selectFirstCall } from "./sheets";
import { Spreadsheet } from "./spreadsheet";

const firstBook = (): Book => toBook(exampleWorkbook(EXAMPLES[0]));

function connectBar(spreadsheet: Spreadsheet, saver: Saver, recalculation: Recalculation, looks: ResultLooks): void {
  const picker = element<HTMLInputElement>("file");
  element("recalculate").onclick = (): void => recalculation.recalculateAll();
  element("xlsx").onclick = (): Promise<void> => saveXlsx(spreadsheet, looks);
  element("download").onclick = (): void => saver.downloadCopy();
  element("open").onclick = (): void => picker.click();
  picker.onchange = async (): Promise<void> => {
    if (picker.files?.[0]) await openFile(spreadsheet, saver, picker.files[0]);
    // Or choosing the same file again would be no change.
    picker.value = "";
  };
}

function open(saver: Saver): Spreadsheet {
  const show = (book: Book): Spreadsheet => new Spreadsheet(element("sheet"), workbookData(book));
  try {
    return show(saver.load() ?? firstBook());
  } catch (error) {
    saver.holdBack(error);
    return show(firstBook());
  }
}

async function start(): Promise<void> {
  const saver = new Saver();
  const spreadsheet = open(saver);
  await spreadsheet.ready();

  const calculator = new Calculator(webWorkers());
  const recalculation = new Recalculation(spreadsheet, calculator);
  const looks = new ResultLooks(spreadsheet, recalculation.calls);
  keepNamesToTheirSheets(spreadsheet);
  registerFunctions(spreadsheet, recalculation.calls);
  letWaitingThrough(spreadsheet);
  showWaitingAsDots(spreadsheet);
  explainErrors(spreadsheet, recalculation.calls);
  pasteWithCare(spreadsheet, new ExactCopy(spreadsheet));
  keepDoubtfulDatesAsText(spreadsheet);
  recalculation.recalculateAll();
  keepSheetInAddress(spreadsheet);
  selectFirstCall(spreadsheet);
  mountPane(element("pane"), paneHost(spreadsheet, calculator, recalculation.calls));
  saver.watch(spreadsheet);
  connectBar(spreadsheet, saver, recalculation, looks);
  reportOpening(spreadsheet, calculator);
  // For the browser's console, and for the tests: the cells are drawn on a canvas.
  Object.assign(window, { univerAPI: spreadsheet.api });
}

start().catch((error: unknown) =>
  notify("starting", `The spreadsheet could not start; please report this. ${String(error)}`),
);
