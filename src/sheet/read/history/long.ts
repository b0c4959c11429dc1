import { figure, InputError } from "../../../core/errors";
import type { TradedCurve } from "../../../core/history/history";
import { type Day, isoDate } from "../../../core/market/calendar";
import { productName, type Quote } from "../../../core/market/curve";
import { dayQuotes } from "../curve/days";
import { readQuoted } from "../curve/prices";
import { describeReading } from "../curve/report";
import { type PriceTable, readDeliveries } from "../curve/rows";
import { refuseCell } from "../curve/source";
import type { Headed } from "../curve/survey";
import { readMoment } from "../dates";
import { counted, Notes } from "../notes";
import type { HistoryStyle } from "./style";

/** Curves with a row for each trade date and delivery. Each date's rows are read as a curve's are. */
export function readLongCurves(table: PriceTable, tradeDate: Headed, style: HistoryStyle): TradedCurve[] {
  const { layout, roles } = table;
  const lines = table.lines.quotes;
  const prices = readQuoted(lines, roles, style, layout);
  // Excel may pass a blank as 0.
  const zeroIsBlank = prices.every(({ price }) => price >= 0);
  const rowsOn = new Map<Day, number[]>();
  let blanks = 0;
  lines.forEach((line, k) => {
    if (zeroIsBlank && prices[k].price === 0) return void blanks++;
    const cell = line.cells[tradeDate.place];
    const { day } =
      readMoment(cell, style) ?? refuseCell(layout, line, cell, "a trade date", "Write it like 2026-04-01.");
    if (!rowsOn.get(day)?.push(k)) rowsOn.set(day, [k]);
  });
  if (blanks > 0) layout.notes.assume(`${counted(blanks, "price")} of 0 in the history: no quote.`);
  const curves = [...rowsOn].map(([day, rows], index) => {
    // What holds for one date's rows holds for the next's, and is noted once.
    const own = index === 0 ? layout : { ...layout, notes: new Notes() };
    const deliveries = readDeliveries(
      rows.map((k) => lines[k]),
      own,
      roles,
      style,
      day,
    );
    const quotes = dayQuotes(
      rows.map((k, n) => ({ delivery: deliveries[n], ...prices[k] })),
      own,
    );
    own.notes.warnings.forEach((warning) => layout.notes.warn(warning));
    return { day, quotes: distinct(quotes, day) };
  });
  layout.notes.reading = () => describeReading(table, curves[0]);
  return curves;
}

function distinct(quotes: Quote[], day: Day): Quote[] {
  const seen = new Map<number, Quote>();
  for (const quote of quotes) {
    const key = 1e6 * quote.first + quote.last;
    const { price } = seen.get(key) ?? quote;
    if (price === quote.price) seen.set(key, quote);
    else {
      throw new InputError(
        `The history has two prices for ${productName(quote)} on ${isoDate(day)}: ${figure(price)} and ` +
          `${figure(quote.price)}. Keep one, or choose a product with Filter.`,
      );
    }
  }
  return [...seen.values()];
}
