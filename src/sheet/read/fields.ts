import { parse } from "papaparse";
import { InputError } from "../../core/errors";
import { MOST_CELLS, type Range, refuseTooMany, SEMICOLON_MARK } from "../cells";
import { numeralIn } from "./numbers";

const SAMPLE_CHARACTERS = 1 << 16;
const SAMPLE_LINES = 100;

/** The rarer in ordinary text, the earlier. */
const SEPARATORS = ["\t", ";", "|", ","];

/** No text holds it, so it leaves each line one field. */
const NO_SEPARATOR = "\u001f";

/** Commas also stand in numbers and titles, so any other separator that most lines have comes first. */
function separatorOf(lines: string[]): string | undefined {
  const counts = SEPARATORS.map((separator) => lines.filter((line) => line.includes(separator)).length);
  const most = Math.max(...counts);
  const [first, ...others] = SEPARATORS.filter((_, k) => most > 0 && counts[k] >= 0.6 * most);
  // A bar may also stand in every row's name, as in "BZN|DK1". Then it cuts no number out of its line.
  const linesWithNumbers = (separator: string): number =>
    lines.slice(0, SAMPLE_LINES).filter((line) => line.split(separator).some((field) => numeralIn(field.trim())))
      .length;
  return others.find((other) => linesWithNumbers(other) > 2 * linesWithNumbers(first) + 1) ?? first;
}

/** A list of prices with decimal commas, unless what stands before the commas counts the rows. */
function isOneColumn(lines: string[]): boolean {
  const numbers = lines.slice(
    Math.max(
      lines.findIndex((line) => /^-?\d/.test(line)),
      0,
    ),
  );
  const titles = lines.slice(0, lines.length - numbers.length);
  const countsRows = numbers.every((line, k) => parseInt(line) === parseInt(numbers[0]) + k);
  return !countsRows && !titles.at(-1)?.includes(",") && numbers.every((line) => /^-?\d{1,3}(?:,\d+)?$/.test(line));
}

/** Counts without building the cells, so that too large a file is refused at once. */
function refuseTooManyFields(text: string, separator: string): void {
  if (text.length <= MOST_CELLS) return;
  const [quote, newline, parting] = ['"', "\n", separator].map((sign) => sign.charCodeAt(0));
  let fields = 0;
  let isQuoted = false;
  for (let k = 0; k < text.length && fields <= MOST_CELLS; k++) {
    const code = text.charCodeAt(k);
    if (code === quote) isQuoted = !isQuoted;
    else if (code === newline || (code === parting && !isQuoted)) fields++;
  }
  refuseTooMany(fields);
}

/** Reads CSV or TSV. Fields stay text, but for 0, which Excel's padding becomes when it is saved. */
export function splitFields(source: string): Range {
  let text = source.replace(/\r\n?/g, "\n");
  if (/^\s{0,99}(?:%PDF|<(?:!doctype|html|\?xml|table)|[[{]\s{0,99}["[{])/i.test(text)) {
    throw new InputError("it is a PDF, a web page, XML or JSON. Save it as CSV or xlsx.");
  }
  const declared = /^"?sep=(.)"?[,;\t]*\n/i.exec(text);
  if (declared) text = text.slice(declared[0].length - 1);
  const sample = text.slice(0, SAMPLE_CHARACTERS).split("\n");
  if (text.length > SAMPLE_CHARACTERS && sample.length > 1) sample.pop();
  const lines = sample.map((line) => line.replace(/"[^"]*"/g, "_").trim()).filter(Boolean);
  let separator = declared?.[1] ?? separatorOf(lines) ?? NO_SEPARATOR;
  const hasDecimalCommas = !declared && separator === "," && isOneColumn(lines);
  if (hasDecimalCommas) separator = NO_SEPARATOR;
  // Columns aligned with spaces, or a price with decimals one space after its delivery.
  if (separator === NO_SEPARATOR) text = text.replace(/(?<=\S) {2,}(?=\S)|(?<=\d\d) (?=-?\d\d?\.\d+$)/gm, separator);
  refuseTooManyFields(text, separator);
  // A quote opens a field only as its first character.
  if (text.includes(' "')) text = text.replace(/([,;|\t]) +"/g, (all, sign) => (sign === separator ? `${sign}"` : all));
  const { data, errors } = parse<string[]>(text.trimEnd(), { delimiter: separator, newline: "\n" });
  if (errors.length > 0)
    throw new InputError(`row ${(errors[0].row ?? 0) + 1} has a quotation mark without its partner. Correct it.`);
  const rows: Range = data.map((row) => row.map((field) => (field.trim() === "0" ? 0 : field)));
  if (separator === ";" || hasDecimalCommas) rows.push([SEMICOLON_MARK]);
  return rows;
}
