import { clamp } from "../../core/numbers";
import { type Border, type CellFormat, DEFAULT_FONT_SIZE, SIDES } from "../model";
import { all, attribute, child, childrenOf, isSet, numberIn } from "./archive";

/** ECMA-376, 18.8.30. Formats 14 and 22 follow the reader's country, so here they are year first. */
const BUILT_IN_FORMATS: Record<number, string> = {
  1: "0",
  2: "0.00",
  3: "#,##0",
  4: "#,##0.00",
  9: "0%",
  10: "0.00%",
  11: "0.00E+00",
  12: "# ?/?",
  13: "# ??/??",
  14: "yyyy-mm-dd",
  15: "d-mmm-yy",
  16: "d-mmm",
  17: "mmm-yy",
  18: "h:mm AM/PM",
  19: "h:mm:ss AM/PM",
  20: "h:mm",
  21: "h:mm:ss",
  22: "yyyy-mm-dd hh:mm",
  37: "#,##0 ;(#,##0)",
  38: "#,##0 ;[Red](#,##0)",
  39: "#,##0.00;(#,##0.00)",
  40: "#,##0.00;[Red](#,##0.00)",
  45: "mm:ss",
  46: "[h]:mm:ss",
  47: "mm:ss.0",
  48: "##0.0E+0",
  49: "@",
};

/** A theme's colours, in the order in which styles number them. */
const THEME_COLORS = "lt1 dk1 lt2 dk2 accent1 accent2 accent3 accent4 accent5 accent6 hlink folHlink".split(" ");

/** The start of the old palette, which has these twice. */
const INDEXED_COLORS = ["000000", "FFFFFF", "FF0000", "00FF00", "0000FF", "FFFF00", "FF00FF", "00FFFF"];

/** Towards white, or for a negative tint towards black. */
function tinted(hex: string, tint: number): string {
  return hex.replace(/../g, (pair) => {
    const level = parseInt(pair, 16);
    const moved = tint < 0 ? level * (1 + tint) : level + (255 - level) * tint;
    return Math.round(clamp(moved, 0, 255))
      .toString(16)
      .padStart(2, "0");
  });
}

const oneOf = <Word extends string>(words: Word[], text: string | undefined): Word | undefined =>
  words.find((word) => word === text);

/** The formats of a workbook's cells. */
export class StyleSheet {
  /** By a cell's `s`. */
  readonly formats: CellFormat[];
  private readonly themeColors: (string | undefined)[];

  constructor(
    private readonly root: Element | undefined,
    theme: Element | undefined,
    losses: Set<string>,
  ) {
    this.themeColors = THEME_COLORS.map((name) => {
      const [color] = childrenOf(all(theme, name)[0]);
      return attribute(color, "lastClr") ?? attribute(color, "val");
    });
    const [fonts, fills, borders] = ["fonts", "fills", "borders"].map((name) => this.list(name));
    const codes = new Map(this.list("numFmts").map((code) => [numberIn(code, "numFmtId"), code]));
    this.formats = this.list("cellXfs").map((xf) => {
      const [id, font, fill, border] = ["numFmt", "font", "fill", "border"].map((of) => numberIn(xf, `${of}Id`) ?? 0);
      const code = attribute(codes.get(id), "formatCode") ?? BUILT_IN_FORMATS[id];
      const [pattern, alignment] = [child(fills[fill], "patternFill"), child(xf, "alignment")];
      const fillType = attribute(pattern, "patternType") ?? (child(fills[fill], "gradientFill") ? "gradient" : "none");
      if (fillType !== "none" && fillType !== "solid") losses.add("patterned fills");
      if (numberIn(alignment, "indent") || numberIn(alignment, "textRotation")) losses.add("indented or rotated text");
      const format: CellFormat = {
        numberFormat: /^general$/i.test(code) ? undefined : code,
        ...this.fontOf(fonts[font], fonts[0]),
        fill: fillType === "solid" ? this.colorOf(child(pattern, "fgColor")) : undefined,
        align: oneOf(["left", "center", "right"], attribute(alignment, "horizontal")),
        verticalAlign: oneOf(["top", "center"], attribute(alignment, "vertical")),
        wrap: isSet(alignment, "wrapText"),
        borders: this.bordersOf(borders[border]),
      };
      return Object.fromEntries(Object.entries(format).filter(([, setting]) => setting));
    });
  }

  colorOf(color: Element | undefined): string | undefined {
    const [theme, index] = [numberIn(color, "theme") ?? -1, numberIn(color, "indexed") ?? Infinity];
    const indexed = index < 2 * INDEXED_COLORS.length ? INDEXED_COLORS[index % INDEXED_COLORS.length] : undefined;
    const hex = attribute(color, "rgb")?.slice(-6) ?? this.themeColors[theme] ?? indexed;
    return hex && `#${tinted(hex, numberIn(color, "tint") ?? 0).toUpperCase()}`;
  }

  private list(name: string): Element[] {
    return childrenOf(child(this.root, name));
  }

  /** The workbook's own default font gives way to the host's. */
  private fontOf(font: Element | undefined, standard: Element | undefined): CellFormat {
    const setting = (name: string, of = font): string | undefined => attribute(child(of, name), "val");
    const has = (name: string): boolean => !!child(font, name) && !["0", "false", "none"].includes(setting(name) ?? "");
    const [size, color] = [Number(setting("sz")), this.colorOf(child(font, "color"))];
    return {
      font: setting("name") === setting("name", standard) ? undefined : setting("name"),
      fontSize: size === DEFAULT_FONT_SIZE ? undefined : size,
      bold: has("b"),
      italic: has("i"),
      underline: has("u"),
      strike: has("strike"),
      color: color === "#000000" ? undefined : color,
    };
  }

  private bordersOf(border: Element | undefined): CellFormat["borders"] {
    const drawn = SIDES.flatMap((side): [string, Border][] => {
      const line = child(border, side);
      const style = attribute(line, "style") ?? "none";
      return style === "none" ? [] : [[side, { style, color: this.colorOf(child(line, "color")) }]];
    });
    return drawn.length > 0 ? Object.fromEntries(drawn) : undefined;
  }
}
