import type { Problem } from "../../contract/problem";
import type { Surcharge } from "../../intrinsic/planner";
import type { PriceModel } from "../../market/factors";
import type { FutureCurve } from "../futureCurve";
import { blockEnds } from "./blocks";
import { HeldPlan, isEmpty, isFull, lessOf, moreOf, spellEndOf } from "./heldPlan";
import { Trends } from "./trends";
import { FIRST_ENTRY, UseQueue } from "./useQueue";
import { purchaseOf, saleOf, stepOf, takenOf, type Uses, usesOf } from "./uses";

/** Beyond this many entries of the queue passed for each step, sorting would have been quicker. */
const LONGEST_WALK = 40;

/**
 * Makes a plan with fixed rates the best one again after prices have moved. Exact where no step is crossed.
 *
 * Any better plan differs from this one by swaps, each of which adds flow on one step, takes it from another, has room
 * in the store between them, and gains (the conformal decomposition of a network flow). So one pass finds, for each
 * step, the dearest flow within reach that could be given up and the cheapest that could be added. Only the uses priced
 * between those two can change, and a merit order of them alone gives the new plan. Of a spell whose prices run one way
 * the pass needs only the two ends, so on a monthly curve the cost follows the months and the changes, not the steps.
 */
export class PlanRepair {
  readonly uses: Uses;
  /** What the last repair added to the totals. */
  readonly added = new Float64Array(2);
  private readonly blockEnds: Int32Array;
  private readonly trends: Trends;
  private readonly queue: UseQueue;
  private readonly lastStep: number;
  private from = 0;
  /** By use: the offset by which it is ranked, with friction and any surcharge. */
  private readonly offset: Float64Array;
  /** By step, where the path's price has been asked for. */
  private readonly prices: Float64Array;
  /** By point of the pass: its step, and the dearest and the cheapest flow within reach up to there. */
  private readonly points: Int32Array;
  private readonly dearest: Float64Array;
  private readonly cheapest: Float64Array;
  /** By entry of the queue: how much of the use the plan had taken. */
  private readonly taken: Float64Array;

  constructor(
    problem: Problem,
    model: PriceModel,
    private readonly curve: FutureCurve,
  ) {
    const size = problem.steps + 1;
    const uses = (this.uses = usesOf(problem));
    this.blockEnds = blockEnds(problem, model, uses);
    this.trends = new Trends(problem, uses, this.blockEnds, curve, model);
    this.queue = new UseQueue(2 * size);
    this.lastStep = problem.steps - 1;
    this.offset = uses.offset.map((offset, use) => offset + uses.friction[use]);
    this.prices = new Float64Array(size);
    this.points = new Int32Array(size);
    this.dearest = new Float64Array(size);
    this.cheapest = new Float64Array(size);
    this.taken = new Float64Array(FIRST_ENTRY + 2 * size);
  }

  newPlan(): HeldPlan {
    return new HeldPlan(this.uses, this.blockEnds);
  }

  /** Follows the curve to its present moment, whose first step this is. */
  update(from: number): void {
    this.from = from;
    this.trends.update(from);
  }

  /** Plans from now on as if each unit moved cost this much more. Gains leave it out. */
  charge({ injected, withdrawn }: Surcharge): void {
    const { offset, friction, survival } = this.uses;
    for (let step = this.from; step <= this.lastStep; step++) {
      const sale = saleOf(step);
      this.offset[sale] = offset[sale] + friction[sale] - withdrawn / survival[step];
      this.offset[sale + 1] = offset[sale + 1] + friction[sale + 1] + injected / survival[step];
    }
  }

  /** Whether a step that can flow both ways pays more for a sale than it asks for a purchase. */
  isCrossed(prices: Float64Array): boolean {
    const { factor, offset, volume } = this.uses;
    for (let step = this.from; step <= this.lastStep; step++) {
      const sale = saleOf(step);
      const spread = (factor[sale + 1] - factor[sale]) * prices[step] + offset[sale + 1] - offset[sale];
      if (spread < 0 && volume[sale] > 0 && volume[sale + 1] > 0) return true;
    }
    return false;
  }

  /** Makes the plan the best one for a path's states, and returns the gain. NaN, with nothing changed, if too much would. */
  improve(plan: HeldPlan, states: Float64Array): number {
    const points = this.survey(plan, states);
    this.added[0] = this.added[1] = 0;
    if (points === 0) return 0;
    return this.rank(plan, states, points) ? this.swap(plan) : NaN;
  }

  /** The pass forward. It counts its points up to the last at which a gainful swap ends. */
  private survey({ marks }: HeldPlan, states: Float64Array): number {
    const { curve, offset, prices, points, dearest, cheapest, lastStep } = this;
    const { factor } = this.uses;
    let saving = -Infinity;
    let cost = Infinity;
    let gainful = 0;
    let price = 0;
    let runsOneWay = false;
    for (let step = this.from, point = 0, provedTo = -1; step <= lastStep + 1;) {
      const mark = marks[step];
      if (step <= lastStep) price = curve.priceAt(step, states);
      const less = lessOf(step, mark);
      const more = moreOf(step, mark);
      const saved = factor[less] * price + offset[less];
      const paid = factor[more] * price + offset[more];
      if (saved > saving) saving = saved;
      if (paid < cost) cost = paid;
      prices[step] = price;
      points[point] = step;
      dearest[point] = saving;
      cheapest[point++] = cost;
      if (saving > cost) gainful = point;
      if (isFull(mark)) cost = Infinity;
      if (isEmpty(mark)) saving = -Infinity;
      const end = spellEndOf(mark);
      if (end > step + 1 && step > provedTo) {
        provedTo = this.blockEnds[step];
        runsOneWay = this.trends.runsOneWay(step, price, states);
      }
      step = runsOneWay && end > step ? end : step + 1;
    }
    // A swap that ends on the first step of a spell may end further in too.
    return gainful > 0 && points[gainful - 1] <= lastStep ? gainful + 1 : gainful;
  }

