import { monthEnd, monthStart } from "../../../core/market/calendar";
import { type Cell, isBlankOrZero, isPadding, type Range, widthOf } from "../../cells";
import { type Numeral, numeralIn } from "../numbers";
import { type Delivery, type DeliveryStyle, readDelivery } from "./deliveries";

/** A row of the range, or a column if the curve runs across, with its number there. */
export interface Line {
  readonly cells: readonly Cell[];
  readonly number: number;
}

/** What a sample of lines holds in one place. */
export interface Column {
  readonly place: number;
  readonly filled: number;
  /** Numbers other than 0, which may be a blank. */
  readonly numbers: number;
  readonly deliveries: readonly Delivery[];
  readonly distinct: number;
  /** Whether its deliveries are more than numbers that happen to be as large as a serial or a year. */
  readonly isPlainlyDeliveries: boolean;
}

/** A column with its header's words, and what messages call it. */
export interface Headed extends Column {
  readonly header: Cell;
  readonly words: string;
  readonly name: string;
}

const MARKED_PRICE = /(\d) ?[sab]$/i;
const SAMPLE = 60;
const WIDEST_SURVEY = 200;

export function linesOf(rows: Range): Line[] {
  const lines: Line[] = [];
  for (let k = 0; k < rows.length; k++) if (!isPadding(rows[k])) lines.push({ cells: rows[k], number: k + 1 });
  return lines;
}

/** A price, with or without the letter that marks a settlement, an ask or a bid. */
export function priceNumeral(cell: Cell | undefined): Numeral | undefined {
  const isMarked = typeof cell === "string" && MARKED_PRICE.test(cell);
  return numeralIn(cell) ?? (isMarked ? numeralIn(cell.replace(MARKED_PRICE, "$1")) : undefined);
}

export function isNumber(cell: Cell | undefined): boolean {
  return typeof cell === "number" ? cell !== 0 : priceNumeral(cell) !== undefined;
}

/** Those that pass the test, if any do. */
export function preferring<T>(items: T[], test: (item: T) => boolean): T[] {
  const passing = items.filter(test);
  return passing.length > 0 ? passing : items;
}

/** The first items, and as many again spread over the rest. */
export function sampled<T>(items: readonly T[]): T[] {
  if (items.length <= SAMPLE) return items.slice();
  const stride = Math.ceil((items.length - SAMPLE) / SAMPLE);
  const spread: T[] = [];
  for (let k = items.length - 1; k >= SAMPLE; k -= stride) spread.unshift(items[k]);
  return [...items.slice(0, SAMPLE), ...spread];
}

/** The dates of a curve are mostly edges of months, or follow each other closely. */
function looksLikeCalendar(deliveries: Delivery[]): boolean {
  const mostly = (flags: boolean[]): boolean => flags.length > 0 && flags.filter(Boolean).length >= 0.7 * flags.length;
  const run = deliveries.slice(0, SAMPLE);
  return (
    mostly(
      deliveries.map(({ first, isDate }) => !!isDate && (first === monthStart(first) || first === monthEnd(first))),
    ) || mostly(run.slice(1).map(({ first, last }, k) => Math.abs(first - run[k].first) - (last - first) <= 5))
  );
}

export function surveyColumn(cells: readonly (Cell | undefined)[], place: number, style: DeliveryStyle): Column {
  const filled = cells.filter((cell) => !isBlankOrZero(cell));
  const deliveries: Delivery[] = [];
  const distinct = new Set<Cell | undefined>();
  let [numbers, inWords] = [0, 0];
  for (const cell of filled) {
    const isNumeric = isNumber(cell);
    const delivery = readDelivery(cell, style);
    if (isNumeric) numbers++;
    if (!delivery) continue;
    deliveries.push(delivery);
    distinct.add(cell);
    if (!isNumeric) inWords++;
  }
  const isPlainlyDeliveries = inWords > 0 || (deliveries.length > 0 && looksLikeCalendar(deliveries));
  return { place, filled: filled.length, numbers, deliveries, distinct: distinct.size, isPlainlyDeliveries };
}

export function survey(lines: readonly Line[], style: DeliveryStyle): Column[] {
  const sample = sampled(lines);
  const width = Math.min(widthOf(sample.map(({ cells }) => cells)), WIDEST_SURVEY);
  const columns: Column[] = [];
  for (let place = 0; place < width; place++) columns.push(surveyColumn(cellsAt(sample, place), place, style));
  return columns;
}

const MOST_LISTED = 6;

export function listed(columns: readonly { readonly name: string }[]): string {
  const names = columns.slice(0, MOST_LISTED).map(({ name }) => name);
  return names.join(", ") + (columns.length > MOST_LISTED ? ", …" : "");
}

export function cellsAt(lines: readonly Line[], place: number): Cell[] {
  return lines.map(({ cells }) => cells[place] ?? null);
}

/** A line's delivery as one cell, from one column or from those of day, month and year. */
export function deliveryCell({ cells }: Line, columns: readonly Column[]): Cell {
  if (columns.length === 1) return cells[columns[0].place] ?? null;
  const parts = columns.map(({ place }) => cells[place] ?? "");
  return parts.length === 3 ? parts.reverse().join("-") : parts.join(" ");
}
