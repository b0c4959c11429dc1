// Tables of the periods of a day whose rows do not each carry a date. They are rewritten with a date, a period and the
// prices on every line, and then read like any other table.
import { InputError } from "../../../core/errors";
import { weekday } from "../../../core/market/calendar";
import { clockChangeOn } from "../../../core/market/clockChanges";
import { firstWhere } from "../../../core/numbers";
import { type Cell, isBlankOrZero, type Range, refuseTooMany, widthOf } from "../../cells";
import { readNumber } from "../numbers";
import { isNoQuote } from "../text";
import { periodsOfDay, readClockCell } from "./clock";
import { readDelivery } from "./deliveries";
import { filtered, type FilterOptions } from "./filter";
import { headerWords, namesCurrency, priceRank, SAYS } from "./headers";
import type { Layout } from "./layout";
import type { Source } from "./source";
import { cellsAt, isNumber, type Line, preferring, sampled, survey, surveyColumn } from "./survey";
import { deliveryDayIn } from "./titles";

type Options = FilterOptions & { readonly priceColumn?: string };

/** One price of a table of days against periods, with the labels of its row. */
interface GridCell {
  readonly number: number;
  readonly day: Cell;
  readonly period: Cell;
  readonly price: Cell;
  readonly labels: readonly Cell[];
}

const FEWEST_PERIODS = 23;
/** The periods stand in one of the first columns, or in one of the first rows. */
const [COLUMNS_TRIED, ROWS_TRIED] = [8, 30];

/** Rows that open with a year, a month and a day, and then number the day's periods, get that date in one cell. */
export function withDatesJoined(rows: Range): Range {
  if (rows.length < FEWEST_PERIODS) return rows;
  const dateOf = (cells: readonly Cell[]): string | undefined => {
    const date = cells.length > 4 ? cells.slice(0, 3).join("-") : "";
    return /^\d{4}-\d\d?-\d\d?$/.test(date) && readClockCell(cells[3]) ? date : undefined;
  };
  const first = rows.slice(0, ROWS_TRIED).findIndex(dateOf);
  // With a header, the columns say themselves what they are.
  const isHeaded = rows
    .slice(0, first)
    .some((cells) => cells.slice(0, 3).some((cell) => SAYS.year.test(headerWords(cell))));
  if (first < 0 || isHeaded || periodsOfDay(rows.map((cells) => cells[3])) === 0) return rows;
  return rows.map((cells) => {
    const date = dateOf(cells);
    return date ? [date, null, null, ...cells.slice(3)] : cells;
  });
}

/** Undefined for any other table. */
export function dayTableOf(lines: readonly Line[], source: Source, options: Options): Layout | undefined {
  return periodsAcross(lines, source, options) ?? periodsDown(lines, source, options);
}

function periodsDown(lines: readonly Line[], source: Source, options: Options): Layout | undefined {
  if (lines.length < FEWEST_PERIODS) return undefined;
  const probes = [2, 3, 4].map((fifths) => lines[Math.floor((fifths * lines.length) / 5)].cells);
  const place = [...probes[0].slice(0, COLUMNS_TRIED).keys()].find(
    (own) => probes.filter((cells) => readClockCell(cells[own])).length > 1 && periodsOfDay(cellsAt(lines, own)) > 0,
  );
  if (place === undefined) return undefined;
  // A 0 may be a blank.
  const isPeriod = ({ cells }: Line): boolean =>
    !!readClockCell(cells[place]) && (cells[place] !== 0 || cells.some(isNumber));
  const isDay = (cell: Cell): boolean => !!readDelivery(cell, options)?.isDate;
  const holdsOnlyDays = ({ cells }: Line): boolean => cells.every((cell) => isBlankOrZero(cell) || isDay(cell));
  // The blank corner beside a header of dates may arrive as 0.
  const start = lines.findIndex(
    (line, k) =>
      isPeriod(line) &&
      !(line.cells[place] === 0 && holdsOnlyDays(line) && lines[k + 1] && !holdsOnlyDays(lines[k + 1])),
  );
  if (start < 0 || start > lines.length - 2) return undefined;
  const [above, rest] = [lines.slice(0, start), lines.slice(start)];
  const columns = survey(sampled(rest).filter(isPeriod), options).filter((column) => column.place !== place);
  const table = { ...source, place: "column", ...headedBy(above, place) } as const;
  const dates = columns.find(({ place: own, isPlainlyDeliveries, deliveries, numbers }) => {
    const words = headerWords(table.headers[0]?.cells[own]);
    const isHeadedSo = [SAYS.delivery, SAYS.period, SAYS.year].some((says) => says.test(words));
    const isFilled = deliveries.length > 1 || readDelivery(rest[0].cells[own], options);
    // Prices and volumes can be as large as years and serials.
    return (
      isFilled &&
      (numbers === 0 ||
        (priceRank(words) === Infinity && (isHeadedSo || (isPlainlyDeliveries && deliveries[0].isDate))))
    );
  });
  if (dates) {
    const isSparse = dates.deliveries.every(({ isDate }) => isDate) && isBlankOrZero(rest[1].cells[dates.place]);
    return isSparse ? { ...table, body: filtered(filledDown(rest, dates.place), options, source) } : undefined;
  }
  if (SAYS.contract.test(headerWords(table.headers[0]?.cells[place]).replace("period", ""))) return undefined;

  const grid = daysAcross(above, rest.filter(isPeriod), place, source, options);
  if (grid) return grid;
  const hasHeader = table.headers.length > 0 && !deliveryDayIn(table.headers, options, source);
  const titled = { ...table, titles: hasHeader ? table.titles : above, body: rest };
  const dated = datedByTitle(titled, isPeriod, options);
  if (dated || columns.some(({ deliveries, filled }) => 2 * deliveries.length > filled)) return dated;
  throw new InputError(
    `The ${source.name} seems to hold the periods of a day, but not its date. Add a column of dates, or a title such as ` +
      '"Delivery day 2026-04-01".',
  );
}

