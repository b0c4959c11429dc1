import { InputError } from "../../../core/errors";
import { monthEnd, monthStart } from "../../../core/market/calendar";
import { type Cell, isBlankOrZero, quoted, widthOf } from "../../cells";
import { readMoment } from "../dates";
import type { Notes } from "../notes";
import { plain } from "../text";
import { readClockCell } from "./clock";
import { type Delivery, type DeliveryStyle, readDelivery } from "./deliveries";
import { headerWords, priceRank, SAYS } from "./headers";
import type { Layout } from "./layout";
import { type Column, isNumber, sampled, survey } from "./survey";

/** Where a line holds what, counted from 0. */
export interface Places {
  /** One place, or those of day, month and year, to be read together. */
  readonly delivery: readonly number[];
  readonly end?: number;
  readonly clock?: number;
  /** The header says that times are ends, as in "Hour ending". */
  readonly timesAreEnds: boolean;
  readonly price: number;
}

export interface ColumnOptions extends DeliveryStyle {
  readonly priceColumn?: string;
}

type Headed = Column & { readonly words: string; readonly name: string };

type DeliveryPair = [Delivery, Delivery];

const MOST_LISTED = 6;

function listed(columns: readonly Headed[]): string {
  const names = columns.slice(0, MOST_LISTED).map(({ name }) => name);
  return names.join(", ") + (columns.length > MOST_LISTED ? ", …" : "");
}

/** Those that pass the test, if any do. */
function preferring<T>(items: T[], test: (item: T) => boolean): T[] {
  const passing = items.filter(test);
  return passing.length > 0 ? passing : items;
}

export function placesOf(layout: Layout, options: ColumnOptions, notes: Notes): Places {
  const header = layout.headers[0] ?? [];
  // Titles and footers would blur what each column holds.
  const priced = preferring(sampled(layout.body), ({ cells }) => cells.some(isNumber));
  const columns = survey(priced, options).map((column): Headed => {
    const title = header[column.place];
    const name = isBlankOrZero(title) ? `${layout.place} ${column.place + 1}` : quoted(title);
    return { ...column, words: headerWords(title), name };
  });
  const chosen =
    options.priceColumn === undefined ? undefined : chosenPrice(layout, columns, options.priceColumn, options);
  const others = columns.filter(({ place }) => place !== chosen);
  const { delivery, end } = deliveryColumns(layout, others, options);
  const clock = end ? undefined : clockColumn(layout, others, delivery);
  const used = [...delivery, end, clock];
  const free = columns.filter((column) => !used.includes(column));
  const price = chosen ?? priceColumn(layout, free, (end ?? delivery[0]).place);
  if (free.filter(({ filled }) => filled > 0).length > 1) {
    const dates = end ? `${delivery[0].name} and ${end.name}` : listed(clock ? [...delivery, clock] : delivery);
    notes.assume(`Price column is ${columns[price]?.name ?? price + 1}, and deliveries are from ${dates}.`);
  }
  return {
    delivery: delivery.map(({ place }) => place),
    end: end?.place,
    clock: clock?.place,
    timesAreEnds: !end && SAYS.clockEnd.test((clock ?? delivery[0]).words),
    price,
  };
}

function deliveryColumns(
  layout: Layout,
  columns: Headed[],
  style: DeliveryStyle,
): { delivery: Headed[]; end?: Headed } {
  const namesDates = ({ words }: Headed): boolean =>
    [SAYS.delivery, SAYS.period, SAYS.start, SAYS.end, SAYS.year].some((says) => says.test(words));
  const isMostlyNumbers = ({ numbers, deliveries }: Headed): boolean => 2 * numbers > deliveries.length;
  const namesNumbers = ({ words }: Headed): boolean =>
    !SAYS.year.test(words) && (priceRank(words) < Infinity || SAYS.noPrice.test(words) || SAYS.sidePrice.test(words));
  let found = columns.filter((column) => column.deliveries.length > 0);
  found = preferring(
    found,
    (column) => !(isMostlyNumbers(column) && namesNumbers(column) && !/day|date/.test(column.words)),
  );
  found = preferring(found, ({ deliveries, filled }) => 2 * deliveries.length >= filled);
  found = preferring(found, ({ words }) => !SAYS.otherDate.test(words) || SAYS.delivery.test(words));
  if (found.length === 0) throw new InputError("The curve holds no delivery. Give it rows of delivery and price.");

  const start = preferring(
    found.filter(({ words }) => SAYS.start.test(words)),
    ({ words }) => SAYS.delivery.test(words),
  )[0];
  const ends = found.filter((column) => column !== start && SAYS.end.test(column.words));
  if (start && ends.length > 0)
    return { delivery: [start], end: preferring(ends, ({ words }) => SAYS.delivery.test(words))[0] };

  const beforeEnd = found.find(({ place }) => place + 1 === ends[0]?.place);
  if (beforeEnd && isEndOf(layout, beforeEnd, ends[0], style)) return { delivery: [beforeEnd], end: ends[0] };

  const [day, month, year] = [SAYS.day, SAYS.month, SAYS.year].map((says) =>
    columns.find(({ words, filled }) => filled > 0 && says.test(words)),
  );
  const isWhole = (column: Headed): boolean => column !== year && column.deliveries.some(({ lacksYear }) => !lacksYear);
  if (month && year && !found.some((column) => isWhole(column) && column.distinct > 1)) {
    return { delivery: day ? [day, month, year] : [month, year] };
  }

  const isPaired = (column: Headed): boolean =>
    found.some((other) => isEndOf(layout, other, column, style) || isEndOf(layout, column, other, style));
  found = preferring(found, (column) => column.isPlainlyDeliveries || namesDates(column) || isPaired(column));
  // A column that never changes is the trade date, unless its few rows are periods from one start.
  const couldStart = ({ deliveries }: Headed): boolean =>
    deliveries[0].first === monthStart(deliveries[0].first) &&
    found.length === 2 &&
    deliveries.length <= 4 &&
    found[1].deliveries.every(({ last, isDate }) => isDate && last === monthEnd(last));
  found = preferring(found, (column) => column.distinct > 1 || (column === found[0] && couldStart(column)));
  found = preferring(found, ({ words }) => SAYS.delivery.test(words));
  found = preferring(found, (column) => column !== year);
  const pair = found.findIndex((column, k) => k > 0 && isEndOf(layout, found[k - 1], column, style));
  if (pair > 0) return { delivery: [found[pair - 1]], end: found[pair] };
  found = preferring(found, (column) => !isMostlyNumbers(column) || column.isPlainlyDeliveries);
  found = preferring(found, ({ deliveries }) => deliveries.some(({ isDate }) => !isDate));
  found = preferring(found, ({ words }) => SAYS.contract.test(words));
  found.sort((a, b) => b.deliveries.length - a.deliveries.length);
  const rival = found.find((column) => column.isPlainlyDeliveries && !agree(layout, found[0], column, style));
  if (!rival) return { delivery: [found[0]] };
  throw new InputError(
    `Both ${found[0].name} and ${rival.name} of the curve could be the delivery. Head one "Delivery", or them "Start" and "End".`,
  );
}

