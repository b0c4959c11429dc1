import { InputError } from "../errors";
import { type Day, DAYS_PER_YEAR } from "../market/calendar";
import type { Quote } from "../market/curve";
import type { Model } from "../model/resolve";
import { clamp, sum } from "../numbers";
import { lowerRoot, solve } from "../triangular";
import type { Work } from "../work";
import {
  type Distribution,
  distributionFor,
  inDateOrder,
  median,
  refuseFlat,
  refuseShort,
  type TradedCurve,
} from "../history/history";
import { fitByMaturity, type MaturityFit, type TwoFactors } from "./maturityFit";
import { loadingsOf, type DateReturns, type Returns, returnsOf } from "./returns";
import { minimise, type Minimum, quick } from "./search";

export interface CurveFit {
  readonly model: Model & TwoFactors & { readonly distribution: Distribution };
  readonly standardErrors: TwoFactors;
  /** The share of the returns' variance that the factors account for. */
  readonly explained: number;
  /** Whether the long-term mean reversion is held down to a quarter of the short-term one. */
  readonly isLongTermHeld: boolean;
  readonly byMaturity: readonly MaturityFit[];
  /** Where a mistyped price would show: the change in price, or in its log, and the quote that it led to. */
  readonly largestMove: { readonly day: Day; readonly quote: Quote; readonly size: number };
}

/** Two factors fit any two deliveries, so it takes a third to tell the mean reversions. */
const FEWEST_DELIVERIES = 3;
/** Per year. */
const SLOWEST = 0.01;
/** The nearest deliveries must show this much of the short-term factor, or its volatility is a guess. */
const LEAST_LOADING = 0.05;
/** Two factors of nearly one speed fit by cancelling, with huge volatilities. The slower is held to this share. */
const LARGEST_SPEED_RATIO = 0.25;
/** A share of the variance that is too small to be a factor. */
const FAINTEST = 1e-4;
/** Stretches of the history that are left out in turn, for the standard errors. */
const BLOCKS = 30;

/** The factors' mean reversions. Without the second there is one factor. */
type Speeds = readonly [short: number, long?: number];

/**
 * Fits two factors to the returns of futures. The mean reversions are those whose two shapes of move leave the least of
 * each date's returns unexplained. The volatilities and the correlation are then those of the moves along the two
 * shapes.
 */
export function* fitCurves(history: readonly TradedCurve[], wanted?: Distribution): Work<CurveFit> {
  const curves = inDateOrder(history);
  const prices = curves.flatMap(({ day, quotes }) => quotes.map(({ price }) => ({ day, price })));
  const distribution = distributionFor(prices, wanted);
  yield;
  const returns = returnsOf(curves, distribution);
  const { moves } = returns;
  const wide = moves.filter((move) => move.returns.length >= FEWEST_DELIVERIES);
  refuseShort(
    wide.length,
    `trade dates that quote ${FEWEST_DELIVERIES} or more of the deliveries quoted the date before`,
  );
  refuseFlat(wide.filter((move) => move.returns.some((change) => change !== 0)).length);
  const total = sum(moves.map((move) => sum(move.returns.map((change) => change * change))));
  const count = sum(moves.map((move) => move.returns.length));
  // Logs drift by half their variance, which looks like a factor whose share is about that variance or less.
  const speeds = yield* bestSpeeds(
    returns,
    total * (distribution === "normal" ? FAINTEST : Math.max(FAINTEST, total / count)),
  );
  const factors = factorsAt(returns, speeds);
  return {
    model: { ...factors, distribution },
    standardErrors: yield* jackknife(returns, speeds),
    explained: 1 - unexplained(returns, speeds) / total,
    isLongTermHeld: isAtLimit(speeds),
    byMaturity: fitByMaturity(returns, factors),
    largestMove: largestMoveOf(moves),
  };
}

function largestMoveOf(moves: readonly DateReturns[]): CurveFit["largestMove"] {
  let largest = { day: moves[0].day, quote: moves[0].quotes[0], size: 0 };
  for (const { day, quotes, returns } of moves) {
    returns.forEach((size, k) => {
      if (Math.abs(size) > Math.abs(largest.size)) largest = { day, quote: quotes[k], size };
    });
  }
  return largest;
}

