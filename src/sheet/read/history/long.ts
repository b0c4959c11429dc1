import type { TradedCurve } from "../../../core/history/history";
import type { Day } from "../../../core/market/calendar";
import type { Cell, Range } from "../../cells";
import type { Terms } from "../../terms";
import { placesOf } from "../curve/columns";
import { dayQuotes } from "../curve/days";
import { readDelivery } from "../curve/deliveries";
import { headerWords, SAYS } from "../curve/headers";
import { type Layout, layoutOf } from "../curve/layout";
import { anchorOf } from "../curve/orientation";
import { readQuoted, refuser } from "../curve/prices";
import { deliveryCell, quoteLines, readDeliveries } from "../curve/rows";
import { linesOf, sampled, survey } from "../curve/survey";
import { readMoment } from "../dates";
import type { Notes } from "../notes";
import { styleOf } from "./spot";

/** The column of dates on which deliveries that lie ahead are priced again and again. */
function tradeDatePlace({ headers, body }: Layout, terms: Terms, fewestDeliveries: number): number | undefined {
  const wordsAt = (place: number): string => headerWords(headers[0]?.[place]);
  const dated = survey(body, terms).filter(
    ({ isPlainlyDeliveries, place }) => isPlainlyDeliveries || SAYS.period.test(wordsAt(place)),
  );
  const isTradeDate = (place: number, other: number): boolean => {
    const ahead = sampled(body).filter(({ cells }) => {
      const [traded, delivery] = [readMoment(cells[place], terms), readDelivery(cells[other], terms)];
      return traded && delivery && (delivery.lacksDecade || delivery.first > traded.day);
    });
    if (2 * ahead.length <= sampled(body).length) return false;
    const distinct = (key: (cells: readonly Cell[]) => Cell): number =>
      new Set(body.map(({ cells }) => key(cells))).size;
    const pairs = distinct((cells) => `${cells[place]} ${cells[other]}`);
    return (
      pairs >= 1.5 * distinct((cells) => cells[other]) &&
      pairs > (fewestDeliveries - 0.5) * distinct((cells) => cells[place])
    );
  };
  return dated.find(
    ({ place }) => !SAYS.start.test(wordsAt(place)) && dated.some((other) => isTradeDate(place, other.place)),
  )?.place;
}

/** Curves with a row for each trade date and delivery. Undefined for any other layout. */
export function readLongCurves(
  rows: Range,
  terms: Terms,
  fewestDeliveries: number,
  hasSemicolons: boolean,
  notes: Notes,
): TradedCurve[] | undefined {
  if (!anchorOf(linesOf(rows), terms)) return undefined;
  const layout = layoutOf(rows, terms, notes);
  const tradeDate = tradeDatePlace(layout, terms, fewestDeliveries);
  if (tradeDate === undefined) return undefined;
  const places = placesOf(layout, terms, notes, tradeDate);
  const lines = quoteLines(layout, places, terms, notes);
  const refuse = refuser(layout.line);
  const dateCells = new Set(lines.flatMap((line) => [line.cells[tradeDate], deliveryCell(line, places)]));
  const style = styleOf([...dateCells], terms, hasSemicolons, notes);
  const prices = readQuoted(lines, places, style, refuse, notes);
  const byDay = new Map<Day, number[]>();
  lines.forEach((line, k) => {
    const cell = line.cells[tradeDate];
    const { day } = readMoment(cell, style) ?? refuse(line, cell, "a trade date", "Write it like 2026-04-01.");
    if (!byDay.get(day)?.push(k)) byDay.set(day, [k]);
  });
  const dated = { ...style, today: 0 };
  return [...byDay].map(([day, own]) => {
    dated.today = day;
    const deliveries = readDeliveries(
      own.map((k) => lines[k]),
      layout,
      places,
      dated,
      notes,
    );
    return {
      day,
      quotes: dayQuotes(
        own.map((k, n) => ({ delivery: deliveries[n], ...prices[k] })),
        notes,
      ),
    };
  });
}
