import { webWorkers } from "../excel/workers";
import { Calculator } from "../jobs/calculator";
import { mountPane } from "../pane";
import { keepSheetInAddress } from "./address";
import { pasteWithCare } from "./entry/paste";
import { keepDoubtfulDatesAsText } from "./entry/typing";
import { firstBook, selectFirstCall } from "./examples";
import { explainErrors } from "./formulas/alerts";
import { registerFunctions } from "./formulas/functions";
import { Recalculation } from "./formulas/recalculation";
import { letWaitingThrough, showWaitingAsDots } from "./formulas/waiting";
import { element, notify } from "./page";
import { paneHost } from "./paneHost";
import type { Book } from "./saving/book";
import { Saver } from "./saving/saver";
import { workbookData } from "./saving/snapshot";
import { Spreadsheet } from "./spreadsheet";

function connectBar(saver: Saver, recalculation: Recalculation): void {
  const picker = element<HTMLInputElement>("file");
  element("recalculate").onclick = (): void => recalculation.recalculateAll();
  element("download").onclick = (): void => saver.downloadCopy();
  element("open").onclick = (): void => picker.click();
  picker.onchange = async (): Promise<void> => {
    if (picker.files?.[0]) await saver.openCopy(picker.files[0]);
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
  registerFunctions(spreadsheet, recalculation.calls);
  letWaitingThrough(spreadsheet);
  showWaitingAsDots(spreadsheet);
  explainErrors(spreadsheet, recalculation.calls);
  pasteWithCare(spreadsheet);
  keepDoubtfulDatesAsText(spreadsheet);
  recalculation.recalculateAll();
  keepSheetInAddress(spreadsheet);
  selectFirstCall(spreadsheet);
  mountPane(element("pane"), paneHost(spreadsheet, calculator, recalculation.calls));
  saver.watch(spreadsheet);
  connectBar(saver, recalculation);
  // For the browser's console, and for the tests: the cells are drawn on a canvas.
  Object.assign(window, { univerAPI: spreadsheet.api });
}

start().catch((error: unknown) =>
  notify("starting", `The spreadsheet could not start; please report this. ${String(error)}`),
);
