import type { Transition } from "./factorGrid";
import type { Heap } from "./simd/heap";

/** A step's values: a row for each state of the factors. */
export class Rows {
  rows: Float64Array[] = [];
  /** All rows, `pitch` apart. A loop over one array is twice as fast as one over five. */
  private values: Float64Array = new Float64Array(0);
  private pitch = 0;

  /** Rows start with `room` entries. With a heap they lie in it, and so must the rows that they are averaged into. */
  constructor(
    private readonly states: number,
    room: number,
    private readonly heap?: Heap,
  ) {
    this.allocate(room);
  }

  /** Rows that were handed out before keep their contents, but are no longer these rows. */
  reserve(length: number): void {
    if (length > this.pitch) this.allocate(Math.ceil(1.25 * length));
  }

  /** The expected row, and a 0 after it. Five rows are added at a time, since most transitions have no more. */
  average({ first, stride, count, weights }: Transition, length: number, out: Float64Array): void {
    const { values, pitch, heap } = this;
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
      if (heap && !heap.hasSpilt) {
        const at = values.byteOffset;
        const five = heap.arguments;
        five[0] = wa;
        five[1] = wb;
        five[2] = wc;
        five[3] = wd;
        five[4] = we;
        heap.loops.addRows(
          at + 8 * a,
          at + 8 * b,
          at + 8 * c,
          at + 8 * d,
          at + 8 * e,
          0,
          length,
          out.byteOffset,
          Math.min(k, 1),
        );
        continue;
      }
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

  private allocate(pitch: number): void {
    const values = this.heap?.doubles(this.states * pitch) ?? new Float64Array(this.states * pitch);
    this.rows = Array.from({ length: this.states }, (_, row) => values.subarray(row * pitch, (row + 1) * pitch));
    [this.values, this.pitch] = [values, pitch];
  }
}
