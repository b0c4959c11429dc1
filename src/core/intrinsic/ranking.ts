import type { ScratchArena } from "../scratchArena";

const SHORTEST_RUN = 16;

/**
 * Keeps items 0, 1, 2, … in order of falling key, ties by rising `tieBreak`. A natural merge sort that
 * starts from its last result: O(n log n), and close to O(n) when the keys have hardly moved.
 */
export class Ranking {
  readonly keys: Float64Array;
  /** The items, best first. */
  readonly order: Int32Array;
  /** By item: its place in `order`. */
  readonly rank: Int32Array;
  private readonly spare: Int32Array;
  private count = 0;

  /** `tieBreak` holds each of 0, 1, 2, … once. */
  constructor(
    private readonly tieBreak: Int32Array,
    arena: ScratchArena,
  ) {
    this.keys = arena.doubles(tieBreak.length);
    this.order = arena.integers(tieBreak.length);
    this.rank = arena.integers(tieBreak.length);
    this.spare = arena.integers(tieBreak.length);
  }

  /** Ranks the first `count` items by their present keys. */
  sort(count: number): void {
    this.resize(count);
    const { order, rank } = this;
    // Where each stretch that is already in order starts. `rank` is free until the end.
    const starts = rank;
    let runs = 0;
    for (let from = 0; from < count; from = this.sortRun(from, count)) starts[runs++] = from;
    for (let width = 1; width < runs; width *= 2) {
      for (let run = width; run < runs; run += 2 * width) {
        this.merge(starts[run - width], starts[run], run + width < runs ? starts[run + width] : count);
      }
    }
    for (let place = 0; place < count; place++) rank[order[place]] = place;
  }

  private resize(count: number): void {
    const { order, spare, tieBreak } = this;
    let kept = 0;
    for (let place = 0; place < this.count; place++) if (order[place] < count) order[kept++] = order[place];
    if (kept < count) {
      // New items start in the order of ties, which leaves a curve of flat months little to sort.
      for (let item = 0; item < tieBreak.length; item++) spare[tieBreak[item]] = item;
      for (let k = 0, first = kept; k < spare.length; k++)
        if (spare[k] >= first && spare[k] < count) order[kept++] = spare[k];
    }
    this.count = count;
  }

  /** Sorts a few items by insertion, and returns how far the order then runs. */
  private sortRun(from: number, count: number): number {
    const { order, keys, tieBreak } = this;
    let next = from + 1;
    for (; next < count; next++) {
      const item = order[next];
      if (!precedes(keys, tieBreak, item, order[next - 1])) continue;
      if (next - from >= SHORTEST_RUN) break;
      let place = next;
      for (; place > from && precedes(keys, tieBreak, item, order[place - 1]); place--) order[place] = order[place - 1];
      order[place] = item;
    }
    return next;
  }

  /** Moves only the part where the two runs overlap. */
  private merge(from: number, middle: number, to: number): void {
    const { order, spare, keys, tieBreak } = this;
    const firstRight = order[middle];
    let place = middle;
    let waiting = 0;
    while (place > from && precedes(keys, tieBreak, firstRight, order[place - 1])) spare[waiting++] = order[--place];
    for (let right = middle; waiting > 0; place++) {
      const takeRight = right < to && precedes(keys, tieBreak, order[right], spare[waiting - 1]);
      order[place] = takeRight ? order[right++] : spare[--waiting];
    }
  }
}

function precedes(keys: Float64Array, tieBreak: Int32Array, a: number, b: number): boolean {
  return keys[a] > keys[b] || (keys[a] === keys[b] && tieBreak[a] < tieBreak[b]);
}
