import { fixedBand, type Problem, type RateBand, withFixedEnd } from "../contract/problem";
import { resolveContract } from "../contract/resolve";
import { checkedDay } from "../contract/rules";
import { priceScale } from "../contract/shape";
import type { ContractTerms } from "../contract/terms";
import { firstStepFrom } from "../contract/timeline";
import { InputError } from "../errors";
import { exactPlanner } from "../intrinsic/exactPlanner";
import { intrinsicPlan } from "../intrinsic/plan";
import { openings, today } from "../intrinsic/planner";
import { keepWhereAtMost } from "../intrinsic/plateaus";
import { type Day, DAYS_PER_YEAR, isoDate } from "../market/calendar";
import { buildCurve, type Curve, firstUnpriced } from "../market/curve";
import { PathPosition } from "./position";
import { strikeChange } from "./floatingStrikes";
import { isDue, rebalanceMinutes } from "./rebalance";
import { Replanner } from "./replanner";
import type { Rebalance } from "../paths/run";
import { planInQuotes } from "../trading/quotedPlan";
import { rehedge } from "../trading/rehedge";
import type { Work } from "../work";
import { inDateOrder, type TradedCurve } from "../history/history";

/** One trade date. Money is present value on the first. */
export interface BacktestRow {
  readonly day: Day;
  /** The first date's intrinsic value, plus the gains so far. */
  readonly lockedIn: number;
  readonly gain: number;
  /** At the close of the day. For swing, minus the volume taken. */
  readonly inventory: number;
  /** When trading in quotes: what the day's trades paid. `lockedIn` and `gain` are net of it. */
  readonly spreadsPaid?: number;
}

/** A weekend with holidays. */
const LONGEST_CLOSURE = 4;

/**
 * Rolling intrinsic on the curves that were: hold the best plan as a forward hedge, and on each trade date change to
 * the best that differs only in deliveries quoted that day.
 */
export function* backtestRows(
  terms: ContractTerms,
  history: readonly TradedCurve[],
  rebalance?: Rebalance,
): Work<BacktestRow[]> {
  const interval = rebalanceMinutes(rebalance);
  const curves = inDateOrder(history).filter(({ quotes }) => quotes.length > 0);
  const opening = openingCurve(terms, curves);
  const curve = buildCurve(opening.quotes);
  const contract = resolveContract({ ...terms, valuationDate: opening.day }, curve);
  const { problem, timeline } = contract;
  const quoted = terms.tradeIn === "quotes" ? yield* planInQuotes(contract, curve) : undefined;
  const plan = quoted ?? (yield* intrinsicPlan(contract));
  const { flow: flows } = plan;
  const rows: BacktestRow[] = [];
  /** The last prices quoted by each strike's fixing. */
  const strikePrices = problem.forward.slice();
  let levels = openings(problem, today(problem), flows);
  let lockedIn = plan.value;
  for (const { day, quotes } of curves) {
    if (day < opening.day || day > Math.max(timeline.end, opening.day)) continue;
    const [age, ageBefore] = [day - opening.day, (rows.at(-1)?.day ?? day) - opening.day];
    const dayCurve = buildCurve(quotes);
    const prices = pricesOn(timeline.days, dayCurve);
    for (const fixing of problem.fixings) {
      for (let step = fixing.from; step < fixing.to && age / DAYS_PER_YEAR <= fixing.time; step++) {
        if (!Number.isNaN(prices[step])) strikePrices[step] = prices[step];
      }
      const change = strikeChange(fixing, problem.forward, (step) => strikePrices[step]);
      for (let step = fixing.from; step < fixing.to; step++) prices[step] -= change;
    }
    let [gain, spreads] = [0, age === 0 ? quoted?.spreads : 0];
    if (isDue(age, ageBefore, interval)) {
      const step = firstStepFrom(timeline, day);
      if (!quoted) gain = yield* reoptimise(problem, flows, step, prices);
      else
        ({ gain, spreads } = yield* rehedge(contract, quoted.problem, flows, {
          step,
          quotes: dayCurve.quotes,
          prices,
        }));
    }
    if (gain > 0) levels = openings(problem, today(problem), flows);
    lockedIn += gain;
    const held = levels[firstStepFrom(timeline, day + 1)];
    // Sums leave rounding errors such as 1e-11 in an empty store.
    const inventory = Math.abs(held - Math.round(held)) <= problem.tolerance ? Math.round(held) : held;
    rows.push({ day, lockedIn, gain, inventory, ...(quoted && { spreadsPaid: spreads }) });
    yield;
  }
  return rows;
}

