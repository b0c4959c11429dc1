import { ANY_NUMBER, checked, figure, NOT_NEGATIVE, POSITIVE } from "../../../core/errors";
import { type Day, isoDate } from "../../../core/market/calendar";
import { clockChangeOn } from "../../../core/market/clockChanges";
import {
  type Curve,
  describeDelivery,
  firstUnpriced,
  type Market,
  moveCurve,
  shapeCurve,
} from "../../../core/market/curve";
import { type Range, unmarked } from "../../cells";
import type { Terms } from "../../terms";
import { inEachOrder, noteOrder, OrderEvidence, refuseOpenOrder } from "../dateOrder";
import { type DateOrder, readMoment } from "../dates";
import type { Notes } from "../notes";
import { commaSignOf } from "../numbers";
import { placesOf } from "./columns";
import { dayQuotes, sameDayHint } from "./days";
import { layoutOf } from "./layout";
import { priceListIn, readPriceList } from "./priceList";
import { readQuoted, refuser, warnOfZeros } from "./prices";
import { deliveryCell, quoteLines, readDeliveries } from "./rows";
import { splitIntraday, withClock } from "./slots";
import { sampled } from "./survey";

const MOST_DISAGREEMENTS = 10;

/** Reads a curve range. The terms give the options, and the contract's dates where the range leaves a choice. */
export function readCurve(range: Range, terms: Terms, notes: Notes): Curve {
  const { rows, hasSemicolons } = unmarked(range);
  const list = priceListIn(rows);
  const curve = list
    ? built(readPriceList(list, terms, { ...terms, commaSign: commaSignOf(hasSemicolons) }, notes), terms, notes)
    : readTable(rows, terms, hasSemicolons, notes);
  checked("Price shift", terms.priceShift ?? 0, ANY_NUMBER);
  checked("Price scale", terms.priceScale ?? 1, POSITIVE);
  checked("Spread scale", terms.spreadScale ?? 1, NOT_NEGATIVE);
  return moveCurve(curve, terms);
}

/** The first remaining day of the contract that has no price. */
export function firstUncovered(curve: Curve, { start, end, valuationDate = -Infinity }: Terms): Day | undefined {
  return start === undefined || end === undefined
    ? undefined
    : firstUnpriced(curve, Math.max(start, valuationDate), end);
}

function built(market: Market, { shape = "flat" }: Terms, notes: Notes): Curve {
  const { curve, disagreements } = shapeCurve(market, shape);
  for (const { quote, average } of disagreements.slice(0, MOST_DISAGREEMENTS)) {
    notes.warn(
      `The quote of ${figure(quote.price)} for ${describeDelivery(quote)} is not used: shorter quotes price all its ` +
        `days, and average ${Number(average.toPrecision(7))}.`,
    );
  }
  const more = disagreements.length - MOST_DISAGREEMENTS;
  if (more > 0) notes.warn(`Further quotes that disagree with shorter ones: ${more}.`);
  const negative = shape === "smooth" ? curve.prices.findIndex((price) => price < 0) : -1;
  if (negative >= 0 && !market.slots?.size && market.quotes.every(({ price }) => price >= 0)) {
    notes.warn(
      `The smooth curve falls below 0 on ${isoDate(curve.firstDay + negative)}, though no quote does. See CURVE.`,
    );
  }
  for (const [day, slots] of curve.intraday ?? []) {
    const { skipped } = clockChangeOn(day);
    if (typeof slots === "string" || !slots.some(({ minute, price }) => price === 0 && skipped.includes(minute)))
      continue;
    notes.warn(
      `On ${isoDate(day)} an hour that clocks may skip has a price of 0. If its cell is blank, type "-" in it.`,
    );
  }
  return curve;
}

function readTable(rows: Range, terms: Terms, hasSemicolons: boolean, notes: Notes): Curve {
  const layout = layoutOf(rows, terms, notes);
  const places = placesOf(layout, terms, notes);
  const lines = quoteLines(layout, places, terms, notes);
  const refuse = refuser(layout.line);
  const dateCells = lines.map((line) => deliveryCell(line, places));
  const { end, clock } = places;
  const dates = new OrderEvidence(
    end === undefined ? dateCells : dateCells.concat(lines.map(({ cells }) => cells[end])),
  );
  const commaSign = commaSignOf(hasSemicolons, dates.hasDots);
  const today = terms.start === undefined ? undefined : Math.min(terms.start, terms.valuationDate ?? Infinity);

  const { seasons, dateSystem } = terms;
  const inOrder = (dateOrder: DateOrder | undefined, own: Notes): Curve => {
    const listed = readDeliveries(lines, layout, places, { seasons, dateSystem, dateOrder, today }, own);
    const deliveries = clock === undefined ? listed : withClock(listed, lines, clock, refuse, own);
    const prices = readQuoted(lines, places, { decimalMark: terms.decimalMark, commaSign }, refuse, own);
    warnOfZeros(
      prices.map(({ price }) => price),
      (k) => `${layout.line} ${lines[k].number} of the curve (${isoDate(deliveries[k].first)})`,
      own,
    );
    const { slots, rest } = splitIntraday(deliveries, prices, places.timesAreEnds, own);
    return Object.assign(built({ quotes: dayQuotes(rest, own), slots }, terms, own), { hint: sameDayHint(rest) });
  };
  const orders = dates.orders("the curve", terms.dateOrder, notes);
  if (orders.length === 1) return inOrder(orders[0], notes);

  const readings = inEachOrder(inOrder);
  const covering = readings.filter(({ value }) => firstUncovered(value, terms) === undefined);
  const regular = covering.filter(({ value }) => value.prices.every(Number.isFinite));
  let fitting = regular.length === 0 && today !== undefined ? covering : regular;
  if (fitting.length > 1) {
    // An expiry or a trade date in the same table may read only one way.
    const { dmy, mdy } = new OrderEvidence(
      sampled(lines).flatMap(({ cells }) => cells.filter((cell) => readMoment(cell))),
    );
    if (!dmy !== !mdy) fitting = fitting.filter(({ order }) => order === (dmy ? "dmy" : "mdy"));
  }
  if (fitting.length !== 1) {
    const gaps = readings.map(({ value }) => isoDate(firstUncovered(value, terms) ?? 0));
    const finding =
      covering.length > 0 ? "" : `, and neither covers the contract (no price for ${[...new Set(gaps)].join(" or ")})`;
    refuseOpenOrder(dates.either, "the curve", finding);
  }
  const [chosen] = fitting;
  noteOrder(notes, "the curve", chosen.order, "the one reading that fits");
  notes.adopt(chosen.notes);
  return chosen.value;
}
