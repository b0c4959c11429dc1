import type { EChartsCoreOption, EChartsType } from "echarts/core";
import type { Color } from "./plot";

/** The steps on show, from the first up to the end. */
export type Page = readonly [first: number, end: number];

/** Resolves the CSS variable `--so-name`, since a canvas cannot. */
export type Theme = (name: Color | "rule" | "font" | "back" | "text") => string;

export interface Reading {
  readonly name: string;
  readonly color?: Color;
  readonly text: string;
}

/** What a `ChartView` draws and reads out. A step is a place of its cursor: a date, a month or a cell. */
export interface Chart {
  readonly steps: number;
  /** In pixels. */
  readonly height: number;
  /** For those who cannot see it. */
  readonly description: string;
  /** For a chart over many dates: the page of so many days that holds a step. */
  pageOf?(step: number, days: number): Page;
  option(page: Page, theme: Theme, width: number): EChartsCoreOption;
  stepAt(drawn: EChartsType, x: number, y: number): number;
  /** The cursor's box, in pixels. */
  cursorAt(drawn: EChartsType, step: number): Record<"left" | "top" | "width" | "height", number>;
  readOut(step: number): { title: string; readings: Reading[] };
}

/** Writes numbers short enough for an axis, such as 1.25M. */
export function compactWriter(digits: number): (value: number) => string {
  const format = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: digits });
  return (value) => format.format(value);
}

/** The look of an axis and its labels. */
export function axisStyle(theme: Theme, axisLabel: object = {}): object {
  const rule = { lineStyle: { color: theme("rule") } };
  const text = { color: theme("muted"), fontSize: 11 };
  return {
    axisLine: { ...rule, onZero: false },
    axisTick: rule,
    splitLine: rule,
    axisLabel: { ...text, hideOverlap: true, ...axisLabel },
    nameTextStyle: text,
  };
}
