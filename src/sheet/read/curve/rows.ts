import { InputError } from "../../../core/errors";
import { clockTime, type Day, isoDate, monthEnd } from "../../../core/market/calendar";
import { type Cell, isBlankOrZero } from "../../cells";
import { readMoment } from "../dates";
import { counted } from "../notes";
import { isNoQuote, plain } from "../text";
import { type Delivery, type DeliveryStyle, HALF_YEAR, lasting, readDelivery, saysBalance } from "./deliveries";
import { headerWords, priceRank, saysTotal } from "./headers";
import type { Layout } from "./layout";
import type { Roles } from "./roles";
import { refuseCell } from "./source";
import { deliveryCell, isNumber, type Line } from "./survey";
import { titleDates } from "./titles";
import { withYears } from "./years";

/** The lines of a table's body, by what they hold. */
export interface SortedLines {
  readonly quotes: Line[];
  /** A delivery without a price. */
  readonly unpriced: Line[];
  /** Totals, repeated headers and footers. */
  readonly others: Line[];
}

/** A range whose columns and rows are known, though not yet its date order and its decimal mark. */
export interface PriceTable {
  readonly layout: Layout;
  readonly roles: Roles;
  readonly lines: SortedLines;
  readonly isFiltered: boolean;
}

const LONGEST_FOOTER = 100;

const MEND = "Write it like 2026-04-01, Apr-26, Q2-26 or NGJ26, or remove it.";

/** A delivery for a message: as it was typed, but a serial as a date. */
export function cellText(cell: Cell, style: DeliveryStyle): string {
  const moment = typeof cell === "number" ? readMoment(cell, style) : undefined;
  return moment ? isoDate(moment.day) + (moment.minute ? ` ${clockTime(moment.minute)}` : "") : String(cell);
}

export function deliveryText(line: Line, { delivery, clock, tradeDate }: Roles, style: DeliveryStyle): string {
  const shown = (cell: Cell): string => cellText(cell, style);
  const time = clock ? `, ${clock.header === null ? "period" : clock.header} ${line.cells[clock.place]}` : "";
  return shown(deliveryCell(line, delivery)) + time + (tradeDate ? ` on ${shown(line.cells[tradeDate.place])}` : "");
}

