import { HorizontalAlign, type IStyleData } from "@univerjs/presets";
import { cellAddress, type Example, EXAMPLES, type Format, freeSheetName, positionsIn } from "../examples";
import { type Book, FORMAT, type SavedSheet, VERSION } from "./saving/book";
import { sheetData } from "./saving/snapshot";
import { StyleList } from "./saving/styleList";
import { SHEET_SIZE, type Spreadsheet } from "./spreadsheet";

/** The examples' widths are for Excel's font, which is narrower than Univer's. */
const WIDENING = 1.14;

const ALIGNMENTS = { left: HorizontalAlign.LEFT, right: HorizontalAlign.RIGHT };

function styleOf({ bold, fontSize, color, fill, align }: Format): IStyleData {
  return {
    bl: bold ? 1 : undefined,
    fs: fontSize,
    cl: color ? { rgb: color } : undefined,
    bg: fill ? { rgb: fill } : undefined,
    ht: align && ALIGNMENTS[align],
  };
}

function savedSheet(example: Example, looks: StyleList): SavedSheet {
  const formats = new Map<string, Format>();
  for (const { area, format } of example.formats) {
    for (const address of positionsIn(area).map(cellAddress))
      formats.set(address, { ...formats.get(address), ...format });
  }
  const cells: SavedSheet["cells"] = {};
  for (const [address, format] of formats) {
    const pattern = format.numberFormat === "General" ? undefined : format.numberFormat;
    cells[address] = { format: pattern, style: looks.placeOf(styleOf(format)) };
  }
  for (const cell of example.cells) {
    cells[cellAddress(cell)] = {
      ...cells[cellAddress(cell)],
      ...("formula" in cell ? { formula: cell.formula } : { value: cell.value }),
    };
  }
  const univer = {
    columnData: { ...example.columnWidths.map((width) => ({ w: Math.round(WIDENING * width) })) },
    rowData: { 0: { h: 32 } },
    defaultRowHeight: 22,
  };
  return { name: example.name, ...SHEET_SIZE, cells, univer };
}

/** What a first visit opens. */
export function firstBook(): Book {
  const looks = new StyleList();
  const sheets = [savedSheet(EXAMPLES[0], looks)];
  return { format: FORMAT, version: VERSION, sheets, names: [], univer: { styles: looks.styles } };
}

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

/** Returns the new sheet's name. */
export function insertExample(spreadsheet: Spreadsheet, example: Example): string {
  const { workbook } = spreadsheet;
  const name = freeSheetName(
    example.name,
    workbook.getSheets().map((sheet) => sheet.getSheetName()),
  );
  const looks = new StyleList();
  const sheet = { ...sheetData(savedSheet(example, looks), looks.styles), name };
  workbook.setActiveSheet(workbook.insertSheet(name, { sheet }));
  selectFirstCall(spreadsheet);
  return name;
}