/** Periods down the column at `place`, under a header of days. */
function daysAcross(
  above: readonly Line[],
  periods: Line[],
  place: number,
  source: Source,
  options: Options,
): Layout | undefined {
  const daysIn = ({ cells }: Line): number[] =>
    [...cells.keys()].filter((own) => own > place && readDelivery(cells[own], options)?.isDate);
  const lowest = above[above.length - 1];
  // A lone date over a header, or beside "Trade date", belongs to a title.
  const header = above.slice(-3).find((line) => {
    const found = daysIn(line);
    return found.length >= (line === lowest ? 1 : 2) && !SAYS.otherDate.test(headerWords(line.cells[found[0] - 1]));
  });
  const dated = header ? daysIn(header) : [];
  if (!header || !periods.some(({ cells }) => isNumber(cells[dated[0]]) || isNumber(cells[dated[1]]))) return undefined;
  // Under each day there may be several columns, of which one is the price.
  const named = [...lowest.cells.keys()].filter(
    (own) => own >= dated[0] && priceRank(headerWords(lowest.cells[own])) < Infinity,
  );
  const rows = priceRows(periods, dated[0]);
  const grid = (named.length > 0 && header !== lowest ? named : dated).flatMap((own) => {
    const day = header.cells[dated[firstWhere(dated.length, (k) => dated[k] > own) - 1]];
    return rows.map(({ cells, number }) => {
      const labels = cells.slice(0, dated[0]).filter((_, label) => label !== place);
      return { number, day, period: cells[place], price: cells[own] ?? null, labels };
    });
  });
  const names = [`the dates in row ${header.number}`, `the periods in column ${place + 1}`];
  return unpivoted(grid, header, header.cells[place], above, names, source, options);
}

function periodsAcross(lines: readonly Line[], source: Source, options: Options): Layout | undefined {
  const at = lines
    .slice(0, ROWS_TRIED)
    .findIndex(({ cells }) => cells.length >= FEWEST_PERIODS && readClockCell(cells[20]) && periodsOfDay(cells) > 0);
  if (at < 0) return undefined;
  const [header, above] = [lines[at], lines.slice(0, at)];
  let places = [...header.cells.keys()].filter((place) => readClockCell(header.cells[place]));
  const rows = lines.slice(at + 1).filter(({ cells }) => places.some((place) => isNumber(cells[place])));
  const listsDeliveries = (line: Line): boolean => {
    const { deliveries, isPlainlyDeliveries } = surveyColumn(sampled(line.cells), 0, options);
    return line !== header && isPlainlyDeliveries && deliveries.length > 20;
  };
  if (rows.length === 0 || lines.slice(0, ROWS_TRIED).some(listsDeliveries)) return undefined;
  const columns = survey(rows, options);
  const dates = columns
    .slice(
      0,
      places.find((place) => header.cells[place] !== 0),
    )
    .find(({ deliveries, isPlainlyDeliveries }) => isPlainlyDeliveries && deliveries.every(({ isDate }) => isDate));
  // Blank cells of the header may arrive as 0.
  places = places.filter(
    (place) => header.cells[place] !== 0 || (columns[place]?.numbers > 0 && columns[place] !== dates),
  );
  if (!dates) {
    const kept = [header, ...filtered(rows, options, source)];
    refuseTooMany(kept.length * header.cells.length);
    const turned = (place: number): Line => ({ cells: cellsAt(kept, place), number: place + 1 });
    const headers = [...header.cells.keys()]
      .slice(Math.max(places[0] - 3, 0), places[0])
      .map(turned)
      .reverse();
    const titles = [...above, { ...header, cells: header.cells.slice(0, places[0]) }];
    const table = { ...source, line: "Column", place: "row", titles, headers, body: places.map(turned) } as const;
    const dated = datedByTitle(table, () => true, { ...options, filter: undefined });
    return dated && { ...dated, titles: [] };
  }
  // Numbers over trading days count futures from the front.
  const isTradingDays = dates.distinct > 7 && dates.deliveries.every(({ first }) => weekday(first) % 6 !== 0);
  if (isTradingDays && readNumber(header.cells[places[1]]) !== undefined) return undefined;
  const grid = priceRows(rows, places[0]).flatMap(({ cells, number }) => {
    const labels = cells.slice(0, places[0]).filter((_, place) => place !== dates.place);
    const day = cells[dates.place];
    return places.map((place) => ({ number, day, period: header.cells[place], price: cells[place] ?? null, labels }));
  });
  const names = [`the dates in column ${dates.place + 1}`, `the periods in row ${header.number}`];
  return unpivoted(grid, header, null, above, names, source, options);
}

