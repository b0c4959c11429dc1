import { InputError } from "../../core/errors";
import type { Reference, SheetArea } from "../../pane";
import { refuseTooMany } from "../../sheet/cells";

const CELL = String.raw`\$?[A-Z]{1,3}\$?\d+`;
const ADDRESS = new RegExp(String.raw`^(${CELL}(:${CELL})?|\$?[A-Z]{1,3}:\$?[A-Z]{1,3}|\$?\d+:\$?\d+)$`, "i");
const TABLE_PART = /^([^[]+)\[(?:(#All|#Data|)|([^[\]#@']+)|\[([^[\]#@']+)\]:\[([^[\]#@']+)\])\]$/i;

function unreadable(target: string): InputError {
  return new InputError(`The pane cannot read ${target}. Refer to its cells by their address, such as A1:B20.`);
}

/** A table's rows, all of it, one column, or a run of columns. */
function tablePart(workbook: Excel.Workbook, target: string): Excel.Range {
  const [, name, part, only, first = only, last] = TABLE_PART.exec(target) ?? [];
  if (!name) throw unreadable(target);
  const table = workbook.tables.getItem(name);
  if (!first) return part.toLowerCase() === "#all" ? table.getRange() : table.getDataBodyRange();
  const column = (header: string): Excel.Range => table.columns.getItem(header).getDataBodyRange();
  return last ? column(first).getBoundingRect(column(last)) : column(first);
}

/** A name of the sheet goes before one of the workbook. A table's name stands for its rows. */
async function named(context: Excel.RequestContext, sheet: Excel.Worksheet, name: string): Promise<Excel.Range> {
  const items = [sheet.names, context.workbook.names].map((names) => names.getItemOrNullObject(name).load("formula"));
  const table = context.workbook.tables.getItemOrNullObject(name).load("name");
  await context.sync();
  const item = items.find(({ isNullObject }) => !isNullObject);
  if (!item && !table.isNullObject) return table.getDataBodyRange();
  if (!item) throw new InputError(`The workbook has no range named ${name}. Define that name, or mend the formula.`);
  const range = item.getRangeOrNullObject().load("address");
  await context.sync();
  if (range.isNullObject) throw unreadable(`${name}, which is ${String(item.formula)}`);
  return range;
}

async function rangeAt(context: Excel.RequestContext, sheet: Excel.Worksheet, target: string): Promise<Excel.Range> {
  if (ADDRESS.test(target)) return sheet.getRange(target);
  if (target.endsWith("#")) {
    const spill = (await rangeAt(context, sheet, target.slice(0, -1))).getSpillingToRangeOrNullObject().load("address");
    await context.sync();
    if (spill.isNullObject)
      throw new InputError(`Nothing has spilled into ${target} yet. Look at that cell's formula.`);
    return spill;
  }
  if (target.includes("[")) return tablePart(context.workbook, target);
  if (target.includes(":")) throw unreadable(target);
  return named(context, sheet, target);
}

/** Where a range lies. It is known after the next sync. */
export function locate(range: Excel.Range): () => SheetArea {
  const sheet = range.worksheet.load("id");
  range.load(["rowIndex", "columnIndex", "rowCount", "columnCount"]);
  return () => ({
    sheet: sheet.id,
    area: { row: range.rowIndex, column: range.columnIndex, rows: range.rowCount, columns: range.columnCount },
  });
}

/** The cells that a formula on the sheet `home` refers to. */
export async function cellsAt(
  context: Excel.RequestContext,
  home: Excel.Worksheet,
  { sheet, target }: Reference,
): Promise<{ values: unknown[][]; place: SheetArea }> {
  const range = await rangeAt(context, sheet === undefined ? home : context.workbook.worksheets.getItem(sheet), target);
  const place = locate(range);
  await context.sync();
  // Whole columns have no values to load, and the functions refuse them too.
  refuseTooMany(range.rowCount * range.columnCount);
  range.load("values");
  await context.sync();
  return { values: range.values, place: place() };
}
