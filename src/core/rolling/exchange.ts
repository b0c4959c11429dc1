import type { Problem } from "../contract/problem";
import { isConcaveAtAnyPrice, isCrossed } from "../contract/shape";
import { FactorCurve, type ForwardCurve } from "../model/process";
import { zeroArrays } from "../numbers";
import type { PathCurve } from "./pathCurve";
import type { PathPosition } from "./position";
import type { Market } from "./setup";
import { type StepTerms, stepTermsOf } from "./stepTerms";
import { Trends } from "./trends";

/** Beyond this many visits for each step, sorting the steps afresh is quicker. */
const MOST_VISITS = 60;

/**
 * A fast path for fixed rates without volume limits: it makes the held plan the best one again by exchanges, each of
 * which moves flow from one step to another and has room in the store between them. The plan is a minimum-cost flow,
 * so it is optimal once no exchange gains (cycle cancelling). That holds where no step sells dearer than it buys.
 *
 * A pass forward keeps the dearest flow within reach that could be given up, and the cheapest that could be added. A
 * step that beats either is exchanged with it, and the pass resumes from there. Of a run of equal flows whose prices only
 * rise or only fall, the two ends stand for the rest, so on a monthly curve the cost follows the months, not the steps.
 */
export class ExchangeRepair {
  /** By visit of the pass: its step, and what it opened with. Inventories are in units that survive to the end. */
  private readonly visited: Int32Array;
  private readonly inventories: Float64Array;
  private readonly dearest: Float64Array;
  private readonly cheapest: Float64Array;
  private readonly terms: readonly StepTerms[];
  private readonly trends: Trends;
  private readonly mayCross: boolean;

  constructor(
    private readonly problem: Problem,
    { process, mayBeNegative }: Market,
  ) {
    this.terms = stepTermsOf(problem);
    this.trends = new Trends(problem, this.terms, process);
    this.mayCross = !isConcaveAtAnyPrice(problem, mayBeNegative);
    this.visited = new Int32Array(this.terms.length);
    [this.inventories, this.dearest, this.cheapest] = zeroArrays(3, this.terms.length);
  }

  moveTo(curve: ForwardCurve): void {
    if (curve instanceof FactorCurve) this.trends.moveTo(curve);
  }

  /** What a path keeps from date to date: by step, the last step of its run of equal flows within a block. */
  warmStart(flows: Float64Array): Int32Array {
    const runEnds = new Int32Array(this.terms.length);
    for (let step = flows.length - 1; step >= 0; step--) this.joinRun(flows, runEnds, step, step);
    return runEnds;
  }

  /** Returns whether the plan is now the best. If not, it is still feasible and its gain is booked. */
  improve(position: PathPosition, curve: PathCurve): boolean {
    const { terms, trends, visited, inventories } = this;
    const { flows, warmStart: runEnds } = position;
    const { steps, tolerance, retention } = this.problem;
    if (this.mayCross && this.isCrossed(position.step, curve.prices())) return false;
    const slack = tolerance * terms[0].survival;
    let step = position.step;
    let inventory = position.inventory * retention[step] * terms[step].survival;
    let dearest = -Infinity;
    let cheapest = Infinity;
    let gain = 0;
    for (let visit = 0, budget = MOST_VISITS * (terms.length - step); step <= steps && budget > 0; budget--) {
      visited[visit] = step;
      inventories[visit] = inventory;
      this.dearest[visit] = dearest;
      this.cheapest[visit] = cheapest;
      const own = terms[step];
      const flow = step < steps ? flows[step] : -inventory;
      const price = curve.priceAt(step < steps ? step : steps - 1);
      const buy = own.buyFactor * price + own.buyOffset + own.tieBreak;
      const sell = own.sellFactor * price + own.sellOffset - own.tieBreak;
      // What a unit less of flow would save, and a unit more would cost.
      const saving = flow > own.forcedFlow + tolerance ? buy : flow > own.minFlow + tolerance ? sell : -Infinity;
      const cost = flow < own.forcedFlow - tolerance ? sell : flow < own.maxFlow - tolerance ? buy : Infinity;
      if (cost < dearest || saving > cheapest) {
        const sign = cost < dearest ? 1 : -1;
        const best = sign > 0 ? this.dearest : this.cheapest;
        let partner = visit - 1;
        while (best[partner] === best[visit]) partner--;
        gain += this.exchange(position, partner, visit, sign, sign > 0 ? dearest - cost : saving - cheapest);
        // The partner may have left the run before it, whose new end has not been visited.
        visit = partner > 0 ? partner - 1 : 0;
        step = visited[visit];
        inventory = inventories[visit];
        dearest = this.dearest[visit];
        cheapest = this.cheapest[visit];
        continue;
      }
      inventory += flow * own.survival;
      dearest = inventory <= own.floor + slack ? -Infinity : saving > dearest ? saving : dearest;
      cheapest = inventory >= own.ceiling - slack ? Infinity : cost < cheapest ? cost : cheapest;
      visit++;
      const end = runEnds[step++];
      if (end > step && trends.isMonotone(end, curve)) {
        inventory += flow * (terms[end].survivalBefore - terms[step].survivalBefore);
        step = end;
      }
    }
    // Settling a tie gains nothing.
    if (gain > position.valueTolerance) position.gain += gain;
    return step > steps;
  }

