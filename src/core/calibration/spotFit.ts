import { checkWord, InputError } from "../errors";
import {
  type Distribution,
  distributionFor,
  inDateOrder,
  median,
  refuseFlat,
  refuseShort,
  type SpotPrice,
  timeOf,
} from "../history/history";
import type { JumpTerms } from "../model/jumps";
import type { Model } from "../model/resolve";
import type { Work } from "../work";
import { type ShapePeriod, withoutShape } from "./intradayShape";
import { fitJumps } from "./jumpFit";
import { type Level, Likelihood } from "./likelihood";
import { minimise, quick } from "./search";

export interface OneFactor {
  readonly volatility: number;
  readonly meanReversion: number;
}

export interface SpotOptions {
  /** Default: lognormal, unless a price is 0 or less. */
  readonly distribution?: Distribution;
  /** Whether spikes are left out, which is the default, or fitted as jumps. */
  readonly spikes?: "omit" | "fit";
}

export interface SpotFit {
  readonly model: Model & { readonly distribution: Distribution };
  readonly standardErrors: OneFactor & JumpTerms;
  /** Whether the history was long enough for a season to be taken out. */
  readonly hasSeason: boolean;
  /** For prices of parts of days: the period whose mean shape was taken out. */
  readonly shape?: ShapePeriod;
  /** The prices that were left out, the farthest from its neighbours first. */
  readonly spikes: readonly SpotPrice[];
  /** What the fit would have been with them. */
  readonly withSpikes?: OneFactor;
  /** Where jumps were fitted: the price at the largest, and its size. */
  readonly largestJump?: SpotPrice & { readonly size: number };
}

/** A spike lies this many usual moves from the median of the prices around it, so many on each side. */
export const SPIKE_MOVES = 8;
const SPIKE_NEIGHBOURS = 10;
/** The median size of a standard normal draw. */
const MEDIAN_DRAW = 0.6745;

const SHORTEST_WITH_SEASON = 360;
/** Per year. Slower than this is none, and at the faster a shock is gone within an eighth of a day. */
const SLOWEST = 1e-3;
const FASTEST_DAILY = 3000;
/** A 95% interval reaches this many standard errors each way. */
const Z_95 = 1.96;

/** Fits the mean-reverting factor to spot prices, around a trend, a season and the shape of the day and the week. */
export function* fitSpot(history: readonly SpotPrice[], options: SpotOptions = {}): Work<SpotFit> {
  checkWord("Spikes", options.spikes, ["omit", "fit"]);
  const prices = inDateOrder(history);
  refuseShort(prices.length, "prices");
  const distribution = distributionFor(prices, options.distribution);
  const raw = prices.map((own) => ({
    time: timeOf(own),
    level: distribution === "normal" ? own.price : Math.log(own.price),
  }));
  // Spikes are found against the shape, and must then be kept out of it.
  const rough = withoutShape(raw, new Set());
  const spikes = spikesIn(rough.levels);
  const isSpike = new Set(spikes);
  const { levels, period: shape, inflation } = rough.period ? withoutShape(raw, isSpike) : rough;
  yield;
  const calm = levels.filter((_, k) => !isSpike.has(k));
  refuseShort(calm.length, "prices besides spikes");
  refuseFlat(movesOf(calm).length);
  const hasSeason = levels[levels.length - 1].time - levels[0].time >= SHORTEST_WITH_SEASON;
  const spacing = median(levels.slice(1).map(({ time }, k) => time - levels[k].time));
  const speeds = [SLOWEST, FASTEST_DAILY / Math.min(spacing, 1)] as const;
  const inflated = <Terms extends OneFactor>(terms: Terms): Terms => ({
    ...terms,
    volatility: inflation * terms.volatility,
  });

  // The shape also leaves fewer degrees of freedom.
  const widened = <Terms extends OneFactor>(errors: Terms): Terms =>
    inflated({ ...inflated(errors), meanReversion: inflation * errors.meanReversion });

  let likelihood = new Likelihood(calm, hasSeason);
  let best = yield* likeliest(likelihood, speeds);
  if (options.spikes === "fit") {
    const start = best;
    likelihood = new Likelihood(levels, hasSeason);
    best = yield* likeliest(likelihood, speeds);
    const costWithoutJumps = likelihood.fullCost(Math.max(best.meanReversion, SLOWEST));
    const jumps = yield* fitJumps(levels, { hasSeason, speeds, distribution, costWithoutJumps, start });
    if (jumps) {
      const { terms, standardErrors, largest } = jumps;
      const largestJump = { ...prices[largest.index], size: largest.size };
      const model = { ...inflated(terms), distribution };
      return { model, standardErrors: widened(standardErrors), hasSeason, shape, spikes: [], largestJump };
    }
  }
  const leftOut = options.spikes === "fit" ? [] : spikes;
  return {
    model: { ...inflated(best), distribution },
    standardErrors: widened(yield* standardErrors(likelihood, Math.max(best.meanReversion, SLOWEST), speeds[1])),
    hasSeason,
    shape,
    spikes: leftOut.map((k) => prices[k]),
    withSpikes: leftOut.length > 0 ? inflated(yield* likeliest(new Likelihood(levels, hasSeason), speeds)) : undefined,
  };
}

