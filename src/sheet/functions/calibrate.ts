import { InputError } from "../../core/errors";
import { type CurveFit, fitCurves } from "../../core/calibration/curveFit";
import { LARGEST_JUMP_SIZE } from "../../core/calibration/jumpFit";
import type { JumpTerms } from "../../core/model/jumps";
import { describeTime, type Distribution, type SpotPrice, type TradedCurve } from "../../core/history/history";
import type { TwoFactors } from "../../core/calibration/maturityFit";
import { fitSpot, SPIKE_MOVES, type SpotFit } from "../../core/calibration/spotFit";
import { type Day, DAYS_PER_YEAR, isoDate } from "../../core/market/calendar";
import { describeDelivery } from "../../core/market/curve";
import type { Table } from "../cells";
import { type Definition, rangeArgument } from "../definition";
import { counted } from "../read/notes";
import { HISTORY_OPTIONS, TERMS, type Terms } from "../terms";

/** A row of the result. Only a model term has a value, so that the other functions take the rest for titles. */
interface Row {
  readonly label: string;
  readonly value?: string | number;
  readonly error?: number;
  readonly halfLife?: number;
  readonly fit?: readonly number[];
  readonly note?: string;
}

const FIT_HEADERS = ["Observed volatility", "Model volatility", "Observed correlation", "Model correlation"];
const SPIKES_NAMED = 3;

const DISAGREEMENT = [
  "Spot history and futures can imply very different mean reversions, and so very different values.",
  "Calibrate to both, and value with both, before you bid.",
];

export const CALIBRATE: Definition = {
  summary: "A model range fitted to a history of spot prices or of curves, with standard errors and notes.",
  returns: "Rows of term and value, to pass on as a model. Further columns hold standard errors and notes.",
  kinds: {
    columns: Object.fromEntries(
      ["Value", "Standard error", "Half-life in days", ...FIT_HEADERS].map((name) => [name, "number"]),
    ),
  },
  example: [],
  parameters: ["history"],
  signature: [
    rangeArgument("history", "Range of dates and spot prices, or of trade dates, deliveries and their prices."),
  ],
  options: ["from", "to", "distribution", "spikes", "stamps", ...HISTORY_OPTIONS],
  *evaluate(inputs) {
    const { terms } = inputs;
    // One column under a delivery's name is a series of prices like any other.
    const history = inputs.history(2);
    yield;
    let rows: Row[];
    if ("spot" in history) {
      const prices = inWindow(history.spot, terms);
      rows = spotRows(yield* fitSpot(prices, terms), prices, terms.spikes === "fit");
    } else {
      for (const key of ["spikes", "stamps"] as const) {
        if (terms[key] === undefined) continue;
        throw new InputError(
          `${TERMS[key].label} is for spot prices, but the history is one of curves. Remove that pair.`,
        );
      }
      const curves = inWindow(history.curves, terms);
      rows = curveRows(yield* fitCurves(curves, terms.distribution), curves);
    }
    const remarks = [
      ...noteRows("Warning", [...DISAGREEMENT, ...inputs.warnings]),
      ...noteRows("Assumption", inputs.assumptions),
      ...inputs.reading.map(([label, note]) => ({ label, note })),
    ];
    return { result: tableOf([...rows, ...remarks], "spot" in history ? [] : FIT_HEADERS) };
  },
};

function spanOf(rows: readonly { day: Day }[]): string {
  const days = rows.map(({ day }) => day).sort((a, b) => a - b);
  return `${isoDate(days[0])} to ${isoDate(days[days.length - 1])}`;
}

function inWindow<T extends { day: Day }>(rows: T[], { from = -Infinity, to = Infinity }: Terms): T[] {
  if (from > to) throw new InputError(`From (${isoDate(from)}) is after To (${isoDate(to)}). Correct one of them.`);
  const kept = rows.filter(({ day }) => day >= from && day <= to);
  if (kept.length > 0 || rows.length === 0) return kept;
  throw new InputError(`From and To leave none of the history, which runs from ${spanOf(rows)}. Correct them.`);
}

function tableOf(rows: Row[], fitHeaders: string[]): Table {
  return [
    ["Term", "Value", "Standard error", "Half-life in days", ...fitHeaders, "Notes"],
    ...rows.map(({ label, value = "", error = "", halfLife = "", fit, note = "" }) => [
      label,
      value,
      error,
      halfLife,
      ...(fit ?? fitHeaders.map(() => "")),
      note,
    ]),
  ];
}

function noteRows(label: string, notes: readonly string[]): Row[] {
  return notes.map((note) => ({ label, note }));
}

const rounded = (value: number): number => Number(value.toPrecision(3));

type Fitted = Partial<TwoFactors & JumpTerms>;

