import { InputError } from "../../../core/errors";
import { type Cell, isBlankOrZero, quoted, type Range, transposed } from "../../cells";
import { readMoment } from "../dates";
import { counted, type Notes } from "../notes";
import { folded, isDash } from "../text";
import { type DeliveryStyle, readDelivery } from "./deliveries";
import { headerWords, priceRank, SAYS } from "./headers";
import { anchorOf } from "./orientation";
import { isNumber, type Line, linesOf, survey } from "./survey";

/** A curve range turned so that deliveries run down, without its titles and padding. */
export interface Layout {
  /** What a line, and a place in it, are called in the user's range. */
  readonly line: "Row" | "Column";
  readonly place: "column" | "row";
  /** Up to three, the one that names the columns first. */
  readonly headers: readonly (readonly Cell[])[];
  readonly body: readonly Line[];
}

export interface LayoutOptions extends DeliveryStyle {
  readonly filter?: string;
}

const MOST_HEADER_ROWS = 3;

function holder(filter: string, style: DeliveryStyle): (cells: readonly Cell[]) => boolean {
  const text = folded(filter);
  const day = readMoment(filter, style)?.day;
  const holds = (cell: Cell): boolean =>
    cell !== null &&
    (folded(String(cell)).includes(text) || (day !== undefined && readMoment(cell, style)?.day === day));
  return (cells) => cells.some(holds);
}

function noteFilter(filter: string, kept: number, all: number, notes: Notes): void {
  if (kept === 0)
    throw new InputError(`Filter is ${quoted(filter)}, but no row of the curve holds that text. Correct it.`);
  notes.assume(`Filter keeps ${kept} of the curve's ${counted(all, "row")}.`);
}

/** The rows that Filter keeps. */
export function filtered(body: readonly Line[], options: LayoutOptions, notes: Notes): readonly Line[] {
  if (options.filter === undefined) return body;
  const holds = holder(options.filter, options);
  const kept = body.filter(({ cells }) => holds(cells));
  noteFilter(options.filter, kept.length, body.length, notes);
  return kept;
}

export function layoutOf(rows: Range, options: LayoutOptions, notes: Notes): Layout {
  const { filter } = options;
  const lines = linesOf(rows);
  const { isAcross, place } = anchorOf(lines, options) ?? refuseNoDeliveries(lines);
  if (!isAcross) {
    const { headers, body } = splitHeaders(lines, place, options);
    return { line: "Row", place: "column", headers, body: filtered(body, options, notes) };
  }
  let kept = rows;
  if (filter !== undefined) {
    const holds = holder(filter, options);
    const hasPrices = (cells: Cell[]): boolean => cells.some((cell) => isNumber(cell) && !readDelivery(cell, options));
    const priced = rows.filter(hasPrices);
    const dropped = new Set(priced.filter((cells) => !holds(cells)));
    noteFilter(filter, priced.length - dropped.size, priced.length, notes);
    kept = rows.filter((cells) => !dropped.has(cells));
  }
  notes.assume("The curve runs across.");
  const turned = linesOf(transposed(kept));
  const anchor = kept.indexOf(lines[place].cells as Cell[]);
  return { line: "Column", place: "row", ...splitHeaders(turned, anchor, options) };
}

function refuseNoDeliveries(lines: Line[]): never {
  const priced = lines.find(({ cells }) => cells.some(isNumber));
  if (!priced) throw new InputError("The curve holds no price. Give it rows of delivery and price.");
  const cell = priced.cells.find((candidate) => !isBlankOrZero(candidate));
  throw new InputError(
    `Row ${priced.number} of the curve holds ${quoted(cell)} where a delivery should be. ` +
      "Write deliveries like 2026-04-01, Apr-26, Q2-26 or NGJ26.",
  );
}

/** The header is the last line above the first quote that has words over the numbers. Above it stand titles. */
function splitHeaders(lines: Line[], anchor: number, style: DeliveryStyle): Pick<Layout, "headers" | "body"> {
  const columns = survey(lines, style);
  const isQuote = ({ cells }: Line): boolean =>
    !!readDelivery(cells[anchor], style) && cells.some((cell, place) => place !== anchor && isNumber(cell));
  const isWords = (cell: Cell | undefined): boolean => typeof cell === "string" && !isDash(cell) && !isNumber(cell);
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
  const headers: (readonly Cell[])[] = [];
  for (let k = start - 1; k >= 0 && headers.length < MOST_HEADER_ROWS && isHeader(lines[k]); k--) {
    if (headers.length > 0 && lines[k].number + 1 < lines[k + 1].number) break;
    headers.push(lines[k].cells);
  }
  const naming =
    headers.find((cells) => cells.some((cell) => priceRank(headerWords(cell)) < Infinity)) ??
    headers.find((cells) =>
      cells.some((cell) => SAYS.delivery.test(headerWords(cell)) || SAYS.period.test(headerWords(cell))),
    );
  return {
    headers: naming ? [naming, ...headers.filter((cells) => cells !== naming)] : headers,
    body: lines.slice(start),
  };
}
