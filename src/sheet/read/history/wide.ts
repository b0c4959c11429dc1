import { InputError } from "../../../core/errors";
import type { TradedCurve } from "../../../core/history/history";
import { describeDelivery, type Quote } from "../../../core/market/curve";
import { type Cell, isBlankOrZero, quoted, type Range, widthOf } from "../../cells";
import type { Terms } from "../../terms";
import { periodsOfDay } from "../curve/clock";
import { dayQuotes } from "../curve/days";
import { readDelivery } from "../curve/deliveries";
import { headerWords, saysTotal } from "../curve/headers";
import { filtered } from "../curve/filter";
import { type PriceClues, readPrices } from "../curve/prices";
import { cellText } from "../curve/rows";
import { refuseCell, type Source } from "../curve/source";
import { isNumber, type Line, linesOf } from "../curve/survey";
import { readMoment } from "../dates";
import { counted, type Notes } from "../notes";
import { isNoQuote } from "../text";
import { styleOf } from "./style";

/** A header of deliveries over a row a trade date. */
interface WideTable {
  readonly header: Line;
  readonly datePlace: number;
  readonly body: readonly Line[];
}

const LINES_TRIED = 30;

/** Of several header rows, periods such as Apr-26 count before dates, which may be expiries. */
export function wideTableIn(rows: Range, terms: Terms, fewestDeliveries: number): WideTable | undefined {
  const lines = linesOf(rows);
  const tried = lines.slice(0, LINES_TRIED);
  const tables = tried.flatMap((header, k) => {
    const deliveries = header.cells.map((cell) => readDelivery(cell, terms));
    const places = [...deliveries.keys()].filter((place) => deliveries[place]);
    if (places.length < fewestDeliveries || /expir|last trad/.test(headerWords(header.cells[places[0] - 1]))) return [];
    // H10 to H24 are hours, though they read as codes for March.
    if (periodsOfDay(header.cells) > 0) return [];
    const datePlaceOf = ({ cells }: Line): number =>
      cells.slice(0, places[0]).findIndex((cell) => readMoment(cell, terms));
    const first = tried.findIndex((line, l) => l > k && datePlaceOf(line) >= 0);
    if (
      first < 0 ||
      tried.slice(0, k).some((line) => datePlaceOf(line) >= 0 && line.cells.slice(places[0]).some(isNumber))
    )
      return [];
    const datePlace = datePlaceOf(tried[first]);
    // Between the header and the first date stand further headers, or a row whose date is mistyped.
    const isHeader = ({ cells }: Line): boolean =>
      cells.every((cell, place) => place <= datePlace || !isNumber(cell) || readMoment(cell, terms));
    const body = lines.filter((line, l) => l >= first || (l > k && !isHeader(line)));
    const score = places.length + places.filter((place) => !deliveries[place]?.isDate).length;
    return [{ header, datePlace, body, score }];
  });
  return tables.sort((a, b) => b.score - a.score)[0];
}

export function readWideCurves(
  { header, datePlace, body }: WideTable,
  terms: Terms,
  hasSemicolons: boolean,
  notes: Notes,
): TradedCurve[] {
  if (terms.priceColumn !== undefined) {
    throw new InputError(
      "Price column has nothing to choose, since the history has a column a delivery. Remove that pair.",
    );
  }
  const source = { name: "history", line: "Row", notes } as const;
  const isRepeatedHeader = ({ cells }: Line): boolean => cells.every((cell, place) => cell === header.cells[place]);
  const lines = filtered(body, terms, source).filter(
    (line) =>
      line.cells.slice(datePlace + 1).some(isNumber) && !saysTotal(line.cells[datePlace]) && !isRepeatedHeader(line),
  );
  const places = Array.from({ length: widthOf(lines.map(({ cells }) => cells)) }, (_, place) => place).filter(
    (place) =>
      place > datePlace &&
      (readDelivery(header.cells[place], terms) || lines.some(({ cells }) => isNumber(cells[place]))),
  );
  const dateCells = [...lines.map(({ cells }) => cells[datePlace]), ...places.map((place) => header.cells[place])];
  const style = styleOf(dateCells, terms, hasSemicolons, notes);
  const deliveries = deliveriesOf(header, places, style, source);
  const prices = priceTable(
    lines,
    places,
    style,
    source,
    ({ cells }, place) => `${cellText(header.cells[place], style)} on ${cellText(cells[datePlace], style)}`,
  );
  const curves = lines.map((line, row) => {
    const cell = line.cells[datePlace];
    const { day } =
      readMoment(cell, style) ?? refuseCell(source, line, cell, "a trade date", "Write it like 2026-04-01.");
    const quotes = deliveries.flatMap(({ first, last, name, isCarried, column }) => {
      const price = prices[column][row];
      return price === undefined ? [] : [{ first, last, price, name, isCarried }];
    });
    return { day, quotes };
  });
  refusePastDeliveries(curves);
  notes.reading = () => [
    ["History header", `row ${header.number}`],
    ["History deliveries", `${places.length} in the header, traded on the dates in column ${datePlace + 1}`],
  ];
  return curves;
}

