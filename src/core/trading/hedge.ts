import type { ResolvedContract } from "../contract/resolve";
import type { Day } from "../market/calendar";
import { type Curve, productName } from "../market/curve";
import { type Model, resolveModel } from "../model/resolve";
import type { SimulationOptions } from "../paths/run";
import { stepDeltas } from "../policy/greeks";
import type { Work } from "../work";
import { deltaHedge } from "./deltaHedge";
import { type QuotedMarket, quotedMarket } from "./products";
import { planInQuotes } from "./quotedPlan";

/** What to trade now in one quoted product. */
export interface HedgeRow {
  readonly product: string;
  /** Its first and last day of delivery. */
  readonly first: Day;
  readonly last: Day;
  readonly price: number;
  /** The volume a day to buy: negative to sell. */
  readonly trade: number;
  /** That over all its days. */
  readonly volume: number;
}

/**
 * The trades to do now, a row a product in the curve's order. Without a model they lock in the best plan in quotes. With
 * one they offset the deltas of the contract, which is itself exercised step by step.
 */
export function* hedgeOf(
  contract: ResolvedContract,
  curve: Curve,
  model?: Partial<Model>,
  options?: SimulationOptions,
): Work<HedgeRow[]> {
  if (!model) {
    const { market, trades } = yield* planInQuotes(contract, curve);
    return hedgeRows(market, trades);
  }
  const market = quotedMarket(contract, curve.quotes);
  const bySteps = { ...contract, terms: { ...contract.terms, tradeIn: undefined, lotSize: undefined } };
  const deltas = yield* stepDeltas(bySteps, resolveModel(model, contract), options);
  const undiscounted = deltas.map((delta, step) => delta / contract.problem.gasDiscount[step]);
  return hedgeRows(market, yield* deltaHedge(market, undiscounted));
}

function hedgeRows({ products }: QuotedMarket, trades: readonly number[]): HedgeRow[] {
  return products.map(({ quote, days }, k) => {
    const { first, last, price } = quote;
    return { product: productName(quote), first, last, price, trade: trades[k], volume: trades[k] * days };
  });
}