/** Each sampled line's deliveries in two columns, where it has both. */
function sideBySide(layout: Layout, one: Headed, other: Headed, style: DeliveryStyle): DeliveryPair[] {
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

/** Times or numbered hours beside dates that repeat. */
function clockColumn(layout: Layout, columns: Headed[], delivery: Headed[]): Headed | undefined {
  const [dates] = delivery;
  const repeats =
    delivery.length === 3 ||
    (dates.distinct < dates.deliveries.length && dates.deliveries.every(({ isDate }) => isDate));
  if (!repeats) return undefined;
  const sample = sampled(layout.body);
  const clocks = columns.filter((column) => {
    const cells = sample.map((line) => line.cells[column.place]).filter((cell) => !isBlankOrZero(cell));
    const isNamed =
      SAYS.clock.test(column.words) && !SAYS.otherDate.test(column.words) && priceRank(column.words) === Infinity;
    const times = cells.filter((cell) => readClockCell(cell) && (isNamed || String(cell).includes(":")));
    return !delivery.includes(column) && new Set(times).size > 1 && 2 * times.length > cells.length;
  });
  return clocks[0];
}

function chosenPrice(layout: Layout, columns: Headed[], wanted: string, style: DeliveryStyle): number {
  const day = readMoment(wanted, style)?.day;
  const places = Array.from({ length: widthOf(layout.headers) }, (_, place) => place);
  const headedBy = (test: (cell: Cell) => boolean): number[] =>
    places.filter((place) => layout.headers.some((cells) => test(cells[place] ?? null)));
  const exact = headedBy(
    (cell) => plain(cell) === plain(wanted) || (day !== undefined && readMoment(cell, style)?.day === day),
  );
  if (
    exact.length === 0 &&
    /^[1-9]\d*$/.test(wanted) &&
    Number(wanted) <= widthOf(layout.body.map(({ cells }) => cells))
  ) {
    return Number(wanted) - 1;
  }
  const matches =
    exact.length > 0 ? exact : headedBy((cell) => ` ${headerWords(cell)} `.includes(` ${headerWords(wanted) || "?"} `));
  if (matches.length === 1) return matches[0];
  const fault = matches.length > 1 ? `more than one ${layout.place}` : `no ${layout.place}`;
  throw new InputError(
    `Price column is ${quoted(wanted)}, which names ${fault} of the curve. Give its number, or one of: ` +
      `${listed(columns.filter(({ numbers }) => numbers > 0))}.`,
  );
}

function priceColumn(layout: Layout, free: Headed[], lastDate: number): number {
  const top = Math.min(...free.map(({ words }) => priceRank(words)));
  const numeric = free.filter(({ numbers }) => numbers > 0);
  const unheaded = numeric.filter(
    (column) =>
      !SAYS.noPrice.test(column.words) &&
      !SAYS.otherDate.test(column.words) &&
      !(column.isPlainlyDeliveries && numeric.length > 1),
  );
  const named = free.filter(({ words }) => priceRank(words) === top);
  const rivals = top < Infinity ? preferring(named, ({ numbers }) => numbers > 0) : unheaded;
  if (rivals.length === 1) return rivals[0].place;
  if (numeric.length === 0) return lastDate + 1;
  const isHistory = rivals.filter(({ place }) => readDelivery(layout.headers[0]?.[place], {})).length > 1;
  const mend = isHistory
    ? "It looks like a history of curves: choose one trade date with Filter or Price column."
    : "Set Price column to the header or the number of the one to use.";
  throw new InputError(
    `The curve does not say which ${layout.place} holds the price: ${listed(rivals.length > 0 ? rivals : numeric)}. ${mend}`,
  );
}
