import type { Pass } from "./factorGrid";
import { type Heap, OVERRUN } from "./simd/heap";

/** Writes or adds the weighted sum of up to five rows, `gap` apart from `a`. "| 0" spares the checks for overflow. */
function addRows(
  values: Float64Array,
  a: number,
  gap: number,
  rows: number,
  weights: Float64Array,
  length: number,
  out: Float64Array,
  start: number,
  adds: boolean,
): void {
  const b = rows > 1 ? a + gap : a;
  const c = rows > 2 ? b + gap : a;
  const d = rows > 3 ? c + gap : a;
  const e = rows > 4 ? d + gap : a;
  const wa = weights[0];
  const wb = weights[1];
  const wc = weights[2];
  const wd = weights[3];
  const we = weights[4];
  for (let n = 0; n < length; n++) {
    const ab = wa * values[(a + n) | 0] + wb * values[(b + n) | 0];
    const sum = ab + (wc * values[(c + n) | 0] + wd * values[(d + n) | 0]) + we * values[(e + n) | 0];
    out[(start + n) | 0] = adds ? out[(start + n) | 0] + sum : sum;
  }
}

/** A step's values: a row for each state of the factors. */
export class Rows {
  rows: Float64Array[] = [];
  /** All rows, `pitch` apart. A loop over one array is twice as fast as one over five. */
  private values: Float64Array = new Float64Array(0);
  private pitch = 0;
  private readonly five = new Float64Array(5);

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
    if (length + OVERRUN > this.pitch) this.allocate(Math.ceil(1.25 * length) + OVERRUN);
  }

  /** Writes these of a pass's expected rows to the others, each with a 0 after it. */
  average(pass: Pass, from: number, to: number, length: number, out: Rows): void {
    const { pitch } = this;
    const loops = this.heap?.hasSpilt === false ? this.heap.loops : undefined;
    const five = this.heap?.arguments ?? this.five;
    const [source, target] = [this.values.byteOffset, out.values.byteOffset];
    for (let row = from; row < to; row++) {
      const { first, stride, count, weights } = pass.transition(row);
      const gap = stride * pitch;
      const start = row * out.pitch;
      // Five rows are added at a time, since most transitions have no more.
      for (let k = 0; k < count; k += 5) {
        for (let m = 0; m < 5; m++) five[m] = k + m < count ? weights[k + m] : 0;
        const at = first * pitch + k * gap;
        if (loops) loops.addRows(source + 8 * at, 8 * gap, count - k, length, target + 8 * start, k);
        else addRows(this.values, at, gap, count - k, five, length, out.values, start, k > 0);
      }
      out.values[start + length] = 0;
    }
  }

  private allocate(pitch: number): void {
    const values = this.heap?.doubles(this.states * pitch) ?? new Float64Array(this.states * pitch);
    this.rows = Array.from({ length: this.states }, (_, row) => values.subarray(row * pitch, (row + 1) * pitch));
    [this.values, this.pitch] = [values, pitch];
  }
}
