// Between saved drop-down lists and Univer's rules of data validation.
import { deserializeListOptions, serializeListOptions } from "@univerjs/preset-sheets-core";
import { DataValidationModel } from "@univerjs/preset-sheets-data-validation";
import {
  DataValidationRenderMode,
  DataValidationType,
  generateRandomId,
  type ISheetDataValidationRule,
} from "@univerjs/presets";
import { addressOf, areaOf } from "../../examples";
import { areaOfRange, rangeOfArea } from "../ranges";
import type { Spreadsheet } from "../spreadsheet";
import type { SavedSheet } from "./book";

export function rulesOf({ dropDowns = [] }: SavedSheet): ISheetDataValidationRule[] {
  return dropDowns.map(({ range, choices }) => ({
    uid: generateRandomId(),
    type: DataValidationType.LIST,
    ranges: [rangeOfArea(areaOf(range))],
    formula1: serializeListOptions(choices),
    allowBlank: true,
    renderMode: DataValidationRenderMode.ARROW,
  }));
}

export function dropDownsOn({ services, workbook }: Spreadsheet, sheet: string): SavedSheet["dropDowns"] {
  const rules: ISheetDataValidationRule[] = services.get(DataValidationModel).getRules(workbook.getId(), sheet);
  const dropDowns = rules.flatMap(({ ranges, formula1 = "" }) =>
    ranges.map((range) => ({ range: addressOf(areaOfRange(range)), choices: deserializeListOptions(formula1) })),
  );
  return dropDowns.length > 0 ? dropDowns : undefined;
}
