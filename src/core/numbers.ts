import { ScratchArena } from "./scratchArena";

export function clamp(value: number, low: number, high: number): number {
  return value < low ? low : value > high ? high : value;
}

export function powerOfTwoNear(value: number): number {
  return 2 ** Math.round(Math.log2(value));
}

/** The largest absolute value, or 0 for none. */
export function largestSize(values: ArrayLike<number>): number {
  let largest = 0;
  for (let k = 0; k < values.length; k++) largest = Math.max(largest, Math.abs(values[k]));
  return largest;
}

export function sum(values: ArrayLike<number>, from = 0, to = values.length): number {
  let total = 0;
  for (let k = from; k < to; k++) total += values[k];
  return total;
}

export function product(values: readonly number[]): number {
  return values.reduce((total, value) => total * value, 1);
}

/** The first index below `count` that passes a test which, once passed, stays passed; else `count`. By bisection. */
export function firstWhere(count: number, passes: (index: number) => boolean): number {
  let low = 0;
  for (let high = count; low < high;) {
    const middle = (low + high) >> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** For a short life, in which it costs a fraction of a typed array. The loop is quicker than `fill`. */
export function zeros(length: number): number[] {
  const values = new Array<number>(length);
  for (let k = 0; k < length; k++) values[k] = 0;
  return values;
}

/** So many arrays of zeros, in one allocation of their own. */
export function zeroArrays(count: number, length: number): Float64Array[] {
  return new ScratchArena(new ArrayBuffer(count * length * Float64Array.BYTES_PER_ELEMENT)).arrays(count, length);
}

/** Adds so many times the values to the totals. */
export function addTo(totals: Float64Array, values: Float64Array, times: number): void {
  for (let k = 0; k < totals.length; k++) totals[k] += times * values[k];
}
