import type { Problem } from "../contract/problem";
import { isConcaveAtAnyPrice, isCrossed } from "../contract/shape";
import { type LagrangeMultipliers, NO_MULTIPLIERS } from "../intrinsic/planner";
import { FactorCurve, type ForwardCurve } from "../model/process";
import { MeritQueue } from "./meritQueue";
import type { PathCurve } from "./pathCurve";
import type { PathPosition } from "./position";
import type { SimulatedMarket } from "./setup";
import { flowPrice, type StepTerms, stepTermsOf } from "./stepTerms";
import { Trends } from "./trends";

/** Beyond this many moves in the queue for each step, sorting afresh is quicker. */
const MOST_MOVES = 100;
/** Of the volume tolerance. */
const ROUNDING = 1e-3;

/** Steps with one flow, whose prices only rise (1) or only fall (−1). Inventories are in units that survive to the end. */
class FlowRun {
  first = 0;
  last = 0;
  direction = 0;
  flow = NaN;
  opening = NaN;
  closesEmpty = false;
  closesFull = false;
  /** Whether the store has room to move flow from its dear end to its cheap end. */
  hasRoom = false;
  /** The most that a unit less of its flow would save, and the least that a unit more would cost. */
  saving = NaN;
  cost = NaN;
  /** Whether each would be a change in a purchase, and not in a sale. */
  savesPurchase = false;
  costsPurchase = false;
  /** The dearest and the cheapest of all flows within its reach. */
  dearest = NaN;
  cheapest = NaN;
}

/**
 * A fast path for fixed rates without volume windows, which makes the held plan the best one again. It is exact where no
 * step sells dearer than it buys.
 *
 * Any better plan differs from the held one by exchanges, each of which adds flow on one step, takes it from another,
 * has room in the store between them, and gains (the conformal decomposition of a network flow). So a pass each way finds
 * the dearest flow within reach that could be given up, and the cheapest that could be added. Only flows priced between
 * those two can change, and a merit order of them alone gives the new plan. The ends of a run stand for its other
 * steps, so on a monthly curve the cost follows the months and the changes, not the steps.
 */
export class ExchangeRepair {
  /** What the last repair added to the plan's value and totals. */
  readonly change = { value: NaN, injected: NaN, withdrawn: NaN };
  private multipliers = NO_MULTIPLIERS;
  private readonly terms: readonly StepTerms[];
  private readonly trends: Trends;
  private readonly mayCross: boolean;
  private readonly runs: FlowRun[];
  private readonly queue: MeritQueue;

  constructor(
    private readonly problem: Problem,
    { process, mayBeNegative }: SimulatedMarket,
  ) {
    this.terms = stepTermsOf(problem);
    this.trends = new Trends(problem, this.terms, process);
    this.mayCross = !isConcaveAtAnyPrice(problem, mayBeNegative);
    this.runs = this.terms.map(() => new FlowRun());
    this.queue = new MeritQueue(2 * this.terms.length);
  }

  moveTo(curve: ForwardCurve): void {
    if (curve instanceof FactorCurve) this.trends.moveTo(curve);
  }

  /** What a path keeps from date to date: a bit a step, set where the next has another flow or block. */
  warmStart(flows: Float64Array): Int32Array {
    const runEnds = new Int32Array((flows.length >> 5) + 1).fill(-1);
    for (let step = 0; step < flows.length; step++) this.markRunEnd(flows, runEnds, step);
    return runEnds;
  }

  /** Returns whether the plan is now the best. If not, nothing has changed. */
  improve(position: PathPosition, curve: PathCurve): boolean {
    if (this.isCrossed(position.step, curve) || !this.repair(position, curve, NO_MULTIPLIERS)) return false;
    // Settling a tie gains nothing.
    if (this.change.value > position.valueTolerance) position.gain += this.change.value;
    return true;
  }

  /** The same at a further cost on each unit moved, and without booking the gain. */
  repair(position: PathPosition, curve: PathCurve, multipliers: LagrangeMultipliers): boolean {
    this.multipliers = multipliers;
    if (!this.rank(this.findRuns(position, curve), curve, MOST_MOVES * (this.terms.length - position.step)))
      return false;
    this.apply(position);
    return true;
  }

  /** Whether a step from this one on can flow both ways, and pays more for a sale than it asks for a purchase. */
  isCrossed(from: number, curve: PathCurve): boolean {
    for (let step = from; this.mayCross && step < this.problem.steps; step++) {
      const { minFlow, maxFlow } = this.terms[step];
      if (minFlow < 0 && maxFlow > 0 && isCrossed(this.problem, step, curve.priceAt(step))) return true;
    }
    return false;
  }

