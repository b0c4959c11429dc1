import { type Problem, withFixedEnd } from "../contract/problem";
import type { ResolvedContract } from "../contract/resolve";
import { priceScale } from "../contract/shape";
import { appraise, openings, today } from "../intrinsic/planner";
import { remainder, shortfallCosts, windowTotal } from "../intrinsic/windows";
import type { Quote } from "../market/curve";
import type { Work } from "../work";
import { quotedMarket, spreadsPaid } from "./products";
import { bestTrades, gasPerFlow } from "./tradeProgramme";

/** A trade date as the holder of a plan sees it. */
export interface TradeDate {
  /** The first step that has not begun. */
  readonly step: number;
  readonly quotes?: readonly Quote[];
  /** By step. NaN where the delivery is not quoted. */
  readonly prices: Float64Array;
}

/** Present values. The gain is net of the spreads. */
export interface Rehedge {
  readonly gain: number;
  readonly spreads: number;
}

const NO_REHEDGE: Rehedge = { gain: 0, spreads: 0 };

/**
 * The plan that is held is the position. Changes its flows to the best plan that trades in the day's quotes can reach,
 * if that gains more than their spreads cost. `problem` is the contract at mid prices.
 */
export function* rehedge(
  contract: ResolvedContract,
  problem: Problem,
  flows: Float64Array,
  date: TradeDate,
): Work<Rehedge> {
  const market = quotedMarket(contract, date.quotes, date.step);
  if (market.products.length === 0) return NO_REHEDGE;
  const step = market.products.reduce((first, { from }) => Math.min(first, from), Infinity);
  const part = tradablePart(problem, flows, step, date.prices);
  const held = flows.subarray(step);
  const gas = gasPerFlow(part);
  const position = held.map((flow, k) => flow * (flow > 0 ? gas.bought : gas.sold)[k]);
  const products = market.products.map((product) => ({ ...product, from: product.from - step, to: product.to - step }));
  const best = yield* bestTrades(
    part,
    { ...market, products, position, dayShare: market.dayShare.subarray(step) },
    gas,
  );
  if (!best) return NO_REHEDGE;
  const valueOf = (plan: Float64Array): number => appraise(part, today(part), plan).value - shortfallCosts(part, plan);
  const spreads = spreadsPaid(market, best.trades);
  const gain = valueOf(best.flows) - valueOf(held) - spreads;
  if (gain <= problem.tolerance * priceScale(problem)) return NO_REHEDGE;
  held.set(best.flows);
  return { gain, spreads };
}

function tradablePart(problem: Problem, flows: Float64Array, step: number, quoted: Float64Array): Problem {
  const levels = openings(problem, today(problem), flows);
  // No trade can change the flow of a day without a price, so any price does for it.
  const prices = quoted.map((price, t) => (Number.isNaN(price) ? problem.forward[t] : price));
  const used = problem.windows.map((window) => windowTotal(window, flows, step));
  const part = remainder(problem, { step, inventory: levels[step], prices }, used);
  if (problem.terminal.factor === 0 || !Number.isNaN(quoted[problem.steps - 1])) return part;
  // What is left over is sold at the last price, and that is not quoted either.
  return withFixedEnd(part, levels[problem.steps]);
}