/** The sizes of the changes from one date to the next that are not 0. */
function movesOf(levels: readonly Level[]): number[] {
  return levels.slice(1).flatMap(({ level }, k) => Math.abs(level - levels[k].level) || []);
}

/** Their indices, the largest first. A running median follows a lasting jump, so only prices that come back are spikes. */
function spikesIn(levels: readonly Level[]): number[] {
  const moves = movesOf(levels);
  refuseFlat(moves.length);
  const farthest = (SPIKE_MOVES * median(moves)) / MEDIAN_DRAW;
  const values = levels.map(({ level }) => level);
  const distances = values.map((value, k) =>
    Math.abs(value - median(values.slice(Math.max(0, k - SPIKE_NEIGHBOURS), k + SPIKE_NEIGHBOURS + 1))),
  );
  return [...distances.keys()].filter((k) => distances[k] > farthest).sort((k, l) => distances[l] - distances[k]);
}

function* likeliest(likelihood: Likelihood, [slowest, fastest]: readonly [number, number]): Work<OneFactor> {
  const cost = quick((log) => likelihood.at(Math.exp(log)).cost);
  const { at } = yield* minimise(cost, [Math.log(slowest), Math.log(fastest)], 15, 1e-5);
  const speed = Math.exp(at);
  return { volatility: likelihood.at(speed).volatility, meanReversion: speed < 2 * slowest ? 0 : speed };
}

/**
 * The mean reversion's is read from where the likelihood's 95% interval ends above it, which holds at 0 too, where its
 * curvature tells nothing. The volatility's allows for that doubt, and for fat tails.
 */
function* standardErrors(likelihood: Likelihood, speed: number, fastest: number): Work<OneFactor> {
  const best = likelihood.at(speed);
  const isInside = (other: number): boolean => likelihood.at(other).cost - best.cost < Z_95 ** 2 / 2;
  if (isInside(fastest)) {
    throw new InputError(
      "The history's prices keep no trace of the date before, so the mean reversion is too fast to measure. " +
        "Give a longer history, with dates closer together.",
    );
  }
  let [inside, outside] = [speed, fastest];
  while (outside - inside > 1e-3 * (outside - speed)) {
    const middle = Math.sqrt(inside * outside);
    if (isInside(middle)) inside = middle;
    else outside = middle;
    yield;
  }
  const meanReversion = (outside - speed) / Z_95;
  const throughSpeed = likelihood.at(speed + meanReversion).volatility - best.volatility;
  const ownShare = Math.sqrt((Math.max(best.kurtosis, 3) - 1) / (4 * likelihood.degreesOfFreedom));
  return { volatility: Math.hypot(best.volatility * ownShare, throughSpeed), meanReversion };
}
