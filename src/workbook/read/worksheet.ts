import { InputError } from "../../core/errors";
import { areaOf, cellAddress, type DropDown } from "../../examples";
import { MOST_CELLS } from "../../sheet/cells";
import { serialOfDayZero } from "../../sheet/read/dates";
import { movedFormula, typedFormula } from "../formulas";
import { type Band, type Cell, PIXELS_PER_DIGIT, POINTS_PER_PIXEL, type Sheet, type Value } from "../model";
import { all, attribute, child, childrenOf, isSet, numberIn } from "./archive";
import type { StyleSheet } from "./styles";

/** What a workbook's sheets have in common. */
export interface Context {
  readonly styles: StyleSheet;
  readonly sharedStrings: readonly string[];
  /** Collects, in words, what cannot be kept. */
  readonly losses: Set<string>;
}

const MILLISECONDS_PER_DAY = 86_400_000;

/** Formats often reach to the sheet's last column. */
const MOST_FORMATTED_COLUMNS = 256;

const LOST_ELEMENTS = {
  conditionalFormatting: "conditional formats",
  autoFilter: "filters",
  hyperlink: "hyperlinks",
  sheetProtection: "protection",
  sparklineGroup: "sparklines",
  scenario: "scenarios",
  headerFooter: "print settings",
};