export function sortLines(layout: Layout, roles: Roles, style: DeliveryStyle): SortedLines {
  const { body, headers, name, notes } = layout;
  const priceColumns = roles.price ? [roles.price] : (roles.sides ?? []);
  const [{ place, words }] = priceColumns;
  const deliveryOf = (line: Line | undefined): Delivery | undefined =>
    line && readDelivery(deliveryCell(line, roles.delivery), style);
  let last = body.length - 1;
  while (last > Math.max(body.length - LONGEST_FOOTER, 0) && !deliveryOf(body[last])) last--;
  const usualProduct = deliveryOf(body.find(({ cells }) => isNumber(cells[place])))?.product;
  // Excel may pass the missing side as 0.
  const isOneSided = ({ cells }: Line): boolean =>
    priceColumns.some((side) => isNoQuote(cells[side.place]) || cells[side.place] === 0);

  const kindOf = (line: Line, index: number): keyof SortedLines => {
    const price = line.cells[place] ?? null;
    if (roles.price ? isNoQuote(price) : isOneSided(line)) return deliveryOf(line) ? "unpriced" : "others";
    if (roles.clock && saysTotal(line.cells[roles.clock.place])) return "others";
    const label = deliveryCell(line, roles.delivery);
    // No total or footer starts with a digit.
    if (price !== 0 && (typeof label === "number" ? label !== 0 : /^\d/.test(String(label)) && index <= last))
      return "quotes";
    // A title such as "Prices March 2026" reads as a product's month, and the blank beside it may arrive as 0.
    const delivery = deliveryOf(line);
    if (delivery) return price !== 0 || (delivery.product ?? usualProduct) === usualProduct ? "quotes" : "others";
    if (price === 0 || line.cells.some(saysTotal) || headers.some(({ cells }) => cells[place] === price))
      return "others";
    const rank = priceRank(headerWords(price));
    if (rank < Infinity && rank === priceRank(words) && !line.cells.some(isNumber)) return "others";
    const isFooter =
      index > last && !isNumber(price) && !/^#/.test(String(price)) && !/^\S{1,10} ?\d\d$/.test(String(label));
    return isFooter ? "others" : refuseDelivery(layout, roles, line, style);
  };
  const refuseUnpriced = (): never => {
    const column = priceColumns[0].name.replace(/^"/, `${layout.place} "`);
    throw new InputError(`The ${name} holds no price in ${column}. Add prices, or choose others with Price column.`);
  };
  if (body.every((line) => isNoQuote(line.cells[place]) || (!deliveryOf(line) && !isNumber(line.cells[place]))))
    refuseUnpriced();
  const sorted: SortedLines = { quotes: [], unpriced: [], others: [] };
  body.forEach((line, index) => sorted[kindOf(line, index)].push(line));
  if (sorted.quotes.length === 0 && sorted.unpriced.length > 0) refuseUnpriced();
  if (sorted.unpriced.length > 0) {
    const what = roles.price ? "blank price" : "missing bid or ask";
    notes.assume(`${counted(sorted.unpriced.length, what)} in the ${name}: no quote.`);
  }
  refuseSplitPrices(layout, sorted.quotes, Math.max(...priceColumns.map((column) => column.place)));
  return sorted;
}

/** The delivery before it shows where it stands, since a row of a range is not a row of the sheet. */
function refuseDelivery(layout: Layout, roles: Roles, line: Line, style: DeliveryStyle): never {
  const before = layout.body[layout.body.indexOf(line) - 1];
  const isRead = before && readDelivery(deliveryCell(before, roles.delivery), style);
  const wanted = isRead ? `the delivery after ${deliveryText(before, roles, style)}` : "a delivery";
  return refuseCell(layout, line, deliveryCell(line, roles.delivery), wanted, MEND);
}

/** In a file parted by commas, 1,835 without quotes is two cells. */
function refuseSplitPrices({ headers, name }: Layout, lines: Line[], price: number): void {
  const isDigits = (cell: Cell | undefined): boolean => typeof cell === "string" && /^\d+(?:\.\d+)?$/.test(cell);
  if (headers.length === 0 || headers.some(({ cells }) => cells.length > price + 1)) return;
  const split = lines.find(({ cells }) => isDigits(cells[price + 1]) && /^-?\d+$/.test(String(cells[price])));
  if (!split) return;
  const [whole, rest] = split.cells.slice(price);
  throw new InputError(
    `Row ${split.number} of the ${name} seems to hold the price ${whole},${rest} split in two at its comma. Put it in quotes.`,
  );
}

/** Each line's delivery, with its year and its end. `today` supplies the decade of codes such as NGJ6. */
export function readDeliveries(
  lines: readonly Line[],
  layout: Layout,
  roles: Roles,
  style: DeliveryStyle,
  today?: Day,
): Delivery[] {
  const read = (line: Line, near?: Day): Delivery => {
    const start =
      readDelivery(deliveryCell(line, roles.delivery), style, near) ?? refuseDelivery(layout, roles, line, style);
    if (!roles.end) {
      const isBalance = !start.isDate && start.last === monthEnd(start.first) && line.cells.some(saysBalance);
      return isBalance ? { ...start, isBalance } : start;
    }
    const end = line.cells[roles.end.place];
    // A month or a quarter needs no end.
    if (isBlankOrZero(end) && !start.isDate) return start;
    const until = readDelivery(end, style, start.first + HALF_YEAR);
    return until
      ? lasting(start, until)
      : refuseCell(layout, line, end, `the end of ${deliveryText(line, roles, style)}`, MEND);
  };
  const deliveries = lines.map((line) => read(line));
  const products = [...new Set(deliveries.map(({ product }) => product).filter(Boolean))];
  if (products.length > 1) {
    layout.notes.warn(
      `The ${layout.name}'s deliveries name more than one product, such as "${products[0]}" and "${products[1]}". See Filter.`,
    );
  }
  if (!deliveries.some(({ lacksYear, lacksDecade }) => lacksYear || lacksDecade)) return afterToday(deliveries, lines);
  const reread = (index: number, near: Day): Delivery => read(lines[index], near);
  const refuseAt = (index: number, mend: string): never =>
    refuseCell(layout, lines[index], deliveryCell(lines[index], roles.delivery), "a delivery with its year", mend);
  // Only days take their year from a title: a month could lie in any year ahead.
  const areDays = deliveries.every(({ isDate }) => isDate);
  const titleDay = areDays ? readMoment(titleDates(layout.titles, style)[0]?.cell, style)?.day : undefined;
  return afterToday(withYears(deliveries, reread, refuseAt, { today, titleDay }, layout.notes), lines);
}

/** A within-day quote shows the trade date, and the balance of that month starts the day after. */
function afterToday(deliveries: Delivery[], lines: readonly Line[]): Delivery[] {
  if (!deliveries.some(({ isBalance }) => isBalance)) return deliveries;
  const today = deliveries[lines.findIndex(({ cells }) => cells.some((cell) => plain(cell) === "withinday"))]?.first;
  return deliveries.map((delivery) =>
    delivery.isBalance && today >= delivery.first && today < delivery.last
      ? { first: today + 1, last: delivery.last }
      : delivery,
  );
}
