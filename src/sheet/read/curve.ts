import { InputError } from "../../core/errors";
import { monthEnd, monthStart } from "../../core/market/calendar";
import { buildCurve, type Curve, type Quote } from "../../core/market/curve";
import { type Cell, isBlankOrZero, isPadding, quoted, type Range } from "../cells";
import { readDate } from "./dates";
import { readNumber } from "./numbers";

/** A weekend with holidays. */
const LONGEST_GAP = 4;

type Span = Omit<Quote, "price">;

function readSpan(cell: Cell): Span | undefined {
  const day = readDate(cell);
  if (day !== undefined) return { first: day, last: day };
  const first = readDate(`${cell}-01`);
  return first === undefined ? undefined : { first, last: monthEnd(first) };
}

/** Reads rows of delivery and price, or of start, end and price. */
export function readCurve(range: Range): Curve {
  const rows = range.map((cells, index) => ({ cells, number: index + 1 })).filter(({ cells }) => !isPadding(cells));
  const isHeading = ({ cells }: (typeof rows)[number]): boolean =>
    !readSpan(cells[0]) && cells.slice(1).every((cell) => isBlankOrZero(cell) || readNumber(cell) === undefined);
  const firstQuote = rows.findIndex((row) => !isHeading(row));
  const body = firstQuote < 0 ? [] : rows.slice(firstQuote);
  const hasEnd = body.some(({ cells }) => !isBlankOrZero(cells[2]));
  const quotes: Quote[] = [];
  for (const { cells, number } of body) {
    const refuse = (cell: Cell | undefined, wanted: string): never => {
      throw new InputError(`Row ${number} of the curve holds ${quoted(cell)} where ${wanted} should be.`);
    };
    const start = readSpan(cells[0]) ?? refuse(cells[0], "a delivery such as 2026-04 or 2026-04-01");
    const end = hasEnd ? (readSpan(cells[1]) ?? refuse(cells[1], "an end date")) : start;
    const price = cells[hasEnd ? 2 : 1] ?? "-";
    if (price === "-") continue;
    quotes.push({ first: start.first, last: end.last, price: readNumber(price) ?? refuse(price, "a price") });
  }
  return buildCurve(hasEnd ? quotes : widenDates(quotes));
}

/** Dates that are all first days, or all last days, stand for months. Other dates reach over short gaps. */
function widenDates(quotes: Quote[]): Quote[] {
  const dates = quotes.filter(({ first, last }) => first === last).sort((a, b) => a.first - b.first);
  const periods = quotes.filter(({ first, last }) => first !== last);
  const all = (edge: (day: number) => number): boolean => dates.every(({ first }) => first === edge(first));
  if (periods.length === 0 && (all(monthStart) || all(monthEnd))) {
    return dates.map(({ first, price }) => ({ first: monthStart(first), last: monthEnd(first), price }));
  }
  const gaps = dates.flatMap(({ last, price }, k) => {
    const missing = (dates[k + 1]?.first ?? Infinity) - last - 1;
    return missing > 0 && missing <= LONGEST_GAP ? [{ first: last + 1, last: last + missing, price }] : [];
  });
  return [...quotes, ...gaps];
}
