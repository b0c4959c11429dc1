import type { Problem } from "../contract/problem";
import { type ResolvedContract, resolveOn } from "../contract/resolve";
import { figure, InputError } from "../errors";
import { firstFailure } from "../intrinsic/infeasibility";
import { intrinsicPlan, type Plan, planOf } from "../intrinsic/plan";
import { type ScheduleRow, scheduleOf, scheduleRows } from "../intrinsic/schedule";
import { relaxed } from "../intrinsic/windows";
import { isoDate } from "../market/calendar";
import { type Curve, describeDelivery } from "../market/curve";
import { sum } from "../numbers";
import type { Work } from "../work";
import { type QuotedMarket, quotedMarket, spreadsPaid } from "./products";
import { bestTrades, gasPerFlow, type TradeSolution } from "./tradeProgramme";

const MOST_GAPS_NAMED = 3;

/** The best plan that trades in quoted products can lock in. Its present values are net of their spreads. */
export interface QuotedPlan extends Plan, Pick<TradeSolution, "trades" | "marginalValues"> {
  readonly market: QuotedMarket;
  /** The contract at the curve's own prices, without any spread. */
  readonly problem: Problem;
  /** The present value of the spreads that the trades pay. */
  readonly spreads: number;
}

/** The best plan on today's curve, traded as the contract says. */
export function tradedPlan(contract: ResolvedContract, curve: Curve): Work<Plan> {
  return contract.terms.tradeIn === "quotes" ? planInQuotes(contract, curve) : intrinsicPlan(contract);
}

/** That plan and its triggers, a row a step. */
export function* tradedSchedule(contract: ResolvedContract, curve: Curve): Work<ScheduleRow[]> {
  if (contract.terms.tradeIn !== "quotes") return yield* scheduleOf(contract);
  const plan = yield* planInQuotes(contract, curve);
  const { problem, market } = plan;
  // In whole lots one more unit cannot be traded, so its value is taken from the plan in any volumes.
  const inAnyVolumes =
    market.lotSize && problem.steps > 0 && (yield* bestTrades(problem, { ...market, lotSize: undefined }));
  const { multipliers, marginalValues } = inAnyVolumes || plan;
  return scheduleRows(contract.timeline, relaxed(problem, multipliers), plan, marginalValues);
}

/** The contract traded step by step and at no spread, since in quotes the trades pay it. */
function atMidPrices({ terms, timeline }: ResolvedContract): ResolvedContract {
  const changes = terms.changes?.map((change) => (change.term === "bidAskSpread" ? { ...change, value: 0 } : change));
  const plain = { ...terms, changes, bidAskSpread: undefined, tradeIn: undefined, lotSize: undefined };
  return resolveOn(plain, { ...timeline, quotedSpread: undefined });
}

export function* planInQuotes(contract: ResolvedContract, curve: Curve): Work<QuotedPlan> {
  const market = quotedMarket(contract, curve.quotes);
  const plain = atMidPrices(contract);
  const { problem } = plain;
  if (problem.steps === 0) {
    return {
      ...(yield* intrinsicPlan(plain)),
      trades: [],
      marginalValues: problem.forward,
      market,
      problem,
      spreads: 0,
    };
  }
  const solution = yield* bestTrades(problem, market);
  if (!solution) throw new InputError(yield* explainNoTrades(plain, market));
  const { trades, marginalValues } = solution;
  const plan = planOf(problem, solution);
  const { presentValue } = plan;
  market.products.forEach(({ from, spreadByStep }, product) =>
    spreadByStep.forEach((spread, k) => (presentValue[from + k] -= Math.abs(trades[product]) * spread)),
  );
  return {
    ...plan,
    value: sum(presentValue),
    trades,
    marginalValues,
    market,
    problem,
    spreads: spreadsPaid(market, trades),
  };
}

function* explainNoTrades(contract: ResolvedContract, market: QuotedMarket): Work<string> {
  const { problem, timeline } = contract;
  // A contract that cannot be met at all is refused for its own reason.
  yield* intrinsicPlan(contract);
  const gas = gasPerFlow(problem);
  const products = market.products.map((product) => ({ ...product, spreadCost: 0 }));
  const isLotToBlame = market.lotSize && (yield* bestTrades(problem, { ...market, lotSize: undefined }));
  const free = { ...market, products, lotSize: isLotToBlame ? market.lotSize : undefined };
  const { step, cause } = yield* firstFailure(contract, (part) => bestTrades(part, free, gas));
  const day = isoDate(timeline.days[step]);
  const held = market.position[step] / market.dayShare[step];
  const failure =
    cause ??
    (held !== 0
      ? `Positions holds ${figure(held)} for ${day}, and no trade brings that day within the rates and the inventory bounds.`
      : `No flow that can be traded keeps within the rates and the inventory bounds on ${day}.`);
  if (isLotToBlame) {
    return `No plan in whole lots meets the contract. ${failure} Lower Lot size from ${figure(market.lotSize ?? 0)}, or ease that term.`;
  }
  const gaps = uncoveredDays(contract, market);
  const more = gaps.length > MOST_GAPS_NAMED ? ` and ${gaps.length - MOST_GAPS_NAMED} more stretches` : "";
  const mend =
    gaps.length > 0
      ? `No quote that lies wholly within the contract covers ${gaps.slice(0, MOST_GAPS_NAMED).join(", ")}${more}. Add quotes or Positions for those days`
      : "Add quotes for shorter deliveries";
  return `No plan in the quoted products meets the contract. ${failure} ${mend}, or set Trade in to "steps".`;
}

function uncoveredDays({ timeline }: ResolvedContract, { products }: QuotedMarket): string[] {
  const { days, steps } = timeline;
  const gaps: string[] = [];
  let covered = 0;
  for (const { from, to } of [...products, { from: steps, to: steps }].sort((a, b) => a.from - b.from)) {
    if (from > covered) gaps.push(describeDelivery({ first: days[covered], last: days[from - 1] }));
    covered = Math.max(covered, to);
  }
  return gaps;
}
