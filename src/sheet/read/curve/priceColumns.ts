import { InputError } from "../../../core/errors";
import { type Cell, quoted, widthOf } from "../../cells";
import { readMoment } from "../dates";
import { readNumber } from "../numbers";
import { plain } from "../text";
import { type DeliveryStyle, readDelivery } from "./deliveries";
import { headerWords, namesCurrency, priceRank, SAYS } from "./headers";
import type { Layout } from "./layout";
import { cellsAt, type Headed, listed, preferring, sampled } from "./survey";

/** One of the two at least. Without a price, it is the middle of the sides. */
export interface PriceColumns {
  readonly price?: Headed;
  readonly sides?: readonly [bid: Headed, ask: Headed];
}

/** The place that Price column names. */
export function chosenPrice(layout: Layout, columns: Headed[], wanted: string, style: DeliveryStyle): number {
  const day = readMoment(wanted, style)?.day;
  const headers = layout.headers.map(({ cells }) => cells);
  const places = Array.from({ length: widthOf(headers) }, (_, place) => place);
  const headedBy = (test: (cell: Cell) => boolean): number[] =>
    places.filter((place) => headers.some((cells) => test(cells[place] ?? null)));
  const exact = headedBy(
    (cell) => plain(cell) === plain(wanted) || (day !== undefined && readMoment(cell, style)?.day === day),
  );
  const isNumbered = exact.length === 0 && /^[1-9]\d*$/.test(wanted);
  if (isNumbered && Number(wanted) <= widthOf(layout.body.map(({ cells }) => cells))) return Number(wanted) - 1;
  const matches =
    exact.length > 0 ? exact : headedBy((cell) => ` ${headerWords(cell)} `.includes(` ${headerWords(wanted) || "?"} `));
  if (matches.length === 1) return matches[0];
  const fault = matches.length > 1 ? `more than one ${layout.place}` : `no ${layout.place}`;
  throw new InputError(
    `Price column is ${quoted(wanted)}, which names ${fault} of the ${layout.name}. Give its number, or one of: ` +
      `${listed(columns.filter(({ numbers }) => numbers > 0))}.`,
  );
}

/**
 * The best header decides. Without one, there must be a single column of numbers that could be prices, or else a bid
 * and an ask. Undefined if there are no numbers at all.
 */
export function priceColumns(
  layout: Layout,
  free: Headed[],
  periods: ReadonlyMap<Headed, number>,
  lastDate: number,
  chosen: Headed | undefined,
): PriceColumns | undefined {
  const numeric = free.filter(({ numbers }) => numbers > 0);
  const sides = sidesIn(numeric);
  if (chosen) return { price: chosen, sides };
  // Only the word "price" outweighs values that count the periods of a day, and then not a title over a bare table.
  const isBare = numeric.some((column) => column.header === null && !periods.has(column));
  const isCounter = (column: Headed): boolean => periods.has(column) && (isBare || !SAYS.price.test(column.words));
  const named = namedPrices(
    layout,
    preferring(free, (column) => !isCounter(column)),
  );
  const uncounted = preferring(numeric, (column) => !isCounter(column)).filter(
    (column) => !isCounter(column) || !SAYS.clock.test(column.words),
  );
  if (sides && named.length > 0 && named.every(({ numbers }) => numbers === 0)) return { sides };
  const rivals = named.length > 0 ? named : unnamedPrices(layout, uncounted, lastDate);
  if (rivals.length === 1) return { price: rivals[0], sides };
  const isSideOrRange = ({ words }: Headed): boolean =>
    SAYS.sidePrice.test(words) || isSide(words) || /spread/.test(words);
  if (sides && named.length === 0 && rivals.every(isSideOrRange)) return { sides };
  if (numeric.length === 0) return undefined;
  const isHistory = rivals.filter(({ header }) => readDelivery(header, {})).length > 1;
  const mend = isHistory
    ? "It looks like a history of curves: choose one trade date with Filter or Price column."
    : "Set Price column to the header or the number of the one to use.";
  throw new InputError(
    `The ${layout.name} does not say which ${layout.place} holds the price: ` +
      `${listed(rivals.length > 0 ? rivals : numeric)}. ${mend}`,
  );
}

const isSide = (words: string): boolean => SAYS.bid.test(words) !== SAYS.ask.test(words) && !SAYS.noPrice.test(words);

function sidesIn(numeric: Headed[]): PriceColumns["sides"] {
  const [bids, asks] = [SAYS.bid, SAYS.ask].map((says) =>
    numeric.filter(({ words }) => says.test(words) && isSide(words)),
  );
  return bids.length === 1 && asks.length === 1 ? [bids[0], asks[0]] : undefined;
}

/** The columns with the best header. More than one leaves a doubt. */
function namedPrices(layout: Layout, columns: Headed[]): Headed[] {
  const ranks = columns.map(({ words }) => priceRank(words));
  const top = Math.min(...ranks);
  if (top === Infinity) return [];
  const best = preferring(
    columns.filter((_, k) => ranks[k] === top),
    ({ numbers }) => numbers > 0,
  );
  const [{ words, header, numbers }] = best;
  if (best.length > 1 || !words.includes(" ") || SAYS.price.test(words) || namesCurrency(header)) return best;
  // A header such as "Settlement block" over whole numbers or words may not mean a price.
  const hasDecimals = ({ place }: Headed): boolean =>
    cellsAt(sampled(layout.body), place).some((cell) => (readNumber(cell) ?? 0) % 1 !== 0);
  if (hasDecimals(best[0]) || (numbers === 0 && best[0].filled === 0)) return best;
  return [...best, ...columns.filter((column, k) => ranks[k] > top && ranks[k] < Infinity && hasDecimals(column))];
}

function unnamedPrices(layout: Layout, numeric: Headed[], lastDate: number): Headed[] {
  const { body } = layout;
  const countsRows = ({ place }: Headed): boolean =>
    place < lastDate &&
    body.length >= 3 &&
    body.slice(0, 3).every(({ cells }, k) => Number(cells[place]) === Number(body[0].cells[place]) + k);
  const possible = preferring(numeric, (column) => !countsRows(column)).filter(
    ({ words, isPlainlyDeliveries }) =>
      ![SAYS.year, SAYS.noPrice, SAYS.otherDate].some((says) => says.test(words)) &&
      !(isPlainlyDeliveries && numeric.length > 1),
  );
  if (possible.length < 2) return possible;
  const others = possible.filter(({ words, header }) => !SAYS.quantity.test(words) || namesCurrency(header));
  return others.length === 1 && namesCurrency(others[0].header) ? others : possible;
}
