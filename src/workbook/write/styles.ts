import { tag } from "../markup";
import { type CellFormat, DEFAULT_FONT_SIZE, SIDES } from "../model";
import { list, type Part, SPREADSHEET, standardPart } from "./archive";

/** Lower numbers are Excel's own formats. */
const FIRST_CUSTOM_FORMAT = 164;

function placeIn(list: string[], entry: string): number {
  return list.includes(entry) ? list.indexOf(entry) : list.push(entry) - 1;
}

export const opaque = (color: string): string => `FF${color.slice(1).toUpperCase()}`;

function fontXml(format: CellFormat): string {
  const { bold, italic, strike, underline, fontSize = DEFAULT_FONT_SIZE, color = "#000000", font = "Calibri" } = format;
  const marks = Object.entries({ b: bold, i: italic, strike, u: underline }).filter(([, isSet]) => isSet);
  return tag(
    "font",
    {},
    ...marks.map(([name]) => tag(name)),
    tag("sz", { val: fontSize }),
    tag("color", { rgb: opaque(color) }),
    tag("name", { val: font }),
  );
}

function borderXml({ borders = {} }: CellFormat): string {
  const sides = SIDES.map((side) => {
    const { style, color = "#000000" } = borders[side] ?? {};
    return style ? tag(side, { style }, tag("color", { rgb: opaque(color) })) : tag(side);
  });
  return tag("border", {}, ...sides, tag("diagonal"));
}

/** Collects the formats of a workbook's cells, each once. */
export class Styles {
  private readonly numberFormats: string[] = [];
  private readonly fonts: string[] = [];
  // Excel reserves these two.
  private readonly fills = ["none", "gray125"].map((patternType) =>
    tag("fill", {}, tag("patternFill", { patternType })),
  );
  private readonly borders: string[] = [];
  private readonly cellFormats: string[] = [];
  private readonly indices = new Map<string, number>();

  constructor() {
    this.indexOf({});
  }

  indexOf(format: CellFormat): number {
    const key = JSON.stringify(format);
    const index = this.indices.get(key) ?? this.add(format);
    this.indices.set(key, index);
    return index;
  }

  private add(format: CellFormat): number {
    const { numberFormat = "General", fill, align, verticalAlign, wrap } = format;
    const pattern = fill && tag("patternFill", { patternType: "solid" }, tag("fgColor", { rgb: opaque(fill) }));
    const ids = {
      numFmtId: numberFormat === "General" ? 0 : FIRST_CUSTOM_FORMAT + placeIn(this.numberFormats, numberFormat),
      fontId: placeIn(this.fonts, fontXml(format)),
      fillId: pattern ? placeIn(this.fills, tag("fill", {}, pattern)) : 0,
      borderId: placeIn(this.borders, borderXml(format)),
    };
    const applied = { applyNumberFormat: 1, applyFont: 1, applyFill: 1, applyBorder: 1, applyAlignment: 1 };
    const alignment = tag("alignment", { horizontal: align, vertical: verticalAlign, wrapText: wrap ? 1 : undefined });
    return placeIn(this.cellFormats, tag("xf", { ...ids, xfId: 0, ...applied }, alignment));
  }

  part(): Part {
    const codes = this.numberFormats.map((formatCode, k) =>
      tag("numFmt", { numFmtId: FIRST_CUSTOM_FORMAT + k, formatCode }),
    );
    const xml = tag(
      "styleSheet",
      { xmlns: SPREADSHEET },
      list("numFmts", codes),
      list("fonts", this.fonts),
      list("fills", this.fills),
      list("borders", this.borders),
      list("cellStyleXfs", [tag("xf", { numFmtId: 0, fontId: 0, fillId: 0, borderId: 0 })]),
      list("cellXfs", this.cellFormats),
      list("cellStyles", [tag("cellStyle", { name: "Normal", xfId: 0, builtinId: 0 })]),
    );
    return standardPart("xl/styles.xml", "spreadsheetml.styles", "styles", xml);
  }
}
