import type { Transition } from "./factorGrid";

/** A step's values: a row for each state of the factor. */
export class Rows {
  rows: Float64Array[];

  constructor(states: number) {
    this.rows = new Array<Float64Array>(states).fill(new Float64Array(0));
  }

  reserve(length: number): void {
    if (length > this.rows[0].length) this.rows = this.rows.map(() => new Float64Array(Math.ceil(1.25 * length)));
  }

  /** The expected row, and a 0 after it. Four rows are added at a time, which halves the traffic to memory. */
  average({ first, stride, count, weights }: Transition, length: number, out: Float64Array): void {
    const { rows } = this;
    out.fill(0, 0, length + 1);
    for (let k = 0; k < count; k += 4) {
      const last = count - 1;
      const a = rows[first + k * stride];
      const b = rows[first + Math.min(k + 1, last) * stride];
      const c = rows[first + Math.min(k + 2, last) * stride];
      const d = rows[first + Math.min(k + 3, last) * stride];
      const wa = weights[k];
      const wb = k + 1 < count ? weights[k + 1] : 0;
      const wc = k + 2 < count ? weights[k + 2] : 0;
      const wd = k + 3 < count ? weights[k + 3] : 0;
      for (let node = 0; node < length; node++) out[node] += wa * a[node] + wb * b[node] + wc * c[node] + wd * d[node];
    }
  }
}
