import { InputError } from "../../../core/errors";
import { type Cell, isBlankOrZero, quoted, widthOf } from "../../cells";
import { readMoment } from "../dates";
import type { Notes } from "../notes";
import { plain } from "../text";
import { type DeliveryStyle, readDelivery } from "./deliveries";
import { clockColumn, deliveryColumns } from "./deliveryColumns";
import { headerWords, priceRank, SAYS } from "./headers";
import type { Layout } from "./layout";
import { type Headed, isNumber, preferring, sampled, survey } from "./survey";

/** Where a line holds what, counted from 0. */
export interface Places {
  /** One place, or those of day, month and year, to be read together. */
  readonly delivery: readonly number[];
  readonly end?: number;
  readonly clock?: number;
  /** The header says that times are ends, as in "Hour ending". */
  readonly timesAreEnds: boolean;
  /** The bid, where the price is the middle of `sides`. */
  readonly price: number;
  readonly sides?: { readonly bid: number; readonly ask: number };
}

export interface ColumnOptions extends DeliveryStyle {
  readonly priceColumn?: string;
}

const MOST_LISTED = 6;

function listed(columns: readonly Headed[]): string {
  const names = columns.slice(0, MOST_LISTED).map(({ name }) => name);
  return names.join(", ") + (columns.length > MOST_LISTED ? ", …" : "");
}

export function placesOf(layout: Layout, options: ColumnOptions, notes: Notes, tradeDate?: number): Places {
  const header = layout.headers[0] ?? [];
  // Titles and footers would blur what each column holds.
  const priced = preferring(sampled(layout.body), ({ cells }) => cells.some(isNumber));
  const columns = survey(priced, options).map((column): Headed => {
    const title = header[column.place];
    const name = isBlankOrZero(title) ? `${layout.place} ${column.place + 1}` : quoted(title);
    return Object.assign(column, { words: headerWords(title), name });
  });
  const chosen =
    options.priceColumn === undefined ? undefined : chosenPrice(layout, columns, options.priceColumn, options);
  const others = columns.filter(({ place }) => place !== chosen && place !== tradeDate);
  const { delivery, end } = deliveryColumns(layout, others, options);
  const clock = end ? undefined : clockColumn(layout, others, delivery);
  const used = [...delivery, end, clock];
  const free = columns.filter((column) => !used.includes(column) && column.place !== tradeDate);
  const [bid, ask] = [/\bbid\b/, /\b(?:ask|offer)\b/].map((says) =>
    free.find(({ words, numbers }) => numbers > 0 && says.test(words) && !SAYS.noPrice.test(words)),
  );
  const sides = bid && ask && bid !== ask ? { bid: bid.place, ask: ask.place } : undefined;
  const isMid = chosen === undefined && free.every(({ words }) => priceRank(words) === Infinity);
  const price = chosen ?? (isMid ? sides?.bid : undefined) ?? priceColumn(layout, free, (end ?? delivery[0]).place);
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
    sides: chosen === sides?.bid || chosen === sides?.ask ? undefined : sides,
  };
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

/** The best header decides. Without one, there must be a single column of numbers that could be prices. */
function priceColumn(layout: Layout, free: Headed[], lastDate: number): number {
  const top = Math.min(...free.map(({ words }) => priceRank(words)));
  const numeric = free.filter(({ numbers }) => numbers > 0);
  const countsRows = ({ place }: Headed): boolean =>
    place < lastDate &&
    layout.body.slice(0, 3).every(({ cells }, k) => Number(cells[place]) === Number(layout.body[0].cells[place]) + k);
  const unheaded = preferring(numeric, (column) => layout.body.length < 3 || !countsRows(column)).filter(
    (column) =>
      !SAYS.year.test(column.words) &&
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
