import { ANY_NUMBER, checked, figure, InputError } from "../errors";
import { type Day, isoDate, MINUTES_PER_DAY } from "./calendar";

/** The price of delivery on every day from `first` to `last`, both included. */
export interface Quote {
  readonly first: Day;
  readonly last: Day;
  readonly price: number;
}

/** A price for each day from `firstDay`. A day that no quote covers holds NaN. */
export interface Curve {
  readonly firstDay: Day;
  readonly prices: Float64Array;
}

function describe({ first, last }: Quote): string {
  return first === last ? isoDate(first) : `${isoDate(first)} to ${isoDate(last)}`;
}

/**
 * Spreads quotes over their days. Where they overlap the shorter wins, and the longer sets its remaining days so that
 * its day-weighted average holds.
 */
export function buildCurve(quotes: readonly Quote[]): Curve {
  if (quotes.length === 0) throw new InputError("The curve holds no price. Give it rows of delivery and price.");
  let firstDay = Infinity;
  let lastDay = -Infinity;
  for (const quote of quotes) {
    if (!(quote.first <= quote.last)) {
      throw new InputError(`The curve's delivery ${describe(quote)} ends before it starts. Swap the two dates.`);
    }
    firstDay = Math.min(firstDay, quote.first);
    lastDay = Math.max(lastDay, quote.last);
  }
  const prices = new Float64Array(lastDay - firstDay + 1).fill(NaN);
  const shortestFirst = [...quotes].sort((a, b) => a.last - a.first - (b.last - b.first) || a.first - b.first);
  shortestFirst.forEach((quote, k) => {
    const before = shortestFirst[k - 1];
    if (before?.first === quote.first && before.last === quote.last && before.price !== quote.price) {
      throw new InputError(
        `The curve has two prices for ${describe(quote)}: ${figure(before.price)} and ${figure(quote.price)}. Keep one.`,
      );
    }
    fillOpenDays(prices.subarray(quote.first - firstDay, quote.last - firstDay + 1), quote);
  });
  return { firstDay, prices };
}

function fillOpenDays(days: Float64Array, quote: Quote): void {
  const price = checked("A curve price", quote.price, ANY_NUMBER);
  let open = 0;
  let excess = 0;
  for (const quoted of days) {
    if (Number.isNaN(quoted)) open++;
    else excess += quoted - price;
  }
  for (let k = 0; k < days.length; k++) if (Number.isNaN(days[k])) days[k] = price - excess / open;
}

/** The day's price. The curve is never extended: a day without one is refused. */
export function priceOn(curve: Curve, day: Day): number {
  const price = curve.prices[day - curve.firstDay];
  if (Number.isFinite(price)) return price;
  const span = `${isoDate(curve.firstDay)} to ${isoDate(curve.firstDay + curve.prices.length - 1)}`;
  throw new InputError(
    `The curve has no price for ${isoDate(day)} (it runs from ${span}). Add that delivery, or change the contract's dates.`,
  );
}

/** A day's steps in the order of delivery, each with the minute of the day's clock at which it starts. */
export function stepsOfDay(curve: Curve, day: Day, stepMinutes: number): { minute: number; price: number }[] {
  const price = priceOn(curve, day);
  return Array.from({ length: MINUTES_PER_DAY / stepMinutes }, (_, slot) => ({ minute: slot * stepMinutes, price }));
}
