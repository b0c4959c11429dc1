import type { ResolvedContract } from "../contract/resolve";
import type { ContractTerms } from "../contract/terms";
import { byStep, firstStepFrom, type Timeline } from "../contract/timeline";
import { type Quote, quotedSpread } from "../market/curve";
import { sum } from "../numbers";

/** A quote that can be traded. It delivers the same volume on each of its days, spread evenly over a day's steps. */
export interface Product {
  readonly quote: Quote;
  /** Its steps, up to but not including `to`. */
  readonly from: number;
  readonly to: number;
  readonly days: number;
  /** The present value of half its spread, for a volume of 1 a day: by its steps, and in all. */
  readonly spreadByStep: Float64Array;
  readonly spreadCost: number;
}

/** What can be traded, and what is held already. */
export interface QuotedMarket {
  readonly products: readonly Product[];
  /** By step: the net purchase that is held. */
  readonly position: Float64Array;
  /** By step: its share of its day. */
  readonly dayShare: Float64Array;
  readonly lotSize?: number;
}

function dayShares(timeline: Timeline): Float64Array {
  const shares = new Float64Array(timeline.steps);
  for (let from = 0, to; from < timeline.steps; from = to) {
    to = firstStepFrom(timeline, timeline.days[from] + 1);
    shares.fill(1 / (to - from), from, to);
  }
  return shares;
}

/** By step: the volume that `Positions` has bought, negative if sold. Rows that overlap add up. */
export function positionByStep({ positions = [] }: ContractTerms, timeline: Timeline): Float64Array {
  const [held, shares] = [new Float64Array(timeline.steps), dayShares(timeline)];
  for (const { first, last, position } of positions) {
    const to = firstStepFrom(timeline, last + 1);
    for (let step = firstStepFrom(timeline, first); step < to; step++) held[step] += position * shares[step];
  }
  return held;
}

/** The quotes that lie wholly within the steps from `firstStep` on, in their order. */
export function quotedMarket(
  { terms, timeline }: ResolvedContract,
  quotes: readonly Quote[] = [],
  firstStep = 0,
): QuotedMarket {
  const { days, end, gasDiscount } = timeline;
  const dayShare = dayShares(timeline);
  const termSpread = byStep(timeline, terms, "bidAskSpread", timeline.quotedSpread);
  const products = quotes
    .filter(({ first, last }) => first >= days[firstStep] && last <= end)
    .map((quote) => {
      const [from, to] = [firstStepFrom(timeline, quote.first), firstStepFrom(timeline, quote.last + 1)];
      const own = quotedSpread(quote);
      const spreadByStep = termSpread
        .slice(from, to)
        .map((spread, k) => ((own ?? spread) / 2) * gasDiscount[from + k] * dayShare[from + k]);
      return { quote, from, to, days: quote.last - quote.first + 1, spreadByStep, spreadCost: sum(spreadByStep) };
    });
  return { products, position: positionByStep(terms, timeline), dayShare, lotSize: terms.lotSize };
}

/** The present value of the spreads on trades, which are by product. */
export function spreadsPaid({ products }: QuotedMarket, trades: readonly number[]): number {
  return sum(products.map(({ spreadCost }, product) => Math.abs(trades[product]) * spreadCost));
}

/** The steps at which some product starts or ends. Between two of them, every trade delivers evenly. */
export function productBoundaries(products: readonly Product[]): Set<number> {
  return new Set(products.flatMap(({ from, to }) => [from, to]).sort((a, b) => a - b));
}

/** The places in the list of the products that deliver in a step. */
export function productsCovering(products: readonly Product[], step: number): number[] {
  return products.flatMap(({ from, to }, k) => (from <= step && step < to ? [k] : []));
}

/** A trade without its rounding error: a whole number of lots, or 0 where it is as good as none. */
export function tidyTrade(trade: number, lotSize: number | undefined, tolerance: number): number {
  return (lotSize ? lotSize * Math.round(trade / lotSize) : Math.abs(trade) <= tolerance ? 0 : trade) + 0;
}
