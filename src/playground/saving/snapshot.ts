// Between the saved form of a workbook and Univer's.
import {
  IDefinedNamesService,
  type IDefinedNamesServiceParam,
  SCOPE_WORKBOOK_VALUE_DEFINED_NAME,
} from "@univerjs/preset-sheets-core";
import {
  CellValueType,
  type ICellData,
  type IStyleData,
  type IWorkbookData,
  type IWorksheetData,
  ObjectMatrix,
} from "@univerjs/presets";
import { areaOf, cellAddress } from "../../examples";
import type { Spreadsheet } from "../spreadsheet";
import { type Book, FORMAT, type SavedCell, type SavedSheet, VERSION } from "./book";
import { StyleList } from "./styleList";

const NAMES_RESOURCE = "SHEET_DEFINED_NAME_PLUGIN";

type Styles = readonly IStyleData[];

/** With its type stated, or Univer would make numbers and dates of text. */
export function valueData(value: SavedCell["value"]): ICellData {
  if (value === undefined) return {};
  if (typeof value === "boolean") return { v: Number(value), t: CellValueType.BOOLEAN };
  return { v: value, t: typeof value === "number" ? CellValueType.NUMBER : CellValueType.STRING };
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
  const definedNames = names.map(({ name, refersTo, sheet, comment }, place): IDefinedNamesServiceParam => ({
    id: `name-${place}`,
    name,
    formulaOrRefString: refersTo,
    localSheetId: ids[sheets.findIndex((other) => other.name === sheet)] ?? SCOPE_WORKBOOK_VALUE_DEFINED_NAME,
    comment,
  }));
  const data = JSON.stringify(Object.fromEntries(definedNames.map((name) => [name.id, name])));
  return {
    ...settings,
    id: "workbook",
    sheetOrder: ids,
    sheets: Object.fromEntries(
      sheets.map((sheet, place) => [ids[place], { ...sheetData(sheet, styles), id: ids[place] }]),
    ),
    resources: [...resources, { name: NAMES_RESOURCE, data }],
  };
}

export function bookOf(spreadsheet: Spreadsheet): Book {
  const { id, sheets, sheetOrder, styles, resources = [], calculationSettings } = spreadsheet.workbook.save();
  const styleOf = (s: ICellData["s"]): IStyleData | undefined => (typeof s === "string" ? styles[s] : s) ?? undefined;
  const looks = new StyleList();

  function savedCell({ v, t, p, s }: ICellData, formula: string | undefined): SavedCell {
    const { n, ...look } = styleOf(s) ?? {};
    const format = { format: n?.pattern, style: looks.placeOf(look) };
    if (formula) return { formula, ...format };
    if (p?.body) return { value: p.body.dataStream.replace(/\r\n$/, ""), ...format, univer: { p } };
    const value = v === null || v === undefined ? undefined : t === CellValueType.BOOLEAN ? !!Number(v) : v;
    return { value, ...format, univer: t === CellValueType.FORCE_STRING ? { t } : undefined };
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
    return { name, rows: rowCount, columns: columnCount, cells, univer: JSON.parse(JSON.stringify(rest, inline)) };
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
      resources: resources.filter(({ name }) => name !== NAMES_RESOURCE),
    },
  };
}
