import type { ResolvedContract } from "../contract/resolve";
import type { Day } from "../market/calendar";
import { type Curve, productName } from "../market/curve";
import type { Work } from "../work";
import type { QuotedMarket } from "./products";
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

/** The trades that lock in the best plan in quotes, a row a product in the curve's order. */
export function* intrinsicHedge(contract: ResolvedContract, curve: Curve): Work<HedgeRow[]> {
  const { market, trades } = yield* planInQuotes(contract, curve);
  return hedgeRows(market, trades);
}

function hedgeRows({ products }: QuotedMarket, trades: readonly number[]): HedgeRow[] {
  return products.map(({ quote, days }, k) => {
    const { first, last, price } = quote;
    return { product: productName(quote), first, last, price, trade: trades[k], volume: trades[k] * days };
  });
}
