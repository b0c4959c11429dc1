import { InputError } from "../../../core/errors";
import { type Day, isoDate, monthEnd, monthStart } from "../../../core/market/calendar";
import { type Cell, isBlankOrZero, quoted } from "../../cells";
import { counted, type Notes } from "../notes";
import { isDash, plain } from "../text";
import type { Places } from "./columns";
import { type Delivery, type DeliveryStyle, HALF_YEAR, lasting, readDelivery, saysBalance } from "./deliveries";
import { headerWords, priceRank, saysTotal } from "./headers";
import type { Layout } from "./layout";
import { type Refusal, refuser } from "./prices";
import { isNumber, type Line } from "./survey";

const LONGEST_FOOTER = 100;

const MEND = "Write it like 2026-04-01, Apr-26, Q2-26 or NGJ26, or remove it.";

/** A line's delivery as one cell. */
export function deliveryCell({ cells }: Line, { delivery }: Places): Cell {
  if (delivery.length === 1) return cells[delivery[0]] ?? null;
  const parts = delivery.map((place) => cells[place] ?? "");
  return parts.length === 3 ? parts.reverse().join("-") : parts.join(" ");
}

/** The lines that give a price: not those without one, nor totals, repeated headers and footers. */
export function quoteLines(
  { body, headers, line: lineName, place }: Layout,
  places: Places,
  style: DeliveryStyle,
  notes: Notes,
): Line[] {
  const hasDelivery = (line: Line): boolean => !!readDelivery(deliveryCell(line, places), style);
  let last = body.length - 1;
  while (last > Math.max(body.length - LONGEST_FOOTER, 0) && !hasDelivery(body[last])) last--;
  const productOf = (line: Line | undefined): string | undefined =>
    line && readDelivery(deliveryCell(line, places), style)?.product;
  const usualProduct = productOf(body.find(({ cells }) => isNumber(cells[places.price])));
  let unpriced = 0;
  const lines = body.filter((line, index) => {
    const price = line.cells[places.price] ?? null;
    if (price === null || isDash(price)) {
      if (hasDelivery(line)) unpriced++;
      return false;
    }
    const label = deliveryCell(line, places);
    // No total or footer starts with a digit.
    if (price !== 0 && (typeof label === "number" ? label !== 0 : /^\d/.test(String(label)) && index <= last))
      return true;
    // A title such as "Prices March 2026" reads as a product's month, and the blank beside it may arrive as 0.
    if (hasDelivery(line)) return price !== 0 || (productOf(line) ?? usualProduct) === usualProduct;
    if (price === 0 || line.cells.some(saysTotal) || headers.some((cells) => cells[places.price] === price))
      return false;
    const rank = priceRank(headerWords(price));
    const headsSection = rank < Infinity && rank === priceRank(headerWords(headers[0]?.[places.price]));
    if (headsSection && !line.cells.some(isNumber)) return false;
    const isFooter =
      index > last && !isNumber(price) && !/^#/.test(String(price)) && !/^\S{1,10} ?\d\d$/.test(String(label));
    return isFooter ? false : refuser(lineName)(line, label, "a delivery", MEND);
  });
  if (lines.length === 0 && unpriced > 0) {
    const header = headers[0]?.[places.price];
    const name = isBlankOrZero(header) ? places.price + 1 : quoted(header);
    throw new InputError(
      `The curve holds no price in ${place} ${name}. Add prices, or choose others with Price column.`,
    );
  }
  if (unpriced > 0) notes.assume(`${counted(unpriced, "blank price")} in the curve: no quote.`);
  refuseSplitPrices(lines, places, headers);
  return lines;
}

/** In a file parted by commas, 1,835 without quotes is two cells. */
function refuseSplitPrices(lines: Line[], { price }: Places, headers: Layout["headers"]): void {
  const isDigits = (cell: Cell | undefined): boolean => typeof cell === "string" && /^\d+(?:\.\d+)?$/.test(cell);
  if (headers.length === 0 || headers.some((cells) => cells.length > price + 1)) return;
  const split = lines.find(({ cells }) => isDigits(cells[price + 1]) && /^-?\d+$/.test(String(cells[price])));
  if (!split) return;
  const [whole, rest] = split.cells.slice(price);
  throw new InputError(
    `Row ${split.number} of the curve seems to hold the price ${whole},${rest} split in two at its comma. Put it in quotes.`,
  );
}

