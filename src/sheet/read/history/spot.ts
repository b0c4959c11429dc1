import { InputError } from "../../../core/errors";
import type { SpotPrice } from "../../../core/history/history";
import { isoDate } from "../../../core/market/calendar";
import type { Cell, Range } from "../../cells";
import type { Terms } from "../../terms";
import { placesOf } from "../curve/columns";
import { readDelivery } from "../curve/deliveries";
import { layoutOf } from "../curve/layout";
import { anchorOf } from "../curve/orientation";
import { readPrices, refuser, warnOfZeros } from "../curve/prices";
import { deliveryCell, quoteLines, readDeliveries } from "../curve/rows";
import { linesOf, sampled } from "../curve/survey";
import { OrderEvidence, refuseOpenOrder } from "../dateOrder";
import type { DateOrder } from "../dates";
import { counted, type Notes } from "../notes";
import { commaSignOf } from "../numbers";

/** A trade date, a start and an end. */
const MOST_DATES_OF_A_PRICE = 3;

/** The order of a history's dates, and any sign of a decimal comma. No contract is there to settle a doubt. */
export function styleOf(
  dateCells: Cell[],
  terms: Terms,
  hasSemicolons: boolean,
  notes: Notes,
): Terms & { dateOrder?: DateOrder; commaSign?: string } {
  const dates = new OrderEvidence(dateCells);
  const orders = dates.orders("the history", terms.dateOrder, notes);
  if (orders.length > 1) refuseOpenOrder(dates.either, "the history");
  return { ...terms, dateOrder: orders[0], commaSign: commaSignOf(hasSemicolons, dates.hasDots) };
}

/** Dates and prices, laid out in any way that a curve may be. Unlike in a curve, a gap stays a gap. */
export function readSpot(rows: Range, terms: Terms, hasSemicolons: boolean, notes: Notes): SpotPrice[] {
  if (!anchorOf(linesOf(rows), terms)) {
    throw new InputError(
      "The history holds no date. Give it rows of date and price, or a row a trade date under a header of deliveries.",
    );
  }
  const layout = layoutOf(rows, terms, notes);
  const datesIn = (cells: readonly Cell[]): number => cells.filter((cell) => readDelivery(cell, terms)).length;
  const hasDatesBothWays =
    layout.headers.some((cells) => datesIn(cells) > 1) ||
    (layout.line === "Column" && sampled(layout.body).some(({ cells }) => datesIn(cells) > MOST_DATES_OF_A_PRICE));
  if (hasDatesBothWays) {
    throw new InputError(
      "The history looks like curves, but not with a trade date at the start of each row. Give a row a trade date, " +
        "under a header of deliveries such as 2026-04.",
    );
  }
  const places = placesOf(layout, terms, notes);
  const lines = quoteLines(layout, places, terms, notes);
  const refuse = refuser(layout.line);
  const dateCells = lines.map((line) => deliveryCell(line, places));
  const style = styleOf(dateCells, terms, hasSemicolons, notes);
  const dates = readDeliveries(lines, layout, places, style, notes);
  const prices = readPrices(lines, places.price, style, refuse, notes);
  if (dates.some(({ isDate }) => !isDate)) {
    notes.warn("The history's prices are for periods. Averages move less than daily prices, so the fit runs low.");
  }
  const spot = dates.map(({ first }, k) => ({ day: first, price: prices[k] }));
  const zeros = prices.filter((price) => price === 0).length;
  if (terms.distribution === "lognormal" && zeros > 0) {
    notes.assume(`${counted(zeros, "price")} of 0 in the history: taken for blank, since Distribution is lognormal.`);
    return spot.filter(({ price }) => price !== 0);
  }
  warnOfZeros(prices, (k) => `${layout.line} ${lines[k].number} of the history (${isoDate(spot[k].day)})`, notes);
  return spot;
}
