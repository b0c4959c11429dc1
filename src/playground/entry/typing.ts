import { AFTER_CELL_EDIT, BEFORE_CELL_EDIT, SheetInterceptorService } from "@univerjs/preset-sheets-core";
import { CellValueType, isRealNum, numfmt } from "@univerjs/presets";
import type { Spreadsheet } from "../spreadsheet";

const YEAR_FIRST = /^\s*\d{4}[-/]\d\d?[-/]\d\d?/;

/** Univer would take `Apr-26` for a day of this year, and `01/04/2026` for 4 January. As text they are read with care. */
export function keepDoubtfulDatesAsText({ services }: Spreadsheet): void {
  const { writeCellInterceptor } = services.get(SheetInterceptorService);
  // A date is edited year first, so that it is still a date afterwards.
  writeCellInterceptor.intercept(BEFORE_CELL_EDIT, {
    priority: Number.MAX_SAFE_INTEGER,
    handler(cell, { worksheet, row, col }, next) {
      const { v: serial, f, si } = worksheet.getCellRaw(row, col) ?? {};
      const pattern = worksheet.getComposedCellStyle(row, col).n?.pattern ?? "";
      if (f || si || typeof serial !== "number" || !numfmt.getFormatInfo(pattern).type.startsWith("date"))
        return next(cell);
      return { ...cell, v: numfmt.format(Number.isInteger(serial) ? "yyyy-mm-dd" : "yyyy-mm-dd hh:mm:ss", serial) };
    },
  });
  writeCellInterceptor.intercept(AFTER_CELL_EDIT, {
    priority: Number.MAX_SAFE_INTEGER,
    handler(cell, _context, next) {
      const typed = cell?.v;
      const isDoubtful =
        typeof typed === "string" && !isRealNum(typed) && !YEAR_FIRST.test(typed) && numfmt.parseDate(typed);
      return isDoubtful ? { ...cell, t: CellValueType.STRING } : next(cell);
    },
  });
}
