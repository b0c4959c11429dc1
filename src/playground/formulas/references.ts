import { deserializeRangeWithSheet, isReferenceStringWithEffectiveColumn } from "@univerjs/preset-sheets-core";
import { argumentsIn, storageFunction } from "../../examples/formula/expression";
import { closingOf, tokensOf } from "../../examples/formula/tokens";
import type { SheetArea } from "../../pane";
import type { FunctionId } from "../../sheet/functions";
import { findName } from "../names";
import { areaOfRange } from "../ranges";
import type { Spreadsheet } from "../spreadsheet";
import type { Place } from "./liveCalls";

/** The cells of an address or a name. Whole rows and columns have none. */
function cellsOf(spreadsheet: Spreadsheet, text: string, home: string): SheetArea | undefined {
  const address = findName(spreadsheet, text, home)?.formulaOrRefString.replace(/^=/, "") ?? text;
  if (!isReferenceStringWithEffectiveColumn(address)) return undefined;
  const { sheetName, range } = deserializeRangeWithSheet(address);
  const sheet = sheetName ? spreadsheet.workbook.getSheetByName(sheetName)?.getSheetId() : home;
  const area = areaOfRange(range);
  return sheet && area.rows * area.columns > 0 ? { sheet, area } : undefined;
}

/** By argument, the cells that a formula's one call of this function refers to. */
export function referencesOf(spreadsheet: Spreadsheet, place: Place, id: FunctionId): (SheetArea | undefined)[] {
  const tokens = tokensOf(spreadsheet.formulaAt(place) ?? "");
  const [start, rival] = tokens.flatMap(({ text }, k) => (storageFunction(text) === id ? k : []));
  if (start === undefined || rival !== undefined) return [];
  return argumentsIn(tokens.slice(start + 2, closingOf(tokens, start + 1))).map(([first, second]) =>
    first?.kind === "reference" && !second ? cellsOf(spreadsheet, first.text, place.sheet) : undefined,
  );
}
