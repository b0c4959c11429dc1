// Figures of curves and models.
import { DAYS_PER_YEAR } from "../../core/market/calendar";
import type { Quote } from "../../core/market/curve";
import { clamp } from "../../core/numbers";
import { numberFormat } from "../../sheet/kinds";
import type { Answer } from "../answer";
import type { Figure } from "../chart/figureView";
import type { Color, Trace } from "../chart/plot";
import { counted } from "../text";
import { categoryAxis, columnFigure, type Drawing, timeAxis } from "./drawing";

/** Products of different lengths overlap, so each length has a trace. */
const PRODUCTS: readonly { name: string; mostDays: number; color: Color }[] = [
  { name: "Quote under a month", mostDays: 27, color: "muted" },
  { name: "Month", mostDays: 31, color: "trigger" },
  { name: "Quarter", mostDays: 92, color: "volume" },
  { name: "Season", mostDays: 215, color: "accent" },
  { name: "Year", mostDays: Infinity, color: "zone" },
];

function quoteTraces(quotes: readonly Quote[], days: readonly number[], format: string): Trace[] {
  const byDay = PRODUCTS.map(() => new Map<number, number>());
  for (const { first, last, price } of quotes.filter(({ isCarried }) => !isCarried)) {
    const prices = byDay[PRODUCTS.findIndex(({ mostDays }) => last - first < mostDays)];
    for (let day = first; day <= last; day++) prices.set(day, price);
  }
  return PRODUCTS.flatMap(({ name, color }, k): Trace[] =>
    byDay[k].size > 0
      ? [{ name, color, format, shape: "levels", values: days.map((day) => byDay[k].get(day) ?? NaN) }]
      : [],
  );
}

export const curve: Drawing = async (subject) => {
  const answer = await subject.answer();
  const rows = answer.rowsWith("Date");
  if (rows.length === 0) return undefined;
  const [{ values: days }] = answer.trace(rows, "Date", "muted", "line");
  const [price] = answer.trace(rows, "Price", "price", "steps");
  const quotes = quoteTraces(subject.inputs()?.curve.quotes ?? [], days, price.format);
  const caption = quotes.length > 0 ? "The daily curve over its quotes" : "The daily curve";
  return { caption, plot: { axis: timeAxis(days), panels: [{ traces: [price, ...quotes] }] } };
};

export const volatilities: Drawing = async (subject) =>
  columnFigure(await subject.answer(), { caption: "The Black volatility by month" }, (trace) => [
    { traces: trace("Black volatility", "volume", "bars") },
    { traces: trace("Scale", "trigger", "bars") },
  ]);

/** How far out the volatility is drawn. */
const HALF_LIVES = 4;

/** Spot prices have no maturities to compare, so this draws what the fitted terms imply: σ exp(−aτ). */
function spotFit(answer: Answer): Figure {
  const rowOf = (term: string): number => answer.table.findIndex(([label]) => label === term);
  const [[volatility, volatilityError], [reversion, reversionError]] = ["Volatility", "Mean reversion"].map((term) =>
    [1, 2].map((column) => answer.value(rowOf(term), column)),
  );
  const horizon = clamp(Math.ceil((HALF_LIVES * Math.LN2 * DAYS_PER_YEAR) / reversion), 14, 2 * DAYS_PER_YEAR);
  const positions = Array.from({ length: horizon + 1 }, (_, day) => day);
  const trace = (name: string, color: Color, errors: number): Trace => {
    const [level, speed] = [volatility + errors * volatilityError, Math.max(0, reversion - errors * reversionError)];
    const values = positions.map((day) => level * Math.exp((-speed * day) / DAYS_PER_YEAR));
    return { name, color, values, shape: "line", format: numberFormat("number", [volatility]) };
  };
  return {
    caption: "The fitted volatility",
    note: "The band moves Volatility and Mean reversion by two standard errors.",
    plot: {
      axis: { scale: "number", name: "Days to delivery", positions, end: horizon, label: (day) => counted(day, "day") },
      panels: [
        {
          traces: [trace("Model volatility", "volume", 0)],
          band: [trace("Low", "band", -2), trace("High", "band", 2)],
        },
      ],
    },
  };
}

export const fit: Drawing = async (subject) => {
  const answer = await subject.answer();
  const rows = answer.rowsWith("Observed volatility");
  if (rows.length === 0) return spotFit(answer);
  const panels = (["volatility", "correlation"] as const).map((measure, k) => ({
    name: k === 0 ? "Volatility" : "Correlation",
    traces: [
      ...answer.trace(rows, `Observed ${measure}`, k === 0 ? "price" : "muted", "points"),
      ...answer.trace(rows, `Model ${measure}`, k === 0 ? "volume" : "trigger", "line"),
    ],
  }));
  const note = "By months to delivery. Correlations are with the nearest month.";
  return {
    caption: "The fit of volatility and correlation",
    note,
    plot: { axis: categoryAxis(rows.map((row) => answer.text(row, 0))), panels },
  };
};
