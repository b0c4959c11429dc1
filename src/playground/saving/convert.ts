// Between the saved form of a workbook and the one that examples and xlsx files share.
import type { IColumnData, IRowData, IStyleData, IWorksheetData } from "@univerjs/presets";
import { addressOf, areaOf } from "../../examples";
import type { Band, Cell, Sheet, Workbook } from "../../workbook/model";
import { areaOfRange, rangeOfArea } from "../ranges";
import { SHEET_SIZE } from "../spreadsheet";
import { type Book, FORMAT, type SavedSheet, VERSION } from "./book";
import { formatOf, hexOf, styleOf } from "./looks";
import { StyleList } from "./styleList";

/** Univer's default font is so much wider than Excel's. */
const WIDENING = 1.14;

const scaled = (pixels: number | undefined, factor: number): number | undefined =>
  pixels && Math.round(pixels * factor);

function bandData<Data>(bands: Sheet["rows"], sizeOf: (size?: number) => Data): Record<number, Data> {
  const entries = Array.from(bands ?? [], ([place, { size, hidden, format }]) => [
    place,
    { ...sizeOf(size), hd: hidden ? 1 : undefined, s: format && styleOf(format) },
  ]);
  return Object.fromEntries(entries);
}

function bandsOf<Data extends Partial<IRowData | IColumnData>>(
  data: Record<number, Data> = {},
  sizeOf: (band: Data) => number | undefined,
): Map<number, Band> {
  const entries = Object.entries(data).map(([place, band]): [number, Band] => [
    Number(place),
    { size: sizeOf(band), hidden: !!band.hd, format: typeof band.s === "object" ? formatOf(band.s) : undefined },
  ]);
  return new Map(entries);
}

function savedSheet(sheet: Sheet, looks: StyleList): SavedSheet {
  const { name, defaultSize, frozen, dropDowns } = sheet;
  const cells: SavedSheet["cells"] = {};
  const size = { ...SHEET_SIZE };
  for (const [address, { value, formula, spill, format }] of sheet.cells) {
    const { n, ...look } = styleOf(format);
    const cell = { ...(formula ? { formula } : { value }), format: n?.pattern, style: looks.placeOf(look) };
    if (Object.values(cell).every((field) => field === undefined)) continue;
    cells[address] = cell;
    const { row, column, rows, columns } = spill ?? areaOf(address);
    size.rows = Math.max(size.rows, row + rows);
    size.columns = Math.max(size.columns, column + columns);
  }
  const univer: Partial<IWorksheetData> = {
    rowData: bandData(sheet.rows, (h) => ({ h })),
    columnData: bandData(sheet.columns, (width) => ({ w: scaled(width, WIDENING) })),
    defaultRowHeight: defaultSize?.row,
    defaultColumnWidth: scaled(defaultSize?.column, WIDENING),
    mergeData: sheet.merges?.map(rangeOfArea),
    freeze: frozen && {
      xSplit: frozen.columns,
      ySplit: frozen.rows,
      startRow: frozen.rows || -1,
      startColumn: frozen.columns || -1,
    },
    hidden: sheet.hidden ? 1 : undefined,
    showGridlines: sheet.hidesGridlines ? 0 : undefined,
    tabColor: sheet.tabColor,
  };
  return {
    name,
    ...size,
    cells,
    dropDowns: dropDowns?.map(({ area, choices }) => ({ range: addressOf(area), choices: [...choices] })),
    // Without the undefined fields, which would hide Univer's defaults.
    univer: JSON.parse(JSON.stringify(univer)),
  };
}

/** Without the formulas' results. */
export function toBook({ sheets, names }: Workbook): Book {
  const looks = new StyleList();
  const saved = sheets.map((sheet) => savedSheet(sheet, looks));
  return { format: FORMAT, version: VERSION, sheets: saved, names: [...names], univer: { styles: looks.styles } };
}

function sheetOf({ name, cells, dropDowns, univer }: SavedSheet, styles: readonly IStyleData[]): Sheet {
  const data: Partial<IWorksheetData> = univer ?? {};
  const { xSplit = 0, ySplit = 0 } = data.freeze ?? {};
  const entries = Object.entries(cells).map(([address, { value, formula, format, style = -1 }]): [string, Cell] => [
    address,
    { value, formula, format: formatOf({ ...styles[style], n: format ? { pattern: format } : undefined }) },
  ]);
  return {
    name,
    cells: new Map(entries),
    rows: bandsOf(data.rowData, ({ h }) => h),
    columns: bandsOf(data.columnData, ({ w }) => scaled(w, 1 / WIDENING)),
    defaultSize: { row: data.defaultRowHeight, column: scaled(data.defaultColumnWidth, 1 / WIDENING) },
    merges: data.mergeData?.map(areaOfRange),
    frozen: xSplit + ySplit > 0 ? { rows: ySplit, columns: xSplit } : undefined,
    hidden: !!data.hidden,
    hidesGridlines: data.showGridlines === 0,
    tabColor: hexOf(data.tabColor),
    dropDowns: dropDowns?.map(({ range, choices }) => ({ area: areaOf(range), choices })),
  };
}

export function toWorkbook({ sheets, names, univer }: Book): Workbook {
  return { sheets: sheets.map((sheet) => sheetOf(sheet, (univer?.styles ?? []) as IStyleData[])), names };
}