function unescaped(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

/** The text of a shared or inline string, without its phonetic guide. */
export function textOf(item: Element | undefined, losses: Set<string>): string {
  const runs = childrenOf(item).filter(({ localName }) => localName === "r");
  if (runs.length > 1) losses.add("formats of part of a cell's text");
  return unescaped([item, ...runs].map((part) => child(part, "t")?.textContent ?? "").join(""));
}

function valueOf(cell: Element, { sharedStrings, losses }: Context): Value | undefined {
  const [type, text] = [attribute(cell, "t"), child(cell, "v")?.textContent];
  if (type === "inlineStr") return textOf(child(cell, "is"), losses);
  if (type === "str" || type === "e") return unescaped(text ?? "");
  if (!text) return undefined;
  if (type === "b") return text === "1" || text === "true";
  const value =
    type === "s"
      ? sharedStrings[Number(text)]
      : type === "d"
        ? Date.parse(text.replace(/T[\d:.]+$/, "$&Z")) / MILLISECONDS_PER_DAY + serialOfDayZero()
        : Number(text);
  if (typeof value === "string" || Number.isFinite(value)) return value;
  throw new InputError(`it is damaged at the cell ${attribute(cell, "r")}.`);
}

/** Reads the formulas of one sheet in order: a filled one is stored once, in its first cell. */
function formulaReader(losses: Set<string>): (cell: Element, address: string) => Cell {
  const shared = new Map<string | undefined, { text: string; address: string }>();
  return (cell, address) => {
    const element = child(cell, "f");
    const [type, group, range] = ["t", "si", "ref"].map((name) => attribute(element, name));
    let text = unescaped(element?.textContent ?? "");
    if (type === "dataTable") losses.add("data tables, which become their last values");
    if (type === "shared" && text) shared.set(group, { text, address });
    else if (type === "shared") {
      const first = shared.get(group);
      if (!first) throw new InputError(`it is damaged at the cell ${address}.`);
      const [from, to] = [areaOf(first.address), areaOf(address)];
      text = movedFormula(first.text, to.row - from.row, to.column - from.column);
    }
    if (!text) return {};
    return { formula: typedFormula(text), spill: type === "array" && range?.includes(":") ? areaOf(range) : undefined };
  };
}

function bandOf(element: Element, size: number | undefined, style: number | undefined, context: Context): Band {
  if (numberIn(element, "outlineLevel")) context.losses.add("groups of rows or columns");
  return { size, hidden: isSet(element, "hidden"), format: style ? context.styles.formats[style] : undefined };
}

const pixels = (length: number | undefined, perUnit: number): number | undefined =>
  length ? Math.round(length * perUnit) : undefined;

function rowsAndCells(data: Element | undefined, context: Context): Pick<Sheet, "rows" | "cells"> {
  const [rows, cells] = [new Map<number, Band>(), new Map<string, Cell>()];
  const formulaOf = formulaReader(context.losses);
  // A row or cell without an address follows the one before.
  let row = -1;
  for (const line of childrenOf(data)) {
    row = (numberIn(line, "r") ?? row + 2) - 1;
    const style = isSet(line, "customFormat") ? numberIn(line, "s") : undefined;
    const band = bandOf(line, pixels(numberIn(line, "ht"), 1 / POINTS_PER_PIXEL), style, context);
    if (band.size || band.hidden || band.format) rows.set(row, band);
    let column = -1;
    for (const cell of childrenOf(line)) {
      const stated = attribute(cell, "r");
      column = stated ? areaOf(stated).column : column + 1;
      const address = cellAddress({ row, column });
      const format = context.styles.formats[numberIn(cell, "s") ?? 0];
      cells.set(address, { value: valueOf(cell, context), ...formulaOf(cell, address), format });
    }
    if (cells.size > MOST_CELLS) throw new InputError(`a sheet has over ${MOST_CELLS} cells. Save less of it.`);
  }
  return { rows, cells };
}

function columnsOf(root: Element, context: Context): Map<number, Band> {
  const columns = new Map<number, Band>();
  for (const span of childrenOf(child(root, "cols"))) {
    const band = bandOf(span, pixels(numberIn(span, "width"), PIXELS_PER_DIGIT), numberIn(span, "style"), context);
    const [first = 1, last = first] = [numberIn(span, "min"), numberIn(span, "max")];
    const end = Math.min(last, first + MOST_FORMATTED_COLUMNS);
    for (let column = first - 1; column < end; column++) columns.set(column, band);
  }
  return columns;
}

function dropDownsOf(root: Element, losses: Set<string>): DropDown[] {
  return all(root, "dataValidation").flatMap((rule) => {
    const [, words] = /^"(.*)"$/s.exec(child(rule, "formula1")?.textContent ?? "") ?? [];
    const ranges = attribute(rule, "sqref");
    if (attribute(rule, "type") !== "list" || !words || !ranges) {
      losses.add("data validation, other than lists of words");
      return [];
    }
    const choices = words.split(",").map((word) => word.trim().replaceAll('""', '"'));
    return ranges.split(" ").map((range) => ({ area: areaOf(range), choices }));
  });
}

export function readWorksheet(root: Element, context: Context): Omit<Sheet, "name"> {
  for (const [name, loss] of Object.entries(LOST_ELEMENTS)) if (all(root, name).length > 0) context.losses.add(loss);
  const [view, sizes] = [child(child(root, "sheetViews"), "sheetView"), child(root, "sheetFormatPr")];
  const pane = child(view, "pane");
  return {
    ...rowsAndCells(child(root, "sheetData"), context),
    columns: columnsOf(root, context),
    defaultSize: {
      row: pixels(numberIn(sizes, "defaultRowHeight"), 1 / POINTS_PER_PIXEL),
      column: pixels(numberIn(sizes, "defaultColWidth"), PIXELS_PER_DIGIT),
    },
    merges: childrenOf(child(root, "mergeCells")).map((merge) => areaOf(attribute(merge, "ref") ?? "")),
    frozen: attribute(pane, "state")?.startsWith("frozen")
      ? { rows: numberIn(pane, "ySplit") ?? 0, columns: numberIn(pane, "xSplit") ?? 0 }
      : undefined,
    hidesGridlines: attribute(view, "showGridLines") !== undefined && !isSet(view, "showGridLines"),
    tabColor: context.styles.colorOf(child(child(root, "sheetPr"), "tabColor")),
    dropDowns: dropDownsOf(root, context.losses),
  };
}
