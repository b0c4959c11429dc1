import { zeroArrays } from "../numbers";

/**
 * The merit order of `intrinsic/meritOrder.ts` for a few changes to a plan, kept sorted by insertion. Going back in time,
 * each entry is a stretch of a step's flow at one price. A stored unit serves it by making that flow a unit less.
 */
export class MeritQueue {
  count = 0;
  /** How many entries the insertions have passed. */
  moves = 0;
  /** By entry, in the order of adding: its price, and the change in its flow if it is served no further. */
  readonly price: Float64Array;
  readonly change: Float64Array;
  private readonly open: Float64Array;
  /** The open entries, dearest first, stand from `top` up to but not including `bottom`. */
  private readonly order: Int32Array;
  private top = 0;
  private bottom = 0;
  /** They span changes of inventory from −fall to +rise. */
  private fall = NaN;
  private rise = NaN;

  constructor(mostEntries: number) {
    [this.price, this.change, this.open] = zeroArrays(3, mostEntries);
    this.order = new Int32Array(2 * mostEntries);
  }

  clear(): void {
    this.count = this.moves = this.fall = this.rise = 0;
    this.top = this.bottom = this.order.length >> 1;
  }

  add(price: number, mayFall: number, mayRise: number): void {
    const { order } = this;
    let place: number;
    // The entries on the shorter side make way.
    if (this.top < this.bottom && this.price[order[(this.top + this.bottom) >> 1]] < price) {
      for (place = --this.top; this.price[order[place + 1]] >= price; place++) order[place] = order[place + 1];
      this.moves += place - this.top;
    } else {
      for (place = this.bottom++; place > this.top && this.price[order[place - 1]] < price; place--)
        order[place] = order[place - 1];
      this.moves += this.bottom - place;
    }
    const entry = (order[place] = this.count++);
    this.price[entry] = price;
    this.change[entry] = mayRise;
    this.open[entry] = mayFall + mayRise;
    this.fall += mayRise;
    this.rise += mayFall;
  }

  /** Passes a close whose inventory has only this much room: the dearest entries must be served, and the cheapest cannot be. */
  pass(roomToFall: number, roomToRise: number): void {
    const { order, open, change } = this;
    while (this.fall > roomToFall && this.top < this.bottom) {
      const entry = order[this.top];
      const volume = Math.min(open[entry], this.fall - roomToFall);
      change[entry] -= volume;
      this.fall -= volume;
      if ((open[entry] -= volume) > 0) break;
      this.top++;
    }
    while (this.rise > roomToRise && this.top < this.bottom) {
      const entry = order[this.bottom - 1];
      const volume = Math.min(open[entry], this.rise - roomToRise);
      this.rise -= volume;
      if ((open[entry] -= volume) > 0) break;
      this.bottom--;
    }
  }
}