  /** The pass back, with the merit order of the uses that may change. False if that takes too long. */
  private rank({ levels, marks }: HeldPlan, states: Float64Array, count: number): boolean {
    const { curve, queue, offset, prices, points, dearest, cheapest } = this;
    const { floor, ceiling, least, volume, factor, dust } = this.uses;
    const longestWalk = LONGEST_WALK * (prices.length - this.from);
    queue.clear();
    // The queue spans changes of inventory from −fall to +rise. The steps passed since its last entry may allow less.
    let fall = 0;
    let rise = 0;
    let mayFall = 0;
    let mayRise = 0;
    let reachedSaving = -Infinity;
    let reachedCost = Infinity;
    for (let point = count - 1; point >= 0; point--) {
      // A leg is a point, or the two ends of a spell with the steps between them.
      const last = points[point];
      const mark = marks[last];
      if (isFull(mark) || dearest[point] > reachedSaving) reachedSaving = dearest[point];
      if (isEmpty(mark) || cheapest[point] < reachedCost) reachedCost = cheapest[point];
      let saving = reachedSaving;
      let cost = reachedCost;
      if (point > 0 && points[point - 1] < last - 1) {
        point--;
        if (isFull(mark) || dearest[point] > reachedSaving) reachedSaving = dearest[point];
        if (isEmpty(mark) || cheapest[point] < reachedCost) reachedCost = cheapest[point];
        if (reachedSaving > saving) saving = reachedSaving;
        if (reachedCost < cost) cost = reachedCost;
      }
      if (saving <= cost) {
        mayFall = mayRise = 0;
        continue;
      }
      const first = points[point];
      for (let step = last, pricedTo = -1; step >= first; step--) {
        // Within a spell the room in the store runs one way too, so it is least at an end of what is passed over.
        const closing = levels[step + 1];
        if (closing - floor[step] < mayFall) mayFall = Math.max(0, closing - floor[step]);
        if (ceiling[step] - closing < mayRise) mayRise = Math.max(0, ceiling[step] - closing);
        const price = step < last && step > first && step > pricedTo ? curve.priceAt(step, states) : prices[step];
        if (!this.mayChange(step, mark, price, saving, cost)) {
          if (pricedTo >= 0 || step === first) continue;
          pricedTo = this.changingFrom(first, step, mark, states, saving, cost);
          step = pricedTo + 1;
          continue;
        }
        if (fall > mayFall) queue.serveBest(fall - (fall = mayFall));
        if (rise > mayRise) queue.dropWorst(rise - (rise = mayRise));
        mayFall = mayRise = Infinity;
        const flow = closing - levels[step];
        for (let use = saleOf(step); use <= purchaseOf(step); use++) {
          const worth = factor[use] * price + offset[use];
          const taken = takenOf(flow, least[use], volume[use]);
          if (!(taken > dust && worth > cost) && !(taken < volume[use] - dust && worth < saving)) continue;
          this.taken[queue.entries] = taken;
          queue.add(use, worth, volume[use]);
          fall += volume[use] - taken;
          rise += taken;
        }
      }
      if (queue.walked > longestWalk) return false;
    }
    queue.serveBest(fall);
    return true;
  }

  private mayChange(step: number, mark: number, price: number, saving: number, cost: number): boolean {
    const { offset } = this;
    const { factor } = this.uses;
    const less = lessOf(step, mark);
    const more = moreOf(step, mark);
    return factor[less] * price + offset[less] > cost || factor[more] * price + offset[more] < saving;
  }

  /** Prices a spell from its first step on, while its steps may change. Returns the step at which that stops. */
  private changingFrom(
    first: number,
    end: number,
    mark: number,
    states: Float64Array,
    saving: number,
    cost: number,
  ): number {
    const { prices } = this;
    let step = first;
    while (step < end - 1 && this.mayChange(step, mark, prices[step], saving, cost)) {
      step++;
      prices[step] = this.curve.priceAt(step, states);
    }
    return step;
  }

  /** Carries out what the queue has settled, from the latest step back, and returns the gain. */
  private swap(plan: HeldPlan): number {
    const { use: uses, served, price, entries } = this.queue;
    const { volume, offset, survival, dust } = this.uses;
    let gain = 0;
    let shift = 0;
    let marked = -1;
    for (let entry = FIRST_ENTRY; entry < entries; entry++) {
      const use = uses[entry];
      const added = volume[use] - served[entry] - this.taken[entry];
      if (Math.abs(added) <= dust / 1000) continue;
      const step = stepOf(use);
      gain -= added * (price[entry] - (this.offset[use] - offset[use]));
      if (step <= this.lastStep) this.added[use & 1] += (use & 1 ? -added : added) / survival[step];
      if (marked > step + 1) plan.shift(step + 1, marked - 1, shift);
      plan.levels[step] += (marked === step ? 0 : shift) - added;
      shift -= added;
      plan.markFlow((marked = step));
    }
    if (marked > this.from) plan.shift(this.from, marked - 1, 0);
    return gain;
  }
}