/** The days that each column prices, by the rules of a curve. */
function deliveriesOf(
  header: Line,
  places: number[],
  style: Terms,
  source: Source,
): (Omit<Quote, "price"> & { column: number })[] {
  const columns = places.map((place, column) => {
    const cell = header.cells[place];
    const delivery = readDelivery(cell, style);
    // NG1 and NG2 count contracts from the front, though they read as codes for February.
    if (delivery && !delivery.lacksYear && !delivery.lacksDecade)
      return { delivery, price: column, name: typeof cell === "string" ? cell : undefined };
    const mend = `Head column ${place + 1} like 2026-04, Q2-26 or NGJ26, or leave it out.`;
    return refuseCell(source, header, cell, "a delivery with its year", mend);
  });
  const seen = new Map<string, Cell>();
  return dayQuotes(columns, source).map((quote) => {
    const column = quote.price;
    const [name, cell] = [describeDelivery(quote), header.cells[places[column]]];
    if (seen.has(name)) {
      throw new InputError(
        `${quoted(seen.get(name))} and ${quoted(cell)} in the history's header both stand for ${name}. Keep one column.`,
      );
    }
    seen.set(name, cell);
    return { ...quote, column };
  });
}

/** By column and row. Most of such a table is blank, and Excel may pass a blank as 0. */
function priceTable(
  lines: Line[],
  places: number[],
  clues: PriceClues,
  source: Source,
  describe: (line: Line, place: number) => string,
): (number | undefined)[][] {
  const filled: (Line & { row: number; column: number })[] = [];
  const table = places.map((place, column) =>
    lines.map(({ cells, number }, row): number | undefined => {
      const cell = cells[place];
      if (!isBlankOrZero(cell) && !isNoQuote(cell)) filled.push({ cells: [cell], number, row, column });
      return cell === 0 ? 0 : undefined;
    }),
  );
  const prices = readPrices(filled, 0, clues, source, ({ row, column }) => describe(lines[row], places[column]));
  filled.forEach(({ row, column }, k) => (table[column][row] = prices[k]));

  // Only where prices go below 0, and only between two other quotes of its delivery, can a 0 be a price.
  const goesNegative = prices.some((price) => price < 0);
  let blanks = 0;
  let priced: Line | undefined;
  for (const column of table) {
    const rows = [...column.keys()].filter((row) => column[row]);
    column.forEach((price, row) => {
      if (price !== 0) return;
      if (goesNegative && row > rows[0] && row < rows[rows.length - 1]) priced ??= lines[row];
      else [column[row], blanks] = [undefined, blanks + 1];
    });
  }
  if (priced && blanks > 0) {
    throw new InputError(
      `Row ${priced.number} of the history holds a 0 that could be a price or a blank, since other cells hold 0 for ` +
        'no quote. Type "-" in the cells that have no quote.',
    );
  }
  if (blanks > 0) source.notes.assume(`${counted(blanks, "price")} of 0 in the history: no quote.`);
  return table;
}

function refusePastDeliveries(curves: TradedCurve[]): void {
  const ahead = ({ day, quotes }: TradedCurve): boolean => quotes.some(({ last }) => last >= day);
  if (2 * curves.filter(ahead).length >= curves.length) return;
  throw new InputError(
    "Most rows of the history price only deliveries that were over by their date. Give a row a trade date, and head " +
      "each column with its delivery, such as 2026-04, not with its place from the front.",
  );
}
