import { dayOf } from "../core/market/calendar";
import { serialOfDayZero } from "../sheet/read/dates";
import { addressOf, type Area, areaOf } from "./area";
import type { Example, ExampleCell, ExampleChart, Format } from "./example";
import { PLAIN, STYLES } from "./look";

/** Text that starts with "=" is a formula. */
type Entry = string | number;
export type Line = readonly [label: string, entry: Entry, numberFormat?: string, unit?: string];

/** Inputs stand in A to C, results from E on, and charts from G on. */
const COLUMN_WIDTHS = [120, 92, 104, 8, 132, 90, 90, 90, 90, 90, 94, 90, 90, 108];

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

function below(area: Area, rows: number, columns = area.columns): Area {
  return { row: area.row + area.rows, column: area.column, rows, columns };
}

/** Builds an example from headed blocks. `at` is the address of a block's heading, which is as wide as the block. */
export class Layout implements Example {
  readonly columnWidths = COLUMN_WIDTHS;
  readonly cells: ExampleCell[] = [];
  readonly formats: { area: Area; format: Format }[] = [];
  readonly charts: ExampleChart[] = [];

  constructor(
    readonly name: string,
    readonly summary: string,
    source: string,
  ) {
    this.write(areaOf("A1"), [[name]], STYLES.title);
    this.write(areaOf("A2:A3"), [[`${summary} Change any yellow cell.`], [source]], STYLES.note);
  }

  /** Terms, and their units in a third column. Returns the labels and values. */
  terms(at: string, heading: string, lines: readonly Line[]): Area {
    return this.lines(at, heading, lines, STYLES.input);
  }

  results(at: string, heading: string, lines: readonly Line[]): Area {
    return this.lines(at, heading, lines, STYLES.result);
  }

  /** Rows under a header, whose columns are named with their number formats. Returns header and rows. */
  table(at: string, heading: string, columns: Record<string, string>, rows: readonly (readonly Entry[])[]): Area {
    const header = below(this.heading(at, heading), 1, Object.keys(columns).length);
    this.write(header, [Object.keys(columns)], STYLES.header);
    this.write(below(header, rows.length), rows);
    Object.values(columns).forEach((numberFormat, k) => {
      const style = typeof rows[0][k] === "number" ? STYLES.input : {};
      this.format(columnOf(below(header, rows.length), k), { ...style, numberFormat });
    });
    return { ...header, rows: rows.length + 1 };
  }

  /** A formula that spills a header and so many rows, with a number format for each column. Returns those rows. */
  spilledTable(at: string, heading: string, formula: string, rows: number, numberFormats: readonly string[]): Area {
    const header = below(this.heading(at, heading), 1, numberFormats.length);
    const body = below(header, rows);
    this.spill({ ...header, rows: rows + 1 }, formula);
    this.format(header, STYLES.header);
    numberFormats.forEach((numberFormat, k) => this.format(columnOf(body, k), { numberFormat }));
    return body;
  }

  /** A formula that spills rows of label and value. */
  spilledLines(at: string, heading: string, formula: string, rows: number, numberFormat: string): void {
    const area = below(this.heading(at, heading), rows, 2);
    this.spill(area, formula);
    this.format(columnOf(area, 1), { numberFormat, align: "right" });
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
    this.format({ ...area, rows: 1, columns: 1 }, { bold: false, fontSize: 8 });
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
        const content = typeof entry === "string" && entry.startsWith("=") ? { formula: entry } : { value: entry };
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
