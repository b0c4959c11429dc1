import { ANY_NUMBER, checked, InputError } from "../errors";
import { DAYS_PER_YEAR, isoDate, monthStart } from "../market/calendar";
import { sum } from "../numbers";
import type { StrikeFixing } from "./problem";
import type { ContractTerms } from "./terms";
import { byStep, monthsOf, type Timeline } from "./timeline";

/** A swing's strike by step on today's curve, and the months whose strike is still to be fixed. */
export function strikesOf(
  terms: ContractTerms,
  timeline: Timeline,
): { strikes: Float64Array; fixings: StrikeFixing[] } {
  const { forward, valuationDate } = timeline;
  const strikes = byStep(timeline, terms, "strike", NaN);
  const fixings: StrikeFixing[] = [];
  if (terms.strike !== "month-ahead") {
    checked("Strike", terms.strike, ANY_NUMBER);
    if (!terms.strikePremium && !terms.changes?.some(({ term }) => term === "strikePremium"))
      return { strikes, fixings };
    throw new InputError('Strike premium is added to a Strike of "month-ahead", but Strike is a number. Remove one.');
  }
  const premium = byStep(timeline, terms, "strikePremium");
  for (const { day, from, to } of monthsOf(timeline)) {
    const [first, month] = [monthStart(day), strikes.subarray(from, to)];
    if (!month.some(Number.isNaN)) continue;
    const name = isoDate(first).slice(0, 7);
    if (first < valuationDate) {
      throw new InputError(
        `The month-ahead Strike for ${name} was fixed before the valuation date. Give it as a change to Strike for that month.`,
      );
    }
    if (!month.every(Number.isNaN)) {
      throw new InputError(
        `A change sets Strike for only part of ${name}, which has one month-ahead strike. Extend it to the whole month.`,
      );
    }
    const mean = forward[from] + sum(forward.subarray(from, to).map((price) => price - forward[from])) / (to - from);
    for (let step = from; step < to; step++) strikes[step] = mean + premium[step];
    // A fixing today, or yesterday for a month that starts today, is known from today's curve.
    const time = (first - 1 - valuationDate) / DAYS_PER_YEAR;
    if (time > 0) fixings.push({ from, to, time });
  }
  return { strikes, fixings };
}
