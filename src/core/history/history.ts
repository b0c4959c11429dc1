import { ANY_NUMBER, checked, figure, InputError } from "../errors";
import { clockTime, type Day, isoDate, MINUTES_PER_DAY } from "../market/calendar";
import type { Quote } from "../market/curve";
import type { Model } from "../model/resolve";

export interface SpotPrice {
  readonly day: Day;
  /** For a price of part of the day: the minute of the day's clock at which that part starts. */
  readonly minute?: number;
  readonly price: number;
}

/** What was quoted on one trade date. */
export interface TradedCurve {
  readonly day: Day;
  readonly quotes: readonly Quote[];
}

export type Distribution = NonNullable<Model["distribution"]>;

/** The fewest dates from which a model is fitted, and the fewest on which prices must have moved. */
const FEWEST_DATES = 30;
const FEWEST_MOVES = 15;

/** In days. */
export function timeOf({ day, minute = 0 }: Omit<SpotPrice, "price">): number {
  return day + minute / MINUTES_PER_DAY;
}

export function describeTime({ day, minute }: Omit<SpotPrice, "price">): string {
  return minute === undefined ? isoDate(day) : `${isoDate(day)} ${clockTime(minute)}`;
}

/** Oldest first. A date that stands twice must say the same. */
export function inDateOrder<Row extends SpotPrice | TradedCurve>(rows: readonly Row[]): Row[] {
  const sorted = [...rows].sort((a, b) => timeOf(a) - timeOf(b));
  return sorted.filter((row, k) => {
    if (k === 0 || timeOf(row) !== timeOf(sorted[k - 1])) return true;
    if (JSON.stringify(row) === JSON.stringify(sorted[k - 1])) return false;
    throw new InputError(
      `The history has two different rows for ${describeTime(row)}. Give one row a date, or choose rows with Filter.`,
    );
  });
}

export function refuseShort(dates: number, what: string): void {
  if (dates >= FEWEST_DATES) return;
  throw new InputError(
    `The history is too short: a fit needs at least ${FEWEST_DATES} ${what}, and it has ${dates}. ` +
      "Give a longer history, or widen From and To.",
  );
}

export function refuseFlat(moves: number): void {
  if (moves >= FEWEST_MOVES) return;
  throw new InputError(
    `The history is too flat to show a volatility: a fit needs prices that move on at least ${FEWEST_MOVES} dates, ` +
      `and they move on ${moves}. Give a history of traded prices.`,
  );
}

/** Lognormal, unless another is asked for or a price has no log. */
export function distributionFor(prices: readonly SpotPrice[], wanted: Distribution | undefined): Distribution {
  for (const { price } of prices) checked("A price of the history", price, ANY_NUMBER);
  const low = prices.find(({ price }) => price <= 0);
  if (!low || wanted !== "lognormal") return wanted ?? (low ? "normal" : "lognormal");
  throw new InputError(
    `The history has a price of ${figure(low.price)} on ${describeTime(low)}, which a lognormal model cannot give. ` +
      'Set Distribution to "normal", or leave that date out with From and To.',
  );
}

export function median(values: readonly number[]): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
