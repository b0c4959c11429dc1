import { ANY_NUMBER, checked, NOT_NEGATIVE, POSITIVE } from "../errors";

export type OptionKind = "storage" | "swing";

const EULER_GAMMA = 0.5772156649015329;
/** Below this the closed forms cancel, and above it their series do. */
const SERIES_LIMIT = 2;

/** The exponential integral E₁, for x ≥ 2, from its continued fraction. */
function exponentialIntegral(x: number): number {
  let tail = 0;
  for (let k = 80; k > 0; k--) tail = k / (1 + k / (x + tail));
  return Math.exp(-x) / (x + tail);
}

/**
 * The shape of the time value in x = mean reversion × years, on a sine curve (Lesnik, "Example calculation"). For
 * storage it rises from 0 to a peak of 0.12068 at x = 5.0409; for swing it falls from 2.
 *
 * @example
 * phi(5.0409); // ≈ 0.12068
 */
export function phi(x: number, kind: OptionKind = "storage"): number {
  if (!(x > 0 && x < Infinity)) checked("x", x, NOT_NEGATIVE);
  if (x > SERIES_LIMIT) {
    const swing = (2 + Math.expm1(-2 * x) / x) / x;
    if (kind === "swing") return swing;
    const integrals = exponentialIntegral(2 * x) - 2 * exponentialIntegral(x);
    return swing + (4 * (integrals + Math.log(2 / x) - EULER_GAMMA)) / x / x;
  }
  // Σ (−x)^(k−2) / k! × 2^k from k = 2, less (2^(k+2) − 8) / k for storage, whose first two terms are then 0.
  let total = 0;
  for (let k = 2, term = 1 / 2; k < 40; k++, term *= -x / k) {
    total += term * (2 ** k - (kind === "swing" ? 0 : (2 ** (k + 2) - 8) / k));
  }
  return total;
}

/** A store or swing far from its bounds, on the curve meanPrice + amplitude × sin(ωT), with many swings in it. */
export interface SineContract {
  readonly kind: OptionKind;
  /** From full withdrawal to full injection, in volume per year. */
  readonly rateRange: number;
  /** Unused for swing. */
  readonly meanPrice: number;
  readonly amplitude: number;
  /** For swing, in price units. */
  readonly volatility: number;
  readonly meanReversion: number;
  readonly years: number;
}

/**
 * The paper's time value on a sine curve, for a contract that never reaches a bound.
 *
 * @example
 * const sine = { rateRange: 730, meanPrice: 20, amplitude: 2, years: 1 };
 * closedFormTimeValue({ kind: "storage", ...sine, volatility: 0.2, meanReversion: 5 }); // ≈ 28.04
 */
export function closedFormTimeValue(contract: SineContract): number {
  const { kind } = contract;
  const level = kind === "swing" ? 1 : checked("Mean price", contract.meanPrice, ANY_NUMBER);
  const years = checked("Years", contract.years, NOT_NEGATIVE);
  const move = level * checked("Volatility", contract.volatility, NOT_NEGATIVE) * years;
  const shape = phi(checked("Mean reversion", contract.meanReversion, NOT_NEGATIVE) * years, kind);
  const rateRange = checked("Rate range", contract.rateRange, NOT_NEGATIVE);
  return (rateRange * move ** 2 * shape) / (8 * Math.PI * checked("Amplitude", contract.amplitude, POSITIVE));
}
