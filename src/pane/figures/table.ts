// Figures that need nothing of a result but its shape.
import type { Answer } from "../answer";
import type { HeatMap } from "../chart/heatMap";
import { categoryAxis, columnFigure, type Drawing } from "./drawing";

/** Of a table whose first row and column are its axes. */
export function heatMapOf(answer: Answer, name: string, down: string, across: string): HeatMap {
  const rows = answer.table.slice(1);
  return {
    name,
    down: { name: down, labels: rows.map((_, k) => answer.text(k + 1, 0)) },
    across: { name: across, labels: answer.header.slice(1) },
    cells: rows.flatMap((cells, k) =>
      cells.slice(1).map((_, c) => ({ value: answer.value(k + 1, c + 1), text: answer.text(k + 1, c + 1) })),
    ),
  };
}

export const grid: Drawing = async (subject) => {
  const answer = await subject.answer();
  const [corner, measure] = answer.header;
  const [down, across] = corner.split(" \\ ");
  if (across) return { caption: `By ${down} and ${across}`, heatMap: heatMapOf(answer, "Result", down, across) };
  const rows = answer.table.slice(1).map((_, k) => k + 1);
  const axis = categoryAxis(
    rows.map((row) => answer.text(row, 0)),
    down,
  );
  return {
    caption: `${measure} by ${down}`,
    plot: { axis, panels: [{ traces: answer.trace(rows, measure, "volume", "bars") }] },
  };
};

const COLORS = ["volume", "trigger", "accent"] as const;

/** For a function without a drawing of its own: its labelled numbers as bars, or else its first columns. */
export const anyResult: Drawing = async (subject) => {
  const answer = await subject.answer();
  const caption = "The result";
  if (answer.header.length === 2)
    return { caption, bars: answer.table.flatMap(([label]) => answer.bar(String(label), "volume")) };
  const names = answer.header.slice(1).filter((name) => answer.rowsWith(name).length > 0);
  const shape = answer.header[0] === "Date" ? "steps" : "bars";
  return columnFigure(answer, { caption }, (trace) =>
    COLORS.map((color, k) => ({ traces: trace(names[k], color, shape) })),
  );
};
