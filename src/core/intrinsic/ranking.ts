const RUN = 16;

/**
 * Keeps items 0, 1, 2, … in order of falling key, ties by rising `tieBreak`. A merge sort over insertion-sorted runs that
 * starts from its last result: O(n log n), and close to O(n) when the keys have hardly moved.
 */
export class Ranking {
  /** The items, best first. */
  readonly order: Int32Array;
  /** By item: its place in `order`. */
  readonly rank: Int32Array;
  private readonly spare: Int32Array;
  private count = 0;

  /** `tieBreak` holds each of 0, 1, 2, … once. */
  constructor(
    readonly keys: Float64Array,
    private readonly tieBreak: Int32Array,
  ) {
    const { length } = tieBreak;
    const block = new Int32Array(3 * length);
    [this.order, this.rank, this.spare] = [0, 1, 2].map((k) => block.subarray(k * length, (k + 1) * length));
  }

  /** Ranks the first `count` items by their present keys. */
  sort(count: number): void {
    this.resize(count);
    const { order, rank } = this;
    for (let from = 0; from < count; from += RUN) this.insertionSort(from, Math.min(from + RUN, count));
    for (let width = RUN; width < count; width *= 2) {
      for (let middle = width; middle < count; middle += 2 * width) {
        this.merge(middle - width, middle, Math.min(middle + width, count));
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

  private insertionSort(from: number, to: number): void {
    const { order, keys, tieBreak } = this;
    for (let next = from + 1; next < to; next++) {
      const item = order[next];
      let place = next;
      for (; place > from && precedes(keys, tieBreak, item, order[place - 1]); place--) order[place] = order[place - 1];
      order[place] = item;
    }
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
