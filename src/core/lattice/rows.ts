import type { Transition } from "./factorGrid";

/** Up to this length, rows grow in large jumps. */
const SHORT_ROW = 400;

/** A step's values: a row for each state of the factors. */
export class Rows {
  rows: Float64Array[] = [];
  /** All rows, `pitch` apart. A loop over one array is twice as fast as one over five. */
  private values = new Float64Array(0);
  private pitch = 0;

  constructor(private readonly states: number) {}

  /** Rows that were handed out before keep their contents, but are no longer these rows. */
  reserve(length: number): void {
    if (length <= this.pitch) return;
    const pitch = (this.pitch = Math.max(Math.min(4 * length, SHORT_ROW), Math.ceil(1.25 * length)));
    this.values = new Float64Array(this.states * pitch);
    this.rows = Array.from({ length: this.states }, (_, row) => this.values.subarray(row * pitch, (row + 1) * pitch));
  }

  /** The expected row, and a 0 after it. Five rows are added at a time, since most transitions have no more. */
  average({ first, stride, count, weights }: Transition, length: number, out: Float64Array): void {
    const { values, pitch } = this;
    const gap = (stride * pitch) | 0;
    for (let k = 0; k < count; k += 5) {
      const a = (first * pitch + k * gap) | 0;
      const b = k + 1 < count ? a + gap : a;
      const c = k + 2 < count ? b + gap : a;
      const d = k + 3 < count ? c + gap : a;
      const e = k + 4 < count ? d + gap : a;
      const wa = weights[k];
      const wb = k + 1 < count ? weights[k + 1] : 0;
      const wc = k + 2 < count ? weights[k + 2] : 0;
      const wd = k + 3 < count ? weights[k + 3] : 0;
      const we = k + 4 < count ? weights[k + 4] : 0;
      // "| 0" spares the check for overflow.
      for (let n = 0; n < length; n++) {
        const sum =
          wa * values[(a + n) | 0] +
          wb * values[(b + n) | 0] +
          (wc * values[(c + n) | 0] + wd * values[(d + n) | 0]) +
          we * values[(e + n) | 0];
        out[n] = k === 0 ? sum : out[n] + sum;
      }
    }
    out[length] = 0;
  }
}