/** Each line's delivery, with its year and its end. `today` supplies the decade of codes such as NGJ6. */
export function readDeliveries(
  lines: readonly Line[],
  { line: lineName }: Layout,
  places: Places,
  style: DeliveryStyle & { readonly today?: Day },
  notes: Notes,
): Delivery[] {
  const refuse = refuser(lineName);
  const read = (line: Line, near?: Day): Delivery => {
    const cell = deliveryCell(line, places);
    const start = readDelivery(cell, style, near) ?? refuse(line, cell, "a delivery", MEND);
    if (places.end === undefined) {
      const isBalance = !start.isDate && start.last === monthEnd(start.first) && line.cells.some(saysBalance);
      return isBalance ? { ...start, isBalance } : start;
    }
    const end = line.cells[places.end];
    // A month or a quarter needs no end.
    if (isBlankOrZero(end) && !start.isDate) return start;
    const until = readDelivery(end, style, start.first + HALF_YEAR) ?? refuse(line, end, "the end of delivery", MEND);
    return lasting(start, until);
  };
  const deliveries = lines.map((line) => read(line));
  const products = [...new Set(deliveries.map(({ product }) => product).filter(Boolean))];
  if (products.length > 1) {
    notes.warn(
      `The curve's deliveries name more than one product, such as "${products[0]}" and "${products[1]}". See Filter.`,
    );
  }
  if (!deliveries.some(({ lacksYear, lacksDecade }) => lacksYear || lacksDecade)) return afterToday(deliveries, lines);
  const reread: Reread = (index, near) => read(lines[index], near);
  const refuseAt: RefuseAt = (index, mend) =>
    refuse(lines[index], deliveryCell(lines[index], places), "a delivery with its year", mend);
  return afterToday(withYears(deliveries, reread, refuseAt, style.today, notes), lines);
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

type Reread = (index: number, near: Day) => Delivery;
type RefuseAt = (index: number, mend: string) => ReturnType<Refusal>;

/** Excel shows a typed Apr-26 as 26-Apr, and saves it so. Such days, a month apart, are months. */
function asMonths(deliveries: Delivery[]): Delivery[] | undefined {
  const open = deliveries.filter(({ lacksYear, asMonth }) => lacksYear || asMonth !== undefined);
  const months = open.flatMap(({ asMonth }) => asMonth ?? []);
  const sorted = [...new Set(months)].sort((a, b) => a - b);
  const successive = sorted.filter((month, k) => sorted[k + 1] === monthStart(month, 1)).length;
  if (months.length < open.length || successive === 0 || 2 * successive < sorted.length - 1) return undefined;
  return deliveries.map((delivery) => {
    const { asMonth } = delivery;
    return asMonth === undefined ? delivery : { first: asMonth, last: monthEnd(asMonth) };
  });
}

function withYears(
  listed: Delivery[],
  reread: Reread,
  refuseAt: RefuseAt,
  today: Day | undefined,
  notes: Notes,
): Delivery[] {
  const months = asMonths(listed);
  if (months) notes.assume("Deliveries such as 26-Apr or 04/26 are months, with the number as their year.");
  const deliveries = months ?? [...listed];
  const isOpen = ({ lacksYear, lacksDecade }: Delivery): boolean => !!(lacksYear || lacksDecade);
  const earliest = deliveries.reduce((day, next) => (isOpen(next) ? day : Math.min(day, next.first)), Infinity);
  const settle = (index: number, near: Day): void => {
    deliveries[index] = { ...reread(index, near), lacksYear: false, lacksDecade: false };
  };
  const example = deliveries.findIndex(isOpen);
  // A day takes its year from a day beside it, and a month from a month. Other days are the curve's first.
  const follow = (index: number, beside: Delivery | undefined): void => {
    const own = deliveries[index];
    if (own.lacksYear && beside && !isOpen(beside) && !own.isDate === !beside.isDate) settle(index, beside.first);
  };
  deliveries.forEach((_, index) => follow(index, deliveries[index - 1]));
  for (let index = deliveries.length - 1; index >= 0; index--) follow(index, deliveries[index + 1]);
  deliveries.forEach((_, index) => {
    follow(index, deliveries[index - 1]);
    if (!isOpen(deliveries[index])) return;
    const near = deliveries[index].lacksDecade ? (today ?? earliest) : earliest;
    if (near === Infinity) refuseAt(index, "Nothing near it gives the year: write it like 2026-04-01 or NGJ26.");
    settle(index, near);
  });
  if (example >= 0) {
    notes.assume(
      `Deliveries without a full year take it from the dates near them: the first is ${isoDate(deliveries[example].first)}.`,
    );
  }
  return deliveries;
}
