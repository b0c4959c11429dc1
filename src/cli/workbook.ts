import { type CellObject, type Range as Area, read, SSF, utils, type WorkBook } from "@e965/xlsx";
import { InputError } from "../core/errors";
import { clockTime, isoDate } from "../core/market/calendar";
import { type Cell, type Range, refuseTooMany, toRange } from "../sheet/cells";
import { kindOfPrices } from "../sheet/read/curve/table";
import { readMoment } from "../sheet/read/dates";
import { XlsxParts } from "./xlsxParts";

type Cells = (CellObject | undefined)[][];

/** A workbook whose cells are read when they are wanted. */
interface Book {
  readonly outline: WorkBook;
  hasValues(sheet: string): Promise<boolean>;
  /** At least those of the area, each at its place in the sheet. */
  cellsOf(sheet: string, area: Area): Promise<Cells>;
}

const ALL: Area = { s: { r: 0, c: 0 }, e: { r: Infinity, c: Infinity } };
/** So much of so many sheets is searched for the one with prices. */
const SAMPLE: Area = { s: { r: 0, c: 0 }, e: { r: 400, c: 120 } };
const MOST_SHEETS_SEARCHED = 12;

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

async function opened(bytes: Buffer): Promise<Book> {
  const parsed = (zip: Buffer, sheets?: string[]): WorkBook =>
    read(zip, { dense: true, cellNF: true, cellHTML: false, sheetStubs: true, sheets });
  const cellsIn = (book: WorkBook, sheet: string): Cells => book.Sheets[sheet]?.["!data"] ?? [];
  const parts = bytes.toString("latin1", 0, 2) === "PK" ? await XlsxParts.open(bytes) : undefined;
  if (!parts) {
    const outline = parsed(bytes);
    return {
      outline,
      hasValues: async (sheet) => cellsIn(outline, sheet).some((row) => row?.some((cell) => cell && cell.t !== "z")),
      cellsOf: async (sheet) => cellsIn(outline, sheet),
    };
  }
  const outline = parsed(await parts.outline(), []);
  const linkOf = (sheet: string): string =>
    (outline.Workbook?.Sheets?.[outline.SheetNames.indexOf(sheet)] as { id?: string } | undefined)?.id ?? "";
  return {
    outline,
    hasValues: (sheet) => parts.hasValues(linkOf(sheet)),
    cellsOf: async (sheet, area) => cellsIn(parsed(await parts.withCells(linkOf(sheet), area), [sheet]), sheet),
  };
}

/** The only sheet, or the one named as the role, or the one with the prices. */
async function unnamedSheet(book: Book, role: string, tell: (text: string) => void): Promise<string> {
  const { SheetNames: names, Workbook } = book.outline;
  const sheets: string[] = [];
  for (const [index, name] of names.entries()) {
    if (Workbook?.Sheets?.[index]?.Hidden || !(await book.hasValues(name))) continue;
    if (name.toLowerCase() === role) return name;
    sheets.push(name);
  }
  if (sheets.length <= 1) return sheets[0] ?? names[0];
  const priced = ["curve", "history"].includes(role) ? await sheetsOfPrices(book, sheets) : [];
  if (priced.length === 1) {
    tell(`Of its ${sheets.length} sheets, "${priced[0]}" is read.`);
    return priced[0];
  }
  throw new InputError(
    `it has the sheets ${sheets.map((name) => `"${name}"`).join(", ")}. Name one after a #, as in book.xlsx#Sheet!A1:B20.`,
  );
}

/** Exchanges put sheets of daily averages, such as base and peak, beside the one that prices each period of the day. */
async function sheetsOfPrices(book: Book, sheets: string[]): Promise<string[]> {
  if (sheets.length > MOST_SHEETS_SEARCHED) return sheets;
  const [priced, intraday]: string[][] = [[], []];
  for (const sheet of sheets) {
    const kind = kindOfPrices(toRange(await rangeOf(book, sheet, SAMPLE)));
    if (kind) priced.push(sheet);
    if (kind === "intraday") intraday.push(sheet);
  }
  const areAverages = priced.every((sheet) => intraday.includes(sheet) || /base|peak|block|average/i.test(sheet));
  return intraday.length > 0 && areAverages ? intraday : priced;
}

/** A sheet, a defined name, or cells with or without their sheet. */
function locate(book: WorkBook, part: string, mayBeName = true): { sheet?: string; area?: Area } {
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
    if (name) return locate(book, name.Ref, false);
  }
  const whole = sheetNamed(part);
  if (whole !== undefined) return { sheet: whole };
  const area = areaIn(local);
  if (area && (sheet || (mark < 0 && local.includes(":")))) return { sheet, area };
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
export async function readWorkbook(
  bytes: Buffer,
  part: string | undefined,
  role: string,
  tell: (text: string) => void,
): Promise<Range> {
  try {
    const book = await opened(bytes);
    const { sheet, area = ALL } = part ? locate(book.outline, part) : {};
    return await rangeOf(book, sheet ?? (await unnamedSheet(book, role, tell)), area);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`it is damaged, locked with a password, or no workbook (${(error as Error).message}).`);
  }
}

async function rangeOf(book: Book, sheet: string, area: Area): Promise<Range> {
  const is1904 = !!book.outline.Workbook?.WBProps?.date1904;
  const cells = await book.cellsOf(sheet, area);
  const { s: from, e: to } = area;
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
