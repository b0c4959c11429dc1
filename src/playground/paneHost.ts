import { FormulaDataModel } from "@univerjs/preset-sheets-core";
import { ObjectMatrix } from "@univerjs/presets";
import { InputError } from "../core/errors";
import { addressOf } from "../examples";
import type { Calculator } from "../jobs/calculator";
import type { PaneHost, SelectedFormula } from "../pane";
import { insertExample } from "./examples";
import type { Caller, LiveCalls, Place } from "./formulas/liveCalls";
import type { Spreadsheet } from "./spreadsheet";

/** The active cell, or the formula that spills into it. */
function selectedPlace({ workbook, services }: Spreadsheet): Place | undefined {
  const cell = workbook.getActiveSheet().getSelection()?.getCurrentCell();
  if (!cell) return undefined;
  const sheet = workbook.getActiveSheet().getSheetId();
  const { actualRow: row, actualColumn: column } = cell;
  let place = { sheet, row, column };
  if (services.get(FormulaDataModel).getFormulaStringByCell(row, column, sheet, workbook.getId())) return place;
  const spills = services.get(FormulaDataModel).getArrayFormulaRange()[workbook.getId()]?.[sheet] ?? {};
  new ObjectMatrix(spills).forValue((top, left, { endRow, endColumn }) => {
    if (row >= top && row <= endRow && column >= left && column <= endColumn) place = { sheet, row: top, column: left };
  });
  return place;
}

/** The arguments are those that Univer passed, so the pane draws exactly what the cell values. */
function formulaOf(spreadsheet: Spreadsheet, caller: Caller): SelectedFormula {
  if (caller.calls.length < caller.sizes.length)
    throw new InputError("The formula's inputs are still being calculated.");
  const { id, args } = caller.calls[caller.calls.length - 1];
  const sheet = spreadsheet.workbook.getActiveSheet().getSheetName();
  return { id, args, address: `${sheet}!${addressOf({ ...caller.place, rows: 1, columns: 1 })}` };
}

export function paneHost(spreadsheet: Spreadsheet, calculator: Calculator, calls: LiveCalls): PaneHost {
  const { api } = spreadsheet;
  let shown: Place | undefined;
  return {
    calculator,
    referenceUrl: "../reference.html",
    // On any other cell of its sheet the last formula stays, so that its chart follows the prices as they are typed.
    async selectedFormula() {
      const place = selectedPlace(spreadsheet);
      if (place && calls.callerAt(place)) shown = place;
      const caller = shown && shown.sheet === place?.sheet ? calls.callerAt(shown) : undefined;
      return caller && formulaOf(spreadsheet, caller);
    },
    onSelectionChange(listener) {
      const subscriptions = [
        api.addEvent(api.Event.SelectionChanged, listener),
        api.addEvent(api.Event.ActiveSheetChanged, listener),
        api.getFormula().calculationEnd(listener),
      ];
      return () => subscriptions.forEach((subscription) => subscription.dispose());
    },
    insertExample: async (example) => insertExample(spreadsheet, example),
  };
}
