import { InputError } from "../../../core/errors";
import { monthEnd, monthStart } from "../../../core/market/calendar";
import { type Delivery, type DeliveryStyle, readDelivery } from "./deliveries";
import { priceRank, SAYS } from "./headers";
import type { Layout } from "./layout";
import { type Headed, isNumber, preferring, sampled } from "./survey";

export interface DeliveryColumns {
  /** One column, or those of day, month and year. */
  readonly delivery: Headed[];
  readonly end?: Headed;
}

type DeliveryPair = [Delivery, Delivery];

export function deliveryColumns(layout: Layout, columns: Headed[], style: DeliveryStyle): DeliveryColumns {
  let found = columns.filter(({ deliveries }) => deliveries.length > 0);
  found = preferring(found, (column) => !holdsOtherNumbers(column));
  found = preferring(found, ({ deliveries, filled }) => 2 * deliveries.length >= filled);
  found = preferring(found, ({ words }) => !SAYS.otherDate.test(words) || SAYS.delivery.test(words));
  found = preferring(
    found,
    ({ words }) => !SAYS.otherDate.test(words) || !/expir|notice|updat|publi|creat/.test(words),
  );
  // A note may hold a date too.
  found = preferring(found, ({ deliveries, words }) => !deliveries[0].isInName || SAYS.product.test(words));
  if (found.length === 0) {
    throw new InputError(`The ${layout.name} holds no delivery. Give it rows of delivery and price.`);
  }
  return headedEnds(layout, found, style) ?? dateParts(columns, found) ?? byContent(layout, found, style);
}

function isMostlyNumbers({ numbers, deliveries }: Headed): boolean {
  return 2 * numbers > deliveries.length;
}

/** Prices and volumes can be as large as serials and years. */
function holdsOtherNumbers(column: Headed): boolean {
  const { words, isPlainlyDeliveries } = column;
  if (!isMostlyNumbers(column) || /day|date/.test(words)) return false;
  const namesNumbers =
    priceRank(words) < Infinity || [SAYS.noPrice, SAYS.sidePrice, SAYS.quantity].some((says) => says.test(words));
  return namesNumbers || (words !== "" && !isPlainlyDeliveries && !namesDates(column));
}

function namesDates({ words }: Headed): boolean {
  return [SAYS.delivery, SAYS.period, SAYS.start, SAYS.end, SAYS.year].some((says) => says.test(words));
}

/** A start and an end of which at least one is headed so. */
function headedEnds(layout: Layout, found: Headed[], style: DeliveryStyle): DeliveryColumns | undefined {
  const headed = (says: RegExp, besides?: Headed): Headed | undefined => {
    const saying = found.filter((column) => column !== besides && says.test(column.words));
    return preferring(saying, ({ words }) => SAYS.delivery.test(words))[0];
  };
  const headedStart = headed(SAYS.start);
  const headedEnd = headed(SAYS.end, headedStart);
  const start = headedStart ?? (headedEnd && found.find((column) => isEndOf(layout, column, headedEnd, style)));
  const end = headedEnd ?? (start && found.find((column) => isEndOf(layout, start, column, style)));
  return start && end && { delivery: [start], end };
}

/** Year, month and perhaps day in columns of their own, unless another column has the whole delivery. */
function dateParts(columns: Headed[], found: Headed[]): DeliveryColumns | undefined {
  const [day, month, year] = [SAYS.day, SAYS.month, SAYS.year].map((says) =>
    columns.find(({ words, filled }) => filled > 0 && says.test(words)),
  );
  const isWhole = (column: Headed): boolean =>
    column !== year && column.distinct > 1 && column.deliveries.some(({ lacksYear }) => !lacksYear);
  return month && year && !found.some(isWhole) ? { delivery: day ? [day, month, year] : [month, year] } : undefined;
}

