import type { ResolvedContract } from "../contract/resolve";
import { checkedDay } from "../contract/rules";
import type { Change } from "../contract/terms";
import { applyChanges } from "../contract/timeline";
import { checked, figure, InputError, NOT_NEGATIVE, type Rule } from "../errors";
import { dayOf, isoDate, partsOf } from "./calendar";
import { type Factor, type PriceModel, spotVariance } from "./factors";

/** Per square root of a year: 0.6 for 60%, or in price units under the normal distribution. */
export interface Volatilities {
  readonly volatility: number;
  readonly longTermVolatility?: number;
  /** Of an independent factor that moves winter against summer, and does not revert. */
  readonly seasonalVolatility?: number;
}

/** The forward for delivery T, seen at t, moves by dF/F = Σ volatility(T) × exp(−meanReversion × (T − t)) dW. */
export interface Model extends Volatilities {
  /** Per year. */
  readonly meanReversion: number;
  readonly longTermMeanReversion?: number;
  /** Between the short-term and the long-term factor. */
  readonly correlation?: number;
  /** Shocks to two deliveries are correlated exp(−decorrelation × the years between them). */
  readonly decorrelation?: number;
  /** "normal" puts dF in place of dF/F. Default: lognormal. */
  readonly distribution?: "lognormal" | "normal";
  /** Other volatilities for some delivery dates. */
  readonly volatilityChanges?: readonly Change<keyof Volatilities>[];
}

const LABELS: Record<keyof Volatilities, string> = {
  volatility: "Volatility",
  longTermVolatility: "Long-term volatility",
  seasonalVolatility: "Seasonal volatility",
};
const CORRELATION: Rule = { holds: (value) => Math.abs(value) <= 1, demand: "from -1 to 1" };
const LARGEST_LOG_DEVIATION = 3;
const DAYS_PER_SEASONAL_CYCLE = 365.25;

/** Validates a model and lays it out on a contract's steps. Factors without volatility are left out. */
export function resolveModel(model: Partial<Model>, contract: ResolvedContract): PriceModel {
  const { timeline } = contract;
  const changes = model.volatilityChanges ?? [];
  for (const { from, to, term, value } of changes) {
    const first = isoDate(checkedDay("A change's From", from));
    if (!Object.hasOwn(LABELS, term)) {
      throw new InputError(
        `The model's change from ${first} is not to a volatility, and nothing else can change by date.`,
      );
    }
    checked(`${LABELS[term]} from ${first}`, value, NOT_NEGATIVE);
    if (checkedDay("A change's To", to) < from) {
      throw new InputError(
        `The change to ${LABELS[term]} from ${first} ends earlier, on ${isoDate(to)}. Swap the dates.`,
      );
    }
  }
  const byDelivery = (term: keyof Volatilities, value: number | undefined): Float64Array =>
    applyChanges(timeline, checked(LABELS[term], value, NOT_NEGATIVE), changes, term);
  const midwinter = dayOf(partsOf(timeline.valuationDate).year, 2, 1);
  const season = (step: number): number =>
    Math.cos((2 * Math.PI * (timeline.days[step] - midwinter)) / DAYS_PER_SEASONAL_CYCLE);
  const all: Factor[] = [
    {
      volatility: byDelivery("volatility", model.volatility),
      meanReversion: checked("Mean reversion", model.meanReversion, NOT_NEGATIVE),
      isShortTerm: true,
    },
    {
      volatility: byDelivery("longTermVolatility", model.longTermVolatility ?? 0),
      meanReversion: checked("Long-term mean reversion", model.longTermMeanReversion ?? 0, NOT_NEGATIVE),
      isShortTerm: false,
    },
    {
      volatility: byDelivery("seasonalVolatility", model.seasonalVolatility ?? 0).map(
        (size, t) => (size / 2) * season(t),
      ),
      meanReversion: 0,
      isShortTerm: false,
    },
  ];
  const correlation = checked("Correlation", model.correlation ?? 0, CORRELATION);
  const kept = [0, 1, 2].filter((k) => all[k].volatility.some((volatility) => volatility !== 0));
  const resolved: PriceModel = {
    factors: kept.map((k) => all[k]),
    correlation: kept.map((k) => kept.map((l) => (k === l ? 1 : k + l === 1 ? correlation : 0))),
    decorrelation: checked("Decorrelation", model.decorrelation ?? 0, NOT_NEGATIVE),
    isNormal: model.distribution === "normal",
  };
  if (!resolved.isNormal && kept.length > 0) refuseLognormalSlips(model, resolved, contract);
  return resolved;
}

function refuseLognormalSlips(terms: Partial<Model>, model: PriceModel, { problem, timeline }: ResolvedContract): void {
  const deviations = problem.time.map((time, step) => Math.sqrt(spotVariance(model, step, time)));
  const deviation = deviations.reduce((most, next) => Math.max(most, next));
  if (deviation > LARGEST_LOG_DEVIATION) {
    const given = (Object.keys(LABELS) as (keyof Volatilities)[]).map((term) => ({ term, value: terms[term] ?? 0 }));
    const [{ term, value }] = [...given, ...(terms.volatilityChanges ?? [])].sort((a, b) => b.value - a.value);
    throw new InputError(
      `${LABELS[term]} is ${figure(value)}, which gives the log of a price a standard deviation of ` +
        `${deviation.toFixed(1)}; the most is ${LARGEST_LOG_DEVIATION}. ` +
        `If you meant ${figure(value)}%, type ${figure(value / 100)}.`,
    );
  }
  const negative = problem.forward.findIndex((price) => price < 0);
  if (negative >= 0) {
    throw new InputError(
      `The price for ${isoDate(timeline.days[negative])} is ${figure(problem.forward[negative])}, and a lognormal ` +
        'model cannot move a negative price. Set Distribution to "normal", with volatilities in price units.',
    );
  }
}
