/** Enough for the merit order of some years of days. */
const SCRATCH_BYTES = 2 ** 18;
let scratch: ArrayBuffer | undefined;

/** Where arrays of zeros come from. */
export interface Workspace {
  doubles(length: number): Float64Array;
  integers(length: number): Int32Array;
}

export const OWN_BUFFERS: Workspace = {
  doubles: (length) => new Float64Array(length),
  integers: (length) => new Int32Array(length),
};

/**
 * Cuts arrays from a buffer that is used over and over, since a new one costs more than a year's arithmetic on it. For
 * work that ends before the next such workspace is made, and keeps none of its arrays.
 */
export class FleetingWorkspace implements Workspace {
  private readonly buffer = (scratch ??= new ArrayBuffer(SCRATCH_BYTES));
  private used = 0;

  doubles(length: number): Float64Array {
    const start = this.used;
    this.used += 8 * length;
    return this.used > SCRATCH_BYTES ? new Float64Array(length) : new Float64Array(this.buffer, start, length).fill(0);
  }

  integers(length: number): Int32Array {
    const { buffer, byteOffset } = this.doubles(Math.ceil(length / 2));
    return new Int32Array(buffer, byteOffset, length);
  }
}
