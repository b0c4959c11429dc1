import {
  costOn,
  HeldPlan,
  isEmpty,
  isFull,
  mayFlowLess,
  mayFlowMore,
  mayGive,
  mayTake,
  savingOn,
  spellEndOf,
} from "./heldPlan";
import type { PathCurve } from "./pathCurve";
import { type Step, takenBy } from "./records";
import { UseQueue } from "./useQueue";

/** Beyond this many uses of the queue passed for each step, sorting would have been quicker. */
const LONGEST_WALK = 40;

/** Steps of one spell whose worth runs one way, and which have the same flows within reach. */
class Leg {
  first: number = 0;
  last: number = 0;
  mark: number = 0;
  direction: number = 0;
  /** The dearest flow that could be given up for one of its own, and the cheapest that could be added. */
  dearest: number = NaN;
  cheapest: number = NaN;
  /** The dearest of its own flows, and the cheapest that it could add. */
  saving: number = NaN;
  cost: number = NaN;
}

/**
 * Makes a plan with fixed rates the best one again after prices have moved. Exact where no step is crossed.
 *
 * Any better plan differs from this one by swaps, each of which adds flow on one step, takes it from another, has room
 * in the store between them, and gains (the conformal decomposition of a network flow). So one pass finds, for each
 * step, the dearest flow within reach that could be given up and the cheapest that could be added. Only the uses priced
 * between those two can change, and a merit order of them alone gives the new plan. Of a spell whose prices run one way
 * the pass needs only an end or two, so on a monthly curve the cost follows the months and the changes, not the steps.
 */
export class PlanRepair {
  /** What the last repair added to the totals. */
  injected: number = NaN;
  withdrawn: number = NaN;
  private readonly queue: UseQueue;
  private readonly legs: Leg[] = [];
  private from: number = 0;
  /** The surcharges in force. */
  private perPurchase: number = 0;
  private perSale: number = 0;

  /** `volumeTolerance` is a volume so small that it is rounding. */
  constructor(
    readonly steps: Step[],
    private readonly curve: PathCurve,
    readonly volumeTolerance: number,
  ) {
    this.queue = new UseQueue(2 * steps.length);
    while (this.legs.length < steps.length) this.legs.push(new Leg());
  }

  newPlan(): HeldPlan {
    return new HeldPlan(this.steps, this.volumeTolerance);
  }

  /** Follows the curve to its present moment, whose first step this is. */
  update(from: number): void {
    this.from = from;
    this.curve.update(from);
  }

  /** Plans from now on as if each unit moved cost this much more. Gains leave it out. */
  charge(injected: number, withdrawn: number): void {
    if (injected !== this.perPurchase) this.chargeUses(1, (this.perPurchase = injected));
    if (withdrawn !== this.perSale) this.chargeUses(-1, (this.perSale = withdrawn));
  }

  private chargeUses(sign: number, surcharge: number): void {
    const steps = this.steps;
    for (let index = this.from; index < steps.length - 1; index++) {
      const step = steps[index];
      const use = sign < 0 ? step.sale : step.purchase;
      use.rankedOffset = use.offset + use.tieBreak + (sign < 0 ? -surcharge : surcharge) / step.survival;
    }
  }

  /** Whether a step from this one on can flow both ways, and pays more for a sale than it asks for a purchase. */
  isCrossed(from: number, prices: Float64Array): boolean {
    for (let index = from; index < prices.length; index++) {
      const sale = this.steps[index].sale;
      const purchase = this.steps[index].purchase;
      const spread = (purchase.factor - sale.factor) * prices[index] + purchase.offset - sale.offset;
      if (spread < 0 && sale.volume > 0 && purchase.volume > 0) return true;
    }
    return false;
  }

  /** Makes the plan the best one for a path's states, and returns the gain. NaN, with nothing changed, if too much would. */
  improve(plan: HeldPlan, states: Float64Array): number {
    this.curve.select(states);
    this.injected = this.withdrawn = 0;
    const legs = this.survey(plan.marks);
    if (legs === 0) return 0;
    return this.rank(plan.levels, legs) ? this.swap(plan) : NaN;
  }

  /** The pass forward. It counts its legs up to the last in which a gainful swap ends. */
  private survey(marks: Int32Array): number {
    const steps = this.steps;
    const legs = this.legs;
    const curve = this.curve;
    let saving: number = -Infinity;
    let cost: number = Infinity;
    let gainful = 0;
    let direction = 0;
    for (let first = this.from, count = 0, provedTo = -1, before = -1; first < steps.length;) {
      const step = steps[first];
      const mark = marks[first];
      const touches = isFull(mark) || isEmpty(mark);
      // The bound that a spell runs along stands between its steps, but not before the first.
      let last = touches && mark !== before ? first : spellEndOf(mark);
      if (last > first && first > provedTo) {
        provedTo = step.blockEnd;
        const trend = step.trend;
        direction = trend ? trend.directionOn(curve, step) : 0;
      }
      if (direction === 0) last = first;
      let saved: number = -Infinity;
      let paid: number = Infinity;
      // First the dear end, where flow may be less, and then the cheap end, where it may be more.
      for (let end = mayFlowLess(mark) ? 1 : -1; end > 0 || mayFlowMore(mark); end = -1) {
        const corner = end * direction > 0 ? steps[last] : step;
        const price = curve.priceOf(corner);
        if (end > 0) saved = savingOn(corner, mark, price);
        if (end > 0 && (last > first || !mayFlowMore(mark))) continue;
        paid = costOn(corner, mark, price);
        break;
      }
      const leg = legs[count++];
      if (saving > paid || saved > cost || (saved > paid && !touches)) gainful = count;
      leg.first = first;
      leg.last = last;
      leg.mark = before = mark;
      leg.direction = direction;
      leg.saving = saved;
      leg.cost = paid;
      leg.dearest = saving;
      leg.cheapest = cost;
      saving = isEmpty(mark) ? -Infinity : saved > saving ? saved : saving;
      cost = isFull(mark) ? Infinity : paid < cost ? paid : cost;
      first = last + 1;
    }
    return gainful;
  }

