import { type Distribution, median } from "../history/history";
import { DAYS_PER_YEAR, MINUTES_PER_DAY } from "../market/calendar";
import { clamp, sum } from "../numbers";
import type { Work } from "../work";
import { type Filtered, filterJumps, type JumpDiffusion } from "./jumpFilter";
import { type Level, Likelihood } from "./likelihood";
import { type Bounds, type Costs, derivativesAt, newtonStep, standardErrorsOf } from "./newton";

export interface JumpFit {
  readonly terms: JumpDiffusion;
  readonly standardErrors: JumpDiffusion;
  readonly largest: { readonly index: number; readonly size: number };
}

interface Setting {
  readonly hasSeason: boolean;
  /** The slowest and the fastest reversion, per year. */
  readonly speeds: readonly [number, number];
  readonly distribution: Distribution;
  /** Minus the restricted log likelihood of the best factor alone. */
  readonly costWithoutJumps: number;
  /** The fit with spikes left out. */
  readonly start: Pick<JumpDiffusion, "volatility" | "meanReversion">;
}

/** From 0.5 on, a lognormal price has no finite variance. */
export const LARGEST_JUMP_SIZE = 0.49;
/** More jumps than one in so many steps cannot be told from the diffusion. */
const STEPS_BETWEEN_JUMPS = 4;
/** The gain in log likelihood that three more terms must bring: half the 99.9% point of χ² with 3 degrees of freedom. */
const LEAST_EVIDENCE = 8.13;
const MOST_ROUNDS = 40;
const TOLERANCE = 1e-3;

/** The search runs in logs. That of the mean reversion is of 1 more, so that it can reach 0. */
const toPoint = (terms: JumpDiffusion): number[] =>
  [terms.volatility, 1 + terms.meanReversion, terms.jumpRate, terms.jumpSize, terms.jumpReversion].map(Math.log);

function toTerms(point: readonly number[]): JumpDiffusion {
  const [volatility, speed, jumpRate, jumpSize, jumpReversion] = point.map(Math.exp);
  return { volatility, meanReversion: speed - 1, jumpRate, jumpSize, jumpReversion };
}

/**
 * Fits the factor and its jumps together by maximum likelihood. Each round fits trend and season to the levels less
 * their filtered spikes, and then takes a Newton step in the five terms. Undefined if jumps explain no more than chance
 * would.
 */
export function* fitJumps(levels: readonly Level[], setting: Setting): Work<JumpFit | undefined> {
  const { hasSeason, speeds, distribution, start } = setting;
  const minutes = levels.map(({ time }, t) =>
    t === 0 ? Infinity : Math.round((time - levels[t - 1].time) * MINUTES_PER_DAY),
  );
  const years = minutes.map((gap) => gap / MINUTES_PER_DAY / DAYS_PER_YEAR);
  const [step, span] = [median(years), sum(years, 1)];
  const usualMove = start.volatility * Math.sqrt(step);
  const lowest = {
    volatility: start.volatility / 100,
    meanReversion: speeds[0],
    jumpRate: 0.1 / span,
    jumpSize: usualMove / 2,
    jumpReversion: 1,
  };
  const highest = {
    volatility: 100 * start.volatility,
    meanReversion: speeds[1],
    jumpRate: Math.min(1 / (STEPS_BETWEEN_JUMPS * step), 10_000) * (1 - 1e-12),
    jumpSize: distribution === "normal" ? Infinity : LARGEST_JUMP_SIZE,
    jumpReversion: speeds[1],
  };
  const bounds: Bounds = toPoint(highest).map((high, k) => [Math.min(toPoint(lowest)[k], high), high]);
  const inBounds = (terms: JumpDiffusion): number[] => toPoint(terms).map((value, k) => clamp(value, ...bounds[k]));

  let spikes: Float64Array = new Float64Array(levels.length);
  let model = new JumpLikelihood(levels, years, spikes, hasSeason);
  const rises = levels
    .slice(1)
    .flatMap(({ level }, t) => (level - levels[t].level > 3 * usualMove ? level - levels[t].level : []));
  const guess = {
    ...start,
    jumpRate: (rises.length || 1) / span,
    jumpSize: sum(rises) / rises.length || 3 * usualMove,
  };
  const starts = [0.03, 0.1, 0.3, 1].map((share) => inBounds({ ...guess, jumpReversion: share / step }));
  const startCosts = starts.map((point) => sum(model.costs(point)));
  let point: readonly number[] = starts[startCosts.indexOf(Math.min(...startCosts))];
  for (let round = 1; ; round++) {
    spikes = model.filter(point).spikes;
    model = new JumpLikelihood(levels, years, spikes, hasSeason);
    const derivatives = yield* derivativesAt(model.costs, point);
    const next = yield* newtonStep(model.costs, point, derivatives, bounds);
    if (next.gain > TOLERANCE && round < MOST_ROUNDS) {
      point = next.point;
      continue;
    }
    if (setting.costWithoutJumps - derivatives.cost < LEAST_EVIDENCE) return undefined;
    const terms = toTerms(point);
    const [volatility, meanReversion, jumpRate, jumpSize, jumpReversion] = standardErrorsOf(derivatives).map(
      (error, k) => error * Math.exp(point[k]),
    );
    const index = spikes.reduce((best, size, t) => (size > spikes[best] ? t : best), 0);
    return {
      terms: { ...terms, meanReversion: terms.meanReversion < 2 * speeds[0] ? 0 : terms.meanReversion },
      standardErrors: { volatility, meanReversion, jumpRate, jumpSize, jumpReversion },
      largest: { index, size: spikes[index] },
    };
  }
}

/** The restricted likelihood with jumps, around the trend and season that the levels have without these spikes. */
class JumpLikelihood {
  private readonly smooth: Likelihood;
  private readonly byMeanReversion = new Map<number, { rest: Float64Array; restriction: number }>();

  constructor(
    levels: readonly Level[],
    private readonly years: readonly number[],
    private readonly spikes: Float64Array,
    hasSeason: boolean,
  ) {
    this.smooth = new Likelihood(
      levels.map(({ time, level }, t) => ({ time, level: level - spikes[t] })),
      hasSeason,
    );
  }

  filter(point: readonly number[]): Filtered {
    const terms = toTerms(point);
    let known = this.byMeanReversion.get(terms.meanReversion);
    if (!known) {
      const { residuals, restriction } = this.smooth.at(terms.meanReversion);
      known = { rest: residuals().map((residual, t) => residual + this.spikes[t]), restriction };
      this.byMeanReversion.set(terms.meanReversion, known);
    }
    const filtered = filterJumps(known.rest, this.years, terms);
    // The restriction belongs to no date, so all share it.
    const share = (known.restriction - this.smooth.terms * Math.log(terms.volatility)) / this.years.length;
    return { costs: filtered.costs.map((cost) => cost + share), spikes: filtered.spikes };
  }

  readonly costs: Costs = (point) => this.filter(point).costs;
}
