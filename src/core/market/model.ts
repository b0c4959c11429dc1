import type { ResolvedContract } from "../contract/resolve";
import { checked, figure, InputError, NOT_NEGATIVE } from "../errors";
import { isoDate } from "./calendar";

/** The forward for delivery T, seen at t, moves by dF/F = volatility × exp(−meanReversion × (T − t)) dW. */
export interface Model {
  /** Per square root of a year: 0.6 for 60%. */
  readonly volatility: number;
  /** Per year. */
  readonly meanReversion: number;
}

/** One source of price risk, laid out on a problem's steps. Its state x follows dx = −meanReversion × x dt + dW. */
export interface Factor {
  /** By delivery step: the change in the log of that step's spot price per unit of the state. */
  readonly volatility: Float64Array;
  readonly meanReversion: number;
}

/** The variance that a factor's state gains in so many years. */
export function stateVariance(meanReversion: number, years: number): number {
  const rate = 2 * meanReversion;
  return rate * years < 1e-12 ? years : -Math.expm1(-rate * years) / rate;
}

const LARGEST_LOG_DEVIATION = 3;

/** Validates a model and lays it out on the problem's steps. */
export function resolveModel(model: Partial<Model>, { problem, timeline }: ResolvedContract): Factor {
  const volatility = checked("Volatility", model.volatility, NOT_NEGATIVE);
  const meanReversion = checked("Mean reversion", model.meanReversion, NOT_NEGATIVE);
  const horizon = problem.steps > 0 ? problem.time[problem.steps - 1] : 0;
  const deviation = volatility * Math.sqrt(stateVariance(meanReversion, horizon));
  if (deviation > LARGEST_LOG_DEVIATION) {
    throw new InputError(
      `Volatility is ${figure(volatility)}, which gives the log of the last price a standard deviation of ` +
        `${deviation.toFixed(1)}; the most is ${LARGEST_LOG_DEVIATION}. ` +
        `If you meant ${figure(volatility)}%, type ${figure(volatility / 100)}.`,
    );
  }
  const negative = problem.forward.findIndex((price) => price < 0);
  if (negative >= 0 && volatility > 0) {
    throw new InputError(
      `The price for ${isoDate(timeline.days[negative])} is ${figure(problem.forward[negative])}, and a lognormal model cannot move a ` +
        `negative price. Correct the price, or use INTRINSIC.`,
    );
  }
  return { volatility: new Float64Array(problem.steps).fill(volatility), meanReversion };
}
