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
import { outlierWarnings } from "../../../core/market/outliers";
import { type Cell, quoted, type Range, unmarked } from "../../cells";
import type { Terms } from "../../terms";
import { inEachOrder, noteOrder, OrderEvidence, refuseOpenOrder } from "../dateOrder";
import { type DateOrder, readMoment } from "../dates";
import { counted, type Notes } from "../notes";
import { commaSignOf } from "../numbers";
import { isDash } from "../text";
import { dayQuotes, sameDayHint } from "./days";
import { priceListIn, readPriceList } from "./priceList";
import type { PriceClues } from "./prices";
import { describeReading } from "./report";
import { deliveryText, type PriceTable } from "./rows";
import { cellsAt, deliveryCell, listed, sampled } from "./survey";
import { priceLayoutOf, priceTableOf, readRows } from "./table";

const MOST_DISAGREEMENTS = 10;

/**
 * Reads a curve range. The terms give the options, and the contract's dates where the range leaves a choice. The cells
 * of the other ranges may settle the decimal mark.
 */
export function readCurve(range: Range, terms: Terms, notes: Notes, otherCells?: () => readonly Cell[]): Curve {
  const { rows, hasSemicolons } = unmarked(range);
  const list = priceListIn(rows);
  const clues = { decimalMark: terms.decimalMark, commaSign: commaSignOf(hasSemicolons), otherCells };
  const curve = list
    ? built(readPriceList(list, terms, clues, notes), terms, notes)
    : readTable(priceTableOf(priceLayoutOf(rows, "curve", terms, notes), terms), terms, clues);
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
  for (const warning of outlierWarnings(market)) notes.warn(warning);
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
  const changes: string[] = [];
  for (const [day, slots] of curve.intraday ?? []) {
    if (typeof slots === "string") continue;
    const hours = slots.reduce((minutes, { length }) => minutes + length, 0) / 60;
    if (hours !== 24) changes.push(`${isoDate(day)} has ${counted(hours, "hour")}`);
    const { skipped } = clockChangeOn(day);
    if (!slots.some(({ minute, price }) => price === 0 && skipped.includes(minute))) continue;
    notes.warn(
      `On ${isoDate(day)} an hour that clocks may skip has a price of 0. If its cell is blank, type "-" in it.`,
    );
  }
  if (changes.length > 0) notes.assume(`Clocks change: ${listed(changes.map((name) => ({ name })))}.`);
  return curve;
}

/** A word such as "null" is no quote, which may be why a day has no price. */
function noQuoteHint({ roles, lines }: PriceTable, terms: Terms): string | undefined {
  const place = roles.price?.place ?? 0;
  const line = roles.price && lines.unpriced.find(({ cells }) => cells[place] && !isDash(cells[place]));
  return (
    line && `${quoted(line.cells[place])} for ${deliveryText(line, roles, terms)} is no quote. Add the missing price.`
  );
}

function readTable(table: PriceTable, terms: Terms, clues: PriceClues): Curve {
  const { delivery, end } = table.roles;
  const [lines, { notes }] = [table.lines.quotes, table.layout];
  const dateCells = lines.map((line) => deliveryCell(line, delivery));
  const dates = new OrderEvidence(end ? dateCells.concat(cellsAt(lines, end.place)) : dateCells);
  const { decimalMark, otherCells, commaSign = commaSignOf(false, dates.hasDots) } = clues;
  const today = terms.start === undefined ? undefined : Math.min(terms.start, terms.valuationDate ?? Infinity);

  const inOrder = (dateOrder: DateOrder | undefined, own: Notes): Curve => {
    // Under the same style, the deliveries that finding the layout has read are not read again.
    const style = dateOrder === terms.dateOrder ? terms : { ...terms, dateOrder };
    const priceClues = { decimalMark, commaSign, otherCells, dateSystem: terms.dateSystem };
    const { slots, rest, stamps } = readRows(table, style, priceClues, own, today);
    const market = { quotes: dayQuotes(rest, { name: "curve", line: table.layout.line, notes: own }), slots };
    own.reading = () => describeReading(table, market, stamps);
    return Object.assign(built(market, terms, own), { hint: sameDayHint(rest) ?? noQuoteHint(table, terms) });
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