/** One date's sums of products of the short-term loadings s, the long-term loadings l and the returns r. */
type Products = Record<"ss" | "sl" | "ll" | "sr" | "lr" | "rr", number>;

function productsOf(returns: Returns, [shortSpeed, longSpeed]: Speeds): Products[] {
  const short = loadingsOf(returns, shortSpeed);
  const long = longSpeed === undefined ? new Float64Array(short.length) : loadingsOf(returns, longSpeed);
  return returns.moves.map((move) => {
    const products = { ss: 0, sl: 0, ll: 0, sr: 0, lr: 0, rr: 0 };
    for (let k = 0; k < move.places.length; k++) {
      const s = short[move.places[k]];
      const l = long[move.places[k]];
      const r = move.returns[k];
      products.ss += s * s;
      products.sl += s * l;
      products.ll += l * l;
      products.sr += s * r;
      products.lr += l * r;
      products.rr += r * r;
    }
    return products;
  });
}

/** What a regression of one date's returns on the loadings leaves. */
function residual({ ss, sl, ll, sr, lr, rr }: Products): number {
  const slope = ss > 0 ? sl / ss : 0;
  const apart = ll - slope * sl;
  return rr - (ss > 0 ? (sr * sr) / ss : 0) - (apart > 1e-10 * ll ? (lr - slope * sr) ** 2 / apart : 0);
}

function unexplained(returns: Returns, speeds: Speeds): number {
  return sum(productsOf(returns, speeds).map(residual));
}

/** A second factor must explain more than `negligible`. */
function* bestSpeeds(returns: Returns, negligible: number): Work<Speeds> {
  const { moves, maturities } = returns;
  const nearest = moves.map(({ places }) => maturities[places[0]]).map(({ ahead, length }) => ahead + length / 2);
  const fastest = (-Math.log(LEAST_LOADING) * DAYS_PER_YEAR * moves.length) / sum(nearest);
  const logs = [Math.log(SLOWEST), Math.log(fastest)] as const;
  const slower = (short: number): Work<Minimum> =>
    minimise(
      quick((ratio) => unexplained(returns, [short, ratio * short])),
      [0, LARGEST_SPEED_RATIO],
      3,
      2e-4,
    );
  const one = yield* minimise(
    quick((log) => unexplained(returns, [Math.exp(log)])),
    logs,
    12,
    1e-4,
  );
  function* withBestSlower(log: number): Work<number> {
    return (yield* slower(Math.exp(log))).cost;
  }
  const two = yield* minimise(withBestSlower, logs, 12, 1e-3);
  // Any second shape takes up its share of mere noise, such as rounding. A factor must do half as well again.
  const spare = sum(moves.map((move) => move.returns.length - 1)) / moves.length;
  const isSecondReal = one.cost - two.cost > Math.max(negligible, Math.min(1.5 / spare, 0.9) * one.cost);
  const { at } = isSecondReal ? two : one;
  if (at > logs[1] - 0.01) {
    throw new InputError(
      "The history's nearest deliveries move so much on their own that the short-term factor cannot be measured. " +
        "Check their prices for slips, or give a longer history or nearer deliveries.",
    );
  }
  const short = Math.exp(at);
  return isSecondReal ? [short, short * (yield* slower(short)).at] : [at === logs[0] ? 0 : short];
}

/**
 * The covariance of the factors' moves, as each date's regression gives them. Sums of squares are set against sums of
 * time, so that a weekend need not move as much as three trading days.
 */
