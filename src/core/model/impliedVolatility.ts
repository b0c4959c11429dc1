import { checkedDay } from "../contract/rules";
import { checked, figure, InputError, POSITIVE } from "../errors";
import { type Day, DAYS_PER_YEAR, isoDate } from "../market/calendar";
import { type PriceModel, stateCovariance } from "./factors";

/** The Black volatility of an option on the future that delivers from one day to another, both included. */
export interface ImpliedVolatility {
  readonly first: Day;
  readonly last: Day;
  readonly volatility: number;
  /** Default: the day before `first`. */
  readonly expiry?: Day;
}

/** The model laid out on any delivery days. */
export type ModelOnDays = (days: Int32Array) => PriceModel;

/** A quote, and the factor on all volatilities that meets it. */
export interface FittedQuote extends ImpliedVolatility {
  readonly scale: number;
}

export function daysFrom(first: Day, last: Day): Int32Array {
  return Int32Array.from({ length: last - first + 1 }, (_, k) => first + k);
}

/**
 * The volatility of a future from today to its option's expiry, or undefined if that leaves no time. To first order a
 * factor moves the future by the mean of its loadings on the delivery days. Jumps are left out.
 */
export function blackVolatility(
  modelOn: ModelOnDays,
  today: Day,
  { first, last, expiry = first - 1 }: Omit<ImpliedVolatility, "volatility">,
): number | undefined {
  if (expiry <= today) return undefined;
  const days = daysFrom(first, last);
  const model = modelOn(days);
  const years = (expiry - today) / DAYS_PER_YEAR;
  const covariance = stateCovariance(model, years);
  const loadings = model.factors.map(({ volatility, meanReversion }) =>
    volatility.map((size, k) => (size * Math.exp((-meanReversion * (days[k] - expiry)) / DAYS_PER_YEAR)) / days.length),
  );
  // Two days' shocks are correlated by this, to the power of the days between them.
  const neighbours = Math.exp(-model.decorrelation / DAYS_PER_YEAR);
  let variance = 0;
  loadings.forEach((own, k) =>
    loadings.forEach((other, l) => {
      for (let day = 0, earlier = 0; day < days.length; earlier = neighbours * (earlier + other[day++])) {
        variance += covariance[k][l] * own[day] * (other[day] + 2 * earlier);
      }
    }),
  );
  return Math.sqrt(Math.max(0, variance) / years);
}

/** Checks the quotes and finds their scales. They come back in order of delivery. */
export function fitQuotes(quotes: readonly ImpliedVolatility[], modelOn: ModelOnDays, today: Day): FittedQuote[] {
  const nameOf = ({ first, last }: ImpliedVolatility): string =>
    `Implied volatility for ${isoDate(checkedDay("A delivery", first))} to ${isoDate(checkedDay("A delivery", last))}`;
  const sorted = [...quotes].sort((a, b) => a.first - b.first);
  return sorted.map((quote, k) => {
    const name = nameOf(quote);
    const volatility = checked(name, quote.volatility, POSITIVE);
    const expiry = checkedDay("Expiry", quote.expiry ?? quote.first - 1);
    const refuse = (why: string): never => {
      throw new InputError(`${name} ${why}`);
    };
    if (quote.last < quote.first) refuse("ends before it starts. Swap the dates.");
    if (sorted[k + 1]?.first <= quote.last) refuse(`overlaps the ${nameOf(sorted[k + 1])}. Keep one of them.`);
    if (expiry > quote.first) refuse(`expires on ${isoDate(expiry)}, after delivery starts. Give an earlier Expiry.`);
    const unscaled =
      blackVolatility(modelOn, today, quote) ??
      refuse(`expires on ${isoDate(expiry)}, which leaves no time after Valuation date. Remove that row.`);
    if (!(unscaled > 1e-6 * volatility)) {
      refuse(
        `is ${figure(volatility)}, but the model hardly moves that future before its expiry, so no scale can meet it. ` +
          "Raise Volatility, lower Mean reversion, or add a Long-term volatility.",
      );
    }
    return { ...quote, scale: volatility / unscaled };
  });
}

/** The quote whose delivery holds a day, or else lies nearest to it. Of two as near, the earlier. */
export function nearestQuote(quotes: readonly FittedQuote[], day: Day): FittedQuote {
  const distance = ({ first, last }: FittedQuote): number => Math.max(first - day, day - last, 0);
  return quotes.reduce((nearest, quote) => (distance(quote) < distance(nearest) ? quote : nearest));
}