  setFlows(position: PathPosition, flows: Float64Array): void {
    for (let step = position.step; step < flows.length; step++) {
      if (flows[step] !== position.flows[step]) this.setFlow(position, step, flows[step]);
    }
  }

  /** The pass forward. It counts the runs up to the last in which a gainful exchange ends. */
  private findRuns({ flows, warmStart: runEnds, step: from, inventory }: PathPosition, curve: PathCurve): number {
    const { terms, trends, runs } = this;
    const { steps, tolerance, retention } = this.problem;
    const slack = tolerance * terms[0].survival;
    let held = inventory * retention[from] * terms[from].survival;
    let dearest = -Infinity;
    let cheapest = Infinity;
    let gainful = 0;
    for (let first = from, count = 0, provedTo = -1, direction = 0; first <= steps;) {
      let last = nextSetBit(runEnds, first);
      if (last > first && first > provedTo) {
        provedTo = trends.blockEnds[first];
        direction = trends.directionOf(first, curve);
      }
      if (direction === 0) last = first;
      const start = terms[first];
      const end = terms[last];
      const flow = first < steps ? flows[first] : -held;
      const run = runs[count++];
      const afterFirst = held + flow * start.survival;
      run.first = first;
      run.last = last;
      run.direction = direction;
      run.flow = flow;
      run.opening = held;
      held = afterFirst + flow * (end.survivalSum - start.survivalSum);
      run.closesEmpty = held <= end.floor + slack;
      run.closesFull = held >= end.ceiling - slack;
      run.hasRoom =
        direction > 0
          ? !run.closesFull || afterFirst < start.ceiling - slack
          : !run.closesEmpty || afterFirst > start.floor + slack;
      this.price(run, curve);
      const { saving, cost } = run;
      run.dearest = dearest;
      run.cheapest = cheapest;
      if (dearest > cost || saving > cheapest || (saving > cost && run.hasRoom)) gainful = count;
      dearest = run.closesEmpty ? -Infinity : saving > dearest ? saving : dearest;
      cheapest = run.closesFull ? Infinity : cost < cheapest ? cost : cheapest;
      first = last + 1;
    }
    return gainful;
  }

  private price(run: FlowRun, curve: PathCurve): void {
    const { tolerance } = this.problem;
    const { flow } = run;
    const dear = this.terms[run.direction > 0 ? run.last : run.first];
    const cheap = this.terms[run.direction > 0 ? run.first : run.last];
    run.saving = -Infinity;
    run.cost = Infinity;
    if (flow > dear.minFlow + tolerance) {
      run.savesPurchase = flow > dear.forcedFlow + tolerance;
      run.saving = flowPrice(dear, run.savesPurchase, curve.priceAt(dear.pricedAs), this.multipliers);
    }
    if (flow < dear.maxFlow - tolerance) {
      run.costsPurchase = flow >= dear.forcedFlow - tolerance;
      run.cost = flowPrice(cheap, run.costsPurchase, curve.priceAt(cheap.pricedAs), this.multipliers);
    }
  }

  /** The pass back, which ranks the flows that may change. False if that takes too many moves. */
  private rank(count: number, curve: PathCurve, mostMoves: number): boolean {
    const { queue, runs } = this;
    queue.clear();
    for (let saving = -Infinity, cost = Infinity; count > 0 && queue.moves <= mostMoves;) {
      const run = runs[--count];
      if (run.closesFull) saving = -Infinity;
      if (run.closesEmpty) cost = Infinity;
      if (saving > run.dearest) run.dearest = saving;
      if (cost < run.cheapest) run.cheapest = cost;
      if (run.saving > saving) saving = run.saving;
      if (run.cost < cost) cost = run.cost;
      const dearest = saving > run.dearest ? saving : run.dearest;
      const cheapest = cost < run.cheapest ? cost : run.cheapest;
      if (run.hasRoom) {
        run.dearest = dearest;
        run.cheapest = cheapest;
      }
      if (dearest > cheapest) this.rankRun(run, curve);
      else queue.pass(0, 0);
    }
    queue.pass(0, 0);
    return queue.moves <= mostMoves;
  }

