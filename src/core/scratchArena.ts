/**
 * A bump allocator: cuts arrays of zeros from one buffer, since a typed array's own buffer costs more than a year's
 * arithmetic on it. An array that does not fit gets a buffer of its own, and so do all after it.
 */
export class ScratchArena {
  private used = 0;

  constructor(readonly buffer = new ArrayBuffer(0)) {}

  /** Whether some array lies outside the buffer. */
  get hasOverflowed(): boolean {
    return this.used > this.buffer.byteLength;
  }

  doubles(length: number): Float64Array {
    const start = this.used;
    this.used += Float64Array.BYTES_PER_ELEMENT * length;
    return this.hasOverflowed ? new Float64Array(length) : new Float64Array(this.buffer, start, length).fill(0);
  }

  integers(length: number): Int32Array {
    const { buffer, byteOffset } = this.doubles(Math.ceil(length / 2));
    return new Int32Array(buffer, byteOffset, length);
  }

  /** So many arrays of doubles, all of one length. */
  arrays(count: number, length: number): Float64Array[] {
    const arrays: Float64Array[] = [];
    for (let k = 0; k < count; k++) arrays.push(this.doubles(length));
    return arrays;
  }

  /** Starts again from the first byte. The arrays cut so far must no longer be used. */
  clear(): this {
    this.used = 0;
    return this;
  }
}

/** Enough for the merit order of some years of days. */
const SHARED_BYTES = 2 ** 18;
let shared: ScratchArena | undefined;

/** The thread's own arena, cleared. For work that ends before the next call, and keeps none of its arrays. */
export function sharedArena(): ScratchArena {
  return (shared ??= new ScratchArena(new ArrayBuffer(SHARED_BYTES))).clear();
}
