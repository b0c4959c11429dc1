import { bilinear } from "../model/factors";
import type { Model } from "../model/resolve";
import { loadingsOf, type Returns } from "./returns";

export type TwoFactors = Required<
  Pick<Model, "volatility" | "meanReversion" | "longTermVolatility" | "longTermMeanReversion" | "correlation">
>;

/** The returns of deliveries that start within one month of time ahead, as they were and as the model has them. */
export interface MaturityFit {
  /** 1 for those that start within a month. */
  readonly month: number;
  readonly observed: Dispersion;
  readonly fitted: Dispersion;
}

export interface Dispersion {
  readonly volatility: number;
  /** With the nearest delivery of the same trade date. */
  readonly correlation: number;
}

/** Sums of products of a return and of the nearest delivery's. */
type Sums = Record<"own" | "cross" | "nearest", number>;

const DAYS_PER_MONTH = 365.25 / 12;

export function fitByMaturity(returns: Returns, factors: TwoFactors): MaturityFit[] {
  const { volatility, longTermVolatility, correlation } = factors;
  const [short, long] = [factors.meanReversion, factors.longTermMeanReversion].map((speed) =>
    loadingsOf(returns, speed),
  );
  const exposures = returns.maturities.map((_, place) => [volatility * short[place], longTermVolatility * long[place]]);
  const correlations = [
    [1, correlation],
    [correlation, 1],
  ];
  const months = new Map<number, { years: number; observed: Sums; fitted: Sums }>();
  const none = (): Sums => ({ own: 0, cross: 0, nearest: 0 });
  const add = (sums: Sums, k: number, product: (one: number, other: number) => number): void => {
    sums.own += product(k, k);
    sums.cross += product(k, 0);
    sums.nearest += product(0, 0);
  };
  for (const { years, places, returns: changes } of returns.moves) {
    places.forEach((place, k) => {
      const month = Math.max(1, Math.ceil(returns.maturities[place].ahead / DAYS_PER_MONTH));
      const sums = months.get(month) ?? { years: 0, observed: none(), fitted: none() };
      months.set(month, sums);
      sums.years += years;
      add(sums.observed, k, (i, j) => changes[i] * changes[j]);
      add(sums.fitted, k, (i, j) => years * bilinear(exposures[places[i]], correlations, exposures[places[j]]));
    });
  }
  const dispersion = ({ own, cross, nearest }: Sums, years: number): Dispersion => ({
    volatility: Math.sqrt(Math.max(own, 0) / years),
    correlation: own * nearest > 0 ? cross / Math.sqrt(own * nearest) : 0,
  });
  return [...months]
    .sort(([a], [b]) => a - b)
    .map(([month, { years, observed, fitted }]) => ({
      month,
      observed: dispersion(observed, years),
      fitted: dispersion(fitted, years),
    }));
}
