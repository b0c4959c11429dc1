import type { Cell } from "../../cells";
import type { Terms } from "../../terms";
import type { PriceClues } from "../curve/prices";
import { OrderEvidence, refuseOpenOrder } from "../dateOrder";
import type { Notes } from "../notes";
import { commaSignOf } from "../numbers";

export type HistoryStyle = Terms & PriceClues;

/** The order of a history's dates, and any sign of a decimal comma. No contract is there to settle a doubt. */
export function styleOf(dateCells: Iterable<Cell>, terms: Terms, hasSemicolons: boolean, notes: Notes): HistoryStyle {
  const dates = new OrderEvidence(dateCells);
  const orders = dates.orders("the history", terms.dateOrder, notes);
  if (orders.length > 1) refuseOpenOrder(dates.either, "the history");
  return { ...terms, dateOrder: orders[0], commaSign: commaSignOf(hasSemicolons, dates.hasDots) };
}
