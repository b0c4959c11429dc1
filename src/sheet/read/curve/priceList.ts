import { STEP_MINUTES } from "../../../core/contract/timeline";
import { InputError } from "../../../core/errors";
import { type Day, isoDate, MINUTES_PER_DAY, monthEnd, monthStart } from "../../../core/market/calendar";
import type { Market, Quote } from "../../../core/market/curve";
import type { Slot } from "../../../core/market/intraday";
import { type Cell, isBlankOrZero, type Range } from "../../cells";
import { TERMS, type Terms } from "../../terms";
import { counted, type Notes } from "../notes";
import { isDash } from "../text";
import { readDelivery } from "./deliveries";
import { saysTotal } from "./headers";
import { type PriceClues, readPrices } from "./prices";
import { warnOfZeros } from "./slips";
import { isNumber, type Line, sampled, surveyColumn } from "./survey";

/** A range that holds nothing but one run of prices, with or without titles before it. */
export interface PriceList {
  readonly lineName: "Row" | "Column";
  /** One cell each, from the first price or 0 on. */
  readonly lines: Line[];
}

export function priceListIn(rows: Range): PriceList | undefined {
  const first = rows.findIndex((cells) => cells.some(isNumber));
  if (first < 0) return undefined;
  const place = rows[first].findIndex(isNumber);
  const isAlone = (cells: Cell[]): boolean => cells.every((cell, k) => k === place || isBlankOrZero(cell));
  const hasWords = (cells: Cell[], from: number): boolean => cells.some((cell, k) => k >= from && !isBlankOrZero(cell));
  const isDown = rows.every((cells, k) => k < first || isAlone(cells) || cells.some(saysTotal));
  const isAcross =
    !isDown &&
    rows.every((cells, k) => k === first || (!(k > first && cells.some(isNumber)) && !hasWords(cells, place + 1)));
  if (!isDown && !isAcross) return undefined;
  const cells = isDown
    ? rows.map((row) => (row.some(saysTotal) && row !== rows[0] ? null : (row[place] ?? null)))
    : rows[first];
  let start = isDown ? first : place;
  while (cells[start - 1] === 0) start--;
  const prices = cells.slice(start);
  // One date with its price, or dates whose prices are missing, are no list.
  const { deliveries, filled, isPlainlyDeliveries } = surveyColumn(sampled(prices), 0, {});
  const before = isDown ? (filled === 1 ? cells.slice(0, start) : []) : cells.slice(0, start);
  const startsWithDate = !isDown && filled <= 3 && deliveries.length === filled - 1;
  if (startsWithDate || (isPlainlyDeliveries && 2 * deliveries.length >= filled)) return undefined;
  if (before.some((cell) => readDelivery(cell, {}))) return undefined;
  return {
    lineName: isDown ? "Row" : "Column",
    lines: prices.map((cell, k) => ({ cells: [cell], number: start + k + 1 })),
  };
}

interface Fit {
  readonly unit: string;
  readonly from: Day;
  readonly count: number;
}

/** Reads the list by step or by month, from Start or from the valuation date, whichever has its length. */
export function readPriceList({ lineName, lines }: PriceList, terms: Terms, clues: PriceClues, notes: Notes): Market {
  const { start, end, valuationDate = -Infinity, step = "day" } = terms;
  for (const key of ["filter", "priceColumn"] as const) {
    if (terms[key] === undefined) continue;
    throw new InputError(
      `The curve is a list of prices alone, so ${TERMS[key].label} has nothing to choose. Remove it.`,
    );
  }
  if (start === undefined || end === undefined || start > end) {
    throw new InputError(
      "The curve is a list of prices alone, which needs a contract's Start and End. Add the deliveries.",
    );
  }
  const perDay = MINUTES_PER_DAY / STEP_MINUTES[step];
  const fits = [...new Set([start, Math.min(Math.max(start, valuationDate), end)])].flatMap((from): Fit[] => {
    let months = 1;
    while (monthStart(from, months) <= end) months++;
    return [
      { unit: step === "day" ? "day" : "step", from, count: (end - from + 1) * perDay },
      { unit: "month", from, count: months },
    ];
  });
  const runs = unpadded(lines);
  const run = runs.find(({ length }) => fits.some(({ count }) => count === length)) ?? runs[0];
  const prices = readPrices(run, 0, clues, { name: "curve", line: lineName, notes });
  const [fit, ...others] = fits.filter(({ count }) => count === run.length);
  if (!fit || (run.length > 1 && others.some(({ unit }) => unit !== fit.unit))) {
    const sizes = fits.slice(0, 2).map(({ count, unit }) => counted(count, unit));
    throw new InputError(
      `The curve is a list of ${counted(run.length, "price")} without deliveries, and the contract has ${sizes.join(" in ")}. ` +
        "Give a price for each, or add the deliveries.",
    );
  }
  notes.assume(`The curve is a list of prices alone, one a ${fit.unit} from ${isoDate(fit.from)}.`);
  notes.reading = () => [
    ["Curve deliveries", "none: they follow from the contract's dates"],
    ["Curve step", fit.unit === "step" ? step : fit.unit],
  ];
  warnOfZeros(prices, (index) => `${lineName} ${run[index].number} of the curve`, notes);
  if (fit.unit !== "step") {
    const span = (k: number): Omit<Quote, "price"> =>
      fit.unit === "day"
        ? { first: fit.from + k, last: fit.from + k }
        : { first: monthStart(fit.from, k), last: monthEnd(monthStart(fit.from, k)) };
    return { quotes: prices.map((price, k) => ({ ...span(k), price })) };
  }
  const length = STEP_MINUTES[step];
  const slotsOn = (day: number): Slot[] =>
    prices.slice(day * perDay, (day + 1) * perDay).map((price, k) => ({ minute: k * length, length, price }));
  return {
    quotes: [],
    slots: new Map(Array.from({ length: fit.count / perDay }, (_, day) => [fit.from + day, slotsOn(day)])),
  };
}

/** A 0 at either end is padding if the list fits without it, and else a price. */
function unpadded(lines: Line[]): Line[][] {
  const upTo = (isPadding: (cell: Cell) => boolean): number => {
    let end = lines.length;
    while (end > 1 && isPadding(lines[end - 1].cells[0])) end--;
    return end;
  };
  const first = lines.findIndex(({ cells }) => !isBlankOrZero(cells[0]));
  const [short, long] = [upTo((cell) => isBlankOrZero(cell) || isDash(cell)), upTo((cell) => cell === null)];
  return [lines.slice(first, short), lines.slice(0, short), lines.slice(0, long)];
}