/** Narrows the columns down, the surest sign first. What remains must agree. */
function byContent(layout: Layout, candidates: Headed[], style: DeliveryStyle): DeliveryColumns {
  const isPaired = (column: Headed): boolean =>
    candidates.some((other) => isEndOf(layout, other, column, style) || isEndOf(layout, column, other, style));
  let found = preferring(candidates, (column) => column.isPlainlyDeliveries || namesDates(column) || isPaired(column));
  // A column that never changes is the trade date, unless its few rows are periods from one start, or to one end.
  if (!areFewPeriods(found)) found = preferring(found, ({ distinct }) => distinct > 1);
  found = preferring(found, ({ words }) => SAYS.delivery.test(words));
  found = preferring(found, ({ words }) => !SAYS.year.test(words));
  const pair = found.findIndex((column, k) => k > 0 && isEndOf(layout, found[k - 1], column, style));
  if (pair > 0) return { delivery: [found[pair - 1]], end: found[pair] };
  found = preferring(found, (column) => !isMostlyNumbers(column) || column.isPlainlyDeliveries);
  found = preferring(found, ({ deliveries }) => deliveries.some(({ isDate }) => !isDate));
  found = preferring(found, ({ words }) => SAYS.contract.test(words));
  const [fullest, ...others] = found.sort((a, b) => b.deliveries.length - a.deliveries.length);
  const rival = others.find((column) => column.isPlainlyDeliveries && !agree(layout, fullest, column, style));
  if (!rival) return { delivery: [fullest] };
  throw new InputError(
    `Both ${fullest.name} and ${rival.name} of the ${layout.name} could be the delivery. ` +
      'Head just one "Delivery", or the two "Start" and "End".',
  );
}

/** Two columns of which the first starts months and the second ends them, no earlier. */
function areFewPeriods(columns: Headed[]): boolean {
  const [starts, ends] = columns.map(({ deliveries }) => deliveries);
  if (columns.length !== 2 || starts.length > 4) return false;
  return (
    starts.every(({ first }) => first === monthStart(first)) &&
    ends.every(({ last, isDate }, k) => isDate && last === monthEnd(last) && last > (starts[k]?.first ?? -Infinity))
  );
}

/** Each sampled line's deliveries in two columns, where it has both. */
export function sideBySide(layout: Layout, one: Headed, other: Headed, style: DeliveryStyle): DeliveryPair[] {
  return sampled(layout.body).flatMap(({ cells }): DeliveryPair[] => {
    const [left, right] = [one, other].map(({ place }) => readDelivery(cells[place], style));
    return left && right ? [[left, right]] : [];
  });
}

function agree(layout: Layout, one: Headed, other: Headed, style: DeliveryStyle): boolean {
  return sideBySide(layout, one, other, style).every(([left, right]) => left.first === right.first);
}

/** The next column, of the same kind, and mostly not earlier in one of the date orders. */
function isEndOf(layout: Layout, start: Headed, end: Headed, style: DeliveryStyle): boolean {
  if (end.place !== start.place + 1 || start.numbers > 0 !== end.numbers > 0) return false;
  if (SAYS.period.test(end.words) && !SAYS.end.test(end.words)) return false;
  // Trade dates repeat, or lie anywhere in the month before deliveries that start one.
  const firsts = ({ deliveries }: Headed): number =>
    deliveries.filter(({ first }) => first === monthStart(first)).length / deliveries.length;
  if (3 * start.distinct < start.deliveries.length && start.distinct < end.distinct) return false;
  if (end.distinct > 1 && firsts(end) === 1 && firsts(start) < 0.5) return false;
  // With no third column of numbers, these two are a date and a price as large as a serial.
  const hasThird = sampled(layout.body).some(({ cells }) =>
    cells.some((cell, place) => place !== start.place && place !== end.place && isNumber(cell)),
  );
  if (end.numbers > 0 && !hasThird) return false;
  return (["dmy", "mdy"] as const).some((order) => {
    const pairs = sideBySide(layout, start, end, { ...style, dateOrder: style.dateOrder ?? order });
    const rising = pairs.filter(([left, right]) => !left.isDate === !right.isDate && right.first >= left.first);
    return 2 * rising.length > pairs.length;
  });
}
