import { InputError } from "../../../core/errors";
import { type Cell, isBlankOrZero, type Range, transposed } from "../../cells";
import { readMoment } from "../dates";
import { isNoQuote } from "../text";
import { type DeliveryStyle, readDelivery } from "./deliveries";
import { filtered, type FilterOptions } from "./filter";
import { headerWords, priceRank, SAYS } from "./headers";
import { anchorOf } from "./orientation";
import { refuseCell, type Source } from "./source";
import { isNumber, type Line, linesOf, survey } from "./survey";

/** A range of prices turned so that deliveries run down, without its padding. */
export interface Layout extends Source {
  /** What a place in a line is called in the user's range. */
  readonly place: "column" | "row";
  readonly titles: readonly Line[];
  /** Up to three, the one that names the columns first. */
  readonly headers: readonly Line[];
  readonly body: readonly Line[];
  /** What messages call the columns that were made, not read, by place. */
  readonly madeColumns?: Readonly<Record<number, string>>;
}

const MOST_HEADER_ROWS = 3;

export function layoutOf(rows: Range, lines: Line[], source: Source, options: FilterOptions): Layout {
  const { name, notes } = source;
  const { isAcross, place } = anchorOf(lines, options) ?? refuseNoDeliveries(lines, source);
  if (!isAcross) {
    const { titles, headers, body } = splitHeaders(lines, place, options);
    return { name, notes, line: "Row", place: "column", titles, headers, body: filtered(body, options, source) };
  }
  let kept = rows;
  if (options.filter !== undefined) {
    const priced = lines.filter(({ cells }) => cells.some((cell) => isNumber(cell) && !readDelivery(cell, options)));
    const dropped = new Set(priced.map(({ cells }) => cells));
    for (const { cells } of filtered(priced, options, source)) dropped.delete(cells);
    kept = rows.filter((cells) => !dropped.has(cells));
  }
  notes.assume(`The ${name} runs across.`);
  const turned = linesOf(transposed(kept));
  const anchor = kept.indexOf(lines[place].cells as Cell[]);
  return { name, notes, line: "Column", place: "row", ...splitHeaders(turned, anchor, options) };
}

function refuseNoDeliveries(lines: Line[], source: Source): never {
  if (source.name === "history") {
    throw new InputError(
      "The history holds no date. Give it rows of date and price, or of trade date, delivery and price.",
    );
  }
  const priced = lines.find(({ cells }) => cells.some(isNumber));
  if (!priced) throw new InputError("The curve holds no price. Give it rows of delivery and price.");
  const cell = priced.cells.find((candidate) => !isBlankOrZero(candidate));
  return refuseCell(source, priced, cell, "a delivery", "Write deliveries like 2026-04-01, Apr-26, Q2-26 or NGJ26.");
}

/** A title such as "Prices" stands alone over the first column, and must not be taken for its header. */
function isTitleOver({ cells }: Line, below: Line, isHeaded: boolean): boolean {
  const first = below.cells.findIndex((cell) => !isBlankOrZero(cell));
  const isAlone = cells.every((cell, place) => place <= first || isBlankOrZero(cell));
  const isPhrase = headerWords(cells[first]).includes(" ");
  return (
    isAlone && (isHeaded || isPhrase) && below.cells.filter((cell) => !isBlankOrZero(cell)).length > (isHeaded ? 1 : 2)
  );
}

/** The header is the last line above the first quote that has words over the numbers. Above it stand titles. */
function splitHeaders(
  lines: Line[],
  anchor: number,
  style: DeliveryStyle,
): Pick<Layout, "titles" | "headers" | "body"> {
  const columns = survey(lines, style);
  const isQuote = ({ cells }: Line): boolean =>
    !!readDelivery(cells[anchor], style) && cells.some((cell, place) => place !== anchor && isNumber(cell));
  const isWords = (cell: Cell | undefined): boolean => typeof cell === "string" && !isNoQuote(cell) && !isNumber(cell);
  const isHeader = ({ cells }: Line): boolean => {
    if (readDelivery(cells[anchor], style)) return false;
    const words = headerWords(cells[anchor]);
    // A trade date may head the prices, and in Excel it is a number.
    const namesDates =
      SAYS.delivery.test(words) || SAYS.otherDate.test(words) || /^(?:date|month|contract)?$/.test(words);
    const isDate = (cell: Cell): boolean => namesDates && !!readMoment(cell, style);
    if (cells.some((cell) => isNumber(cell) && !isDate(cell))) return false;
    return columns.some(({ place, numbers }) => numbers > 0 && (isWords(cells[place]) || isDate(cells[place] ?? null)));
  };
  let start = Math.max(lines.findIndex(isQuote), 0);
  while (start > 0 && !isHeader(lines[start - 1])) start--;
  const headers: Line[] = [];
  for (let k = start - 1; k >= 0 && headers.length < MOST_HEADER_ROWS && isHeader(lines[k]); k--) {
    if (headers.length > 0 && lines[k].number + 1 < lines[k + 1].number) break;
    if (isTitleOver(lines[k], lines[k + 1], headers.length > 0)) break;
    headers.push(lines[k]);
  }
  const naming =
    headers.find(({ cells }) => cells.some((cell) => priceRank(headerWords(cell)) < Infinity)) ??
    headers.find(({ cells }) =>
      cells.some((cell) => SAYS.delivery.test(headerWords(cell)) || SAYS.period.test(headerWords(cell))),
    );
  return {
    titles: lines.slice(0, start - headers.length),
    headers: naming ? [naming, ...headers.filter((line) => line !== naming)] : headers,
    body: lines.slice(start),
  };
}
