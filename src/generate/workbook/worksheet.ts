import { addressOf, cellAddress, type Example, type ExampleCell, type Format, positionsIn } from "../../examples";
import type { Values } from "../calculate";
import { escaped, tag } from "../markup";
import { linkId, type Part, RELATIONSHIPS, SPREADSHEET } from "./archive";
import { drawingPart } from "./drawing";
import type { Styles } from "./styles";

/** Widths are counted in digits of the default font. */
const PIXELS_PER_DIGIT = 7;

/** With its dotted name, a function in a file gives #NAME? until it is entered again. */
function stored(formula: string): string {
  return formula
    .slice(1)
    .replace(/"[^"]*"|\bSTORAGE\./g, (found) => (found === "STORAGE." ? "_xldudf_STORAGE_" : found));
}

function cellXml(r: string, s: number, value: string | number | undefined, cell: ExampleCell | undefined): string {
  if (value === undefined) return tag("c", { r, s });
  const isText = typeof value === "string";
  if (cell && "value" in cell && isText)
    return tag("c", { r, s, t: "inlineStr" }, tag("is", {}, tag("t", {}, escaped(value))));
  const [attributes, cached] = [{ r, s, t: isText ? "str" : undefined }, tag("v", {}, escaped(value))];
  if (!cell || "value" in cell) return tag("c", attributes, cached);
  const formula = escaped(stored(cell.formula));
  if (!formula.includes("_xldudf_")) return tag("c", attributes, tag("f", {}, formula), cached);
  // Any add-in function may spill, so each is an array formula, which `cm` marks as dynamic.
  return tag(
    "c",
    { ...attributes, cm: 1 },
    tag("f", { t: "array", ref: cell.spill ? addressOf(cell.spill) : r }, formula),
    cached,
  );
}

function rowsXml({ cells, formats }: Example, values: Values, styles: Styles): string[] {
  const grid: Format[][] = [];
  const place = ({ row, column }: { row: number; column: number }, format: Format): void => {
    (grid[row] ??= [])[column] = { ...grid[row][column], ...format };
  };
  for (const cell of cells)
    ("spill" in cell && cell.spill ? positionsIn(cell.spill) : [cell]).forEach((at) => place(at, {}));
  for (const { area, format } of formats) positionsIn(area).forEach((at) => place(at, format));
  const typed = new Map(cells.map((cell) => [cellAddress(cell), cell]));
  // `flatMap` passes over the holes of rows and cells that have nothing.
  return grid.flatMap((line, row) => {
    const content = line.flatMap((format, column) => {
      const key = cellAddress({ row, column });
      return cellXml(key, styles.indexOf(format), values.get(key), typed.get(key));
    });
    return tag("row", { r: row + 1 }, ...content);
  });
}

/** `number` counts sheets from 1. */
export function worksheetPart(example: Example, values: Values, number: number, styles: Styles): Part {
  const view = tag("sheetView", { showGridLines: 0, tabSelected: number === 1 ? 1 : undefined, workbookViewId: 0 });
  const columns = example.columnWidths.map((pixels, k) =>
    tag("col", { min: k + 1, max: k + 1, width: (pixels / PIXELS_PER_DIGIT).toFixed(2), customWidth: 1 }),
  );
  const xml = tag(
    "worksheet",
    { xmlns: SPREADSHEET, "xmlns:r": RELATIONSHIPS },
    tag("sheetViews", {}, view),
    tag("cols", {}, ...columns),
    tag("sheetData", {}, ...rowsXml(example, values, styles)),
    tag("drawing", { "r:id": linkId(0) }),
  );
  const path = `xl/worksheets/sheet${number}.xml`;
  return {
    path,
    contentType: "spreadsheetml.worksheet",
    relationship: "worksheet",
    xml,
    links: [drawingPart(example, values, number)],
  };
}
