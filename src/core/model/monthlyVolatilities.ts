import type { ResolvedContract } from "../contract/resolve";
import { monthsOf } from "../contract/timeline";
import { type Day, monthStart } from "../market/calendar";
import { sum } from "../numbers";
import { blackVolatility, daysFrom, nearestQuote } from "./impliedVolatility";
import { fittedModel, type Model, resolveModel } from "./resolve";

export interface MonthVolatility {
  /** The month's first remaining day. */
  readonly day: Day;
  /** Of the whole month's future, from today to the day before it starts. Absent where that leaves no time. */
  readonly blackVolatility?: number;
  /** The mean factor on the volatilities of the month's days. 1 without implied volatilities. */
  readonly scale: number;
}

export function monthlyVolatilities(contract: ResolvedContract, terms: Partial<Model>): MonthVolatility[] {
  const { timeline } = contract;
  // A model that no engine would take is refused here too.
  resolveModel(terms, contract);
  const { modelOn, quotes } = fittedModel(terms, timeline.valuationDate);
  return monthsOf(timeline).map(({ day }) => {
    const [first, last] = [monthStart(day), monthStart(day, 1) - 1];
    const scales = Array.from(daysFrom(first, last), (own) =>
      quotes.length > 0 ? nearestQuote(quotes, own).scale : 1,
    );
    const scale = scales[0] + sum(scales.map((own) => own - scales[0])) / scales.length;
    return { day, blackVolatility: blackVolatility(modelOn, timeline.valuationDate, { first, last }), scale };
  });
}
