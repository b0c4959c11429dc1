// The schema fixes the order of a worksheet's elements, and Excel refuses a file that departs from it.
import { addressOf, areaOf, cellAddress, type DropDown } from "../../examples";
import { isScalar, storedFormula } from "../formulas";
import { escaped, tag } from "../markup";
import { type Band, type Cell, PIXELS_PER_DIGIT, POINTS_PER_PIXEL, type Sheet, type Value } from "../model";
import { linkId, list, type Part, RELATIONSHIPS, SPREADSHEET, standardPart } from "./archive";
import { drawingPart } from "./drawing";
import { opaque, type Styles } from "./styles";

const ERROR = /^#(?:NULL!|DIV\/0!|VALUE!|REF!|NAME\?|NUM!|N\/A)$/;

/** A file holds the errors of dynamic arrays as #VALUE!. */
const NEWER_ERROR = /^#(?:SPILL|CALC)!$/;

const flag = (isSet: boolean | undefined): 1 | undefined => (isSet ? 1 : undefined);
const digits = (pixels: number | undefined): string | undefined =>
  pixels === undefined ? undefined : (pixels / PIXELS_PER_DIGIT).toFixed(2);

/** XML has no place for control characters, so a file writes them as _x0001_. */
function storedText(text: string): string {
  const code = (character: string): string => `_x${character.charCodeAt(0).toString(16).padStart(4, "0")}_`;
  return escaped(text.replace(/_(?=x[\da-f]{4}_)|(?![\n\t])\p{Cc}/giu, code));
}

function typeAndText(value: Value): [type: string | undefined, text: string] {
  if (typeof value === "number") return [undefined, String(value)];
  if (typeof value === "boolean") return ["b", value ? "1" : "0"];
  if (NEWER_ERROR.test(value)) return ["e", "#VALUE!"];
  return [ERROR.test(value) ? "e" : "str", storedText(value)];
}

function cellXml(r: string, { value, formula, spill }: Cell, s: number): string {
  const [t, text] = value === undefined ? [] : typeAndText(value);
  const cached = text === undefined ? [] : [tag("v", {}, text)];
  if (!formula && t === "str") {
    return tag("c", { r, s, t: "inlineStr" }, tag("is", {}, tag("t", { "xml:space": "preserve" }, text ?? "")));
  }
  if (!formula) return tag("c", { r, s, t }, ...cached);
  const stored = storedText(storedFormula(formula));
  if (isScalar(formula)) return tag("c", { r, s, t }, tag("f", {}, stored), ...cached);
  // Unless `cm` marks it as a dynamic array, Excel would reduce ranges and results to one cell.
  return tag("c", { r, s, t, cm: 1 }, tag("f", { t: "array", ref: spill ? addressOf(spill) : r }, stored), ...cached);
}

function rowsXml({ cells, rows, columns }: Sheet, styles: Styles): string[] {
  const grid: string[][] = [];
  for (const row of rows?.keys() ?? []) grid[row] = [];
  for (const [address, cell] of cells) {
    const { row, column } = areaOf(address);
    const format = { ...columns?.get(column)?.format, ...rows?.get(row)?.format, ...cell.format };
    (grid[row] ??= [])[column] = cellXml(address, cell, styles.indexOf(format));
  }
  // `flatMap` passes over the holes of rows that have nothing.
  return grid.flatMap((line, row) => {
    const { size, hidden, format }: Band = rows?.get(row) ?? {};
    const height = size === undefined ? {} : { ht: size * POINTS_PER_PIXEL, customHeight: 1 };
    const look = format && { s: styles.indexOf(format), customFormat: 1 };
    return tag("row", { r: row + 1, ...look, ...height, hidden: flag(hidden) }, line.join(""));
  });
}

function columnsXml({ columns, defaultSize }: Sheet, styles: Styles): string[] {
  return [...(columns ?? [])]
    .sort(([one], [other]) => one - other)
    .map(([column, { size = defaultSize?.column ?? 64, hidden, format }]) => {
      const [min, style] = [column + 1, format && styles.indexOf(format)];
      return tag("col", { min, max: min, width: digits(size), style, hidden: flag(hidden), customWidth: 1 });
    });
}

function viewXml({ frozen, hidesGridlines }: Sheet, isSelected: boolean): string {
  const view = { showGridLines: hidesGridlines ? 0 : undefined, tabSelected: flag(isSelected), workbookViewId: 0 };
  if (!frozen) return tag("sheetView", view);
  const { rows, columns } = frozen;
  const pane = tag("pane", {
    xSplit: columns || undefined,
    ySplit: rows || undefined,
    topLeftCell: cellAddress({ row: rows, column: columns }),
    activePane: `${rows ? "bottom" : "top"}${columns ? "Right" : "Left"}`,
    state: "frozen",
  });
  return tag("sheetView", view, pane);
}

function dropDownXml({ area, choices }: DropDown): string {
  const source = tag("formula1", {}, escaped(`"${choices.join(",").replaceAll('"', '""')}"`));
  return tag("dataValidation", { type: "list", allowBlank: 1, sqref: addressOf(area) }, source);
}

/** `number` counts sheets from 1. */
export function worksheetPart(sheet: Sheet, number: number, isSelected: boolean, styles: Styles): Part {
  const { tabColor, defaultSize = {}, merges = [], dropDowns = [], charts = [] } = sheet;
  const columns = columnsXml(sheet, styles);
  const xml = tag(
    "worksheet",
    { xmlns: SPREADSHEET, "xmlns:r": RELATIONSHIPS },
    tabColor ? tag("sheetPr", {}, tag("tabColor", { rgb: opaque(tabColor) })) : "",
    tag("sheetViews", {}, viewXml(sheet, isSelected)),
    tag("sheetFormatPr", {
      defaultColWidth: digits(defaultSize.column),
      defaultRowHeight: (defaultSize.row ?? 20) * POINTS_PER_PIXEL,
      customHeight: flag(!!defaultSize.row),
    }),
    columns.length > 0 ? tag("cols", {}, ...columns) : "",
    tag("sheetData", {}, rowsXml(sheet, styles).join("")),
    list(
      "mergeCells",
      merges.map((area) => tag("mergeCell", { ref: addressOf(area) })),
    ),
    list("dataValidations", dropDowns.map(dropDownXml)),
    charts.length > 0 ? tag("drawing", { "r:id": linkId(0) }) : "",
  );
  return {
    ...standardPart(`xl/worksheets/sheet${number}.xml`, "spreadsheetml.worksheet", "worksheet", xml),
    links: charts.length > 0 ? [drawingPart(sheet, number)] : [],
  };
}
