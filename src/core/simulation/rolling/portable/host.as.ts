// AssemblyScript's side of host.ts.

export type Int = i32;

export const ROUNDER: f64 = 26388279066624;

export function partsIn(sum: f64): Int {
  return i32(reinterpret<i64>(sum));
}

export function unlinked<T>(): T {
  return changetype<T>(0);
}

// JavaScript's own, since AssemblyScript's differ in the last digit.
export declare function exp(value: f64): f64;
export declare function log(value: f64): f64;
