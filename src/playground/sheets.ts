import { InsertSheetMutation, RemoveSheetMutation } from "@univerjs/preset-sheets-core";
import { AddDataValidationMutation, RemoveDataValidationMutation } from "@univerjs/preset-sheets-data-validation";
import {
  generateRandomId,
  type IStyleData,
  IUndoRedoService,
  mergeWorksheetSnapshotWithDefault,
} from "@univerjs/presets";
import { freeSheetName } from "../examples";
import type { Workbook } from "../workbook/model";
import { nameMutations } from "./names";
import { toBook } from "./saving/convert";
import { rulesOf } from "./saving/dropDowns";
import { nameData, sheetData } from "./saving/snapshot";
import type { Spreadsheet } from "./spreadsheet";

/** Puts the cursor on the sheet's first STORAGE formula, so that the pane has something to draw. */
export function selectFirstCall(spreadsheet: Spreadsheet): void {
  const sheet = spreadsheet.workbook.getActiveSheet();
  sheet
    .getSheet()
    .getCellMatrix()
    .forValue((row, column, cell) => {
      if (!/^=STORAGE\./i.test(cell?.f ?? "")) return true;
      sheet.getRange(row, column).activate();
      return false;
    });
}

/** Adds and shows a sheet, as one step to undo. `build` gets a free name like the wanted one, which is returned. */
export function addSheet(spreadsheet: Spreadsheet, wanted: string, build: (name: string) => Workbook): string {
  const { api, services, workbook } = spreadsheet;
  const taken = workbook.getSheets().map((sheet) => sheet.getSheetName());
  const name = freeSheetName(wanted, taken);
  const { sheets, names, univer } = toBook(build(name));
  const [unitId, subUnitId] = [workbook.getId(), generateRandomId()];
  const data = { ...sheetData(sheets[0], univer?.styles as IStyleData[]), id: subUnitId };
  const rules = rulesOf(sheets[0]);
  const { define, remove } = nameMutations(
    spreadsheet,
    names.map((defined) => nameData(defined, subUnitId)),
  );
  const redoMutations = [
    {
      id: InsertSheetMutation.id,
      params: { unitId, index: taken.length, sheet: mergeWorksheetSnapshotWithDefault(data) },
    },
    ...define,
    ...rules.map((rule) => ({ id: AddDataValidationMutation.id, params: { unitId, subUnitId, rule } })),
  ];
  const undoMutations = [
    ...rules.map(({ uid }) => ({ id: RemoveDataValidationMutation.id, params: { unitId, subUnitId, ruleId: uid } })),
    ...remove,
    { id: RemoveSheetMutation.id, params: { unitId, subUnitId, subUnitName: name } },
  ];
  for (const { id, params } of redoMutations) api.syncExecuteCommand(id, params);
  services.get(IUndoRedoService).pushUndoRedo({ unitID: unitId, redoMutations, undoMutations });
  workbook.setActiveSheet(subUnitId);
  selectFirstCall(spreadsheet);
  return name;
}
