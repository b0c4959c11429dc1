import { ANY_NUMBER, checked, InputError, POSITIVE } from "../../../core/errors";
import type { SpotPrice, TradedCurve } from "../../../core/history/history";
import { type Quote, repriced } from "../../../core/market/curve";
import { type Cell, type Range, unmarked } from "../../cells";
import type { Terms } from "../../terms";
import { readDelivery } from "../curve/deliveries";
import type { Layout } from "../curve/layout";
import { deliveryCell, type Line, sampled } from "../curve/survey";
import { priceLayoutOf, priceTableOf } from "../curve/table";
import type { Notes } from "../notes";
import { readLongCurves } from "./long";
import { readSpot } from "./spot";
import { styleOf } from "./style";
import { readWideCurves, wideTableIn } from "./wide";

/** In the order of the range. */
export type History = { readonly spot: SpotPrice[] } | { readonly curves: TradedCurve[] };

/** A trade date, a start and an end. */
const MOST_DATES_OF_A_PRICE = 3;

/** Curves if the trade dates have at least so many deliveries, and else spot prices. */
export function readHistory(range: Range, terms: Terms, fewestDeliveries: number, notes: Notes): History {
  const scale = checked("Price scale", terms.priceScale ?? 1, POSITIVE);
  const shift = checked("Price shift", terms.priceShift ?? 0, ANY_NUMBER);
  const history = readUnmoved(range, terms, fewestDeliveries, notes);
  if (scale === 1 && shift === 0) return history;
  if ("spot" in history) return { spot: history.spot.map((own) => ({ ...own, price: own.price * scale + shift })) };
  const move = (quote: Quote): Quote => repriced(quote, quote.price * scale + shift, scale);
  return { curves: history.curves.map(({ day, quotes }) => ({ day, quotes: quotes.map(move) })) };
}

function readUnmoved(range: Range, terms: Terms, fewestDeliveries: number, notes: Notes): History {
  const { rows, hasSemicolons } = unmarked(range);
  const wide = wideTableIn(rows, terms, fewestDeliveries);
  if (wide) return { curves: readWideCurves(wide, terms, hasSemicolons, notes) };
  const layout = priceLayoutOf(rows, "history", terms, notes);
  refuseDatesBothWays(layout, terms);
  const table = priceTableOf(layout, { ...terms, fewestDeliveries });
  const { delivery, end, tradeDate } = table.roles;
  const dateCells = new Set<Cell>();
  for (const line of table.lines.quotes) {
    dateCells.add(deliveryCell(line, delivery));
    for (const column of [end, tradeDate]) if (column) dateCells.add(line.cells[column.place]);
  }
  const style = styleOf(dateCells, terms, hasSemicolons, notes);
  return tradeDate ? { curves: readLongCurves(table, tradeDate, style) } : { spot: readSpot(table, style) };
}

function refuseDatesBothWays({ headers, line, body }: Layout, terms: Terms): void {
  const datesIn = ({ cells }: Line): number => cells.filter((cell) => readDelivery(cell, terms)).length;
  const runsAcross = line === "Column" && sampled(body).some((own) => datesIn(own) > MOST_DATES_OF_A_PRICE);
  if (!runsAcross && headers.every((own) => datesIn(own) <= 1)) return;
  throw new InputError(
    "The history looks like curves, but not with a trade date at the start of each row. Give a row a trade date, " +
      "under a header of deliveries such as 2026-04.",
  );
}
