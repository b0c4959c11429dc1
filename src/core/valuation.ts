import type { Tally } from "./paths/tally";

/** Present values. `value` is `intrinsic` + `timeValue`. */
export interface Valuation {
  readonly value: number;
  readonly intrinsic: number;
  readonly timeValue: number;
}

export interface SimulatedValuation extends Valuation {
  /** Of `value` and `timeValue` alike. */
  readonly standardError: number;
  readonly paths: number;
  /** Percentiles of the whole profit, hedged with forwards along the way. */
  readonly p5: number;
  readonly p50: number;
  readonly p95: number;
  /** From least squares: no policy is worth more than this, up to its error. */
  readonly upperBound?: number;
  readonly upperBoundError?: number;
}

export function valuation(intrinsic: number, timeValue: number): Valuation {
  return { value: intrinsic + timeValue, intrinsic, timeValue };
}

export function simulatedValuation(intrinsic: number, tally: Tally): SimulatedValuation {
  const { gain, gap, paths } = tally;
  const [p5, p50, p95] = tally.percentiles(0.05, 0.5, 0.95).map((hedged) => intrinsic + hedged);
  // The two errors come from the same paths. Their sum holds however they are correlated.
  const bound = gap.count > 0 && {
    upperBound: intrinsic + gain.value + gap.value,
    upperBoundError: gain.error + gap.error,
  };
  return { ...valuation(intrinsic, gain.value), standardError: gain.error, paths, p5, p50, p95, ...bound };
}
