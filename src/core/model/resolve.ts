import type { ResolvedContract } from "../contract/resolve";
import { checkChange, firstDateOf } from "../contract/rules";
import type { Change } from "../contract/terms";
import { ANY_NUMBER, checked, checkWord, figure, InputError, NOT_NEGATIVE } from "../errors";
import { type Day, dayOf, DAYS_PER_SEASONAL_CYCLE, isoDate, partsOf } from "../market/calendar";
import { firstWhere, largestSize } from "../numbers";
import { lowerRoot, multiply } from "../triangular";
import { type Factor, isDeterministic, type PriceModel, spotDeviations } from "./factors";
import {
  fitQuotes,
  type FittedQuote,
  type ImpliedVolatility,
  type ModelOnDays,
  nearestQuote,
} from "./impliedVolatility";
import { levyLawOf, type LevyTerms, resolveLevyFactor } from "./levyKinds";
import { CORRELATION, MODEL_TERMS } from "./terms";

/** Per square root of a year: 0.6 for 60%, or in price units under the normal distribution. */
export interface Volatilities {
  readonly volatility: number;
  readonly longTermVolatility?: number;
  /** Of an independent factor that moves winter against summer, and does not revert. */
  readonly seasonalVolatility?: number;
}

/** The forward for delivery T, seen at t, moves by dF/F = Σ volatility(T) × exp(−meanReversion × (T − t)) dW. */
export interface Model extends Volatilities, LevyTerms {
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
  /** Any number more, after the short-term, the long-term and the seasonal factor. */
  readonly furtherFactors?: readonly FurtherFactor[];
  /** All volatilities are scaled, delivery by delivery, to meet these. */
  readonly impliedVolatilities?: readonly ImpliedVolatility[];
}

export interface FurtherFactor {
  readonly volatility: number;
  readonly meanReversion: number;
  /** With the factors before it, in their order. Those left out are 0. */
  readonly correlations?: readonly number[];
}

export const MODEL_FIELDS = [...Object.keys(MODEL_TERMS), "furtherFactors"];

const VOLATILITIES: (keyof Volatilities)[] = ["volatility", "longTermVolatility", "seasonalVolatility"];
const LARGEST_LOG_DEVIATION = 3;
/** Vega is per this much volatility. */
const VOLATILITY_POINT = 0.01;

type NumberTerm = { [Key in keyof Model]-?: Model[Key] extends number | undefined ? Key : never }[keyof Model];

function numberOf(terms: Partial<Model>, key: NumberTerm, fallback?: number): number {
  const { label, rule = ANY_NUMBER } = MODEL_TERMS[key];
  return checked(label, terms[key] ?? fallback, rule);
}

/** Validates a model and lays it out on a contract's steps. Factors without volatility are left out. */
export function resolveModel(terms: Partial<Model>, contract: ResolvedContract): PriceModel {
  const { valuationDate, days } = contract.timeline;
  const { modelOn, quotes } = fittedModel(terms, valuationDate);
  const model = modelOn(days);
  if (!model.isNormal) refuseLognormalSlips(terms, quotes, model, contract);
  return model;
}

/** The model for any delivery days, scaled to its implied volatilities. */
export function fittedModel(terms: Partial<Model>, today: Day): { modelOn: ModelOnDays; quotes: FittedQuote[] } {
  const unscaledOn: ModelOnDays = (days) => unscaledModel(terms, today, days);
  const quotes = fitQuotes(terms.impliedVolatilities ?? [], unscaledOn, today);
  if (quotes.length === 0) return { modelOn: unscaledOn, quotes };
  const modelOn: ModelOnDays = (days) => {
    const model = unscaledOn(days);
    const nearest = Array.from(days, (day) => nearestQuote(quotes, day));
    const factors = model.factors.map((factor) => {
      const volatility = factor.volatility.map((size, step) => size * nearest[step].scale);
      const vegaShift = volatility.map((size, step) => (size * VOLATILITY_POINT) / nearest[step].volatility);
      return { ...factor, volatility, vegaShift };
    });
    return { ...model, factors };
  };
  return { modelOn, quotes };
}

