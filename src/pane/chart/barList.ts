import { element } from "../dom";
import { numberText } from "../text";
import type { Color } from "./plot";

export interface Bar {
  readonly name: string;
  readonly color: Color;
  readonly value: number;
  readonly format: string;
  /** Where the bar starts, for one that continues another. */
  readonly from?: number;
}

/** A few labelled numbers, each over its bar on one scale. */
export function barList(bars: readonly Bar[]): HTMLElement {
  const ends = [0, ...bars.flatMap(({ value, from = 0 }) => [from, from + value])];
  const [least, range] = [Math.min(...ends), Math.max(...ends) - Math.min(...ends) || 1];
  const percent = (length: number): string => `${(100 * length) / range}%`;
  const lines = bars.map(({ name, color, value, format, from = 0 }) => {
    const [margin, width] = [Math.min(from, from + value) - least, Math.abs(value)].map(percent);
    const bar = element("i", { style: `margin-left: ${margin}; width: ${width}; background: var(--so-${color})` });
    return element(
      "div",
      {},
      element("dt", {}, name),
      element("dd", {}, numberText(value, format)),
      element("dd", {}, bar),
    );
  });
  return element("dl", { class: "so-facts so-bars" }, ...lines);
}
