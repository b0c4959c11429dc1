import type { Format } from "../../examples";
import { tag } from "../markup";
import { type Part, SPREADSHEET } from "./archive";

/** Lower numbers are Excel's own formats. */
const FIRST_CUSTOM_FORMAT = 164;

function placeIn(list: string[], entry: string): number {
  return list.includes(entry) ? list.indexOf(entry) : list.push(entry) - 1;
}

const opaque = (color: string): string => `FF${color.slice(1)}`;

/** Collects the formats of a workbook's cells, each once. */
export class Styles {
  private readonly numberFormats: string[] = [];
  private readonly fonts: string[] = [];
  // Excel reserves these two.
  private readonly fills = ["none", "gray125"].map((patternType) =>
    tag("fill", {}, tag("patternFill", { patternType })),
  );
  private readonly cellFormats: string[] = [];

  constructor() {
    this.indexOf({});
  }

  indexOf({ numberFormat = "General", bold, fontSize = 11, color = "#000000", fill, align }: Format): number {
    const font = [
      bold ? tag("b") : "",
      tag("sz", { val: fontSize }),
      tag("color", { rgb: opaque(color) }),
      tag("name", { val: "Calibri" }),
    ];
    const pattern = fill && tag("patternFill", { patternType: "solid" }, tag("fgColor", { rgb: opaque(fill) }));
    const ids = {
      numFmtId: numberFormat === "General" ? 0 : FIRST_CUSTOM_FORMAT + placeIn(this.numberFormats, numberFormat),
      fontId: placeIn(this.fonts, tag("font", {}, ...font)),
      fillId: pattern ? placeIn(this.fills, tag("fill", {}, pattern)) : 0,
    };
    const applied = { applyNumberFormat: 1, applyFont: 1, applyFill: 1, applyAlignment: 1 };
    const alignment = align ? [tag("alignment", { horizontal: align })] : [];
    return placeIn(this.cellFormats, tag("xf", { ...ids, borderId: 0, xfId: 0, ...applied }, ...alignment));
  }

  part(): Part {
    const list = (name: string, entries: string[]): string => tag(name, { count: entries.length }, ...entries);
    const codes = this.numberFormats.map((formatCode, k) =>
      tag("numFmt", { numFmtId: FIRST_CUSTOM_FORMAT + k, formatCode }),
    );
    const xml = tag(
      "styleSheet",
      { xmlns: SPREADSHEET },
      list("numFmts", codes),
      list("fonts", this.fonts),
      list("fills", this.fills),
      list("borders", [tag("border", {}, ...["left", "right", "top", "bottom", "diagonal"].map((side) => tag(side)))]),
      list("cellStyleXfs", [tag("xf", { numFmtId: 0, fontId: 0, fillId: 0, borderId: 0 })]),
      list("cellXfs", this.cellFormats),
      list("cellStyles", [tag("cellStyle", { name: "Normal", xfId: 0, builtinId: 0 })]),
    );
    return { path: "xl/styles.xml", contentType: "spreadsheetml.styles", relationship: "styles", xml };
  }
}
