// Between the saved form of a workbook and Univer's.
import {
  IDefinedNamesService,
  type IDefinedNamesServiceParam,
  SCOPE_WORKBOOK_VALUE_DEFINED_NAME,
} from "@univerjs/preset-sheets-core";
import {
  CellValueType,
  generateRandomId,
  type ICellData,
  type IStyleData,
  type IWorkbookData,
  type IWorksheetData,
  ObjectMatrix,
} from "@univerjs/presets";
import { areaOf, cellAddress } from "../../examples";
import type { DefinedName } from "../../workbook/model";
import { type Spreadsheet, valueIn } from "../spreadsheet";
import { type Book, FORMAT, type SavedCell, type SavedSheet, VERSION } from "./book";
import { dropDownsOn, rulesOf } from "./dropDowns";
import { StyleList } from "./styleList";

const NAMES_RESOURCE = "SHEET_DEFINED_NAME_PLUGIN";
const RULES_RESOURCE = "SHEET_DATA_VALIDATION_PLUGIN";

type Styles = readonly IStyleData[];

/** With its type stated, or Univer would make numbers and dates of text. */
export function valueData(value: SavedCell["value"]): ICellData {
  if (value === undefined) return {};
  if (typeof value === "boolean") return { v: Number(value), t: CellValueType.BOOLEAN };
  if (typeof value === "number") return { v: value, t: CellValueType.NUMBER };
  // Forced text is edited behind an apostrophe, and so does not become a formula.
  return { v: value, t: value.startsWith("=") ? CellValueType.FORCE_STRING : CellValueType.STRING };
}

export function nameData({ name, refersTo, comment }: DefinedName, sheetId?: string): IDefinedNamesServiceParam {
  const localSheetId = sheetId ?? SCOPE_WORKBOOK_VALUE_DEFINED_NAME;
  return { id: generateRandomId(), name, formulaOrRefString: refersTo, localSheetId, comment };
}

export function sheetData({ name, rows, columns, cells, univer }: SavedSheet, styles: Styles): Partial<IWorksheetData> {
  const cellData = new ObjectMatrix<ICellData>();
  for (const [address, { value, formula, format, style, univer }] of Object.entries(cells)) {
    const { row, column } = areaOf(address);
    const s = { ...(style !== undefined && styles[style]), ...(format && { n: { pattern: format } }) };
    cellData.setValue(row, column, { ...(formula ? { f: formula } : valueData(value)), s, ...univer });
  }
  return { ...structuredClone(univer), name, rowCount: rows, columnCount: columns, cellData: cellData.getMatrix() };
}

export function workbookData({ sheets, names, univer = {} }: Book): Partial<IWorkbookData> {
  const {
    styles = [],
    resources = [],
    ...settings
  } = univer as Omit<Partial<IWorkbookData>, "styles"> & { styles?: Styles };
  const ids = sheets.map(({ univer }, place) => String(univer?.id ?? `sheet-${place}`));
  const definedNames = names.map((name) => nameData(name, ids[sheets.findIndex((sheet) => sheet.name === name.sheet)]));
  const data = JSON.stringify(Object.fromEntries(definedNames.map((name) => [name.id, name])));
  const rules = JSON.stringify(Object.fromEntries(sheets.map((sheet, place) => [ids[place], rulesOf(sheet)])));
  return {
    ...settings,
    id: "workbook",
    sheetOrder: ids,
    sheets: Object.fromEntries(
      sheets.map((sheet, place) => [ids[place], { ...sheetData(sheet, styles), id: ids[place] }]),
    ),
    resources: [...resources, { name: NAMES_RESOURCE, data }, { name: RULES_RESOURCE, data: rules }],
  };
}

export function bookOf(spreadsheet: Spreadsheet): Book {
  const { id, sheets, sheetOrder, styles, resources = [], calculationSettings } = spreadsheet.workbook.save();
  const styleOf = (s: ICellData["s"]): IStyleData | undefined => (typeof s === "string" ? styles[s] : s) ?? undefined;
  const looks = new StyleList();

  function savedCell(data: ICellData, formula: string | undefined): SavedCell {
    const { t, p, s } = data;
    const { n, ...look } = styleOf(s) ?? {};
    const format = { format: n?.pattern, style: looks.placeOf(look) };
    if (formula) return { formula, ...format };
    const univer = p?.body ? { p } : t === CellValueType.FORCE_STRING ? { t } : undefined;
    return { value: valueIn(data), ...format, univer };
  }

  function savedSheet(sheet: string): SavedSheet {
    const { name = sheet, rowCount = 1, columnCount = 1, cellData, ...rest } = sheets[sheet];
    const cells: SavedSheet["cells"] = {};
    new ObjectMatrix(cellData).forValue((row, column, data) => {
      const cell = savedCell(data ?? {}, spreadsheet.formulaAt({ sheet, row, column }));
      if (Object.values(cell).some((field) => field !== undefined)) cells[cellAddress({ row, column })] = cell;
    });
    // Whole rows and columns name their styles by ids that do not last.
    const inline = (key: string, value: ICellData["s"]): unknown =>
      key === "s" || key === "defaultStyle" ? styleOf(value) : value;
    const univer = JSON.parse(JSON.stringify(rest, inline));
    return { name, rows: rowCount, columns: columnCount, cells, dropDowns: dropDownsOn(spreadsheet, sheet), univer };
  }

  const definedNames = spreadsheet.services.get(IDefinedNamesService).getDefinedNameMap(id) ?? {};
  return {
    format: FORMAT,
    version: VERSION,
    sheets: sheetOrder.map(savedSheet),
    names: Object.values(definedNames).map(({ name, formulaOrRefString, localSheetId = "", comment }) => ({
      name,
      refersTo: formulaOrRefString,
      sheet: sheets[localSheetId]?.name,
      comment: comment || undefined,
    })),
    univer: {
      styles: looks.styles,
      calculationSettings,
      resources: resources.filter(({ name }) => name !== NAMES_RESOURCE && name !== RULES_RESOURCE),
    },
  };
}
