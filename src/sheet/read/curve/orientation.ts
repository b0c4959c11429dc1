import { type Cell, isBlankOrZero, widthOf } from "../../cells";
import { type DeliveryStyle, readDelivery } from "./deliveries";
import { headerWords, priceRank } from "./headers";
import { type Column, isNumber, type Line, sampled, survey } from "./survey";

/** Where the deliveries stand: in a column, or across in one of the lines. */
export interface Anchor {
  readonly isAcross: boolean;
  readonly place: number;
}

interface Candidate {
  readonly column: Column;
  readonly score: number;
}

const LINES_TRIED_ACROSS = 30;

/** How surely a cell is a price. It could be a serial or a blank instead. */
function priceWeight(cell: Cell | undefined, style: DeliveryStyle): number {
  if (!isNumber(cell)) return cell === 0 ? 0.1 : 0;
  return readDelivery(cell, style) ? 0.5 : 1;
}

/** The column with the most deliveries that have prices beside them. A trade date repeats, and counts once. */
function likeliest(lines: readonly Line[], style: DeliveryStyle): Candidate | undefined {
  const columns = survey(lines, style);
  const sample = sampled(lines);
  const weights = sample.map(({ cells }) => columns.map(({ place }) => priceWeight(cells[place], style)));
  let best: Candidate | undefined;
  for (const column of columns.filter(({ distinct }) => distinct > 0)) {
    const rows = weights.filter((_, k) => readDelivery(sample[k].cells[column.place], style));
    const priced = columns.map(({ place }) =>
      place === column.place ? 0 : rows.reduce((total, row) => total + row[place], 0),
    );
    const share = (0.01 + Math.max(...priced) / rows.length) * (column.isPlainlyDeliveries ? 1 : 0.25);
    const score = share * column.distinct;
    if (!best || score > best.score) best = { column, score };
  }
  return best;
}

/** In a history of curves the trade dates may outnumber the deliveries, but they are days. */
function crossesTradeDates({ column, score }: Candidate, other: Candidate): boolean {
  const periods = column.deliveries.filter(({ isDate }) => !isDate).length;
  return periods >= 3 && score >= 1 && column.numbers === 0 && other.column.deliveries.every(({ isDate }) => isDate);
}

/** Whether a row of words, one of them for the price, heads every cell of the row under it. */
function headsPrices(rows: readonly (readonly Cell[])[], style: DeliveryStyle): boolean {
  const first = rows.findIndex((cells) => cells.some(isNumber));
  const header = rows[first - 1] ?? [];
  return (
    header.some((cell, place) => isNumber(rows[first][place]) && priceRank(headerWords(cell)) < Infinity) &&
    rows[first].every(
      (cell, place) =>
        isBlankOrZero(cell) || (typeof header[place] === "string" && !readDelivery(header[place], style)),
    )
  );
}

/** Undefined if there is no delivery. */
export function anchorOf(lines: readonly Line[], style: DeliveryStyle): Anchor | undefined {
  const tried = lines.slice(0, LINES_TRIED_ACROSS).map(({ cells }) => cells);
  const places = sampled([...new Array(widthOf(tried)).keys()]);
  const down = likeliest(lines, style);
  // Across, no line could score more than it has cells, nor have three periods.
  if (down && places.length < 3 && down.score > 1.01 * places.length)
    return { isAcross: false, place: down.column.place };
  const turned = places.map((place) => ({ cells: tried.map((cells) => cells[place] ?? null), number: place + 1 }));
  const across = likeliest(turned, style);
  // The hours of one day repeat its date, and a row of them may hold a volume as large as a year.
  const isOneLongDay = !!down && down.column.deliveries.length >= 20 && (across?.column.deliveries.length ?? 0) < 4;
  const isAcross =
    !!across &&
    !isOneLongDay &&
    !(down && headsPrices(tried, style)) &&
    (!down || crossesTradeDates(across, down) || (across.score > down.score && !crossesTradeDates(down, across)));
  const found = isAcross ? across : down;
  return found && { isAcross, place: found.column.place };
}
