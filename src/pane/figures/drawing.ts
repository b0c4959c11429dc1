import type { Table } from "../../sheet/cells";
import type { FunctionId } from "../../sheet/functions";
import type { Inputs } from "../../sheet/inputs";
import type { Answer } from "../answer";
import type { Figure } from "../chart/figureView";
import type { Axis, Panel, Trace } from "../chart/plot";
import type { Settings } from "../questions";
import { MILLISECONDS_PER_DAY, numberText } from "../text";

/** The selected formula, as a drawing sees it. */
export interface Subject {
  /** What it returns, or its latest estimate. */
  answer(): Promise<Answer>;
  /** What a function returns for the same ranges and pairs. */
  ask(id: FunctionId, settings?: Settings): Promise<Answer>;
  /** Read on the calling thread, and so undefined if the ranges are large. */
  inputs(): Inputs | undefined;
  /** A simulation's estimates on its way: see `Listener`. */
  convergence(): Table;
}

/** One figure about a formula, or none if there is nothing to draw. */
export type Drawing = (subject: Subject) => Promise<Figure | undefined>;

/** Steps that start on these days from 1970. The last is as long as the one before. */
export function timeAxis(days: readonly number[], format = "yyyy-mm-dd"): Axis {
  const [last, length] = [days[days.length - 1], days.length > 1 ? days[days.length - 1] - days[days.length - 2] : 1];
  const timeOf = (day: number): number => Math.round(day * MILLISECONDS_PER_DAY);
  // An hour comes twice when the clocks go back.
  const end = timeOf(last + (length || 1 / 24));
  return { scale: "time", positions: days.map(timeOf), end, label: (step) => numberText(days[step], format) };
}

export function categoryAxis(labels: readonly string[], name?: string): Axis {
  return {
    scale: "category",
    positions: labels.map((_, k) => k),
    end: labels.length,
    name,
    label: (step) => labels[step],
  };
}

/** Gives a column's trace, or none if the table lacks it. */
export type Tracer = (name: string, color: Trace["color"], shape: Trace["shape"]) => Trace[];

export function bandOf(lower: Trace[], upper: Trace[]): Panel["band"] {
  return lower[0] && upper[0] && [lower[0], upper[0]];
}

/** A table's columns over its first: dates, or else months, names or values. A row such as a total is left out. */
export function columnFigure(
  answer: Answer,
  words: Pick<Figure, "caption" | "note">,
  panelsOf: (trace: Tracer) => Panel[],
): Figure | undefined {
  const [first] = answer.header;
  const numbered = answer.rowsWith(first);
  const rows = numbered.length > 0 ? numbered : answer.table.slice(1).map((_, k) => k + 1);
  if (rows.length === 0) return undefined;
  const [{ values, format }] = answer.trace(rows, first, "muted", "line");
  const axis = first === "Date" ? timeAxis(values, format) : categoryAxis(rows.map((row) => answer.text(row, 0)));
  const panels = panelsOf((...args) => answer.trace(rows, ...args)).filter(({ traces }) => traces.length > 0);
  return panels.length > 0 ? { ...words, plot: { axis, panels } } : undefined;
}
