const TOP = 0;
const BOTTOM = 1;
/** Entries are numbered from here, in their order of arrival. */
export const FIRST_ENTRY = 2;
/** In place of an open volume, once an entry has left the queue. */
const GONE = -1;

/**
 * A merit order that needs no sorting beforehand: a linked list by falling price, used up from both ends. A use looks
 * for its place from where the last of its kind (odd or even) went, which on a smooth curve is next door.
 */
export class UseQueue {
  /** By entry: its use, its price, and how much of it has been served. */
  readonly use: Int32Array;
  readonly price: Float64Array;
  readonly served: Float64Array;
  entries = FIRST_ENTRY;
  /** How many entries the searches for places have passed. */
  walked = 0;
  private readonly open: Float64Array;
  private readonly below: Int32Array;
  private readonly above: Int32Array;
  private readonly latest = new Int32Array(2);

  constructor(uses: number) {
    const size = FIRST_ENTRY + uses;
    this.use = new Int32Array(size);
    this.served = new Float64Array(size);
    this.price = new Float64Array(size);
    this.open = new Float64Array(size);
    this.below = new Int32Array(size);
    this.above = new Int32Array(size);
    this.price[TOP] = Infinity;
    this.price[BOTTOM] = -Infinity;
  }

  clear(): void {
    this.entries = FIRST_ENTRY;
    this.walked = 0;
    this.below[TOP] = BOTTOM;
    this.above[BOTTOM] = TOP;
    this.latest[0] = this.latest[1] = TOP;
  }

  add(use: number, worth: number, volume: number): void {
    const { price, open, below, above } = this;
    const entry = this.entries++;
    let upper = this.latest[use & 1];
    if (worth >= price[below[TOP]]) upper = TOP;
    else if (worth <= price[above[BOTTOM]]) upper = above[BOTTOM];
    else {
      if (open[upper] === GONE) upper = price[upper] > worth ? TOP : above[BOTTOM];
      let walked = 0;
      for (; price[upper] < worth; walked++) upper = above[upper];
      for (; price[below[upper]] > worth; walked++) upper = below[upper];
      this.walked += walked;
    }
    const lower = below[upper];
    below[upper] = above[lower] = this.latest[use & 1] = entry;
    above[entry] = upper;
    below[entry] = lower;
    price[entry] = worth;
    open[entry] = volume;
    this.use[entry] = use;
    this.served[entry] = 0;
  }

  serveBest(volume: number): void {
    const { open, served, below } = this;
    let entry = below[TOP];
    for (; entry !== BOTTOM && volume >= open[entry]; entry = below[entry]) {
      volume -= open[entry];
      served[entry] += open[entry];
      open[entry] = GONE;
    }
    below[TOP] = entry;
    this.above[entry] = TOP;
    if (entry === BOTTOM) return;
    open[entry] -= volume;
    served[entry] += volume;
  }

  dropWorst(volume: number): void {
    const { open, above } = this;
    let entry = above[BOTTOM];
    for (; entry !== TOP && volume >= open[entry]; entry = above[entry]) {
      volume -= open[entry];
      open[entry] = GONE;
    }
    above[BOTTOM] = entry;
    this.below[entry] = BOTTOM;
    if (entry !== TOP) open[entry] -= volume;
  }
}