/** The header is the line over the first period, or the two there if the lower one holds units. */
function headedBy(above: readonly Line[], place: number): Pick<Layout, "titles" | "headers"> {
  const isHeader = ({ cells }: Line): boolean => {
    const places = [...cells.keys()].filter((own) => typeof cells[own] === "string");
    return !cells.some(isNumber) && (places.length > 1 || places[0] > place);
  };
  const count = above.length > 0 && isHeader(above[above.length - 1]) ? 1 : 0;
  const upper = above[above.length - 2];
  const namesPrice = ({ cells }: Line): boolean =>
    cells.slice(place + 1).some((cell) => priceRank(headerWords(cell)) < Infinity);
  const hasTwo = count > 0 && upper && isHeader(upper) && namesPrice(upper) && !namesPrice(above[above.length - 1]);
  const first = above.length - (hasTwo ? 2 : count);
  return { titles: above.slice(0, first), headers: above.slice(first) };
}

/** A date that stands only on its day's first row, as merged cells leave it. */
function filledDown(lines: readonly Line[], place: number): Line[] {
  let day: Cell = null;
  return lines.map((line) => {
    if (!isBlankOrZero(line.cells[place])) day = line.cells[place];
    return { ...line, cells: line.cells.map((cell, own) => (own === place ? day : cell)) };
  });
}

/** Adds a last column with the day from the title above. Each block of periods may have a title of its own. */
function datedByTitle(table: Layout, isPeriod: (line: Line) => boolean, options: Options): Layout | undefined {
  let day = deliveryDayIn(table.titles, options, table);
  if (day === undefined) return undefined;
  const width = widthOf([...table.headers, ...table.body].map(({ cells }) => cells));
  const withLast = ({ cells, number }: Line, last: Cell): Line => ({
    cells: [...cells, ...new Array<Cell>(width - cells.length).fill(null), last],
    number,
  });
  const titles = [...table.titles];
  const body = table.body.flatMap((line) => {
    if (isPeriod(line)) return [withLast(line, day ?? null)];
    if (line.cells.filter(isNumber).length < 2) day = deliveryDayIn([line], options, table) ?? day;
    titles.push(line);
    return [];
  });
  const headers = table.headers.map((line) => withLast(line, "Delivery"));
  return {
    ...table,
    titles,
    headers,
    body: filtered(body, options, table),
    madeColumns: { [width]: "the date in the title" },
  };
}

/** Where rows of prices and of volumes take turns, their labels tell them apart. */
function priceRows(rows: Line[], labels: number): Line[] {
  const isVolume = (cell: Cell): boolean => SAYS.quantity.test(headerWords(cell)) && !namesCurrency(cell);
  return preferring(rows, ({ cells }) => !cells.slice(0, labels).some(isVolume));
}

function unpivoted(
  grid: readonly GridCell[],
  header: Line,
  periodHeader: Cell,
  above: readonly Line[],
  [dayName, periodName]: string[],
  source: Source,
  options: Options,
): Layout {
  if (options.priceColumn !== undefined) {
    throw new InputError(
      `The ${source.name} is a table of days against periods, so Price column has nothing to choose. Use Filter.`,
    );
  }
  // The hour that only a day of 25 hours has is blank on the others, and Excel may pass a blank as 0.
  const isSpare = ({ day, period, price }: GridCell): boolean => {
    if (price !== 0 && !isNoQuote(price)) return false;
    const { count, isRepeat } = readClockCell(period) ?? {};
    const first = readDelivery(day, options)?.first ?? 0;
    return (
      (!!isRepeat || count === 25) &&
      (price !== 0 || (grid.length < 26 * days && clockChangeOn(first).repeated.length === 0))
    );
  };
  const days = new Set(grid.map(({ day }) => day)).size;
  const lines = grid
    .filter((cell) => !isSpare(cell))
    .map(({ number, day, period, price, labels }) => ({ number, cells: [day, period, price, labels.join(" ")] }));
  const clockHeader = SAYS.clockEnd.test(headerWords(periodHeader)) ? "Hour ending" : "Period";
  return {
    ...source,
    place: "column",
    titles: above.filter((line) => line !== header),
    headers: [{ number: header.number, cells: ["Delivery", clockHeader, "Price", null] }],
    body: filtered(lines, options, source).map(({ number, cells }) => ({ number, cells: cells.slice(0, 3) })),
    madeColumns: [dayName, periodName, "the cells where they cross"],
  };
}
