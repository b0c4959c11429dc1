import { dayOf } from "../core/market/calendar";
import { serialOfDayZero } from "../sheet/read/dates";
import { type Term, TERMS } from "../sheet/terms";
import { addressOf, type Area, areaOf } from "./area";
import type { DropDown, Example, ExampleCell, ExampleChart, Format } from "./example";
import { PLAIN, STYLES } from "./look";

/** Text that starts with "=" is a formula. */
type Entry = string | number;
export type Line = readonly [label: string, entry: Entry, numberFormat?: string, unit?: string];

/** In place of a number format: text that may be long, and so reads from the left. */
export const WORDS = undefined;

/** Each column's header, and its number format. */
type Columns = Record<string, string>;

const isFormula = (entry: Entry): entry is string => typeof entry === "string" && entry.startsWith("=");

/** Inputs stand in A to C, results from E on, and charts from G on. */
const COLUMN_WIDTHS = [136, 92, 100, 8, 132, 90, 88, 88, 88, 88, 90, 90, 90, 108];
const INPUT_COLUMNS = 3;

/** Blank input rows inside a range. They have no label: some builds of Excel would read a term beside a blank as 0. */
const SPARE_ROWS = 3;

export function serial(year: number, month: number, dayOfMonth = 1): number {
  return dayOf(year, month, dayOfMonth) + serialOfDayZero("1900");
}

/** Rows of delivery and price, a month each. */
export function monthly(year: number, firstMonth: number, prices: readonly number[]): number[][] {
  return prices.map((price, k) => [serial(year, firstMonth + k), price]);
}

export function columnOf(area: Area, offset: number): Area {
  return { ...area, column: area.column + offset, columns: 1 };
}

export function locked(area: Area): string {
  return addressOf(area, "$");
}

/** A run of blocks, one under another. */
export function spanning(first: Area, last: Area): Area {
  return { ...first, rows: last.row + last.rows - first.row };
}

function below(area: Area, rows: number, columns = area.columns): Area {
  return { row: area.row + area.rows, column: area.column, rows, columns };
}

function choicesOf(label: string): readonly string[] | undefined {
  return Object.values<Term>(TERMS).find((term) => term.label === label && term.kind === "word")?.words;
}

/**
 * Builds an example from headed blocks. Blocks of inputs follow one another down the left. For a block of results,
 * `at` is the address of its heading, which is as wide as the block.
 */
export class Layout implements Example {
  readonly columnWidths = [...COLUMN_WIDTHS];
  readonly cells: ExampleCell[] = [];
  readonly formats: { area: Area; format: Format }[] = [];
  readonly names: { name: string; area: Area }[] = [];
  readonly dropDowns: DropDown[] = [];
  readonly charts: ExampleChart[] = [];
  private nextInputs = areaOf("A5:C5");

  constructor(
    readonly name: string,
    readonly summary: string,
    note: string,
  ) {
    this.write(areaOf("A1"), [[name]], STYLES.title);
    this.write(areaOf("A2:A3"), [[`${summary} Yellow cells are inputs.`], [note]], STYLES.note);
  }

  /** Terms, and their units in a third column. Returns all rows up to the next block, like `inputTable`. */
  terms(heading: string, lines: readonly Line[], spareRows = SPARE_ROWS): Area {
    const filled = this.lines(addressOf(this.nextInputs), heading, lines, STYLES.input);
    lines.forEach(([label], k) => {
      const choices = choicesOf(label);
      if (choices) this.dropDowns.push({ area: { ...columnOf(filled, 1), row: filled.row + k, rows: 1 }, choices });
    });
    if (spareRows > 0) {
      this.format(below(filled, spareRows), STYLES.input);
      this.format(below(filled, spareRows, 1), { align: "left" });
    }
    return this.closeInputs(filled, spareRows);
  }

  inputTable(heading: string, columns: Columns, rows: readonly (readonly Entry[])[], spareRows = SPARE_ROWS): Area {
    const filled = this.table(addressOf(this.nextInputs), heading, columns, rows);
    Object.values(columns).forEach((numberFormat, k) =>
      this.format(columnOf(below(filled, spareRows), k), { ...STYLES.input, numberFormat }),
    );
    return this.closeInputs(filled, spareRows);
  }

  /** Gives the names Contract, Curve and Model to blocks of inputs. */
  defineRanges({ contract, curve, model }: Record<"contract" | "curve" | "model", Area>): void {
    this.names.push(
      { name: "Contract", area: contract },
      { name: "Curve", area: curve },
      { name: "Model", area: model },
    );
  }

  results(at: string, heading: string, lines: readonly Line[]): Area {
    return this.lines(at, heading, lines, STYLES.result);
  }