function factorsAt(returns: Returns, speeds: Speeds, isKept: (move: number) => boolean = () => true): TwoFactors {
  const dates = productsOf(returns, speeds);
  const isAlone = speeds[1] === undefined;
  const determinants = dates.map(({ ss, sl, ll }) => (isAlone ? ss : ss * ll - sl * sl));
  const usual = median(determinants.filter((_, t) => returns.moves[t].returns.length >= FEWEST_DELIVERIES));
  let [years, shortSquares, longSquares, products] = [0, 0, 0, 0];
  dates.forEach(({ ss, sl, ll, sr, lr }, t) => {
    const determinant = determinants[t];
    if (!isKept(t) || determinant <= 1e-9 * usual) return;
    const short = (isAlone ? sr : ll * sr - sl * lr) / determinant;
    const long = isAlone ? 0 : (ss * lr - sl * sr) / determinant;
    // A date with few deliveries, or only far ones, hardly tells the factors apart, and counts for less.
    const weight = Math.min(1, determinant / usual) ** 2;
    years += weight * returns.moves[t].years;
    shortSquares += weight * short * short;
    longSquares += weight * long * long;
    products += weight * short * long;
  });
  return {
    volatility: Math.sqrt(shortSquares / years),
    meanReversion: speeds[0],
    longTermVolatility: Math.sqrt(longSquares / years),
    longTermMeanReversion: speeds[1] ?? 0,
    correlation: products === 0 ? 0 : clamp(products / Math.sqrt(shortSquares * longSquares), -1, 1),
  };
}

function isAtLimit([short, long]: Speeds): boolean {
  return long === LARGEST_SPEED_RATIO * short;
}

/**
 * Standard errors from the fits without one block of dates each, which allows for fat tails and for calm and wild
 * spells. Such a fit lies near the whole one, so one Newton step finds its mean reversions.
 */
function* jackknife(returns: Returns, speeds: Speeds): Work<TwoFactors> {
  const blockOf = (move: number): number => Math.floor((move * BLOCKS) / returns.moves.length);
  const [short, long] = speeds;
  const nudge = 0.01 * Math.max(short, SLOWEST);
  const moved = ([by, longBy]: number[], least = -Infinity): Speeds => {
    const own = Math.max(least, short + by * nudge);
    if (long === undefined) return [own];
    return [own, isAtLimit(speeds) ? LARGEST_SPEED_RATIO * own : Math.max(least, long + longBy * nudge)];
  };
  const costs = (...nudges: number[]): number[] => {
    const blocks = new Array<number>(BLOCKS).fill(0);
    productsOf(returns, moved(nudges)).forEach((products, move) => (blocks[blockOf(move)] += residual(products)));
    return blocks;
  };
  const [middle, faster, slower, longFaster, longSlower] = [
    costs(0, 0),
    costs(1, 0),
    costs(-1, 0),
    costs(0, 1),
    costs(0, -1),
  ];
  const bend = (up: number[], down: number[]): number => sum(up) + sum(down) - 2 * sum(middle);
  const [shortBend, longBend] = [bend(faster, slower), bend(longFaster, longSlower)];
  const twist =
    long === undefined || isAtLimit(speeds) ? 0 : (bend(costs(1, 1), costs(-1, -1)) - shortBend - longBend) / 2;
  const root = lowerRoot([[shortBend], [twist, longBend]]);
  const slope = (up: number[], down: number[], block: number): number =>
    (up[block] - down[block] - (sum(up) - sum(down)) / BLOCKS) / 2;
  const fits: TwoFactors[] = [];
  for (let block = 0; block < BLOCKS; block++) {
    const pull = [slope(faster, slower, block), slope(longFaster, longSlower, block)];
    const step = solve(root, pull).map((by) => (by * BLOCKS) / (BLOCKS - 1));
    fits.push(factorsAt(returns, moved(step, 0), (move) => blockOf(move) !== block));
    yield;
  }
  const errorOf = (term: keyof TwoFactors): number => {
    const mean = sum(fits.map((fit) => fit[term])) / BLOCKS;
    return Math.sqrt((sum(fits.map((fit) => (fit[term] - mean) ** 2)) * (BLOCKS - 1)) / BLOCKS);
  };
  return {
    volatility: errorOf("volatility"),
    meanReversion: errorOf("meanReversion"),
    longTermVolatility: errorOf("longTermVolatility"),
    longTermMeanReversion: errorOf("longTermMeanReversion"),
    correlation: errorOf("correlation"),
  };
}
