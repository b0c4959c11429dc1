import { ANY_NUMBER, checked, InputError } from "../errors";
import { sum } from "../numbers";
import { type Day, isoDate, MINUTES_PER_DAY } from "./calendar";
import { averaged, refuseTwoPrices, resample, type Slot, wholeDay } from "./intraday";
import { smoothPrices } from "./smooth";

/** The price of delivery on every day from `first` to `last`, both included. */
export interface Quote {
  readonly first: Day;
  readonly last: Day;
  readonly price: number;
  /** The product's name, such as "Q3-26". See `productName`. */
  readonly name?: string;
  /** Both or neither. */
  readonly bid?: number;
  readonly ask?: number;
  /** A weekend or holiday that keeps the price of the day before. It is no product. */
  readonly isCarried?: boolean;
}

/** A price for each day from `firstDay`. A day that no quote covers holds NaN. */
export interface Curve {
  readonly firstDay: Day;
  readonly prices: Float64Array;
  /** The products: the quotes of whole days, each once, in the order given. */
  readonly quotes?: readonly Quote[];
  /** Ask less bid by day, from the shortest quote that covers it, or NaN. Absent if no quote has a bid and an ask. */
  readonly spreads?: Float64Array;
  /** Days priced in parts: the parts in the order of delivery, or why they do not make up the day. */
  readonly intraday?: ReadonlyMap<Day, readonly Slot[] | string>;
  /** A likely cause, told with the refusal of a day that has no price. */
  readonly hint?: string;
}

export interface Market {
  readonly quotes: readonly Quote[];
  /** By day, in any order. */
  readonly slots?: ReadonlyMap<Day, readonly Slot[]>;
}

/** A quote that shorter ones left no room to meet, and what its days average instead. */
export interface Disagreement {
  readonly quote: Quote;
  readonly average: number;
}

/** The quotes' lengths added up. The limit keeps building linear in the input. */
const MOST_QUOTED_DAYS = 20_000_000;

export function describeDelivery({ first, last }: Omit<Quote, "price">): string {
  return first === last ? isoDate(first) : `${isoDate(first)} to ${isoDate(last)}`;
}

export function productName(quote: Quote): string {
  return quote.name ?? describeDelivery(quote);
}

/** Ask less bid, where the quote has them. */
export function quotedSpread(quote: Quote): number | undefined {
  const { bid, ask } = quote;
  if (bid === undefined || ask === undefined) return undefined;
  return ask >= bid ? ask - bid : refuseCrossed(productName(quote));
}

function refuseCrossed(delivery: string): never {
  throw new InputError(`The curve's bid for ${delivery} is above its ask. Correct one of them.`);
}

/**
 * Spreads quotes over their days. Where they overlap the shorter wins, and the longer sets its remaining days so that
 * its day-weighted average holds.
 */
export function buildCurve(quotes: readonly Quote[]): Curve {
  return shapeCurve({ quotes }, "flat").curve;
}

/** The same with parts of days, which count as the shortest quotes, and with a choice of shape. */
export function shapeCurve(market: Market, shape: "flat" | "smooth"): { curve: Curve; disagreements: Disagreement[] } {
  const intraday = new Map(
    [...(market.slots ?? [])].map(([day, slots]) => [day, wholeDay(day, slots, market.slots?.get(day - 1))]),
  );
  const wholeDays: Quote[] = [];
  for (const [day, slots] of intraday) {
    if (typeof slots === "string") continue;
    const { price, spread } = averaged(slots);
    const sides = spread === undefined ? {} : { bid: price - spread / 2, ask: price + spread / 2 };
    wholeDays.push({ first: day, last: day, price, ...sides });
  }
  const distinct = shortestFirst(market.quotes);
  const quotes = [...wholeDays, ...distinct];
  if (quotes.length === 0) {
    for (const day of intraday.keys()) priceOn({ firstDay: day, prices: new Float64Array(0), intraday }, day);
    throw new InputError("The curve holds no price. Give it rows of delivery and price.");
  }
  const firstDay = quotes.reduce((earliest, { first }) => Math.min(earliest, first), Infinity);
  const lastDay = quotes.reduce((latest, { last }) => Math.max(latest, last), -Infinity);
  const averages = quotes.map(({ first, last, price }) => ({ from: first - firstDay, to: last - firstDay + 1, price }));
  const flat = new Float64Array(lastDay - firstDay + 1).fill(NaN);
  for (const { from, to, price } of averages) fillOpenDays(flat, from, to, price);
  const prices = shape === "smooth" ? smoothPrices(flat, averages) : flat;

  const disagreements: Disagreement[] = [];
  averages.forEach(({ from, to, price }, k) => {
    const average = sum(prices, from, to) / (to - from);
    if (Math.abs(average - price) > 1e-9 * (1 + Math.abs(price))) disagreements.push({ quote: quotes[k], average });
  });
  for (const [day, slots] of intraday) if (typeof slots === "string") prices[day - firstDay] = NaN;
  const kept = distinct.length < market.quotes.length ? new Set(distinct) : undefined;
  const curve: Curve = {
    firstDay,
    prices,
    quotes: market.quotes.filter((quote) => !quote.isCarried && (kept?.delete(quote) ?? true)),
    spreads: dailySpreads(quotes, firstDay, prices.length),
    intraday: intraday.size > 0 ? intraday : undefined,
  };
  return { curve, disagreements };
}

function dailySpreads(shortestFirst: readonly Quote[], firstDay: Day, days: number): Float64Array | undefined {
  if (shortestFirst.every(({ bid }) => bid === undefined)) return undefined;
  const spreads = new Float64Array(days).fill(NaN);
  for (const { first, last, bid = NaN, ask = NaN } of [...shortestFirst].reverse()) {
    spreads.fill(ask - bid, first - firstDay, last - firstDay + 1);
  }
  return spreads;
}

