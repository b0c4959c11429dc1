import type { ResolvedContract } from "../contract/resolve";
import { checkChange, firstDateOf } from "../contract/rules";
import type { Change } from "../contract/terms";
import { applyChanges } from "../contract/timeline";
import { checked, checkWord, figure, InputError, NOT_NEGATIVE, type Rule } from "../errors";
import { largestSize } from "../numbers";
import { lowerRoot, multiply } from "../triangular";
import { dayOf, DAYS_PER_SEASONAL_CYCLE, isoDate, partsOf } from "./calendar";
import { type Factor, type PriceModel, spotDeviations } from "./factors";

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
  /** Any number more, after the short-term, the long-term and the seasonal factor. */
  readonly furtherFactors?: readonly FurtherFactor[];
}

export interface FurtherFactor {
  readonly volatility: number;
  readonly meanReversion: number;
  /** With the factors before it, in their order. Those left out are 0. */
  readonly correlations?: readonly number[];
}

const LABELS: Record<keyof Volatilities, string> = {
  volatility: "Volatility",
  longTermVolatility: "Long-term volatility",
  seasonalVolatility: "Seasonal volatility",
};
const OTHER_FIELDS: (keyof Model)[] = [
  "meanReversion",
  "longTermMeanReversion",
  "correlation",
  "decorrelation",
  "distribution",
  "volatilityChanges",
  "furtherFactors",
];

export const MODEL_FIELDS = [...Object.keys(LABELS), ...OTHER_FIELDS];

const CORRELATION: Rule = { holds: (value) => Math.abs(value) <= 1, demand: "from -1 to 1" };
const LARGEST_LOG_DEVIATION = 3;

/** Validates a model and lays it out on a contract's steps. Factors without volatility are left out. */
export function resolveModel(model: Partial<Model>, contract: ResolvedContract): PriceModel {
  const { timeline } = contract;
  checkWord("Distribution", model.distribution, ["lognormal", "normal"]);
  const changes = model.volatilityChanges ?? [];
  for (const change of changes) {
    const first = firstDateOf(change);
    if (!Object.hasOwn(LABELS, change.term)) {
      throw new InputError(
        `The model's change from ${first} is not to a volatility, and nothing else can change by date.`,
      );
    }
    checkChange(LABELS[change.term], change, NOT_NEGATIVE);
  }
  const byDelivery = (term: keyof Volatilities, value: number | undefined): Float64Array =>
    applyChanges(timeline, checked(LABELS[term], value, NOT_NEGATIVE), changes, term);
  const midwinter = dayOf(partsOf(timeline.valuationDate).year, 2, 1);
  const season = (step: number): number =>
    Math.cos((2 * Math.PI * (timeline.days[step] - midwinter)) / DAYS_PER_SEASONAL_CYCLE);
  const further = model.furtherFactors ?? [];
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
        (size, t) => size && (size / 2) * season(t),
      ),
      meanReversion: 0,
      isShortTerm: false,
    },
    ...further.map(({ volatility, meanReversion }) => ({
      volatility: new Float64Array(timeline.steps).fill(
        checked("A further factor's volatility", volatility, NOT_NEGATIVE),
      ),
      meanReversion: checked("A further factor's mean reversion", meanReversion, NOT_NEGATIVE),
      isShortTerm: false,
    })),
  ];
  const correlation = correlationsOf([
    [],
    [model.correlation ?? 0],
    [],
    ...further.map((factor) => factor.correlations ?? []),
  ]);
  const kept = [...all.keys()].filter((k) => largestSize(all[k].volatility) > 0);
  const resolved: PriceModel = {
    factors: kept.map((k) => all[k]),
    correlation: kept.map((k) => kept.map((l) => correlation[k][l])),
    decorrelation: checked("Decorrelation", model.decorrelation ?? 0, NOT_NEGATIVE),
    isNormal: model.distribution === "normal",
  };
  if (!resolved.isNormal && kept.length > 0) refuseLognormalSlips(model, resolved, contract);
  return resolved;
}

/** The full matrix, from each factor's correlations with those before it. */
function correlationsOf(earlier: (readonly number[])[]): number[][] {
  const entry = (k: number, l: number): number =>
    checked("Correlation", earlier[Math.max(k, l)][Math.min(k, l)] ?? 0, CORRELATION);
  const matrix = earlier.map((_, k) => earlier.map((_, l) => (k === l ? 1 : entry(k, l))));
  const root = lowerRoot(matrix);
  if (
    root.every((row, k) =>
      multiply(root.slice(0, k + 1), row).every((value, l) => Math.abs(value - matrix[k][l]) < 1e-9),
    )
  )
    return matrix;
  throw new InputError("The factors' correlations contradict each other. Move them nearer to 0.");
}

function refuseLognormalSlips(terms: Partial<Model>, model: PriceModel, { problem, timeline }: ResolvedContract): void {
  const deviation = largestSize(spotDeviations(model, problem.time));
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
