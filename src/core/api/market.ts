import { type Curve, buildCurve as curveOf, type Quote } from "../market/curve";
import { checkedQuotes } from "./arguments";

/**
 * Spreads quotes over their days. Where they overlap the shorter wins, and the longer sets its remaining days so that
 * its day-weighted average holds.
 *
 * @example
 * const day = dayOf(2026, 6, 1);
 * const curve = buildCurve([{ first: day, last: day + 2, price: 4 }, { first: day, last: day, price: 2 }]);
 * [...curve.prices]; // => [2, 5, 5]
 */
export function buildCurve(quotes: readonly Quote[]): Curve {
  return curveOf(checkedQuotes(quotes));
}
