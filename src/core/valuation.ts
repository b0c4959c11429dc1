import type { Estimate } from "./simulation/tally";

/** Present values. `value` is `intrinsic` + `timeValue`. */
export interface Valuation {
  readonly value: number;
  readonly intrinsic: number;
  readonly timeValue: number;
}

export interface RollingValuation extends Valuation {
  /** Of `value` and `timeValue` alike. */
  readonly standardError: number;
  readonly paths: number;
  /** Percentiles of the whole profit, with each day's plan hedged forward. */
  readonly p5: number;
  readonly p50: number;
  readonly p95: number;
}

export function valuation(intrinsic: number, timeValue: number): Valuation {
  return { value: intrinsic + timeValue, intrinsic, timeValue };
}

export function rollingValuation(intrinsic: number, gains: Estimate): RollingValuation {
  return {
    ...valuation(intrinsic, gains.mean),
    standardError: gains.standardError,
    paths: gains.paths,
    p5: intrinsic + gains.p5,
    p50: intrinsic + gains.p50,
    p95: intrinsic + gains.p95,
  };
}