  /** The pass back, with the merit order of the uses that may change. False if that takes too long. */
  private rank(levels: Float64Array, count: number): boolean {
    const queue = this.queue;
    const legs = this.legs;
    const longestWalk = LONGEST_WALK * (this.steps.length - this.from);
    queue.clear();
    for (let saving: number = -Infinity, cost: number = Infinity; count > 0;) {
      const leg = legs[--count];
      const mark = leg.mark;
      const direction = leg.direction;
      if (isFull(mark)) saving = -Infinity;
      if (isEmpty(mark)) cost = Infinity;
      if (saving > leg.dearest) leg.dearest = saving;
      if (cost < leg.cheapest) leg.cheapest = cost;
      if (leg.saving > saving) saving = leg.saving;
      if (leg.cost < cost) cost = leg.cost;
      const dearest = saving > leg.dearest ? saving : leg.dearest;
      const cheapest = cost < leg.cheapest ? cost : leg.cheapest;
      // A full store cannot buy early to sell late, nor an empty one the reverse, so then its steps gain nothing by each other.
      if (direction > 0 ? !isFull(mark) : !isEmpty(mark)) {
        leg.dearest = dearest;
        leg.cheapest = cheapest;
      }
      if (dearest > cheapest) this.rankLeg(leg, levels);
      else queue.pass(0, 0);
      if (queue.walked > longestWalk) return false;
    }
    queue.pass(0, 0);
    return true;
  }

  /** A flow may fall at the dear end of a leg, and rise at the cheap end. The steps between are passed over. */
  private rankLeg(leg: Leg, levels: Float64Array): void {
    const steps = this.steps;
    const queue = this.queue;
    const first = leg.first;
    const last = leg.last;
    const mark = leg.mark;
    const dearest = leg.dearest;
    const cheapest = leg.cheapest;
    const lateEnd = leg.direction > 0 ? 1 : -1;
    const mayFall = leg.saving > cheapest;
    const mayRise = leg.cost < dearest;
    const early = (lateEnd > 0 ? mayRise : mayFall) ? this.walk(leg, -lateEnd, first, last + 1) : first;
    const late = (lateEnd > 0 ? mayFall : mayRise) ? this.walk(leg, lateEnd, last, early - 1) : last;
    for (let index = last; index >= first; index--) {
      const step = steps[index];
      const closing = levels[index + 1];
      queue.pass(closing - step.floor, step.ceiling - closing);
      if (index >= early && index <= late) {
        // The room in the store runs one way through a spell, so it is least at an end of what is passed over.
        if (index > early) index = early + 1;
        continue;
      }
      const flow = closing - levels[index];
      for (let use = step.sale; ; use = step.purchase) {
        const worth = use.factor * step.price + use.rankedOffset;
        if ((worth > cheapest && mayGive(mark, use)) || (worth < dearest && mayTake(mark, use))) {
          use.worth = worth;
          use.taken = takenBy(use, flow);
          queue.add(use);
        }
        if (use.sign > 0) break;
      }
    }
  }

  /** Prices a leg from its dear end (1) or its cheap end (−1) while flows may change. Returns the step where that stops. */
  private walk(leg: Leg, end: number, from: number, stop: number): number {
    const steps = this.steps;
    const curve = this.curve;
    const mark = leg.mark;
    const dearest = leg.dearest;
    const cheapest = leg.cheapest;
    const stride = stop > from ? 1 : -1;
    let index = from;
    for (; index !== stop; index += stride) {
      const step = steps[index];
      const price = (step.price = curve.priceOf(step));
      if (end > 0 ? savingOn(step, mark, price) <= cheapest : costOn(step, mark, price) >= dearest) break;
    }
    return index;
  }

  /** Carries out what the queue has settled, from the latest step back, and returns the gain. */
  private swap(plan: HeldPlan): number {
    const uses = this.queue.uses;
    const count = this.queue.count;
    let gain: number = 0;
    let shift: number = 0;
    let marked = -1;
    for (let entry = 0; entry < count; entry++) {
      const use = uses[entry];
      const added = use.volume - use.served - use.taken;
      if (Math.abs(added) <= this.volumeTolerance / 1000) continue;
      const step = use.step;
      gain -= added * (use.worth - (use.rankedOffset - use.offset));
      const moved: number = step < this.steps.length - 1 ? added / this.steps[step].survival : 0;
      if (use.sign < 0) this.withdrawn -= moved;
      else this.injected += moved;
      if (marked > step + 1) plan.shift(step + 1, marked - 1, shift);
      plan.levels[step] += (marked === step ? 0 : shift) - added;
      shift -= added;
      plan.markFlow((marked = step));
    }
    if (marked > this.from) plan.shift(this.from, marked - 1, 0);
    return gain;
  }
}
