// Figures of a value under a model.
import { numberFormat } from "../../sheet/kinds";
import type { Bar } from "../chart/barList";
import type { Figure } from "../chart/figureView";
import type { Trace } from "../chart/plot";
import { counted } from "../text";
import { columnFigure, type Drawing } from "./drawing";

/** With fewer, the standard error is too uncertain to draw, and its band would dwarf the rest. */
const FEWEST_PATHS = 20;

function partsOfValue(intrinsic: number, timeValue: number, further: Bar[] = []): Figure {
  const format = numberFormat("money", [intrinsic, timeValue]);
  const bars: Bar[] = [
    { name: "Intrinsic", color: "volume", value: intrinsic, format },
    { name: "Time value", color: "trigger", value: timeValue, from: intrinsic, format },
    { name: "Value", color: "accent", value: intrinsic + timeValue, format },
  ];
  return { caption: "The value and its parts", bars: [...bars, ...further] };
}

function valueDrawing(timeValueOf: (result: number, intrinsic: number) => number): Drawing {
  return async (subject) => {
    const answers = await Promise.all([subject.answer(), subject.ask("INTRINSIC")]);
    const [result, intrinsic] = answers.map((answer) => answer.value(0, 1));
    return partsOfValue(intrinsic, timeValueOf(result, intrinsic));
  };
}

export const value = valueDrawing((full, intrinsic) => full - intrinsic);

export const timeValue = valueDrawing((result) => result);

export const summary: Drawing = async (subject) => {
  const answer = await subject.answer();
  const [intrinsic, result] = ["Intrinsic", "Time value"].map((label) => answer.bar(label, "muted")[0].value);
  return partsOfValue(intrinsic, result, [
    ...answer.bar("Numerical error", "price"),
    ...answer.bar("Fixed fees", "muted"),
  ]);
};

export const convergence: Drawing = async (subject) => {
  const { table } = await subject.answer();
  const [labels = [], ...earlier] = subject.convergence();
  const all = [...earlier.map((row) => labels.map((label, k) => [label, row[k]])), table].map(
    (rows) => Object.fromEntries(rows) as Record<string, number>,
  );
  const last = all[all.length - 1];
  const estimates = [...all.filter(({ Paths }) => Paths >= FEWEST_PATHS && Paths < last.Paths), last];
  const format = numberFormat("money", [last.Value]);
  const trace = (name: string, color: Trace["color"], valueOf: (estimate: typeof last) => number): Trace => ({
    name,
    color,
    format,
    shape: "line",
    values: estimates.map(valueOf),
  });
  const traces = [trace("Value", "volume", ({ Value }) => Value)];
  if ("Upper bound" in last) traces.push(trace("Upper bound", "trigger", (estimate) => estimate["Upper bound"]));
  const edge = (name: string, errors: number): Trace =>
    trace(name, "band", (estimate) => estimate.Value + errors * estimate["Standard error"]);
  const positions = estimates.map(({ Paths }) => Paths);
  return {
    caption: "The estimate as paths are added",
    note: "The band is two standard errors each way.",
    plot: {
      axis: {
        scale: "number",
        name: "Paths",
        positions,
        end: last.Paths,
        label: (step) => counted(positions[step], "path"),
      },
      panels: [{ traces, band: [edge("Less 2 errors", -2), edge("Plus 2 errors", 2)] }],
    },
    step: positions.length - 1,
  };
};

export const percentiles: Drawing = async (subject) => {
  const answer = await subject.answer();
  const bars = [
    ...answer.bar("Intrinsic", "muted"),
    ...["P5", "P50", "P95"].flatMap((name) => answer.bar(name, "volume")),
    ...answer.bar("Value", "accent"),
  ];
  return { caption: "Percentiles of the profit", bars };
};

export const drift: Drawing = async (subject) =>
  columnFigure(await subject.answer(), { caption: "The time value as it is earned" }, (trace) => [
    { traces: trace("Time value", "accent", "stock") },
    { traces: trace("Drift", "trigger", "steps") },
  ]);
