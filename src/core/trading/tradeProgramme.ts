import type { Problem } from "../contract/problem";
import { PlanProgramme, type ProgrammeSolution } from "../intrinsic/planProgramme";
import type { Entry } from "../lp/programme";
import type { Work } from "../work";
import { productBoundaries, productsCovering, type QuotedMarket, tidyTrade } from "./products";

/** Among equally good plans, trading little counts so much more than moving little. */
const TRADE_TIE_BREAK = 100;

export interface TradeSolution extends ProgrammeSolution {
  /** By product: the volume a day to buy, negative to sell. */
  readonly trades: number[];
}

/** By step: what is bought for a unit injected, and what is sold of a unit withdrawn. They differ from 1 by the fuel. */
export interface GasPerFlow {
  readonly bought: Float64Array;
  readonly sold: Float64Array;
}

export function gasPerFlow({ buy, sell, gasDiscount }: Problem): GasPerFlow {
  const [bought, sold] = [buy, sell].map(({ factor }) => factor.map((value, step) => value / gasDiscount[step]));
  return { bought, sold };
}

/**
 * The best plan whose net purchase in each step is the position plus the trades, net of their spreads; or undefined if
 * there is none. The problem's own prices must hold no spread.
 *
 * Lots are imposed on each stretch's total of trades, which the rates bound. Products are intervals, so their matrix is
 * totally unimodular, and the cheapest trades that make up whole lots are whole lots themselves.
 */
export function* bestTrades(
  problem: Problem,
  { products, position, dayShare, lotSize }: QuotedMarket,
  { bought, sold } = gasPerFlow(problem),
): Work<TradeSolution | undefined> {
  const boundaries = productBoundaries(products);
  const isSteady = (values: Float64Array, step: number): boolean =>
    Math.abs(values[step] - values[step - 1]) <= 1e-15 * Math.abs(values[step]);
  const repeatsFlow = (step: number): boolean =>
    !boundaries.has(step) && [position, dayShare, bought, sold].every((values) => isSteady(values, step));
  const plan = new PlanProgramme(problem, repeatsFlow);
  const { programme, volumeUnit, priceUnit } = plan;
  const sides = products.map(({ spreadCost, days }) =>
    [1, -1].map((sign): Entry => {
      const column = programme.addColumn(0, Infinity, -spreadCost / priceUnit);
      programme.tieBreak[column] = TRADE_TIE_BREAK * days + 1;
      return [column, sign];
    }),
  );

  for (let step = 0; step < problem.steps; step++) {
    if (repeatsFlow(step)) continue;
    const { injection, withdrawal } = plan.flows[step];
    const traded = productsCovering(products, step).flatMap((product) => sides[product]);
    // Both sides are volumes a day.
    const held = position[step] / dayShare[step] / volumeUnit;
    const [inflow, outflow] = [bought[step] / dayShare[step], sold[step] / dayShare[step]];
    programme.addRow(-held, -held, [...traded, [injection, -inflow], [withdrawal, outflow]]);
    // Flowing both ways at once would burn fuel, and so get rid of gas that was bought.
    if (inflow !== outflow) plan.keepOneWay(step);
    if (!lotSize || traded.length === 0) continue;
    const lot = lotSize / volumeUnit;
    const fastest = Math.abs(inflow) * programme.upper[injection] + Math.abs(outflow) * programme.upper[withdrawal];
    const most = Math.ceil((fastest + Math.abs(held)) / lot);
    const lots = programme.addInteger(-most, most, (columns) => Math.round(columns[lots]));
    programme.addRow(0, 0, [...traded, [lots, -lot]]);
  }

  const solution = yield* plan.solve();
  if (!solution) return undefined;
  const trades = sides.map(([[buy], [sell]]) =>
    tidyTrade((solution.columns[buy] - solution.columns[sell]) * volumeUnit, lotSize, problem.tolerance / 100),
  );
  return { ...solution, trades };
}
