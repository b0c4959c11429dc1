import { InputError } from "../errors";
import { type Day, DAYS_PER_SEASONAL_CYCLE, DAYS_PER_YEAR } from "../market/calendar";
import { stateVariance } from "../model/factors";
import type { Model } from "../model/resolve";
import { sum } from "../numbers";
import { divide, divideTransposed, lowerRoot } from "../triangular";
import type { Work } from "../work";
import {
  type Distribution,
  distributionFor,
  inDateOrder,
  median,
  refuseFlat,
  refuseShort,
  type SpotPrice,
} from "./history";
import { minimise, quick } from "./search";

export interface OneFactor {
  readonly volatility: number;
  readonly meanReversion: number;
}

export interface SpotFit {
  readonly model: Model & { readonly distribution: Distribution };
  readonly standardErrors: OneFactor;
  /** Whether the history was long enough for a season to be taken out. */
  readonly hasSeason: boolean;
  /** The prices that were left out, the farthest from its neighbours first. */
  readonly spikes: readonly SpotPrice[];
  /** What the fit would have been with them. */
  readonly withSpikes?: OneFactor;
}

/** A price, or its log. */
interface Level extends SpotPrice {
  readonly level: number;
}

/** A spike lies this many usual moves from the median of the prices around it, so many on each side. */
export const SPIKE_MOVES = 8;
const SPIKE_NEIGHBOURS = 10;
/** The median size of a standard normal draw. */
const MEDIAN_DRAW = 0.6745;

const SHORTEST_WITH_SEASON = 360;
/** Per year. Slower than this is none, and at the faster a shock is gone within hours. */
const SLOWEST = 1e-3;
const FASTEST = 3000;
/** A 95% interval reaches this many standard errors each way. */
const REACH = 1.96;

/** Fits the mean-reverting factor to spot prices, around a trend and a season, with spikes left out. */
export function* fitSpot(history: readonly SpotPrice[], wanted?: Distribution): Work<SpotFit> {
  const prices = inDateOrder(history);
  refuseShort(prices.length, "prices");
  const distribution = distributionFor(prices, wanted);
  const all = prices.map(({ day, price }) => ({
    day,
    price,
    level: distribution === "normal" ? price : Math.log(price),
  }));
  const spikes = spikesIn(all);
  const spikeDays = new Set(spikes.map(({ day }) => day));
  const calm = all.filter(({ day }) => !spikeDays.has(day));
  refuseShort(calm.length, "prices besides spikes");
  refuseFlat(movesOf(calm).length);
  const hasSeason = all[all.length - 1].day - all[0].day >= SHORTEST_WITH_SEASON;
  const likelihood = new Likelihood(calm, hasSeason);
  const best = yield* likeliest(likelihood);
  return {
    model: { ...best, distribution },
    standardErrors: yield* standardErrors(likelihood, Math.max(best.meanReversion, SLOWEST)),
    hasSeason,
    spikes: spikes.map(({ day, price }) => ({ day, price })),
    withSpikes: spikes.length > 0 ? yield* likeliest(new Likelihood(all, hasSeason)) : undefined,
  };
}

/** The sizes of the changes from one date to the next that are not 0. */
function movesOf(levels: readonly Level[]): number[] {
  return levels.slice(1).flatMap(({ level }, k) => Math.abs(level - levels[k].level) || []);
}

/** A running median follows a lasting jump, so only prices that come back are spikes. */
function spikesIn(levels: readonly Level[]): Level[] {
  const moves = movesOf(levels);
  refuseFlat(moves.length);
  const farthest = (SPIKE_MOVES * median(moves)) / MEDIAN_DRAW;
  const values = levels.map(({ level }) => level);
  const distances = values.map((value, k) =>
    Math.abs(value - median(values.slice(Math.max(0, k - SPIKE_NEIGHBOURS), k + SPIKE_NEIGHBOURS + 1))),
  );
  return [...distances.keys()]
    .filter((k) => distances[k] > farthest)
    .sort((k, l) => distances[l] - distances[k])
    .map((k) => levels[k]);
}

/** The best volatility, trend and season at one mean reversion. */
interface Profile {
  /** Minus the log likelihood, up to a constant. */
  readonly cost: number;
  readonly volatility: number;
  /** Of the shocks: 3 if they are normal. */
  readonly kurtosis: number;
}

/**
 * The exact likelihood of what trend and season leave (restricted maximum likelihood). Treating a fitted trend as known
 * would overstate the mean reversion. Each level less the decayed one before is an independent shock, whatever the
 * gap, so this is one weighted regression: O(dates).
 */
