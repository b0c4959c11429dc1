/** Σ values[k] × unknown[columns[k]] should equal the target. Columns rise. */
export interface Equation {
  readonly columns: number[];
  readonly values: number[];
  readonly target: number;
}

/**
 * Sparse least squares by Givens rotations, an equation at a time. Unlike the normal equations it does not square the
 * condition number. The cost is linear for a band with a few long columns, if each of those is numbered where it ends.
 */
export class LeastSquares {
  /** Entries rotated so far. */
  work = 0;
  private readonly triangle: (Equation | undefined)[];

  constructor(unknowns: number) {
    this.triangle = new Array<Equation | undefined>(unknowns).fill(undefined);
  }

  add(equation: Equation): void {
    for (let row = equation; row.columns.length > 0;) {
      const lead = row.columns[0];
      const pivot = this.triangle[lead];
      if (!pivot) {
        this.triangle[lead] = row;
        return;
      }
      this.work += pivot.columns.length + row.columns.length;
      [this.triangle[lead], row] = rotate(pivot, row);
    }
  }

  /** An unknown that no equation decides is 0. */
  solve(): Float64Array {
    const unknowns = new Float64Array(this.triangle.length);
    for (let lead = unknowns.length - 1; lead >= 0; lead--) {
      const row = this.triangle[lead];
      if (!row) continue;
      let rest = row.target;
      for (let k = 1; k < row.columns.length; k++) rest -= row.values[k] * unknowns[row.columns[k]];
      unknowns[lead] = rest / row.values[0];
    }
    return unknowns;
  }
}

/** Turns two equations with one leading column into two of which only the first has it. */
function rotate(upper: Equation, lower: Equation): [Equation, Equation] {
  const length = Math.hypot(upper.values[0], lower.values[0]);
  const [cosine, sine] = [upper.values[0] / length, lower.values[0] / length];
  const kept = { columns: [upper.columns[0]], values: [length], target: cosine * upper.target + sine * lower.target };
  const rest: Equation = { columns: [], values: [], target: cosine * lower.target - sine * upper.target };
  for (let i = 1, j = 1; i < upper.columns.length || j < lower.columns.length;) {
    const column = Math.min(upper.columns[i] ?? Infinity, lower.columns[j] ?? Infinity);
    const above = upper.columns[i] === column ? upper.values[i++] : 0;
    const below = lower.columns[j] === column ? lower.values[j++] : 0;
    kept.columns.push(column);
    kept.values.push(cosine * above + sine * below);
    const left = cosine * below - sine * above;
    if (left === 0) continue;
    rest.columns.push(column);
    rest.values.push(left);
  }
  return [kept, rest];
}