  /** Whether a step from this one on can flow both ways, and pays more for a sale than it asks for a purchase. */
  private isCrossed(from: number, prices: Float64Array): boolean {
    for (let step = from; step < prices.length; step++) {
      const { minFlow, maxFlow } = this.terms[step];
      if (minFlow < 0 && maxFlow > 0 && isCrossed(this.problem, step, prices[step])) return true;
    }
    return false;
  }

  /** Adds (1) or takes (−1) all the flow that it can at the later visit, and the reverse at the earlier. Returns the gain. */
  private exchange(position: PathPosition, earlier: number, later: number, sign: number, margin: number): number {
    const { terms, visited, inventories } = this;
    const { flows } = position;
    const first = visited[earlier];
    const last = visited[later];
    const lastFlow = last < flows.length ? flows[last] : -inventories[later];
    const firstLimit = this.nextKink(first, flows[first], -sign);
    const lastLimit = this.nextKink(last, lastFlow, sign);
    let volume = Math.min(
      sign * (flows[first] - firstLimit) * terms[first].survival,
      sign * (lastLimit - lastFlow) * terms[last].survival,
    );
    // The room in the store runs one way through the steps that were passed over, so it is least at an end of them.
    for (let visit = earlier; visit < later; visit++) {
      const { floor, ceiling, survival } = terms[visited[visit]];
      const closing = inventories[visit] + flows[visited[visit]] * survival;
      const end = terms[visited[visit + 1] - 1];
      const next = inventories[visit + 1];
      const room =
        sign > 0 ? Math.min(closing - floor, next - end.floor) : Math.min(ceiling - closing, end.ceiling - next);
      if (room < volume) volume = room;
    }
    const tieBreaks = this.tieBreakOf(first, firstLimit) + this.tieBreakOf(last, lastLimit);
    if (last < flows.length) this.move(position, last, sign * volume, lastLimit);
    this.move(position, first, -sign * volume, firstLimit);
    return volume * (margin + tieBreaks);
  }

  /** How far a flow can rise (1) or fall (−1) at one price. */
  private nextKink(step: number, flow: number, sign: number): number {
    const { minFlow, forcedFlow, maxFlow } = this.terms[step];
    return sign * (forcedFlow - flow) > this.problem.tolerance ? forcedFlow : sign > 0 ? maxFlow : minFlow;
  }

  /** What the tie-break charges for a unit's move towards a kink. */
  private tieBreakOf(step: number, to: number): number {
    const { forcedFlow, tieBreak } = this.terms[step];
    return to === forcedFlow ? -tieBreak : tieBreak;
  }

  private move({ flows, warmStart, step: from }: PathPosition, step: number, volume: number, limit: number): void {
    const flow = flows[step] + volume / this.terms[step].survival;
    flows[step] = Math.abs(flow - limit) < this.problem.tolerance / 1000 ? limit : flow;
    this.joinRun(flows, warmStart, step, from);
  }

  /** Finds the end of a step's run, and of the runs before it as far back as they change. */
  private joinRun(flows: Float64Array, runEnds: Int32Array, last: number, first: number): void {
    const { blockEnds } = this.trends;
    for (let step = last; step >= first; step--) {
      const end = step < blockEnds[step] && flows[step] === flows[step + 1] ? runEnds[step + 1] : step;
      if (end === runEnds[step] && step < last) return;
      runEnds[step] = end;
    }
  }
}
