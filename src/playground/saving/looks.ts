// Between a cell's format and Univer's style.
import {
  ColorKit,
  HorizontalAlign,
  type IBorderData,
  type IColorStyle,
  type IStyleData,
  type Nullable,
  VerticalAlign,
  WrapStrategy,
} from "@univerjs/presets";
import { BORDER_STYLES, type CellFormat, SIDES } from "../../workbook/model";

const ALIGNMENTS = { left: HorizontalAlign.LEFT, center: HorizontalAlign.CENTER, right: HorizontalAlign.RIGHT };
const VERTICAL_ALIGNMENTS = { top: VerticalAlign.TOP, center: VerticalAlign.MIDDLE };
const BORDER_KEYS = { left: "l", right: "r", top: "t", bottom: "b" } as const;

/** An absent setting must not hide that of the cell's row or column. */
function settingsOf<T extends object>(settings: T): T {
  return Object.fromEntries(Object.entries(settings).filter(([, setting]) => setting)) as T;
}

function keyOf<Key extends string>(table: Record<Key, number>, value: unknown): Key | undefined {
  return (Object.keys(table) as Key[]).find((key) => table[key] === value);
}

export function hexOf(color: Nullable<string>): string | undefined {
  return color ? new ColorKit(color).toHexString().slice(0, 7).toUpperCase() : undefined;
}

export function styleOf(format: CellFormat = {}): IStyleData {
  const { numberFormat, color, fill, align, verticalAlign, borders } = format;
  const lines = SIDES.flatMap((side) => {
    const { style, color: rgb = "#000000" } = borders?.[side] ?? {};
    return style ? [[BORDER_KEYS[side], { s: BORDER_STYLES.indexOf(style) + 1, cl: { rgb } }]] : [];
  });
  const paint = (rgb: string | undefined): IColorStyle | undefined => (rgb ? { rgb } : undefined);
  return settingsOf({
    n: numberFormat && numberFormat !== "General" ? { pattern: numberFormat } : undefined,
    ff: format.font,
    fs: format.fontSize,
    bl: format.bold ? 1 : undefined,
    it: format.italic ? 1 : undefined,
    ul: format.underline ? { s: 1 } : undefined,
    st: format.strike ? { s: 1 } : undefined,
    cl: paint(color),
    bg: paint(fill),
    ht: align && ALIGNMENTS[align],
    vt: verticalAlign && VERTICAL_ALIGNMENTS[verticalAlign],
    tb: format.wrap ? WrapStrategy.WRAP : undefined,
    bd: borders && (Object.fromEntries(lines) as IBorderData),
  });
}

export function formatOf(style: Nullable<IStyleData>): CellFormat {
  if (!style) return {};
  const lines = SIDES.flatMap((side) => {
    const line = style.bd?.[BORDER_KEYS[side]];
    return line?.s ? [[side, { style: BORDER_STYLES[line.s - 1], color: hexOf(line.cl?.rgb) }]] : [];
  });
  return settingsOf({
    numberFormat: style.n?.pattern,
    font: style.ff ?? undefined,
    fontSize: style.fs,
    bold: !!style.bl,
    italic: !!style.it,
    underline: !!style.ul?.s,
    strike: !!style.st?.s,
    color: hexOf(style.cl?.rgb),
    fill: hexOf(style.bg?.rgb),
    align: keyOf(ALIGNMENTS, style.ht),
    verticalAlign: keyOf(VERTICAL_ALIGNMENTS, style.vt),
    wrap: style.tb === WrapStrategy.WRAP,
    borders: lines.length > 0 ? Object.fromEntries(lines) : undefined,
  });
}
