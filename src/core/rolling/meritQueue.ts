/** A stretch of a step's flow at one price. */
class Entry {
  step = 0;
  isPurchase = false;
  price = NaN;
  /** The change in its flow if it is served no further, and how much more of it can be served. */
  change = NaN;
  open = NaN;
  /** Its neighbours among the open entries. */
  dearer: Entry = this;
  cheaper: Entry = this;
}

/**
 * The merit order of `intrinsic/meritOrder.ts` for a few changes to a plan, kept as a sorted list. Going back in time,
 * a stored unit serves an entry by making its flow a unit less.
 */
export class MeritQueue {
  count = 0;
  /** How many entries the insertions have passed. */
  moves = 0;
  /** In the order of adding. */
  readonly entries: readonly Entry[];
  /** The open entries, dearest first, lie between these two, whose lack of a price ends every search. */
  private readonly top = new Entry();
  private readonly bottom = new Entry();
  /** They span changes of inventory from −fall to +rise. */
  private fall = NaN;
  private rise = NaN;
  /** Neighbouring steps have like prices, so the search for a place starts from the entry that was last linked. */
  private latest = this.top;

  constructor(mostEntries: number) {
    this.entries = Array.from({ length: mostEntries }, () => new Entry());
  }

  clear(): void {
    this.count = this.moves = this.fall = this.rise = 0;
    this.link(this.top, this.bottom);
  }

  add(step: number, isPurchase: boolean, price: number, mayFall: number, mayRise: number): void {
    const entry = this.entries[this.count++];
    entry.step = step;
    entry.isPurchase = isPurchase;
    entry.price = price;
    entry.change = mayRise;
    entry.open = mayFall + mayRise;
    this.fall += mayRise;
    this.rise += mayFall;
    this.insert(entry);
  }

  /** Passes a close whose inventory has only this much room: the dearest entries must be served, and the cheapest cannot be. */
  pass(roomToFall: number, roomToRise: number): void {
    if (this.fall > roomToFall || this.rise > roomToRise)
      this.settle(roomToFall > 0 ? roomToFall : 0, roomToRise > 0 ? roomToRise : 0);
  }

  private insert(entry: Entry): void {
    const { price } = entry;
    let dearer = this.latest;
    for (; dearer.price < price; this.moves++) dearer = dearer.dearer;
    for (; dearer.cheaper.price >= price; this.moves++) dearer = dearer.cheaper;
    entry.dearer = dearer;
    this.link(entry, dearer.cheaper);
    dearer.cheaper = entry;
  }

  private settle(roomToFall: number, roomToRise: number): void {
    const { top, bottom } = this;
    for (let entry = top.cheaper; this.fall > roomToFall && entry !== bottom; entry = top.cheaper) {
      const volume = Math.min(entry.open, this.fall - roomToFall);
      entry.change -= volume;
      this.fall -= volume;
      if ((entry.open -= volume) > 0) break;
      this.link(top, entry.cheaper);
    }
    for (let entry = bottom.dearer; this.rise > roomToRise && entry !== top; entry = bottom.dearer) {
      const volume = Math.min(entry.open, this.rise - roomToRise);
      this.rise -= volume;
      if ((entry.open -= volume) > 0) break;
      this.link(entry.dearer, bottom);
    }
  }

  private link(dearer: Entry, cheaper: Entry): void {
    dearer.cheaper = cheaper;
    cheaper.dearer = this.latest = dearer;
  }
}
