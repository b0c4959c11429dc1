import { terminalPrice, linked, maxFlowAt, minFlowAt, type Problem, type RateBand } from "../contract/problem";
import { distinctRates, hasConcaveRates, priceScale } from "../contract/shape";
import { clamp, zeroArrays } from "../numbers";
import { FRICTION, type PlanningState, type Planner, type LagrangeMultipliers } from "./planner";
import { MarginalValueCurve } from "./marginalValueCurve";

/** Marginal values closer than this share of the prices are equal. */
const TIE = 1e-12;
/** Closing inventory at full rate must rise with opening inventory at least so fast, or inverting it loses digits. */
const LEAST_RISE = 0.01;

export function suitsConcavePlanner(problem: Problem): boolean {
  const retention = problem.retention.reduce((least, share) => Math.min(least, share), 1);
  const rises = (band: RateBand): boolean => retention + Math.min(band.maxFlowSlope, band.minFlowSlope) >= LEAST_RISE;
  return distinctRates(problem).every((bands) => bands.every(rises)) && hasConcaveRates(problem);
}

/**
 * The exact plan where both rates are concave in inventory. Each step then injects up to one level and withdraws down
 * to another, where the marginal value passes its two prices. Going back, the segments below the first level are
 * stretched by the injection rate, those above the second by the withdrawal rate, and the two prices slot in between.
 * A step is linear in the segments, and only its two levels are kept.
 */
export class ConcavePlanner implements Planner {
  private readonly fillLevel: Float64Array;
  private readonly drainLevel: Float64Array;
  private readonly friction: number;
  private readonly priceTolerance: number;
  private closing: MarginalValueCurve;
  private opening: MarginalValueCurve;

  constructor(private readonly problem: Problem) {
    const scale = priceScale(problem);
    [this.friction, this.priceTolerance] = [FRICTION * scale, TIE * scale];
    [this.fillLevel, this.drainLevel] = zeroArrays(2, problem.steps);
    [this.closing, this.opening] = [1, 2].map(
      () => new MarginalValueCurve(problem.tolerance / 100, this.priceTolerance / 10),
    );
  }

  /** Fails at a crossed step, which breaks concavity. */
  solve(state: PlanningState, multipliers: LagrangeMultipliers, flows: Float64Array): boolean {
    const { problem, friction, priceTolerance } = this;
    const { prices } = state;
    this.start(prices[problem.steps - 1]);
    for (let step = problem.steps - 1; step >= state.step; step--) {
      const forced = problem.forcedFlow[step];
      const buy = linked(problem.buy, step, prices[step]) + multipliers.injected + friction;
      const sell = linked(problem.sell, step, prices[step]) - multipliers.withdrawn - friction;
      if (forced === 0 && buy - sell < friction) return false;
      // Of equal moves the largest is taken, so the plan acts earliest.
      const drained = this.closing.above(forced > 0 ? buy - priceTolerance : sell + priceTolerance);
      const filled = forced === 0 ? this.closing.above(buy - priceTolerance) : drained;
      this.fillLevel[step] = this.closing.level[filled];
      this.drainLevel[step] = this.closing.level[drained];
      if (step > state.step && !this.stepBack(step, filled, drained, buy, sell)) return false;
    }
    return this.follow(state, flows);
  }

  private start(lastPrice: number): void {
    const { problem, closing } = this;
    const price = terminalPrice(problem, lastPrice);
    closing.open(problem.lowest[problem.steps - 1], problem.highest[problem.steps - 1], 2);
    closing.extend(problem.terminal.penaltyAbove, price);
    closing.extend(Infinity, price - problem.terminal.penalty);
  }

  /** Turns the segments at a step's close into those at its opening. Returns whether any opening is left. */
  private stepBack(step: number, filled: number, drained: number, buy: number, sell: number): boolean {
    const { problem, closing, opening } = this;
    const { level, worth, count } = closing;
    const { tolerance } = problem;
    const bands = problem.rates[step];
    const retention = problem.retention[step];
    const carry = problem.carry[step];
    const forced = problem.forcedFlow[step];
    let first = 0;
    let last = bands.length - 1;
    while (first < last && bands[first].to <= problem.lowest[step - 1]) first++;
    while (first < last && bands[last].from >= problem.highest[step - 1]) last--;

    let floor = Math.max(problem.lowest[step - 1], bands[first].from);
    let ceiling = Math.min(problem.highest[step - 1], bands[last].to);
    for (let k = first; k <= last; k++) {
      floor = Math.max(floor, (level[0] - bands[k].maxFlow) / (retention + bands[k].maxFlowSlope));
      ceiling = Math.min(ceiling, (level[count] - bands[k].minFlow) / (retention + bands[k].minFlowSlope));
    }
    if (floor > ceiling + tolerance) return false;
    opening.open(floor, ceiling, count + 2 * bands.length + 2);

    for (let k = first, segment = 0; k <= last && segment < filled; k++) {
      const { maxFlow, maxFlowSlope, to } = bands[k];
      const gain = -buy * maxFlowSlope - carry;
      segment = this.stretch(segment, filled, maxFlow, retention + maxFlowSlope, gain, k < last ? to : Infinity);
    }
    opening.extend((level[filled] - forced) / retention, buy * retention - carry);
    for (let segment = filled; segment < drained; segment++) {
      opening.extend((level[segment + 1] - forced) / retention, worth[segment] * retention - carry);
    }
    let flatOutFrom = Infinity;
    for (let k = first; k <= last; k++) {
      flatOutFrom = Math.min(flatOutFrom, (level[drained] - bands[k].minFlow) / (retention + bands[k].minFlowSlope));
    }
    opening.extend(flatOutFrom, sell * retention - carry);
    for (let k = first, segment = drained; k <= last && segment < count; k++) {
      const { minFlow, minFlowSlope, to } = bands[k];
      const gain = -sell * minFlowSlope - carry;
      segment = this.stretch(segment, count, minFlow, retention + minFlowSlope, gain, k < last ? to : Infinity);
    }
    this.closing = opening;
    this.opening = closing;
    return true;
  }

  /**
   * Carries segments back along closing = offset + rise × opening, as far as the end of a band. `gain` is what one more
   * unit of opening inventory earns within the step. Returns the first segment that is not used up.
   */
  private stretch(from: number, to: number, offset: number, rise: number, gain: number, bandEnd: number): number {
    const { level, worth } = this.closing;
    for (let segment = from; segment < to; segment++) {
      const end = (level[segment + 1] - offset) / rise;
      this.opening.extend(end < bandEnd ? end : bandEnd, worth[segment] * rise + gain);
      if (end > bandEnd) return segment;
    }
    return to;
  }

  private follow({ step: from, inventory }: PlanningState, flows: Float64Array): boolean {
    const { problem, closing } = this;
    const slack = 2 * problem.tolerance;
    for (let step = from; step < problem.steps; step++) {
      const idle = problem.retention[step] * inventory;
      const least = minFlowAt(problem.rates[step], inventory, slack);
      const wanted = clamp(idle + problem.forcedFlow[step], this.fillLevel[step], this.drainLevel[step]) - idle;
      flows[step] = clamp(wanted, least, maxFlowAt(problem.rates[step], inventory, slack));
      inventory = idle + flows[step];
      const low = step > from ? problem.lowest[step] : closing.level[0];
      const high = step > from ? problem.highest[step] : closing.level[closing.count];
      if (least === Infinity || inventory < low - slack || inventory > high + slack) return false;
    }
    return true;
  }
}
