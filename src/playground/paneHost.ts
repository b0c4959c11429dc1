import { Rectangle } from "@univerjs/presets";
import { InputError } from "../core/errors";
import { cellAddress, rowsIn } from "../examples";
import type { Calculator } from "../jobs/calculator";
import type { PaneHost, SelectedFormula } from "../pane";
import { exampleWorkbook } from "../workbook/model";
import type { Caller, LiveCalls, Place } from "./formulas/liveCalls";
import { referencesOf } from "./formulas/references";
import { type Spill, spillsOf } from "./formulas/spills";
import { addSheet } from "./sheets";
import type { Spreadsheet } from "./spreadsheet";

/** The active cell, or the formula that spills into it. */
function selectedPlace(spreadsheet: Spreadsheet): Place | undefined {
  const active = spreadsheet.workbook.getActiveSheet();
  const cell = active.getSelection()?.getCurrentCell();
  if (!cell) return undefined;
  const place = { sheet: active.getSheetId(), row: cell.actualRow, column: cell.actualColumn };
  const holdsCell = ({ sheet, range }: Spill): boolean => sheet === place.sheet && Rectangle.contains(range, cell);
  const spill = spreadsheet.formulaMarkAt(place) ? undefined : spillsOf(spreadsheet).find(holdsCell);
  return spill ? { ...place, row: spill.range.startRow, column: spill.range.startColumn } : place;
}

/** The arguments are those that Univer passed, so the pane draws exactly what the cell values. */
function formulaOf(spreadsheet: Spreadsheet, caller: Caller): SelectedFormula {
  if (caller.calls.length < caller.sizes.length)
    throw new InputError("The formula's inputs are still being calculated.");
  const { id, args } = caller.calls[caller.calls.length - 1];
  const sheet = spreadsheet.workbook.getActiveSheet().getSheetName();
  const references = referencesOf(spreadsheet, caller.place, id);
  return { id, args, address: `${sheet}!${cellAddress(caller.place)}`, references };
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
    valuesIn: async (areas) =>
      areas.map(({ sheet, area }) =>
        rowsIn(area).map((row) => row.map((position) => spreadsheet.valueAt({ ...position, sheet }))),
      ),
    restartCancelled: async () => calls.retry(),
    onSelectionChange(listener) {
      const subscriptions = [
        api.addEvent(api.Event.SelectionChanged, listener),
        api.addEvent(api.Event.ActiveSheetChanged, listener),
        api.getFormula().calculationEnd(listener),
      ];
      return () => subscriptions.forEach((subscription) => subscription.dispose());
    },
    insertExample: async (example) => addSheet(spreadsheet, example.name, (name) => exampleWorkbook(example, name)),
  };
}