/** The valuation date's curve. If the market was closed, the next one serves, provided that no day of flow is lost. */
function openingCurve(terms: ContractTerms, curves: readonly TradedCurve[]): TradedCurve {
  const [start, end] = [checkedDay("Start", terms.start), checkedDay("End", terms.end)];
  const wanted = checkedDay("Valuation date", terms.valuationDate ?? start);
  const gapIn = ({ day, quotes }: TradedCurve): Day | undefined =>
    firstUnpriced(buildCurve(quotes), Math.max(start, day), end);
  const next = curves.find(({ day }) => day >= wanted);
  const latest = terms.discountFactors ? wanted : Math.max(wanted, Math.min(start, wanted + LONGEST_CLOSURE));
  const opening = next && next.day <= latest ? next : undefined;
  const gap = opening && gapIn(opening);
  if (opening && gap === undefined) return opening;

  const fault =
    opening && gap !== undefined
      ? `On ${isoDate(opening.day)}, the valuation date, the history has no price for delivery on ${isoDate(gap)}.`
      : `The history has no prices on ${isoDate(wanted)}, the valuation date.`;
  const usable = curves.filter((curve) => curve.day <= end && gapIn(curve) === undefined);
  const nearest = usable.filter(({ day }) => day <= wanted).at(-1) ?? usable[0];
  const mend = nearest
    ? `Set Valuation date to a trade date that quotes every remaining delivery, such as ${isoDate(nearest.day)}.`
    : "No trade date quotes every remaining delivery: add to the history, or change the contract's dates.";
  throw new InputError(`${fault} ${mend}`);
}

/** By step. NaN where the delivery is not quoted. */
function pricesOn(days: Int32Array, { firstDay, prices }: Curve): Float64Array {
  return Float64Array.from(days, (day) => prices[day - firstDay] ?? NaN);
}

/** Changes the flows to the best plan at these prices, and returns the gain. */
function* reoptimise(problem: Problem, flows: Float64Array, now: number, quoted: Float64Array): Work<number> {
  const from = quoted.findIndex((price, step) => step >= now && !Number.isNaN(price));
  if (from < 0) return 0;
  const isKept = (step: number): boolean => step > from && Number.isNaN(quoted[step]);
  const open = quoted.some((_, step) => isKept(step)) ? keepingFlows(problem, flows, isKept) : problem;
  // A flow that is kept earns the same in both plans, so any price does for it.
  const prices = quoted.map((price, step) => (Number.isNaN(price) ? problem.forward[step] : price));
  const position = new PathPosition(open, flows, new Float64Array(0), problem.tolerance * priceScale(problem));
  position.deliverUntil(from);
  yield* new Replanner(open, exactPlanner(open)).replan(position, prices);
  flows.set(position.flows);
  return position.gain;
}

/** The problem in which some steps must flow as planned. */
function keepingFlows(problem: Problem, flows: Float64Array, isKept: (step: number) => boolean): Problem {
  const kept = {
    ...problem,
    rates: problem.rates.map((bands, step) => (isKept(step) ? allowing(bands, flows[step], problem.tolerance) : bands)),
    forcedFlow: problem.forcedFlow.map((forced, step) => (isKept(step) ? flows[step] : forced)),
  };
  if (!isKept(problem.steps - 1) || problem.terminal.factor === 0) return kept;
  // What is left over is sold at the last price, and that is not quoted either.
  return withFixedEnd(kept, openings(problem, today(problem), flows)[problem.steps]);
}

/** Just this flow, and only from the inventories at which the ratchets allow it. */
function allowing(bands: readonly RateBand[], flow: number, tolerance: number): RateBand[] {
  return bands.flatMap((band) => {
    const range = { from: band.from, to: band.to };
    keepWhereAtMost(range, -band.maxFlowSlope, band.maxFlow - flow + tolerance);
    keepWhereAtMost(range, band.minFlowSlope, flow - band.minFlow + tolerance);
    return range.from <= range.to && range.to > -Infinity ? [fixedBand(flow, flow, range.from, range.to)] : [];
  });
}
