import { DAYS_PER_YEAR } from "../market/calendar";
import { zeroArrays } from "../numbers";
import type { LevyFactor } from "./levyKinds";

/** One source of price risk, laid out on a problem's steps. Its state x follows dx = −meanReversion × x dt + dW. */
export interface Factor {
  /** By delivery step: the change in that step's spot price, or in its log, per unit of the state. */
  readonly volatility: Float64Array;
  readonly meanReversion: number;
  readonly isShortTerm: boolean;
  /** By delivery step: the rise in `volatility` that one unit of vega stands for. Default: none. */
  readonly vegaShift?: Float64Array;
}

/** Any number of Gaussian factors, and perhaps one that is not. It is plain data, so it can be sent to a worker. */
export interface PriceModel {
  readonly factors: readonly Factor[];
  readonly correlation: readonly (readonly number[])[];
  /** Per year between two deliveries. */
  readonly decorrelation: number;
  /** Whether the factors move prices, and not their logs. */
  readonly isNormal: boolean;
  readonly levy?: LevyFactor;
}

export const NO_MODEL: PriceModel = { factors: [], correlation: [], decorrelation: 0, isNormal: false };

/** Whether prices never move. */
export function isDeterministic({ factors, levy }: PriceModel): boolean {
  return factors.length === 0 && !levy;
}

/** The share of a shock to a factor that is left so many years later. */
export function remainingShare({ meanReversion }: Factor, years: number): number {
  return Math.exp(-meanReversion * years);
}

/** The variance that a factor's state gains in so many years. */
export function stateVariance(meanReversion: number, years: number): number {
  const rate = 2 * meanReversion;
  return rate * years < 1e-12 ? years : -Math.expm1(-rate * years) / rate;
}

/** The covariances that the states gain in so many years. */
export function stateCovariance({ factors, correlation }: PriceModel, years: number): number[][] {
  return factors.map((a, k) =>
    factors.map((b, l) => correlation[k][l] * stateVariance((a.meanReversion + b.meanReversion) / 2, years)),
  );
}

/** The same by two factors and step, from today. `time` holds each step's years from today. */
export function covariancesByStep({ factors, correlation }: PriceModel, time: Float64Array): Float64Array[][] {
  return factors.map((a, k) => {
    const row = zeroArrays(factors.length, time.length);
    factors.forEach((b, l) => {
      const speed = (a.meanReversion + b.meanReversion) / 2;
      for (let t = 0; t < time.length && correlation[k][l] !== 0; t++)
        row[l][t] = correlation[k][l] * stateVariance(speed, time[t]);
    });
    return row;
  });
}

/** aᵀ × matrix × b. */
export function bilinear(a: ArrayLike<number>, matrix: readonly (readonly number[])[], b: ArrayLike<number>): number {
  let total = 0;
  for (let k = 0; k < matrix.length; k++) for (let l = 0; l < matrix.length; l++) total += a[k] * matrix[k][l] * b[l];
  return total;
}

/** The variance of a step's spot price, or of its log, as seen today. */
export function spotVariance(model: PriceModel, step: number, time: number): number {
  const loadings = model.factors.map(({ volatility }) => volatility[step]);
  return bilinear(loadings, stateCovariance(model, time), loadings);
}

/** By step: the standard deviation of the same. */
export function spotDeviations(model: PriceModel, time: Float64Array): Float64Array {
  const { factors } = model;
  const variances = new Float64Array(time.length);
  covariancesByStep(model, time).forEach((row, k) =>
    row.forEach((covariance, l) => {
      for (let t = 0; t < time.length; t++)
        variances[t] += factors[k].volatility[t] * covariance[t] * factors[l].volatility[t];
    }),
  );
  // Factors that cancel can leave a variance below 0 by rounding.
  for (let t = 0; t < time.length; t++) variances[t] = Math.sqrt(Math.max(0, variances[t]));
  return variances;
}

/** The calendar spread whose moves stand for those that a store trades on, in years. */
export const SPREAD_YEARS = 30 / DAYS_PER_YEAR;

/** By step: the standard deviation of the spot price less the forward a month later, or of their logs. */
export function spreadDeviations(model: PriceModel, time: Float64Array): Float64Array {
  const factors = model.factors.map((factor) => ({
    ...factor,
    volatility: factor.volatility.map((size) => -size * Math.expm1(-factor.meanReversion * SPREAD_YEARS)),
  }));
  return spotDeviations({ ...model, factors }, time);
}
