// Figures of the trades in quoted products.
import { sum } from "../../core/numbers";
import { numberFormat } from "../../sheet/kinds";
import type { Color, Trace } from "../chart/plot";
import { columnFigure, type Drawing, timeAxis } from "./drawing";

export const trades: Drawing = async (subject) =>
  columnFigure(await subject.answer(), { caption: "The volume a day to buy or sell" }, (trace) => [
    { traces: trace("Trade", "trigger", "bars") },
  ]);

export const position: Drawing = async (subject) => {
  const answer = await subject.answer();
  const [rows, inputs] = [answer.rowsWith("Trade"), subject.inputs()];
  if (rows.length === 0 || !inputs) return undefined;
  const [starts, ends, volumes] = ["Start", "End", "Trade"].map(
    (name) => answer.trace(rows, name, "muted", "line")[0].values,
  );
  const traded = rows.map((_, k) => ({ first: starts[k], last: ends[k], position: volumes[k] }));
  const start = Math.min(...starts);
  const days = Array.from({ length: Math.max(...ends) - start + 1 }, (_, k) => start + k);
  const byDay = (strips: typeof traded): number[] =>
    days.map((day) => sum(strips.map(({ first, last, position }) => (first <= day && day <= last ? position : 0))));
  const [before, change] = [byDay([...(inputs.terms.positions ?? [])]), byDay(traded)];
  const format = numberFormat("volume", [...before, ...change]);
  const trace = (name: string, color: Color, shape: Trace["shape"], values: number[]): Trace => ({
    name,
    color,
    shape,
    values,
    format,
  });
  const traces = [
    trace("Position now", "price", "steps", before),
    trace("Trades", "trigger", "steps", change),
    trace(
      "Position after",
      "volume",
      "blocks",
      before.map((held, k) => held + change[k]),
    ),
  ];
  const note = "In volume a day: bought above 0, and sold below.";
  return { caption: "The trades against the position", note, plot: { axis: timeAxis(days), panels: [{ traces }] } };
};
