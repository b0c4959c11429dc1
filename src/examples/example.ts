import type { Area } from "./area";

/** A constant or a formula. Dates are serials of the 1900 system, and formulas start with "=". */
export type ExampleCell = { readonly row: number; readonly column: number } & (
  | { readonly value: string | number }
  | {
      readonly formula: string;
      /** What its table fills, this cell included, where that is known. No other cell stands there. */
      readonly spill?: Area;
    }
);

/** Colours are `#RRGGBB`. */
export interface Format {
  readonly numberFormat?: string;
  readonly bold?: boolean;
  /** In points. */
  readonly fontSize?: number;
  readonly color?: string;
  readonly fill?: string;
  readonly align?: "left" | "right";
}

export interface Series {
  readonly name: string;
  readonly values: Area;
  readonly kind: "area" | "line";
  /** A chart's first series is on the left. */
  readonly axis: "left" | "right";
  readonly color: string;
}

/** Series over evenly spaced categories. */
export interface ExampleChart {
  readonly title: string;
  /** The empty cells that it covers. */
  readonly area: Area;
  readonly categories: Area;
  /** Number formats of the axes' labels. */
  readonly axisFormats: { readonly category: string; readonly left: string; readonly right?: string };
  /** One category in so many has a label. */
  readonly labelEvery: number;
  readonly series: readonly Series[];
}

/** The words that a cell offers in a drop-down list. Others may still be typed, since the functions know synonyms. */
export interface DropDown {
  readonly area: Area;
  readonly choices: readonly string[];
}

/** A worksheet, for any host to lay out. Its formulas refer to its own cells only, so it may take any name. */
export interface Example {
  readonly name: string;
  readonly summary: string;
  /** In pixels, from column A on. */
  readonly columnWidths: readonly number[];
  readonly cells: readonly ExampleCell[];
  /** Where areas overlap, the later format's fields win. They cover the spills too. */
  readonly formats: readonly { readonly area: Area; readonly format: Format }[];
  /** Defined names, such as Contract. Their scope is this sheet, so that every example can have the same ones. */
  readonly names: readonly { readonly name: string; readonly area: Area }[];
  readonly dropDowns: readonly DropDown[];
  readonly charts: readonly ExampleChart[];
}
