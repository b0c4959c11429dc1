// AssemblyScript's side of host.ts.

export type Int = i32;

export function toInt(value: f64): Int {
  return i32(value);
}

export function unlinked<T>(): T {
  return changetype<T>(0);
}

// JavaScript's own, since AssemblyScript's differ in the last digit.
export declare function exp(value: f64): f64;
export declare function log(value: f64): f64;