  /** Flow may fall at the dear end of a run, and rise at the cheap end. The steps between are passed over. */
  private rankRun(run: FlowRun, curve: PathCurve): void {
    const { terms, queue, multipliers } = this;
    const { tolerance } = this.problem;
    const { first, last, flow, dearest, cheapest } = run;
    const early = this.firstSettled(run, run.direction <= 0, first, last + 1, curve);
    const late = this.firstSettled(run, run.direction > 0, last, early - 1, curve);
    const start = terms[first];
    const { minFlow, forcedFlow, maxFlow } = start;
    // The flow as its sale and its purchase each have it, and how far they could fall and rise. Calling `clamp` here
    // slows a whole run by 4%.
    const sold = flow < minFlow ? minFlow : flow > forcedFlow ? forcedFlow : flow;
    const bought = flow < forcedFlow ? forcedFlow : flow > maxFlow ? maxFlow : flow;
    const saleFall = sold - minFlow;
    const saleRise = forcedFlow - sold;
    const purchaseFall = bought - forcedFlow;
    const purchaseRise = maxFlow - bought;
    for (let step = last; step >= first; step--) {
      const own = terms[step];
      const closing = run.opening + flow * (start.survival + own.survivalSum - start.survivalSum);
      queue.pass(closing - own.floor, own.ceiling - closing);
      if (step >= early && step <= late) {
        // The room in the store runs one way through a run, so it is least at an end of what is passed over.
        if (step > early) step = early + 1;
        continue;
      }
      const market = curve.priceAt(own.pricedAs);
      const sale = flowPrice(own, false, market, multipliers);
      if ((sale > cheapest && saleFall > tolerance) || (sale < dearest && saleRise > tolerance))
        queue.add(step, false, sale, saleFall * own.survival, saleRise * own.survival);
      const purchase = flowPrice(own, true, market, multipliers);
      if ((purchase > cheapest && purchaseFall > tolerance) || (purchase < dearest && purchaseRise > tolerance))
        queue.add(step, true, purchase, purchaseFall * own.survival, purchaseRise * own.survival);
    }
  }

  /** Walks into a run from its dear or its cheap end, and returns the first step whose flow cannot change that way. */
  private firstSettled(run: FlowRun, isDear: boolean, from: number, stop: number, curve: PathCurve): number {
    if (from === stop || (isDear ? run.saving <= run.cheapest : run.cost >= run.dearest)) return from;
    const stride = stop > from ? 1 : -1;
    const isPurchase = isDear ? run.savesPurchase : run.costsPurchase;
    let step = from + stride;
    for (; step !== stop; step += stride) {
      const price = flowPrice(this.terms[step], isPurchase, curve.priceAt(step), this.multipliers);
      if (isDear ? price <= run.cheapest : price >= run.dearest) break;
    }
    return step;
  }

  /** Carries out what the queue has settled. */
  private apply(position: PathPosition): void {
    const { queue, change, multipliers } = this;
    const rounding = ROUNDING * this.problem.tolerance;
    change.value = change.injected = change.withdrawn = 0;
    for (let k = 0; k < queue.count; k++) {
      const { step, isPurchase, price, change: volume } = queue.entries[k];
      // An unchanged entry need not load its terms.
      if (volume === 0) continue;
      const { survival, tieBreak, counted } = this.terms[step];
      if (Math.abs(volume) <= rounding * survival) continue;
      if (isPurchase) {
        change.value -= volume * (price - tieBreak - counted * multipliers.injected);
        change.injected += counted * volume;
      } else {
        change.value -= volume * (price + tieBreak + counted * multipliers.withdrawn);
        change.withdrawn -= counted * volume;
      }
      if (counted > 0) this.setFlow(position, step, position.flows[step] + volume / survival);
    }
  }

  private setFlow({ flows, warmStart: runEnds }: PathPosition, step: number, flow: number): void {
    const { minFlow, forcedFlow, maxFlow } = this.terms[step];
    // Equal flows must be equal to the last digit, to form a run.
    const kink = flow < (minFlow + forcedFlow) / 2 ? minFlow : flow > (maxFlow + forcedFlow) / 2 ? maxFlow : forcedFlow;
    flows[step] = Math.abs(flow - kink) < ROUNDING * this.problem.tolerance ? kink : flow;
    this.markRunEnd(flows, runEnds, step);
    if (step > 0) this.markRunEnd(flows, runEnds, step - 1);
  }

  private markRunEnd(flows: Float64Array, runEnds: Int32Array, step: number): void {
    if (step < this.trends.blockEnds[step] && flows[step] === flows[step + 1]) runEnds[step >> 5] &= ~(1 << step);
    else runEnds[step >> 5] |= 1 << step;
  }
}

/** The first bit that is set, from a place on. There must be one. */
function nextSetBit(words: Int32Array, place: number): number {
  let word = place >> 5;
  let bits = words[word] & (-1 << place);
  while (bits === 0) bits = words[++word];
  return (word << 5) + 31 - Math.clz32(bits & -bits);
}
