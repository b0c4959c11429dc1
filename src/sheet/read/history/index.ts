import { ANY_NUMBER, checked, InputError, POSITIVE } from "../../../core/errors";
import type { SpotPrice, TradedCurve } from "../../../core/history/history";
import { type Quote, repriced } from "../../../core/market/curve";
import { type Range, unmarked } from "../../cells";
import type { Terms } from "../../terms";
import { Notes } from "../notes";
import { curveTableIn, readCurves } from "./curves";
import { readLongCurves } from "./long";
import { readSpot } from "./spot";

/** In the order of the range. */
export type History = { readonly spot: SpotPrice[] } | { readonly curves: TradedCurve[] };

/** Spot prices, or curves if a header row names at least so many deliveries. */
export function readHistory(range: Range, terms: Terms, fewestDeliveries: number, notes: Notes): History {
  const { rows, hasSemicolons } = unmarked(range);
  const scale = checked("Price scale", terms.priceScale ?? 1, POSITIVE);
  const shift = checked("Price shift", terms.priceShift ?? 0, ANY_NUMBER);
  const moved = <T extends { price: number }>(quote: T): T => ({ ...quote, price: quote.price * scale + shift });
  const own = new Notes();
  try {
    const table = curveTableIn(rows, terms, fewestDeliveries);
    const curves = table
      ? readCurves(table, terms, hasSemicolons, own)
      : readLongCurves(rows, terms, fewestDeliveries, hasSemicolons, own);
    if (!curves) return { spot: readSpot(rows, terms, hasSemicolons, own).map(moved) };
    if (scale === 1 && shift === 0) return { curves };
    const move = (quote: Quote): Quote => repriced(quote, quote.price * scale + shift, scale);
    return { curves: curves.map(({ day, quotes }) => ({ day, quotes: quotes.map(move) })) };
  } catch (error) {
    throw error instanceof InputError ? new InputError(reworded(error.message)) : error;
  } finally {
    own.assumptions.forEach((text) => notes.assume(reworded(text)));
    own.warnings.forEach((text) => notes.warn(reworded(text)));
  }
}

/** The readers that a history shares with a curve speak of the curve. Quoted cells stay as they are. */
function reworded(message: string): string {
  return message.replace(/"[^"]*"|\b([Tt]he) curve\b/g, (text, article) => (article ? `${article} history` : text));
}
