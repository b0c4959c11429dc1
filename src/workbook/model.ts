// A workbook as both an xlsx file and the browser's spreadsheet can hold it.
import { type Area, cellAddress, type DropDown, type Example, type ExampleChart, positionsIn } from "../examples";
import { absoluteReference } from "./formulas";

export const SIDES = ["left", "right", "top", "bottom"] as const;

/** SpreadsheetML's names, in the order in which Univer numbers them from 1. */
export const BORDER_STYLES = (
  "thin hair dotted dashed dashDot dashDotDot double medium mediumDashed mediumDashDot mediumDashDotDot " +
  "slantDashDot thick"
).split(" ");

export interface Border {
  readonly style: string;
  readonly color?: string;
}

/** Colours are `#RRGGBB`. What is left out is the host's default. */
export interface CellFormat {
  readonly numberFormat?: string;
  readonly font?: string;
  /** In points. */
  readonly fontSize?: number;
  readonly bold?: boolean;
  readonly italic?: boolean;
  readonly underline?: boolean;
  readonly strike?: boolean;
  readonly color?: string;
  readonly fill?: string;
  readonly align?: "left" | "center" | "right";
  readonly verticalAlign?: "top" | "center";
  readonly wrap?: boolean;
  readonly borders?: Partial<Record<(typeof SIDES)[number], Border>>;
}

/** Dates are serials of the 1900 system, and an error is its text. */
export type Value = string | number | boolean;

export interface Cell {
  /** A constant, or the last result of a formula: this cell's, or one that spills into it. */
  readonly value?: Value;
  /** As it is typed, from its "=" on. */
  readonly formula?: string;
  /** What the formula's table fills, this cell included. */
  readonly spill?: Area;
  readonly format?: CellFormat;
}

/** A whole row or column. */
export interface Band {
  /** Its height or width in pixels, with Excel's default font. */
  readonly size?: number;
  readonly hidden?: boolean;
  readonly format?: CellFormat;
}

export interface Sheet {
  readonly name: string;
  /** By `cellAddress`. */
  readonly cells: Map<string, Cell>;
  readonly rows?: ReadonlyMap<number, Band>;
  readonly columns?: ReadonlyMap<number, Band>;
  readonly defaultSize?: { readonly row?: number; readonly column?: number };
  readonly merges?: readonly Area[];
  readonly frozen?: { readonly rows: number; readonly columns: number };
  readonly hidden?: boolean;
  readonly hidesGridlines?: boolean;
  readonly tabColor?: string;
  readonly dropDowns?: readonly DropDown[];
  readonly charts?: readonly ExampleChart[];
}

/** A name belongs to the whole workbook unless it has a sheet. */
export interface DefinedName {
  readonly name: string;
  /** A reference, or a formula from its "=" on. */
  readonly refersTo: string;
  readonly sheet?: string;
  readonly comment?: string;
}

export interface Workbook {
  readonly sheets: readonly Sheet[];
  readonly names: readonly DefinedName[];
}

export const PIXELS_PER_DIGIT = 7;
export const POINTS_PER_PIXEL = 0.75;
export const DEFAULT_FONT_SIZE = 11;

/** Adds to what the sheet has at that address. */
export function amend({ cells }: Pick<Sheet, "cells">, address: string, fields: Cell): void {
  const cell = cells.get(address);
  cells.set(address, { ...cell, ...fields, format: { ...cell?.format, ...fields.format } });
}

/** An example as a workbook of one sheet, without results. */
export function exampleWorkbook(example: Example, name = example.name): Workbook {
  const sheet: Sheet = {
    name,
    cells: new Map(),
    rows: new Map([[0, { size: 32 }]]),
    columns: new Map(example.columnWidths.map((size, column) => [column, { size }])),
    defaultSize: { row: 22 },
    dropDowns: example.dropDowns,
    charts: example.charts,
  };
  for (const { row, column, ...content } of example.cells) amend(sheet, cellAddress({ row, column }), content);
  for (const { area, format } of example.formats) {
    for (const position of positionsIn(area)) amend(sheet, cellAddress(position), { format });
  }
  const names = example.names.map((defined) => ({
    name: defined.name,
    refersTo: absoluteReference(name, defined.area),
    sheet: name,
  }));
  return { sheets: [sheet], names };
}
