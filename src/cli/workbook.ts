import { type CellObject, type Range as Area, read, SSF, utils, type WorkBook } from "@e965/xlsx";
import { InputError } from "../core/errors";
import { clockTime, isoDate } from "../core/market/calendar";
import { type Cell, type Range, refuseTooMany } from "../sheet/cells";
import { readMoment } from "../sheet/read/dates";

const AREA = /^([A-Z]{1,3})(\d*)(?::([A-Z]{1,3})(\d*))?$/;

/** Undefined for text that is no block of cells, such as A1:B20, or of columns, such as A:B. */
function areaIn(text: string): Area | undefined {
  const [, left, top, right = left, bottom = top] = AREA.exec(text.replaceAll("$", "").toUpperCase()) ?? [];
  if (!left || !top !== !bottom || (!top && !text.includes(":")) || /^0/.test(top) || /^0/.test(bottom))
    return undefined;
  const [columns, rows] = [
    [left, right].map(utils.decode_col),
    top ? [Number(top) - 1, Number(bottom) - 1] : [0, Infinity],
  ];
  return { s: { r: Math.min(...rows), c: Math.min(...columns) }, e: { r: Math.max(...rows), c: Math.max(...columns) } };
}

function filledSheets(book: WorkBook): string[] {
  const hasValues = (name: string): boolean =>
    ((book.Sheets[name]?.["!data"] ?? []) as CellObject[][]).some((row) => row?.some((cell) => cell && cell.t !== "z"));
  return book.SheetNames.filter((name, index) => hasValues(name) && !book.Workbook?.Sheets?.[index]?.Hidden);
}

function onlySheet(book: WorkBook, role: string): string {
  const sheets = filledSheets(book);
  const sheet =
    sheets.length <= 1 ? (sheets[0] ?? book.SheetNames[0]) : sheets.find((name) => name.toLowerCase() === role);
  if (sheet !== undefined) return sheet;
  throw new InputError(
    `it has the sheets ${sheets.map((name) => `"${name}"`).join(", ")}. Name one after a #, as in book.xlsx#Sheet!A1:B20.`,
  );
}

/** A sheet, a defined name, or cells with or without their sheet. */
function locate(book: WorkBook, part: string, role: string, mayBeName = true): { sheet: string; area?: Area } {
  const same = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();
  const sheetNamed = (text: string): string | undefined =>
    book.SheetNames.find((name) => same(name, text) || same(`'${name.replaceAll("'", "''")}'`, text));
  const mark = part.lastIndexOf("!");
  const [sheet, local] = [mark < 0 ? undefined : sheetNamed(part.slice(0, mark)), part.slice(mark + 1)];
  const names = (book.Workbook?.Names ?? []).filter(({ Name }) => !Name.startsWith("_xlnm"));
  if (mayBeName && (mark < 0 || sheet)) {
    const named = names.filter(({ Name }) => same(Name, local));
    const inScope = named.filter(({ Sheet }) => (Sheet === undefined ? undefined : book.SheetNames[Sheet]) === sheet);
    const [name, rival] = inScope.length > 0 || sheet ? inScope : named;
    if (rival) throw new InputError(`several sheets define "${local}". Name one, as in book.xlsx#Sheet!${local}.`);
    if (name) return locate(book, name.Ref, role, false);
  }
  const whole = sheetNamed(part);
  if (whole !== undefined) return { sheet: whole };
  const area = areaIn(local);
  if (area && (sheet || (mark < 0 && local.includes(":")))) return { sheet: sheet ?? onlySheet(book, role), area };
  if (!mayBeName)
    throw new InputError(`that name stands for ${part}, which is not one block of cells. Give the cells instead.`);
  const known = [...book.SheetNames, ...names.map(({ Name }) => Name)].map((name) => `"${name}"`).join(", ");
  throw new InputError(`it has no sheet, name or cells "${part}". It has ${known}.`);
}

/** Dates become text, which tells them from prices and is the same in both date systems. */
function valueOf(cell: CellObject | undefined, is1904: boolean): Cell {
  if (!cell) return null;
  if (cell.t === "e") return cell.w ?? "#N/A";
  if (cell.t === "z" || cell.v === undefined) return cell.f ? "#not calculated" : null;
  const isDate = typeof cell.v === "number" && cell.v > 0 && typeof cell.z === "string" && SSF.is_date(cell.z);
  const moment = isDate ? readMoment(cell.v as number, { dateSystem: is1904 ? "1904" : "1900" }) : undefined;
  if (!moment) return cell.v as Cell;
  return moment.minute === undefined ? isoDate(moment.day) : `${isoDate(moment.day)} ${clockTime(moment.minute)}`;
}

/** Reads xlsx or xls with the values that were last calculated. Rows keep their numbers unless cells are named. */
export function readWorkbook(bytes: Buffer, part: string | undefined, role: string): Range {
  let book: WorkBook;
  try {
    book = read(bytes, { dense: true, cellNF: true, cellHTML: false, sheetStubs: true });
  } catch (error) {
    throw new InputError(`it is damaged, locked with a password, or no workbook (${(error as Error).message}).`);
  }
  const { sheet, area } = part ? locate(book, part, role) : { sheet: onlySheet(book, role), area: undefined };
  const is1904 = !!book.Workbook?.WBProps?.date1904;
  const cells: (CellObject | undefined)[][] = book.Sheets[sheet]?.["!data"] ?? [];
  const { s: from, e: to } = area ?? { s: { r: 0, c: 0 }, e: { r: Infinity, c: Infinity } };
  // Formats can reach far beyond the values.
  let [height, width] = [0, 0];
  cells.forEach((row, r) =>
    row?.forEach((cell, c) => {
      if (r < from.r || r > to.r || c < from.c || c > to.c || !(cell?.f || (cell && cell.t !== "z"))) return;
      [height, width] = [r - from.r + 1, Math.max(width, c - from.c + 1)];
    }),
  );
  refuseTooMany(height * width);
  return Array.from({ length: height }, (_, r) =>
    Array.from({ length: width }, (_, c) => valueOf(cells[from.r + r]?.[from.c + c], is1904)),
  );
}
