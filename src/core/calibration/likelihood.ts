import { InputError } from "../errors";
import { DAYS_PER_SEASONAL_CYCLE, DAYS_PER_YEAR } from "../market/calendar";
import { stateVariance } from "../model/factors";
import { sum } from "../numbers";
import { lowerRoot, solve } from "../triangular";

/** A price or its log, at a time in days. */
export interface Level {
  readonly time: number;
  readonly level: number;
}

/** The best volatility, trend and season at one mean reversion. */
export interface Profile {
  /** Minus the log likelihood, up to a constant. */
  readonly cost: number;
  readonly volatility: number;
  /** Of the shocks: 3 if they are normal. */
  readonly kurtosis: number;
  /** ½ ln det XᵀV⁻¹X at a volatility of 1: the part of the cost that restricts the likelihood. */
  readonly restriction: number;
  /** By date, the level less its trend and season. */
  residuals(): Float64Array;
}

/**
 * The exact likelihood of what trend and season leave (restricted maximum likelihood). Treating a fitted trend as known
 * would overstate the mean reversion. Each level less the decayed one before is an independent shock, whatever the
 * gap, so this is one weighted regression: O(dates).
 */
export class Likelihood {
  /** Dates, less the terms of trend and season. */
  readonly degreesOfFreedom: number;
  readonly terms: number;
  private readonly days: number[];
  /** By date: the terms of trend and season, then the level. */
  private readonly rows: Float64Array;
  private readonly shocks: Float64Array;

  constructor(levels: readonly Level[], hasSeason: boolean) {
    this.days = levels.map(({ time }) => time);
    const rows = levels.map(({ time, level }) => {
      const years = (time - levels[0].time) / DAYS_PER_SEASONAL_CYCLE;
      const waves = (hasSeason ? [2, 4] : []).flatMap((turns) =>
        [Math.cos, Math.sin].map((wave) => wave(turns * Math.PI * years)),
      );
      return [1, years, ...waves, level - levels[0].level];
    });
    this.terms = rows[0].length - 1;
    this.degreesOfFreedom = rows.length - this.terms;
    this.rows = Float64Array.from(rows.flat());
    this.shocks = new Float64Array(this.rows.length);
  }

  /** Minus the log likelihood with its constant, to compare with another model's. */
  fullCost(meanReversion: number): number {
    const free = this.degreesOfFreedom;
    return this.at(meanReversion).cost + (free * (1 - Math.log(free)) + this.days.length * Math.log(2 * Math.PI)) / 2;
  }

  at(meanReversion: number): Profile {
    const { days, rows, shocks, terms, degreesOfFreedom } = this;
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
    const slopes = solve(root, products[terms].slice(0, terms));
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
    const restriction = sum(root.map((row, k) => Math.log(row[k] || 1)));
    const residual = (t: number): number =>
      slopes.reduce((rest, slope, k) => rest - slope * rows[t * width + k], rows[t * width + terms]);
    return {
      cost: (degreesOfFreedom * Math.log(squares) + logVariances) / 2 + restriction,
      restriction,
      residuals: () => Float64Array.from(days, (_, t) => residual(t)),
      volatility: Math.sqrt(squares / degreesOfFreedom),
      kurtosis: (days.length * fourths) / squares ** 2,
    };
  }
}
