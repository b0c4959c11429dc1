import { Use } from "./records";

/** In place of an open volume, once a use has left the queue. */
const GONE: number = -1;

function endOf(worth: number): Use {
  const end = new Use(-1, 0, 0, 0, 0, 0, 0);
  end.worth = worth;
  end.open = Infinity;
  return end;
}

/**
 * A merit order that needs no sorting beforehand: a linked list by falling worth, used up from both ends. A use looks
 * for its place from where the last of its kind went, which on a smooth curve is next door.
 */
export class UseQueue {
  /** The first `count` are those added, in their order. */
  readonly uses: Use[];
  count: number = 0;
  /** How many uses the searches for places have passed. */
  walked: number = 0;
  /** The queue spans changes of inventory from −fall to +rise. */
  private fall: number = NaN;
  private rise: number = NaN;
  private readonly top: Use = endOf(Infinity);
  private readonly bottom: Use = endOf(-Infinity);
  private lastSale = this.top;
  private lastPurchase = this.top;

  constructor(mostUses: number) {
    this.uses = new Array<Use>(mostUses);
  }

  clear(): void {
    this.count = this.walked = 0;
    this.fall = this.rise = 0;
    this.top.below = this.bottom;
    this.bottom.above = this.lastSale = this.lastPurchase = this.top;
  }

  /** Passes, going back, a close whose inventory has only this much room: the best uses must be served, and the worst cannot be. */
  pass(toFall: number, toRise: number): void {
    if (this.fall > toFall) this.serveBest(toFall > 0 ? toFall : 0);
    if (this.rise > toRise) this.dropWorst(toRise > 0 ? toRise : 0);
  }

  /** Its `worth` and `taken` must be set. */
  add(use: Use): void {
    const worth = use.worth;
    const taken = use.taken;
    const top = this.top;
    const bottom = this.bottom;
    let upper = use.sign < 0 ? this.lastSale : this.lastPurchase;
    if (upper.open === GONE) upper = top.below.worth - worth < worth - bottom.above.worth ? top : bottom.above;
    let walked = this.walked;
    for (; upper.worth < worth; walked++) upper = upper.above;
    for (; upper.below.worth > worth; walked++) upper = upper.below;
    this.walked = walked;
    use.above = upper;
    use.below = upper.below;
    use.below.above = use;
    upper.below = use;
    this.uses[this.count++] = use;
    if (use.sign < 0) this.lastSale = use;
    else this.lastPurchase = use;
    use.open = use.volume;
    use.served = 0;
    this.fall += use.volume - taken;
    this.rise += taken;
  }

  private serveBest(room: number): void {
    let volume = this.fall - room;
    let use = this.top.below;
    for (; volume >= use.open; use = use.below) {
      volume -= use.open;
      use.served += use.open;
      use.open = GONE;
    }
    use.open -= volume;
    use.served += volume;
    use.above = this.top;
    this.top.below = use;
    this.fall = room;
  }

  private dropWorst(room: number): void {
    let volume = this.rise - room;
    let use = this.bottom.above;
    for (; volume >= use.open; use = use.above) {
      volume -= use.open;
      use.open = GONE;
    }
    use.open -= volume;
    use.below = this.bottom;
    this.bottom.above = use;
    this.rise = room;
  }
}
