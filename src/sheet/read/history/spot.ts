import type { SpotPrice } from "../../../core/history/history";
import type { Day } from "../../../core/market/calendar";
import { clockChangeOn } from "../../../core/market/clockChanges";
import type { Slot } from "../../../core/market/intraday";
import type { Priced } from "../curve/days";
import { describeReading } from "../curve/report";
import type { PriceTable } from "../curve/rows";
import { readRows } from "../curve/table";
import { counted } from "../notes";
import type { HistoryStyle } from "./style";

/** Dates or times and prices, laid out in any way that a curve may be. Unlike in a curve, a gap stays a gap. */
export function readSpot(table: PriceTable, style: HistoryStyle): SpotPrice[] {
  const { notes } = table.layout;
  const { slots, rest, stamps } = readRows(table, style, style, notes);
  const quotes = rest.map(({ delivery: { first, last }, price }) => ({ first, last, price }));
  notes.reading = () => describeReading(table, { quotes, slots }, stamps);
  if (rest.some(({ delivery }) => !delivery.isDate && !delivery.isInName)) {
    notes.warn("The history's prices are for periods. Averages move less than daily prices, so the fit runs low.");
  }
  const spot = [...dailyPrices(rest), ...[...slots].flatMap(([day, own]) => intradayPrices(day, own))];
  const zeros = spot.filter(({ price }) => price === 0).length;
  if (style.distribution !== "lognormal" || zeros === 0) return spot;
  notes.assume(`${counted(zeros, "price")} of 0 in the history: taken for blank, since Distribution is lognormal.`);
  return spot.filter(({ price }) => price !== 0);
}

/** A weekend is priced on its first day, unless that day has a price of its own. */
function dailyPrices(rows: readonly Priced[]): SpotPrice[] {
  const days = new Set(rows.flatMap(({ delivery }) => (delivery.isDate ? [delivery.first] : [])));
  return rows.flatMap(({ delivery: { first, isDate, isInName }, price }) =>
    isInName && !isDate && days.has(first) ? [] : [{ day: first, price }],
  );
}

/** A history runs on the local clock, so of an hour that clocks repeat it keeps one pass. */
function intradayPrices(day: Day, slots: readonly Slot[]): SpotPrice[] {
  const { repeated } = clockChangeOn(day);
  const seen = new Map<number, Slot>();
  return slots.flatMap((slot) => {
    const { minute, price, offset } = slot;
    const before = seen.get(minute);
    seen.set(minute, slot);
    const isRepeated = before && (before.offset !== offset || repeated.includes(minute - (minute % 60)));
    return isRepeated ? [] : [{ day, minute, price }];
  });
}