function unscaledModel(terms: Partial<Model>, today: Day, days: Int32Array): PriceModel {
  checkWord("Distribution", terms.distribution, ["lognormal", "normal"]);
  const changes = terms.volatilityChanges ?? [];
  for (const change of changes) {
    const first = firstDateOf(change);
    if (!VOLATILITIES.includes(change.term)) {
      throw new InputError(
        `The model's change from ${first} is not to a volatility, and nothing else can change by date.`,
      );
    }
    checkChange(MODEL_TERMS[change.term].label, change, NOT_NEGATIVE);
  }
  const constant = (value: number): Float64Array => new Float64Array(days.length).fill(value);
  const byDelivery = (key: keyof Volatilities, fallback?: number): Float64Array => {
    const values = constant(numberOf(terms, key, fallback));
    for (const { term, from, to, value } of changes) {
      if (term === key) values.fill(value, stepFrom(from), stepFrom(to + 1));
    }
    return values;
  };
  const stepFrom = (day: Day): number => firstWhere(days.length, (step) => days[step] >= day);
  const midwinter = dayOf(partsOf(today).year, 2, 1);
  const season = (step: number): number => Math.cos((2 * Math.PI * (days[step] - midwinter)) / DAYS_PER_SEASONAL_CYCLE);
  const further = terms.furtherFactors ?? [];
  const slow = (volatility: Float64Array, meanReversion: number): Factor => ({
    volatility,
    meanReversion,
    isShortTerm: false,
  });
  const all: Factor[] = [
    {
      volatility: byDelivery("volatility"),
      meanReversion: numberOf(terms, "meanReversion"),
      isShortTerm: true,
      vegaShift: constant(VOLATILITY_POINT),
    },
    slow(byDelivery("longTermVolatility", 0), numberOf(terms, "longTermMeanReversion", 0)),
    slow(
      byDelivery("seasonalVolatility", 0).map((size, step) => size && (size / 2) * season(step)),
      0,
    ),
    ...further.map(({ volatility, meanReversion }) =>
      slow(
        constant(checked("A further factor's volatility", volatility, NOT_NEGATIVE)),
        checked("A further factor's mean reversion", meanReversion, NOT_NEGATIVE),
      ),
    ),
  ];
  const correlation = correlationsOf([
    [],
    [terms.correlation ?? 0],
    [],
    ...further.map((factor) => factor.correlations ?? []),
  ]);
  const kept = [...all.keys()].filter((k) => largestSize(all[k].volatility) > 0);
  const decorrelation = numberOf(terms, "decorrelation", 0);
  const isNormal = terms.distribution === "normal";
  return {
    factors: kept.map((k) => all[k]),
    correlation: kept.map((k) => kept.map((l) => correlation[k][l])),
    decorrelation: kept.length > 0 ? decorrelation : 0,
    isNormal,
    levy: resolveLevyFactor(terms, isNormal),
  };
}

/** The full matrix, from each factor's correlations with those before it. */
function correlationsOf(earlier: (readonly number[])[]): number[][] {
  const entry = (k: number, l: number): number =>
    checked("Correlation", earlier[Math.max(k, l)][Math.min(k, l)] ?? 0, CORRELATION);
  const matrix = earlier.map((_, k) => earlier.map((_, l) => (k === l ? 1 : entry(k, l))));
  const root = lowerRoot(matrix);
  const isReproduced = (row: number[], k: number): boolean =>
    multiply(root.slice(0, k + 1), row).every((value, l) => Math.abs(value - matrix[k][l]) < 1e-9);
  if (root.every(isReproduced)) return matrix;
  throw new InputError("The factors' correlations contradict each other. Move them nearer to 0.");
}

function refuseLognormalSlips(
  terms: Partial<Model>,
  quotes: FittedQuote[],
  model: PriceModel,
  { problem, timeline }: ResolvedContract,
): void {
  const deviations = spotDeviations(model, problem.time);
  const deviation = largestSize(deviations);
  const tooWide = `gives the log of a price a standard deviation of ${deviation.toFixed(1)}; the most is ${LARGEST_LOG_DEVIATION}.`;
  const asShare = (value: number): string => `If you meant ${figure(value)}%, type ${figure(value / 100)}.`;
  if (deviation > LARGEST_LOG_DEVIATION && quotes.length > 0) {
    const { first, volatility } = nearestQuote(quotes, timeline.days[deviations.indexOf(deviation)]);
    throw new InputError(
      `Implied volatility for ${isoDate(first)} is ${figure(volatility)}, and the scale that meets it ${tooWide} ` +
        (volatility > LARGEST_LOG_DEVIATION
          ? asShare(volatility)
          : "Lower Mean reversion, or add a Long-term volatility."),
    );
  }
  if (deviation > LARGEST_LOG_DEVIATION) {
    const given = VOLATILITIES.map((term) => ({ term, value: terms[term] ?? 0 }));
    const [{ term, value }] = [...given, ...(terms.volatilityChanges ?? [])].sort((a, b) => b.value - a.value);
    throw new InputError(`${MODEL_TERMS[term].label} is ${figure(value)}, which ${tooWide} ${asShare(value)}`);
  }
  levyLawOf(model)?.checkDeviation(problem.time.at(-1) ?? 0, LARGEST_LOG_DEVIATION);
  const negative = isDeterministic(model) ? -1 : problem.forward.findIndex((price) => price < 0);
  if (negative >= 0) {
    throw new InputError(
      `The price for ${isoDate(timeline.days[negative])} is ${figure(problem.forward[negative])}, and a lognormal ` +
        'model cannot move a negative price. Set Distribution to "normal", with volatilities in price units.',
    );
  }
}
