import type { ModelData } from "highs";

/** A column and its coefficient. */
export type Entry = readonly [column: number, coefficient: number];

/** A whole-number column, and a whole value for it that suits a solution of the linear relaxation. */
export interface IntegerColumn {
  readonly column: number;
  guess(columns: Float64Array): number;
}

/** A linear or mixed-integer programme: maximise Σ gain × column, within bounds on the columns and on sums of them. */
export class Programme {
  /** By column. */
  readonly gain: number[] = [];
  /** A second cost, minimised among the optimal solutions. */
  readonly tieBreak: number[] = [];
  readonly lower: number[] = [];
  readonly upper: number[] = [];
  readonly integers: IntegerColumn[] = [];
  /** By row. */
  readonly rowLower: number[] = [];
  readonly rowUpper: number[] = [];
  private readonly starts = [0];
  private readonly indices: number[] = [];
  private readonly values: number[] = [];
  /** By column: the place of its latest entry. */
  private readonly latest: number[] = [];

  addColumn(lower: number, upper: number, gain = 0): number {
    this.lower.push(lower);
    this.upper.push(upper);
    this.tieBreak.push(0);
    this.latest.push(-1);
    return this.gain.push(gain) - 1;
  }

  addInteger(lower: number, upper: number, guess: IntegerColumn["guess"]): number {
    const column = this.addColumn(lower, upper);
    this.integers.push({ column, guess });
    return column;
  }

  narrow(column: number, lower: number, upper: number): void {
    this.lower[column] = Math.max(this.lower[column], lower);
    this.upper[column] = Math.min(this.upper[column], upper);
  }

  /** Entries of the same column add up. */
  addRow(lower: number, upper: number, entries: readonly Entry[]): number {
    const { indices, values, latest } = this;
    const start = indices.length;
    for (const [column, coefficient] of entries) {
      if (coefficient === 0) continue;
      if (latest[column] >= start) {
        values[latest[column]] += coefficient;
      } else {
        latest[column] = indices.push(column) - 1;
        values.push(coefficient);
      }
    }
    this.starts.push(indices.length);
    this.rowLower.push(lower);
    return this.rowUpper.push(upper) - 1;
  }

  /** The linear relaxation, in HiGHS's form. */
  relaxation(): ModelData {
    const size = { numCols: this.gain.length, numRows: this.rowLower.length };
    const { starts, indices, values, rowLower, rowUpper } = this;
    const matrix = { ...size, format: "csr", starts, indices, values } as const;
    return { ...size, colCost: this.gain, colLower: this.lower, colUpper: this.upper, rowLower, rowUpper, matrix };
  }
}
