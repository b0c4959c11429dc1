import { InputError } from "../core/errors";
import { type Cell, type Range, type Table, unmarked, widthOf } from "./cells";
import { OrderEvidence } from "./read/dateOrder";
import { pairEntries, type Sheet } from "./read/entries";
import { MarkEvidence } from "./read/numbers";
import { type TermKey, TERMS } from "./terms";

export const MOST_GRID_CELLS = 10_000;

/** What a cell shows until it is known. */
export const PENDING = "…";

/** A term as one cell of a grid sets it. */
export interface Override {
  readonly name: string;
  readonly label: Cell;
  readonly value: Cell;
  /** Other values of its axis that show the decimal mark or the date order, since a range has one of each. */
  readonly witnesses: Cell[];
  readonly hasSemicolons: boolean;
}

export interface Axis extends Omit<Override, "value"> {
  readonly key: TermKey;
  readonly values: (string | number | boolean)[];
}

/** A table of calls that differ in one or two terms. */
export interface Grid {
  readonly id: "INTRINSIC" | "TRIGGER" | "VALUE" | "TIMEVALUE";
  /** The arguments that all cells share, as JSON. */
  readonly args: string;
  readonly dates: string;
  readonly rows: Axis;
  readonly columns?: Axis;
}

export function readAxis(side: "row" | "column", term: Range, list: Range): Axis {
  const [name, labels] = [`the ${side} values`, term.flat()];
  if (labels.length !== 1 || typeof labels[0] !== "string") {
    throw new InputError(`GRID's ${side} term must be the name of one term, such as "Capacity". Check the arguments.`);
  }
  const [key] = pairEntries([term, [[null]]]).entries.keys();
  if (TERMS[key].kind === "table") {
    throw new InputError(`${TERMS[key].label} is a table, so it cannot be GRID's ${side} term. Pass it as a pair.`);
  }
  const { rows, hasSemicolons } = unmarked(list);
  if (rows.length > 1 && widthOf(rows) > 1) {
    throw new InputError(
      `GRID's ${side} values are ${rows.length} by ${widthOf(rows)} cells. Select one row or one column.`,
    );
  }
  const cells = rows.flatMap((row) => (row.length > 0 ? row : [null]));
  while (cells.at(-1) === null) cells.pop();
  if (cells.length === 0)
    throw new InputError(`GRID has no ${side} values. Give those that ${TERMS[key].label} takes.`);
  const values = cells.filter((cell) => cell !== null);
  if (values.length < cells.length) {
    throw new InputError(
      `Value ${cells.indexOf(null) + 1} of GRID's ${side} values is blank. Fill it, or close the gap.`,
    );
  }
  return { name, key, label: labels[0], values, witnesses: witnessesAmong(values, key), hasSemicolons };
}

function witnessesAmong(values: Cell[], key: TermKey): Cell[] {
  const marks = new MarkEvidence();
  values.forEach((value) => marks.see(value));
  const { dmy, mdy } = new OrderEvidence(values);
  return (TERMS[key].kind === "date" ? [dmy, mdy] : [marks.point, marks.comma]).filter((cell) => cell !== undefined);
}

export function overrideSheet({ name, label, value, witnesses, hasSemicolons }: Override): Sheet {
  return { ...pairEntries([[[label]], [[value]]]), name, witnesses, hasSemicolons };
}

export function cellCount({ rows, columns }: Pick<Grid, "rows" | "columns">): number {
  return rows.values.length * (columns?.values.length ?? 1);
}

/** The `Call` of a cell, as JSON. Cells are counted along the rows. */
export function cellCall({ id, args, dates, rows, columns }: Grid, cell: number): string {
  const width = columns?.values.length ?? 1;
  const at = ({ values, ...axis }: Axis, place: number): Override => ({ ...axis, value: values[place] });
  const overrides = [at(rows, Math.floor(cell / width)), ...(columns ? [at(columns, cell % width)] : [])];
  return `{"id":"${id}","dates":"${dates}","args":${args},"overrides":${JSON.stringify(overrides)}}`;
}

const MEASURE_NAMES = { INTRINSIC: "Intrinsic", TRIGGER: "Trigger", VALUE: "Value", TIMEVALUE: "Time value" };

/** The cells inside their axes, which are shown as they were typed. */
export function gridTable({ id, rows, columns }: Grid, cells: readonly (string | number)[]): Table {
  const shown = (value: string | number | boolean): string | number =>
    typeof value === "boolean" ? String(value).toUpperCase() : value;
  const { label } = TERMS[rows.key];
  const header = columns
    ? [`${label} \\ ${TERMS[columns.key].label}`, ...columns.values.map(shown)]
    : [label, MEASURE_NAMES[id]];
  const width = header.length - 1;
  return [header, ...rows.values.map((value, row) => [shown(value), ...cells.slice(row * width, (row + 1) * width)])];
}