function termRows(model: Fitted & { distribution: Distribution }, errors: Fitted): Row[] {
  const rows = (Object.keys(errors) as (keyof Fitted)[]).map((key): Row => {
    const [value = 0, error = 0] = [model[key], errors[key]];
    const isSpeed = key === "meanReversion" || key === "longTermMeanReversion" || key === "jumpReversion";
    return {
      label: TERMS[key].label,
      value,
      error,
      halfLife: isSpeed && value > 0 ? (Math.LN2 * DAYS_PER_YEAR) / value : undefined,
      note: key === "meanReversion" && value < 2 * error ? "This history cannot tell it from 0." : undefined,
    };
  });
  const note =
    model.distribution === "normal" ? "Volatilities are in price units, so prices may be 0 or negative." : undefined;
  return [...rows, { label: TERMS.distribution.label, value: model.distribution, note }];
}

const priceAndTime = (spot: SpotPrice): string => `${Number(spot.price.toPrecision(7))} on ${describeTime(spot)}`;

function spikeNotes({ spikes, withSpikes }: SpotFit): string[] {
  if (!withSpikes) return ["No spikes were found, so no price is left out."];
  return [
    `${counted(spikes.length, "spike")} left out: over ${SPIKE_MOVES} usual moves from the median of the prices nearby.`,
    `The largest: ${spikes.slice(0, SPIKES_NAMED).map(priceAndTime).join(", ")}.`,
    `With spikes kept, Volatility would be ${rounded(withSpikes.volatility)} and Mean reversion ` +
      `${rounded(withSpikes.meanReversion)}. To fit them as jumps, set Spikes to "fit".`,
  ];
}

function jumpNotes({ model: { jumpSize = 0, distribution }, largestJump }: SpotFit): string[] {
  if (!largestJump) return ["Jumps explain no more than chance would, so the model has none. No price is left out."];
  const isCapped = distribution === "lognormal" && jumpSize > 0.999 * LARGEST_JUMP_SIZE;
  return [
    `No price is left out. The largest spike, ${priceAndTime(largestJump)}, is ${rounded(largestJump.size / jumpSize)} ` +
      "times Jump size.",
    ...(isCapped
      ? [`Jump size is held to ${LARGEST_JUMP_SIZE}, so the model's spikes are smaller than the history's.`]
      : []),
  ];
}

function spotRows(fit: SpotFit, prices: SpotPrice[], fitsJumps: boolean): Row[] {
  const { model, standardErrors, hasSeason, shape, spikes } = fit;
  const shapeNotes = {
    day: "The shape of the day was taken out, but not that of the week: that takes three weeks.",
    week: "The shape of the day and the week was taken out.",
  };
  const noJumps = fitsJumps && !fit.largestJump ? [{ label: TERMS.jumpRate.label, value: 0 }] : [];
  return [
    ...termRows(model, standardErrors),
    ...noJumps,
    ...noteRows("Note", [
      `Fitted by maximum likelihood to ${prices.length - spikes.length} spot prices, ${spanOf(prices)}.`,
      hasSeason ? "A trend and a season were taken out." : "A trend was taken out, but no season: that takes a year.",
      ...(shape ? [shapeNotes[shape]] : []),
      ...(fitsJumps ? jumpNotes(fit) : spikeNotes(fit)),
      "Slow swings make a long history revert more slowly than its single years: compare them with From and To.",
    ]),
  ];
}

function curveRows(
  { model, standardErrors, explained, isLongTermHeld, byMaturity, largestMove }: CurveFit,
  curves: TradedCurve[],
): Row[] {
  const { day, quote, size } = largestMove;
  const move = model.distribution === "normal" ? rounded(size) : `${rounded(100 * Math.expm1(size))}%`;
  const factors = model.longTermVolatility > 0 ? "Two factors explain" : "No second factor was found. One explains";
  return [
    ...termRows(model, standardErrors),
    ...byMaturity.map(({ month, observed, fitted }, k) => ({
      label: `Month ${month}`,
      fit: [observed.volatility, fitted.volatility, observed.correlation, fitted.correlation],
      note: k === 0 ? "The fit by maturity: months to the start of delivery. Correlations are with the nearest." : "",
    })),
    ...noteRows("Note", [
      `Fitted to the returns of futures on ${curves.length} trade dates, ${spanOf(curves)}.`,
      `${factors} ${(100 * explained).toFixed(1)}% of their variance.`,
      ...(isLongTermHeld
        ? ["Long-term mean reversion is held to a quarter of Mean reversion, to keep the factors apart."]
        : []),
      `No move is left out. The largest: ${move} on ${isoDate(day)}, for ${describeDelivery(quote)}.`,
    ]),
  ];
}