  /** Rows under a header. Returns header and rows. */
  table(at: string, heading: string, columns: Columns, rows: readonly (readonly Entry[])[]): Area {
    const header = below(this.heading(at, heading), 1, Object.keys(columns).length);
    this.write(header, [Object.keys(columns)], STYLES.header);
    this.write(below(header, rows.length), rows);
    Object.values(columns).forEach((numberFormat, k) => {
      if (rows.length === 0) return;
      const style = isFormula(rows[0][k]) ? {} : STYLES.input;
      this.format(columnOf(below(header, rows.length), k), { ...style, numberFormat });
    });
    return { ...header, rows: rows.length + 1 };
  }

  /** A formula whose result has no known size, and is left to the host to format. */
  openEnded(at: string, heading: string, formula: string): void {
    this.write(below(this.heading(at, heading), 1, 1), [[formula]]);
  }

  /** A formula that spills a header and so many rows, with a number format for each column. Returns those rows. */
  spilledTable(at: string, heading: string, formula: string, rows: number, numberFormats: readonly string[]): Area {
    const header = below(this.heading(at, heading), 1, numberFormats.length);
    const body = below(header, rows);
    this.spill({ ...header, rows: rows + 1 }, formula);
    this.format(header, STYLES.header);
    numberFormats.forEach((numberFormat, k) => this.format(columnOf(body, k), { numberFormat, align: "right" }));
    return body;
  }

  /** A formula that spills rows of label and value, with a number format for each row. */
  spilledLines(at: string, heading: string, formula: string, numberFormats: readonly (string | typeof WORDS)[]): void {
    const area = below(this.heading(at, heading), numberFormats.length, 2);
    this.spill(area, formula);
    numberFormats.forEach((numberFormat, k) =>
      this.format(
        { ...columnOf(area, 1), row: area.row + k, rows: 1 },
        { numberFormat, align: numberFormat ? "right" : "left" },
      ),
    );
  }

  /** A GRID under two rows that hold its terms and their values. `call` is its arguments before those. */
  grid(at: string, heading: string, call: string, numberFormat: string, axes: readonly [Axis, Axis]): void {
    const top = this.heading(at, heading);
    const references = axes.flatMap(({ term, values, numberFormat }, k) => {
      const label = { row: top.row + 1 + k, column: top.column, rows: 1, columns: 1 };
      const inputs = { ...label, column: label.column + 1, columns: values.length };
      this.write(label, [[term]]);
      this.write(inputs, [values], { ...STYLES.input, numberFormat });
      return [locked(label), locked(inputs)];
    });
    const [down, across] = axes;
    const area = { ...top, row: top.row + 3, rows: down.values.length + 1, columns: across.values.length + 1 };
    this.spill(area, `=STORAGE.GRID(${call}, ${references.join(", ")})`);
    this.format(area, { numberFormat, align: "right" });
    this.format(columnOf(area, 0), { ...STYLES.header, numberFormat: down.numberFormat });
    this.format({ ...area, rows: 1 }, { ...STYLES.header, numberFormat: across.numberFormat });
    // The corner names both terms.
    this.format({ ...area, rows: 1, columns: 1 }, { fontSize: 8 });
  }

  /** The gap before the next block is inside the range too, so that nothing typed there is ignored. */
  private closeInputs(filled: Area, spareRows: number): Area {
    const block = { ...filled, rows: filled.rows + spareRows + 1, columns: INPUT_COLUMNS };
    this.nextInputs = below(block, 1);
    return block;
  }

  private lines(at: string, heading: string, lines: readonly Line[], style: Format): Area {
    const area = below(this.heading(at, heading), lines.length, 2);
    lines.forEach(([label, entry, numberFormat = PLAIN, unit], k) => {
      const line = { ...area, row: area.row + k, rows: 1 };
      this.write(line, [[label, entry]]);
      this.format(columnOf(line, 1), { ...style, numberFormat });
      if (unit) this.write(columnOf(line, 2), [[unit]], STYLES.note);
    });
    return area;
  }

  private heading(at: string, text: string): Area {
    const area = areaOf(at);
    this.write(area, [[text]], STYLES.heading);
    return area;
  }

  private spill(spill: Area, formula: string): void {
    this.cells.push({ row: spill.row, column: spill.column, formula, spill });
  }

  private write(area: Area, rows: readonly (readonly Entry[])[], format?: Format): void {
    rows.forEach((entries, down) =>
      entries.forEach((entry, across) => {
        const content = isFormula(entry) ? { formula: entry } : { value: entry };
        this.cells.push({ row: area.row + down, column: area.column + across, ...content });
      }),
    );
    if (format) this.format(area, format);
  }

  private format(area: Area, format: Format): void {
    this.formats.push({ area, format });
  }
}

interface Axis {
  readonly term: string;
  readonly values: readonly number[];
  readonly numberFormat: string;
}
