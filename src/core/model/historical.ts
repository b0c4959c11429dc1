import type { ResolvedContract } from "../contract/resolve";
import { monthsOf } from "../contract/timeline";
import { figure, InputError } from "../errors";
import type { MonthlyMove, MonthlyMoves } from "../history/monthlyMoves";
import { type Day, DAYS_PER_YEAR, isoDate, monthStart, partsOf } from "../market/calendar";
import { firstWhere, sum } from "../numbers";
import type { Random } from "../paths/random";
import type { Deliveries, ForwardCurve, PriceProcess, StepTransition } from "./process";

/** A move is the nearest of so many past ones, by so many spreads between neighbouring months. */
const CANDIDATES = 20;
const SPREADS = 6;
/** For each front month. A year of daily prices has about 21. */
const FEWEST_MOVES = 15;

/** The past moves with one front month, a row each, cut to the contract's months that have not begun. */
interface MovePool {
  readonly size: number;
  /** The first of those months. */
  readonly firstMonth: number;
  /** Log spreads between the first few, before the move. */
  readonly spreads: Float64Array;
  /** The tanh of each month's log return. */
  readonly changes: Float64Array;
}

/** Curve moves drawn from a history, laid out on a contract's months. It is plain data, so it can be sent to a worker. */
export interface HistoricalModel {
  /** By month of the contract: its first step, and today's mean price. */
  readonly firstSteps: readonly number[];
  readonly prices: readonly number[];
  /** The days after the valuation date on which the curve moves, as many a year as the history has. */
  readonly tradeDays: readonly number[];
  /** By trade day. */
  readonly pools: readonly MovePool[];
}

function monthNumber(day: Day): number {
  const { year, month } = partsOf(day);
  return 12 * year + month - 1;
}

/** Refuses a history that cannot move all of the contract's months. */
export function historicalModel({ timeline }: ResolvedContract, { moves, meanGap }: MonthlyMoves): HistoricalModel {
  const { valuationDate, forward, end } = timeline;
  if (moves.length === 0) {
    throw new InputError(
      `The history is too short: up to ${isoDate(valuationDate)}, the valuation date, no two successive trade dates ` +
        "quote the same whole month among the next two. Give at least a year of daily curves before that date.",
    );
  }
  const months = monthsOf(timeline);
  const prices = months.map(({ from, to }) => sum(forward, from, to) / (to - from));
  const poolByFront = new Map<Day, MovePool>();
  const [tradeDays, pools]: [number[], MovePool[]] = [[], []];
  for (let count = 1; months.length > 0; count++) {
    const days = Math.round(count * meanGap);
    const front = monthStart(valuationDate + days, 1);
    if (front > end) break;
    const offset = monthNumber(front) - monthNumber(months[0].day);
    const pool = poolByFront.get(front) ?? poolOf(moves, front, offset, months.length, valuationDate);
    poolByFront.set(front, pool);
    tradeDays.push(days);
    pools.push(pool);
  }
  const low = prices.findIndex((price, month) => month >= pools[0]?.firstMonth && price <= 0);
  if (low >= 0) {
    throw new InputError(
      `The curve's price for ${isoDate(months[low].day).slice(0, 7)} is ${figure(prices[low])}, but HISTORICAL moves ` +
        'prices in proportion and needs them above 0. Use ROLLING, with Distribution "normal".',
    );
  }
  return { firstSteps: months.map(({ from }) => from), prices, tradeDays, pools };
}

