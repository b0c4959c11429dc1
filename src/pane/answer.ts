import type { Result, Table } from "../sheet/cells";
import { type FunctionId, FUNCTIONS } from "../sheet/functions";
import { numberFormatsOf } from "../sheet/kinds";
import type { Bar } from "./chart/barList";
import type { Color, Trace } from "./chart/plot";
import { numberText } from "./text";

/** A function's result, by its headers and labels, with the formats that its definition gives. */
export class Answer {
  /** One number is a row, labelled with the function's name. */
  readonly table: Table;
  readonly formats: (string | undefined)[][];

  /** `dayZero` is the serial of 1970-01-01. */
  constructor(
    id: FunctionId,
    result: Result,
    private readonly dayZero: number,
  ) {
    const formats = numberFormatsOf(FUNCTIONS[id], result);
    this.table = typeof result === "number" ? [[id, result]] : result;
    this.formats = typeof result === "number" ? [[undefined, ...formats[0]]] : formats;
  }

  get header(): string[] {
    return this.table[0].map((_, column) => this.text(0, column));
  }

  /** NaN for text. A date is in days from 1970. */
  value(row: number, column: number): number {
    const cell = this.table[row]?.[column];
    return typeof cell === "number" ? cell - (this.formats[row][column]?.includes("yyyy") ? this.dayZero : 0) : NaN;
  }

  /** As a person would read it. */
  text(row: number, column: number): string {
    const cell = this.table[row][column];
    return typeof cell === "string" ? cell : numberText(this.value(row, column), this.formats[row][column]);
  }

  /** The rows under the header that have a number in a column. */
  rowsWith(name: string): number[] {
    const column = this.table[0].indexOf(name);
    return this.table.flatMap((cells, row) => (row > 0 && typeof cells[column] === "number" ? [row] : []));
  }

  /** A column's numbers in some rows, or no trace if there is no such column. */
  trace(rows: readonly number[], name: string, color: Color, shape: Trace["shape"]): Trace[] {
    const column = this.table[0].indexOf(name);
    if (column < 0) return [];
    const format = this.formats.find((formats, row) => row > 0 && formats[column])?.[column] ?? "General";
    return [{ name, color, shape, format, values: rows.map((row) => this.value(row, column)) }];
  }

  /** The number beside a label, or no bar if there is none. */
  bar(name: string, color: Color): Bar[] {
    const row = this.table.findIndex(([label]) => label === name);
    const format = this.formats[row]?.[1];
    return format ? [{ name, color, value: this.value(row, 1), format }] : [];
  }
}