class Likelihood {
  /** Dates, less the terms of trend and season. */
  readonly freedom: number;
  private readonly days: Day[];
  /** By date: the terms of trend and season, then the level. */
  private readonly rows: Float64Array;
  private readonly shocks: Float64Array;
  private readonly terms: number;

  constructor(levels: readonly Level[], hasSeason: boolean) {
    this.days = levels.map(({ day }) => day);
    const rows = levels.map(({ day, level }) => {
      const years = (day - levels[0].day) / DAYS_PER_SEASONAL_CYCLE;
      const waves = (hasSeason ? [2, 4] : []).flatMap((turns) =>
        [Math.cos, Math.sin].map((wave) => wave(turns * Math.PI * years)),
      );
      return [1, years, ...waves, level - levels[0].level];
    });
    this.terms = rows[0].length - 1;
    this.freedom = rows.length - this.terms;
    this.rows = Float64Array.from(rows.flat());
    this.shocks = new Float64Array(this.rows.length);
  }

  at(meanReversion: number): Profile {
    const { days, rows, shocks, terms, freedom } = this;
    const width = terms + 1;
    const products = Array.from({ length: width }, () => new Array<number>(width).fill(0));
    let logVariances = 0;
    for (let t = 0, place = 0; t < days.length; t++, place += width) {
      // The first level comes from the distribution that the factor settles to.
      const years = t === 0 ? Infinity : (days[t] - days[t - 1]) / DAYS_PER_YEAR;
      const variance = stateVariance(meanReversion, years);
      const [decay, weight] = [Math.exp(-meanReversion * years), 1 / Math.sqrt(variance)];
      logVariances += Math.log(variance);
      for (let k = 0; k < width; k++) {
        shocks[place + k] = weight * (rows[place + k] - (t === 0 ? 0 : decay * rows[place + k - width]));
        for (let l = 0; l <= k; l++) products[k][l] += shocks[place + k] * shocks[place + l];
      }
    }
    const root = lowerRoot(products.slice(0, terms));
    const slopes = divideTransposed(root, divide(root, products[terms].slice(0, terms)));
    let [squares, fourths] = [0, 0];
    for (let place = 0; place < shocks.length; place += width) {
      let rest = shocks[place + terms];
      for (let k = 0; k < terms; k++) rest -= slopes[k] * shocks[place + k];
      squares += rest * rest;
      fourths += rest * rest * rest * rest;
    }
    if (squares <= 1e-12 * products[terms][terms]) {
      throw new InputError(
        "The history is too flat to show a volatility: trend and season explain all of it. Give a history of traded prices.",
      );
    }
    return {
      cost: (freedom * Math.log(squares) + logVariances) / 2 + sum(root.map((row, k) => Math.log(row[k] || 1))),
      volatility: Math.sqrt(squares / freedom),
      kurtosis: (days.length * fourths) / squares ** 2,
    };
  }
}

function* likeliest(likelihood: Likelihood): Work<OneFactor> {
  const cost = quick((log) => likelihood.at(Math.exp(log)).cost);
  const { at } = yield* minimise(cost, [Math.log(SLOWEST), Math.log(FASTEST)], 15, 1e-5);
  const speed = Math.exp(at);
  return { volatility: likelihood.at(speed).volatility, meanReversion: speed < 2 * SLOWEST ? 0 : speed };
}

/**
 * The mean reversion's is read from where the likelihood's 95% interval ends above it, which holds at 0 too, where its
 * curvature tells nothing. The volatility's allows for that doubt, and for fat tails.
 */
function* standardErrors(likelihood: Likelihood, speed: number): Work<OneFactor> {
  const best = likelihood.at(speed);
  const isInside = (other: number): boolean => likelihood.at(other).cost - best.cost < REACH ** 2 / 2;
  if (isInside(FASTEST)) {
    throw new InputError(
      "The history's prices keep no trace of the date before, so the mean reversion is too fast to measure. " +
        "Give a longer history, with dates closer together.",
    );
  }
  let [inside, outside] = [speed, FASTEST];
  while (outside - inside > 1e-3 * (outside - speed)) {
    const middle = Math.sqrt(inside * outside);
    if (isInside(middle)) inside = middle;
    else outside = middle;
    yield;
  }
  const meanReversion = (outside - speed) / REACH;
  const throughSpeed = likelihood.at(speed + meanReversion).volatility - best.volatility;
  const ownShare = Math.sqrt((Math.max(best.kurtosis, 3) - 1) / (4 * likelihood.freedom));
  return { volatility: Math.hypot(best.volatility * ownShare, throughSpeed), meanReversion };
}