/** `offset` is the front month's place among the contract's months, and negative before they start. */
function poolOf(moves: readonly MonthlyMove[], front: Day, offset: number, months: number, today: Day): MovePool {
  const { month } = partsOf(front);
  const [skipped, width] = [Math.max(0, -offset), months - offset];
  const seasonal = moves.filter(({ frontMonth }) => frontMonth === month);
  const usable = seasonal.filter(({ logReturns }) => logReturns.length >= width);
  const name = new Date(Date.UTC(2000, month - 1)).toLocaleString("en-US", { month: "long", timeZone: "UTC" });
  if (seasonal.length < FEWEST_MOVES) {
    throw new InputError(
      `The history is too short: HISTORICAL needs ${FEWEST_MOVES} trade dates with ${name} as the front month, and up ` +
        `to ${isoDate(today)}, the valuation date, it has ${seasonal.length}. Give at least a year of daily curves before that date.`,
    );
  }
  if (usable.length < FEWEST_MOVES) {
    const widths = seasonal.map(({ logReturns }) => logReturns.length).sort((a, b) => b - a);
    throw new InputError(
      `The history is too narrow: the contract needs ${width} successive delivery months from ${name} as the front ` +
        `month, and the history quotes ${widths[FEWEST_MOVES - 1]}. Add later deliveries, or set an earlier End.`,
    );
  }
  const spreadsOf = ({ logPrices }: MonthlyMove): number[] =>
    logPrices
      .slice(skipped + 1, Math.min(width, skipped + 1 + SPREADS))
      .map((next, k) => next - logPrices[skipped + k]);
  return {
    size: usable.length,
    firstMonth: Math.max(0, offset),
    spreads: Float64Array.from(usable.flatMap(spreadsOf)),
    changes: Float64Array.from(usable.flatMap(({ logReturns }) => logReturns.slice(skipped, width).map(Math.tanh))),
  };
}

/**
 * A nearest-neighbour bootstrap of monthly futures. The volatility of a calendar spread depends on its level and its
 * season, so each trade day takes a past move with the same front month, from a day whose spreads were like the path's.
 *
 * A log return x is applied with a random sign s, as exp(s x) / cosh(x) = 1 + s tanh(x), so that each forward is exactly
 * a martingale. The state holds, by month, the ratio of its prices to today's.
 */
export class HistoricalProcess implements PriceProcess {
  private readonly monthOf: Int32Array;
  private readonly spreads = new Float64Array(SPREADS);

  constructor(
    private readonly deliveries: Deliveries,
    private readonly model: HistoricalModel,
  ) {
    this.monthOf = new Int32Array(deliveries.steps);
    model.firstSteps.forEach((step, month) => this.monthOf.fill(month, step));
  }

  initialState(): Float64Array {
    return new Float64Array(this.model.prices.length).fill(1);
  }

  transition(from: number, to: number): StepTransition {
    const pools = this.model.pools.slice(this.tradeDaysBy(from), this.tradeDaysBy(to));
    return (state, random) => pools.forEach((pool) => this.move(state, pool, random));
  }

  /** The curve of the last trade day. A month that had begun by then no longer trades. */
  curveAt(time: number): ForwardCurve {
    const { monthOf, model } = this;
    const { forward } = this.deliveries;
    return {
      firstStep: model.firstSteps[model.pools[this.tradeDaysBy(time) - 1]?.firstMonth ?? 0],
      priceAt: (step, state) => forward[step] * state[monthOf[step]],
    };
  }

  private tradeDaysBy(time: number): number {
    const { tradeDays } = this.model;
    return firstWhere(tradeDays.length, (k) => tradeDays[k] / DAYS_PER_YEAR > time);
  }

  private move(state: Float64Array, { size, firstMonth, spreads, changes }: MovePool, random: Random): void {
    const { prices } = this.model;
    const [own, count, width] = [this.spreads, spreads.length / size, changes.length / size];
    for (let k = 0, month = firstMonth; k < count; k++, month++) {
      own[k] = Math.log((prices[month + 1] * state[month + 1]) / (prices[month] * state[month]));
    }
    let nearest = 0;
    for (let draw = 0, least = Infinity; draw < CANDIDATES; draw++) {
      const candidate = Math.floor(random.uniform() * size);
      let distance = 0;
      for (let k = 0; k < count; k++) distance += Math.abs(spreads[candidate * count + k] - own[k]);
      if (distance >= least) continue;
      least = distance;
      nearest = candidate;
    }
    const sign = random.uniform() < 0.5 ? 1 : -1;
    for (let k = 0; k < width; k++) state[firstMonth + k] *= 1 + sign * changes[nearest * width + k];
  }
}
