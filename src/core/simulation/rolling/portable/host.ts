// The files of this folder are TypeScript and AssemblyScript at once: they run as they stand, and `npm run wasm` also
// compiles them, with host.as.ts in this file's place. So they keep to what both share: no closures, destructuring,
// for-of, object literals or undefined, and a type on every field. In AssemblyScript a whole-number literal is an
// integer, so a variable that starts as one but holds fractions needs its type too.

export type Int = number;

/** A sum with this is rounded to a multiple of 1/256. */
export const ROUNDER = 1.5 * 2 ** 44;

/** How many 256ths were added to ROUNDER. */
export function partsIn(sum: number): Int {
  return ((sum - ROUNDER) * 256) | 0;
}

/** For a link that is set before it is read. */
export function unlinked<T>(): T {
  return undefined as T;
}

export const { exp, log } = Math;
