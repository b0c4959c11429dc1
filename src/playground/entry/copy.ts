// Univer copies what a cell shows, and of a spill only the first cell. This copies the values themselves.
import {
  COPY_TYPE,
  ISheetClipboardService,
  type ISheetClipboardHook,
  PREDEFINED_HOOK_NAME_COPY,
  PREDEFINED_HOOK_NAME_PASTE,
  SetRangeValuesMutation,
  SetRangeValuesUndoMutationFactory,
} from "@univerjs/preset-sheets-core";
import { type ICellData, type IRange, numfmt, ObjectMatrix, Rectangle } from "@univerjs/presets";
import { unparse } from "papaparse";
import { escaped } from "../../workbook/markup";
import type { Value } from "../../workbook/model";
import { spillsOf } from "../formulas/spills";
import { WAITING_ERROR } from "../formulas/waiting";
import { rangeOfArea } from "../ranges";
import { valueData } from "../saving/snapshot";
import type { Spreadsheet } from "../spreadsheet";

const SECONDS_PER_DAY = 86_400;

interface CopiedCell {
  readonly value: Value | undefined;
  readonly pattern: string | undefined;
  /** Whether it is part of a spill whose formula was not copied with it. */
  readonly isDetached: boolean;
}

interface Copy {
  readonly range: IRange;
  readonly cells: CopiedCell[][];
  id?: string;
  text?: string;
}

/** All digits of a number. A date goes year first, which every program reads the same way. */
function exactText({ value = "", pattern = "" }: CopiedCell): string {
  if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
  if (typeof value === "string" || !numfmt.getFormatInfo(pattern).type.startsWith("date")) return String(value);
  const seconds = value * SECONDS_PER_DAY;
  if (value < 1 || Math.abs(seconds - Math.round(seconds)) > 1e-3) return String(value);
  const time = Number.isInteger(value) ? "" : Math.round(seconds) % 60 === 0 ? " hh:mm" : " hh:mm:ss";
  return numfmt.format(`yyyy-mm-dd${time}`, value);
}

function copyOf(spreadsheet: Spreadsheet, sheet: string, range: IRange): Copy {
  const leftBehind = spillsOf(spreadsheet).filter(
    ({ sheet: home, range: { startRow, startColumn } }) =>
      home === sheet && (startRow < range.startRow || startColumn < range.startColumn),
  );
  const cellAt = (row: number, column: number): CopiedCell => {
    const value = spreadsheet.valueAt({ sheet, row, column });
    if (value === undefined) return { value, pattern: undefined, isDetached: false };
    const cell = rangeOfArea({ row, column, rows: 1, columns: 1 });
    return {
      value: value === WAITING_ERROR ? "#N/A" : value,
      pattern: spreadsheet.sheet(sheet)?.getComposedCellStyle(row, column).n?.pattern,
      isDetached: leftBehind.some((spill) => Rectangle.contains(spill.range, cell)),
    };
  };
  const cells = Array.from({ length: range.endRow - range.startRow + 1 }, (_, down) =>
    Array.from({ length: range.endColumn - range.startColumn + 1 }, (_, across) =>
      cellAt(range.startRow + down, range.startColumn + across),
    ),
  );
  return { range, cells };
}

/** Copies exact values, within the sheet and to other programs. */
export class ExactCopy {
  private last: Copy | undefined;

  constructor(private readonly spreadsheet: Spreadsheet) {
    const clipboard = spreadsheet.services.get(ISheetClipboardService);
    const generate = clipboard.generateCopyContent.bind(clipboard);
    clipboard.generateCopyContent = (unit, sheet, range, options) => {
      const ofFormulas = options?.copyHookType === PREDEFINED_HOOK_NAME_COPY.SPECIAL_COPY_FORMULA_ONLY;
      this.last = ofFormulas ? undefined : copyOf(spreadsheet, sheet, range);
      const content = generate(unit, sheet, range, options);
      if (!content || !this.last) return content;
      const rows = this.last.cells.map((row) => row.map(exactText));
      this.last.id = content.copyId;
      this.last.text = unparse(rows, { delimiter: "\t", newline: "\n" });
      return { ...content, plain: this.last.text };
    };
    clipboard.addClipboardHook(this.htmlHook());
    clipboard.addClipboardHook(this.pasteHook());
  }

  /** The id of the last copy, if this is its text. Pasting without formats offers nothing else to know it by. */
  idOf(text: string): string | undefined {
    return this.last?.text === text.replaceAll("\r\n", "\n") ? this.last?.id : undefined;
  }

  private htmlHook(): ISheetClipboardHook {
    const cellAt = (row: number, column: number): CopiedCell | undefined =>
      this.last?.cells[row - this.last.range.startRow][column - this.last.range.startColumn];
    return {
      id: "exact-html",
      // The first hook with any content decides.
      priority: -1,
      onCopyCellContent(row, column) {
        const cell = cellAt(row, column);
        return cell && typeof cell.value === "number" ? exactText(cell) : "";
      },
      // Excel reads x:num and LibreOffice sdval, whatever their decimal mark.
      onCopyCellStyle(row, column): Record<string, string> | null {
        const { value, pattern = "General" } = cellAt(row, column) ?? {};
        const style = (format: string): string => escaped(`mso-number-format:"${format.replace(/["\\]/g, "\\$&")}"`);
        if (typeof value === "number") return { "x:num": `${value}`, sdval: `${value}`, style: style(pattern) };
        return typeof value === "string" && /^[=+\-@]/.test(value) ? { style: style("@") } : null;
      },
    };
  }

  private pasteHook(): ISheetClipboardHook {
    const { spreadsheet } = this;
    return {
      id: "exact-paste",
      // After Univer's own, to write over theirs.
      priority: 100,
      onPasteCells: (_from, { unitId, subUnitId, range }, _data, { copyId, copyType, pasteType }) => {
        const { id, cells = [] } = this.last ?? {};
        if (!id || id !== copyId || copyType === COPY_TYPE.CUT || /format|col-width/.test(pasteType))
          return { redos: [], undos: [] };
        const ofValues = pasteType === PREDEFINED_HOOK_NAME_PASTE.SPECIAL_PASTE_VALUE;
        const matrix = new ObjectMatrix<ICellData>();
        range.rows.forEach((row, down) =>
          range.cols.forEach((column, across) => {
            // A larger selection repeats the copy.
            const { value, pattern, isDetached } = cells[down % cells.length][across % cells[0].length];
            // A formula that is pasted spills again, and needs the room.
            if (value === undefined || !(ofValues || isDetached)) return;
            const keepsFormat = ofValues && spreadsheet.sheet(subUnitId)?.getCellStyle(row, column)?.n;
            const format = pattern && !keepsFormat ? { s: { n: { pattern } } } : {};
            matrix.setValue(row, column, { f: null, si: null, p: null, ...valueData(value), ...format });
          }),
        );
        const params = { unitId, subUnitId, cellValue: matrix.getMatrix() };
        const undo = spreadsheet.services.invoke((accessor) => SetRangeValuesUndoMutationFactory(accessor, params));
        return {
          redos: [{ id: SetRangeValuesMutation.id, params }],
          undos: [{ id: SetRangeValuesMutation.id, params: undo }],
        };
      },
    };
  }
}
