import { sum } from "../numbers";
import { dayCount, periodAround } from "./periods";
import type { Problem } from "./problem";
import type { FixedFees } from "./terms";
import { COMMON_TERMS } from "./terms/common";
import type { TermRow } from "../term";
import { firstStepFrom, type Timeline } from "./timeline";

const FEES = Object.entries<TermRow>(COMMON_TERMS)
  .filter(([key, { periodic }]) => (periodic?.of ?? key) === "fixedFee")
  .map(([key, { periodic }]) => ({ key: key as keyof FixedFees, per: periodic?.per }));

/** The fees' present value by step. Each accrues evenly over the days of its period, and a day's over its steps. */
export function feesByStep(terms: FixedFees, timeline: Timeline): Float64Array | undefined {
  const fees = FEES.filter(({ key }) => terms[key]);
  if (fees.length === 0) return undefined;
  const { steps, days, start, end, costDiscount } = timeline;
  const paid = new Float64Array(steps);
  for (let from = 0, to; from < steps; from = to) {
    const day = days[from];
    to = firstStepFrom(timeline, day + 1);
    let accrued = 0;
    for (const { key, per } of fees) {
      if (per) accrued += (terms[key] ?? 0) / dayCount(periodAround(day, per, start));
      else if (day <= end) accrued += (terms[key] ?? 0) / dayCount({ first: start, last: end });
    }
    // A step past the end, which SHADOW adds, is only part of a day.
    paid.fill(accrued * costDiscount[from] * (day > end ? timeline.stepDays : 1 / (to - from)), from, to);
  }
  return paid;
}

/** The present value of the fees still to pay. */
export function fixedFees({ fixedFee }: Problem): number {
  return fixedFee ? sum(fixedFee) : 0;
}

/** The present value of a `Fixed fee` of 1 for the whole contract. The break-even fee is the value before fees over it. */
export function feeAnnuity(timeline: Timeline): number {
  return sum(feesByStep({ fixedFee: 1 }, timeline) ?? []);
}
