import { parse } from "papaparse";
import { splitFields } from "../../sheet/read/fields";
import { InputError } from "../../core/errors";
import { unmarked } from "../../sheet/cells";
import { serialOfDayZero, validDay } from "../../sheet/read/dates";
import { type DecimalMark, MarkEvidence, numeralIn } from "../../sheet/read/numbers";
import type { SavedCell } from "../saving/book";

export interface Pasted {
  /** A blank cell has no fields. */
  readonly rows: SavedCell[][];
  /** A number that was left as text, since its decimal mark is in doubt. */
  readonly doubtful?: string;
}

/** 04.2026 is more likely a month than a price. */
const DOTTED_MONTH = /^\d\d\.(?:19|20)\d\d$/;
const DOTTED_DATE = /^\d\d?\.\d\d?\.\d{2,4}\b/;
const PLAIN_NUMBER = /^[+\-−]?[\d.,' \u00a0\u202f]+(?:e[+-]?\d+)?%?$/i;
const THREE_DIGITS = /\d[.,]\d{3}(?!\d)/;

interface Fields {
  readonly fields: string[][];
  readonly hasSemicolons: boolean;
}

function delimited(text: string): Fields {
  const { rows, hasSemicolons } = unmarked(splitFields(text));
  return { fields: rows.map((row) => row.map(String)), hasSemicolons };
}

function split(text: string, isTable: boolean): Fields {
  const lines = text.replace(/\r\n?/g, "\n").replace(/\n$/, "").split("\n");
  const filled = lines.filter((line) => line.trim());
  // The commas of one line, of formulas, and of a column of numbers under its title part nothing.
  const isColumn =
    filled.some((line) => line.startsWith("=")) ||
    filled.slice(1).every((line) => /^[^\d]?[\d.,]+%?$/.test(line.trim()) && numeralIn(line.trim()));
  if (isTable || text.includes("\t")) {
    const { data, errors } = parse<string[]>(lines.join("\n"), { delimiter: "\t", newline: "\n" });
    if (errors.length === 0) return { fields: data, hasSemicolons: false };
    throw new InputError(`row ${(errors[0].row ?? 0) + 1} has a quotation mark without its partner. Correct it.`);
  }
  if (isColumn) return { fields: lines.map((line) => [line]), hasSemicolons: false };
  return delimited(text);
}

const isPlainNumber = (field: string): boolean =>
  PLAIN_NUMBER.test(field) && !DOTTED_MONTH.test(field) && !!numeralIn(field);

/** Undefined where making numbers of some cells might change how the rest are read. */
function markOf(fields: string[], hasSemicolons: boolean): DecimalMark | undefined {
  const seen = new MarkEvidence();
  for (const field of fields) if (!DOTTED_MONTH.test(field)) seen.see(field);
  if (seen.point && seen.comma) return undefined;
  const mark = seen.decided ?? (hasSemicolons || fields.some((field) => DOTTED_DATE.test(field)) ? "comma" : undefined);
  if (!mark) return fields.some((field) => field.includes(",") && numeralIn(field)) ? undefined : "point";
  return mark === "comma" && fields.some((field) => THREE_DIGITS.test(field) && !isPlainNumber(field))
    ? undefined
    : mark;
}

function cellOf(field: string, mark: DecimalMark | undefined): SavedCell {
  if (field === "") return {};
  const [year, month, dayOfMonth] = /^\d{4}-\d\d-\d\d$/.test(field) ? field.split("-").map(Number) : [];
  const day = validDay(year, month, dayOfMonth);
  if (day !== undefined) return { value: day + serialOfDayZero(), format: "yyyy-mm-dd" };
  const numeral = isPlainNumber(field) ? numeralIn(field) : undefined;
  const value = mark ? numeral?.[mark] : numeral?.point === numeral?.comma ? numeral?.point : undefined;
  if (value === undefined) return { value: field };
  return field.endsWith("%") ? { value, format: "0.00%" } : { value };
}

/**
 * Only what can be read one way becomes a number or a date. The rest stays text for the STORAGE functions, which judge
 * `Apr-26`, `01/04/2026` and `1,835` by the whole range.
 */
function cellsOf({ fields, hasSemicolons }: Fields): Pasted {
  const trimmed = fields.map((row) => row.map((field) => field.trim()));
  const mark = markOf(trimmed.flat(), hasSemicolons);
  const rows = trimmed.map((row) => row.map((field) => cellOf(field, mark)));
  const doubtful = rows.flat().find(({ value }) => typeof value === "string" && isPlainNumber(value))?.value;
  return { rows, doubtful: doubtful?.toString() };
}

/** The cells of text from another program. As if typed, what starts with "=" is a formula. */
export function readPasted(text: string, isTable: boolean): Pasted {
  const { rows, doubtful } = cellsOf(split(text, isTable));
  const typed = (cell: SavedCell): SavedCell =>
    typeof cell.value === "string" && cell.value.startsWith("=") ? { formula: cell.value } : cell;
  return { rows: rows.map((row) => row.map(typed)), doubtful };
}

/** The cells of a CSV or TSV file, which holds data and no formulas. */
export function readDelimited(text: string): Pasted {
  return cellsOf(delimited(text));
}
