import { INTERCEPTOR_POINT, SetWorksheetColWidthMutation, SheetInterceptorService } from "@univerjs/preset-sheets-core";
import { HorizontalAlign, InterceptorEffectEnum, numfmt, type Worksheet } from "@univerjs/presets";
import { outermostCall } from "../../examples/formula/expression";
import type { Table } from "../../sheet/cells";
import { type CellFormat, DEFAULT_FONT_SIZE } from "../../workbook/model";
import { resultFormats } from "../../workbook/resultFormats";
import { rangeOfArea } from "../ranges";
import { styleOf } from "../saving/looks";
import type { Spreadsheet } from "../spreadsheet";
import type { Caller, LiveCalls, Place, Progress } from "./liveCalls";

const CELL_PADDING = 10;
const WIDEST_FIT = 240;

interface ShownResult {
  readonly place: Place;
  readonly table: Table;
  readonly formats: CellFormat[][];
}

/** The rows that can be a column's widest: those with text, and each format's least and greatest number. */
function widestRows({ table, formats }: ShownResult, column: number): number[] {
  const found = new Map<string, number>();
  table.forEach(({ [column]: cell }, row) => {
    if (typeof cell === "string") return void found.set(`text ${cell}`, row);
    for (const sign of [1, -1]) {
      const key = `${sign} ${formats[row][column].numberFormat}`;
      if (sign * cell >= sign * Number(table[found.get(key) ?? row][column])) found.set(key, row);
    }
  });
  return [...found.values()];
}

/**
 * Formats results by the kinds that their functions declare, and widens the columns that are too narrow for them.
 * The formats are never written to cells, so they follow a result as it changes, and the user's own win.
 */
export class ResultLooks {
  /** By sheet and column. */
  private readonly shown = new Map<string, ShownResult[]>();
  /** Each result is formatted once, and fitted once to a column. */
  private readonly known = new WeakMap<Progress, { formats: CellFormat[][]; fitted: Set<string> }>();
  private readonly ruler = document.createElement("canvas").getContext("2d");

  constructor(
    private readonly spreadsheet: Spreadsheet,
    private readonly calls: LiveCalls,
  ) {
    spreadsheet.api.getFormula().calculationEnd(() => this.update());
    spreadsheet.services.get(SheetInterceptorService).intercept(INTERCEPTOR_POINT.CELL_CONTENT, {
      // After the interceptor that fills in spills, and before the one that formats numbers.
      priority: 98,
      effect: InterceptorEffectEnum.Value | InterceptorEffectEnum.Style,
      handler: (cell, { worksheet, subUnitId: sheet, row, col: column }, next) => {
        const format = this.formatAt({ sheet, row, column });
        if (!format) return next(cell);
        const inherited = worksheet.getComposedCellStyleByCellData(row, column, null);
        return next({ ...cell, themeStyle: { ...styleOf(format), ...inherited } });
      },
    });
  }

  formatAt({ sheet, row, column }: Place): CellFormat | undefined {
    for (const { place, formats } of this.shown.get(`${column} ${sheet}`) ?? []) {
      const format = formats[row - place.row]?.[column - place.column];
      if (format) return format;
    }
    return undefined;
  }

  private update(): void {
    this.shown.clear();
    for (const caller of this.calls.allCallers()) this.show(caller);
  }

  private show({ place, calls, sizes }: Caller): void {
    const worksheet = this.spreadsheet.sheet(place.sheet);
    const { id, progress } = calls.at(-1) ?? {};
    if (!worksheet || !id || !progress || !("result" in progress) || calls.length < sizes.length) return;
    // TRANSPOSE or a division may make anything of a result.
    if (outermostCall(this.spreadsheet.formulaAt(place) ?? "") !== id) return;
    if (this.spreadsheet.valueAt(place) === "#SPILL!") return;
    const table = typeof progress.result === "number" ? [[progress.result]] : progress.result;
    const { formats, fitted } = this.known.get(progress) ?? { formats: resultFormats(id, table), fitted: new Set() };
    this.known.set(progress, { formats, fitted });
    const result = { place, table, formats };
    table[0].forEach((_, offset) => {
      const key = `${place.column + offset} ${place.sheet}`;
      this.shown.set(key, [...(this.shown.get(key) ?? []), result]);
      if (!fitted.has(key)) this.fit(worksheet, result, offset);
      fitted.add(key);
    });
  }

  private fit(worksheet: Worksheet, result: ShownResult, offset: number): void {
    const { place, table, formats } = result;
    const column = place.column + offset;
    const needs = widestRows(result, offset).map((down) => {
      // The cell itself may not have this result yet.
      const value = table[down][offset];
      const own = worksheet.getComposedCellStyleByCellData(
        place.row + down,
        column,
        worksheet.getCellRaw(place.row + down, column),
      );
      const { n, bl, fs = DEFAULT_FONT_SIZE, ff, ht } = { ...styleOf(formats[down][offset]), ...own };
      const runsOn = typeof value === "string" && offset === table[0].length - 1 && ht !== HorizontalAlign.RIGHT;
      if (!this.ruler || runsOn) return 0;
      this.ruler.font = `${bl ? "bold" : ""} ${fs}pt ${ff ?? "Arial"}`;
      const text = numfmt.format(n?.pattern ?? "General", value, { throws: false });
      return Math.ceil(this.ruler.measureText(text).width) + CELL_PADDING;
    });
    const colWidth = Math.min(WIDEST_FIT, Math.max(...needs));
    if (colWidth <= worksheet.getColumnWidth(column)) return;
    const ranges = [rangeOfArea({ row: 0, rows: worksheet.getRowCount(), column, columns: 1 })];
    // Like the result itself, this is no edit to undo or to save.
    this.spreadsheet.api.syncExecuteCommand(
      SetWorksheetColWidthMutation.id,
      { unitId: worksheet.getUnitId(), subUnitId: place.sheet, ranges, colWidth },
      { onlyLocal: true },
    );
  }
}
