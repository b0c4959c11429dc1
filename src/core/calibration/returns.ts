import { type Day, DAYS_PER_YEAR } from "../market/calendar";
import type { Quote } from "../market/curve";
import { stateVariance } from "../model/factors";
import type { Distribution, TradedCurve } from "../history/history";

/** How a delivery stood to two successive trade dates, in days. Many returns share one. */
export interface Maturity {
  /** From the later trade date to the first day of delivery. */
  readonly ahead: number;
  readonly length: number;
  readonly gap: number;
}

/** The moves from one trade date to the next, the nearest delivery first. */
export interface DateReturns {
  readonly day: Day;
  readonly years: number;
  readonly quotes: readonly Quote[];
  /** Changes in price, or in its log. */
  readonly returns: Float64Array;
  /** Places in the list of maturities. */
  readonly places: Int32Array;
}

export interface Returns {
  readonly moves: readonly DateReturns[];
  readonly maturities: readonly Maturity[];
}

/** Each return is of one delivery, so an expiry is never taken for a move. A delivery under way is left out. */
export function returnsOf(curves: readonly TradedCurve[], distribution: Distribution): Returns {
  const level = distribution === "normal" ? (price: number): number => price : Math.log;
  const deliveryOf = ({ first, last }: Quote): string => `${first} ${last}`;
  const maturities: Maturity[] = [];
  const known = new Map<string, number>();
  const moves = curves.slice(1).map(({ day, quotes: all }, t): DateReturns => {
    const gap = day - curves[t].day;
    const before = new Map(curves[t].quotes.map((quote) => [deliveryOf(quote), quote.price]));
    const quotes = all
      .filter((quote) => quote.first >= day && before.has(deliveryOf(quote)))
      .sort((a, b) => a.first + a.last - b.first - b.last);
    const places = quotes.map(({ first, last }) => {
      const key = `${first - day} ${last - day} ${gap}`;
      if (!known.has(key)) known.set(key, maturities.push({ ahead: first - day, length: last - first + 1, gap }) - 1);
      return known.get(key) as number;
    });
    const returns = quotes.map((quote) => level(quote.price) - level(before.get(deliveryOf(quote)) as number));
    return {
      day,
      years: gap / DAYS_PER_YEAR,
      quotes,
      returns: new Float64Array(returns),
      places: new Int32Array(places),
    };
  });
  return { moves: moves.filter(({ returns }) => returns.length > 0), maturities };
}

/** By maturity: the share of a factor's volatility that it shows, averaged over the days of delivery and the gap. */
export function loadingsOf({ maturities }: Returns, meanReversion: number): Float64Array {
  const loadings = new Float64Array(maturities.length).fill(1);
  if (meanReversion === 0) return loadings;
  const daily = meanReversion / DAYS_PER_YEAR;
  const oneDay = Math.expm1(-daily);
  maturities.forEach(({ ahead, length, gap }, place) => {
    const overDelivery = Math.expm1(-daily * length) / (length * oneDay);
    loadings[place] = Math.exp(-daily * ahead) * overDelivery * Math.sqrt(stateVariance(daily, gap) / gap);
  });
  return loadings;
}