/** Checks the quotes, and drops those that only say the same again. */
function shortestFirst(quotes: readonly Quote[]): Quote[] {
  for (const quote of quotes) {
    checked("A curve price", quote.price, ANY_NUMBER);
    if (quote.first <= quote.last) continue;
    throw new InputError(`The curve's delivery ${describeDelivery(quote)} ends before it starts. Swap the two dates.`);
  }
  const sorted = [...quotes].sort((a, b) => a.last - a.first - (b.last - b.first) || a.first - b.first);
  const distinct = sorted.filter((quote, k) => {
    const before = sorted[k - 1];
    if (before?.first !== quote.first || before.last !== quote.last) return true;
    return before.price === quote.price ? false : refuseTwoPrices(describeDelivery(quote), before.price, quote.price);
  });
  const days = distinct.reduce((total, { first, last }) => total + last - first + 1, 0);
  if (days <= MOST_QUOTED_DAYS) return distinct;
  throw new InputError(`The curve's deliveries add up to ${days} days; the most is ${MOST_QUOTED_DAYS}. Remove some.`);
}

function fillOpenDays(days: Float64Array, from: number, to: number, price: number): void {
  let open = 0;
  let excess = 0;
  for (let k = from; k < to; k++) {
    if (Number.isNaN(days[k])) open++;
    else excess += days[k] - price;
  }
  const rest = price - excess / open;
  for (let k = from; k < to; k++) if (Number.isNaN(days[k])) days[k] = rest;
}

export interface CurveMove {
  readonly spreadScale?: number;
  readonly priceScale?: number;
  readonly priceShift?: number;
}

/** The quote at another price. Its bid and ask keep their distances from it, times `scale`. */
export function repriced(quote: Quote, price: number, scale: number): Quote {
  const { bid, ask } = quote;
  if (bid === undefined || ask === undefined) return { ...quote, price };
  return { ...quote, price, bid: price + scale * (bid - quote.price), ask: price + scale * (ask - quote.price) };
}

/** Stretches the curve about the mean of all its days, then scales it, then shifts it. Bid-ask spreads are only scaled. */
export function moveCurve(curve: Curve, { spreadScale = 1, priceScale = 1, priceShift = 0 }: CurveMove): Curve {
  if (spreadScale === 1 && priceScale === 1 && priceShift === 0) return curve;
  const priced = curve.prices.filter(Number.isFinite);
  const mean = sum(priced) / priced.length;
  const move = (price: number): number =>
    (spreadScale === 1 ? price : mean + spreadScale * (price - mean)) * priceScale + priceShift;
  const moveDay = (slots: readonly Slot[] | string): Slot[] | string =>
    typeof slots === "string"
      ? slots
      : slots.map((slot) => ({ ...slot, price: move(slot.price), spread: slot.spread && slot.spread * priceScale }));
  const intraday = curve.intraday && new Map([...curve.intraday].map(([day, slots]) => [day, moveDay(slots)]));
  return {
    ...curve,
    prices: curve.prices.map(move),
    quotes: curve.quotes?.map((quote) => repriced(quote, move(quote.price), priceScale)),
    spreads: curve.spreads?.map((spread) => spread * priceScale),
    intraday,
  };
}

/** The first of these days that has no price. */
export function firstUnpriced(curve: Curve, first: Day, last: Day): Day | undefined {
  for (let day = first; day <= last; day++) if (!Number.isFinite(curve.prices[day - curve.firstDay])) return day;
  return undefined;
}

/** The day's price. The curve is never extended: a day without one is refused. */
export function priceOn(curve: Curve, day: Day): number {
  const price = curve.prices[day - curve.firstDay];
  if (Number.isFinite(price)) return price;
  const fault = curve.intraday?.get(day);
  if (typeof fault === "string") {
    throw new InputError(`The curve has no price for all of ${isoDate(day)}: ${fault}. Correct that day's rows.`);
  }
  const span = `${isoDate(curve.firstDay)} to ${isoDate(curve.firstDay + curve.prices.length - 1)}`;
  const mend = curve.hint ?? "Add that delivery, or change the contract's dates.";
  throw new InputError(`The curve has no price for ${isoDate(day)} (it runs from ${span}). ${mend}`);
}

/** Ask less bid on a day, or in one of its steps from `partedDays`. A delivery without the two is refused. */
export function spreadOn(curve: Curve, day: Day, step?: Slot): number {
  const spread = step?.spread ?? curve.spreads?.[day - curve.firstDay] ?? NaN;
  if (spread >= 0) return spread;
  if (spread < 0) refuseCrossed(isoDate(day));
  throw new InputError(
    `Bid-ask spread is "curve", but the curve has no bid and ask for ${isoDate(day)}. ` +
      'Give them in columns headed "Bid" and "Ask", or give Bid-ask spread as a number.',
  );
}

/**
 * The steps of those days that the curve prices in parts, in the order of delivery, each with the minute of the day's
 * clock at which it starts. A day has 23 or 25 hours only where the curve itself skips or repeats one.
 */
export function partedDays(curve: Curve, first: Day, last: Day, stepMinutes: number): Map<Day, Slot[]> {
  const days = new Map<Day, Slot[]>();
  for (let day = first; day <= last && curve.intraday && stepMinutes < MINUTES_PER_DAY; day++) {
    const slots = curve.intraday.get(day);
    if (typeof slots === "object") days.set(day, resample(slots, stepMinutes));
  }
  return days;
}
