import { addressOf } from "../../examples";
import type { SheetArea } from "../../pane";
import { restartStreams } from "../invocation";
import { requireExcelApi } from "./requirements";

function rangeOf({ workbook }: Excel.RequestContext, { sheet, area }: SheetArea): Excel.Range {
  return workbook.worksheets.getItem(sheet).getRange(addressOf(area));
}

export function valuesIn(areas: readonly SheetArea[]): Promise<unknown[][][]> {
  return Excel.run({ delayForCellEdit: true }, async (context) => {
    const ranges = areas.map((area) => rangeOf(context, area).load("values"));
    await context.sync();
    return ranges.map(({ values }) => values);
  });
}

export function setNumberFormats(cells: SheetArea, formats: readonly (string | undefined)[][]): Promise<void> {
  return Excel.run(async (context) => {
    // Excel leaves a cell alone where the matrix has null.
    rangeOf(context, cells).numberFormat = formats.map((row) => row.map((format) => format ?? null));
    await context.sync();
  });
}

/** A cancelled stream is still open, and goes on. Any other cancelled formula shows an error, and is recalculated. */
export async function restartCancelled(): Promise<void> {
  restartStreams();
  requireExcelApi();
  await Excel.run(async (context) => {
    const sheets = context.workbook.worksheets.load("items/name");
    await context.sync();
    const errors = sheets.items.map((sheet) =>
      sheet.getUsedRange().getSpecialCellsOrNullObject("Formulas", "Errors").load("address"),
    );
    await context.sync();
    for (const cells of errors) if (!cells.isNullObject) cells.calculate();
    await context.sync();
  });
}
