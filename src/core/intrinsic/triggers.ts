import { terminalPrice, linked, maxFlowAt, minFlowAt, type Problem } from "../contract/problem";
import { clamp } from "../numbers";
import type { Plan } from "./plan";
import { NO_MULTIPLIERS } from "./planner";

/**
 * The present value of a stored unit in each step of an optimal plan: the multipliers that prove it optimal
 * (Lesnik, section 3). O(n). A problem with windows must first be `relaxed` at the plan's multipliers.
 *
 * A step's flow confines its value to an interval, and so does the next step's value unless a bound is touched in
 * between. A backward pass intersects these. The forward pass starts at the lowest valid value, which is the worth
 * of one more unit, and then moves only as far as it must.
 */
export function marginalValues(problem: Problem, plan: Plan): Float64Array {
  const { steps, forward, tolerance, terminal } = problem;
  const { inventory } = plan;
  const marginAt = (step: number): Margin =>
    new Margin(problem, step, inventory[step - 1] ?? problem.startInventory, plan.flow[step]);
  const low = new Float64Array(steps);
  const high = new Float64Array(steps);
  const endPrice = terminalPrice(problem, forward[steps - 1]);
  const excess = inventory[steps - 1] - terminal.penaltyAbove;
  let lowAhead = endPrice - (excess >= -tolerance ? terminal.penalty : 0);
  let highAhead = endPrice - (excess > tolerance ? terminal.penalty : 0);
  for (let step = steps - 1; step >= 0; step--) {
    if (inventory[step] >= problem.maxInventory[step] - tolerance) lowAhead = -Infinity;
    if (inventory[step] <= problem.minInventory[step] + tolerance) highAhead = Infinity;
    const margin = marginAt(step);
    // Clamping rather than intersecting keeps the interval from being empty by a rounding error.
    low[step] = clamp(lowAhead, margin.least, margin.most);
    high[step] = clamp(highAhead, margin.least, margin.most);
    lowAhead = Math.min(margin.atOpening(low[step], ABOVE), margin.atOpening(high[step], ABOVE));
    highAhead = Math.max(margin.atOpening(low[step], BELOW), margin.atOpening(high[step], BELOW));
  }

  const values = new Float64Array(steps);
  // Where nothing can move at all, any value is valid, and the market's is the natural one.
  values[0] = [low[0], high[0], linked(problem.sell, 0, forward[0])].find(Number.isFinite) ?? 0;
  for (let step = 1; step < steps; step++) {
    values[step] = clamp(marginAt(step).following(values[step - 1]), low[step], high[step]);
  }
  return values;
}

/** The side of the opening inventory on which a slope is taken. */
type Side = 1 | -1;
const ABOVE: Side = 1;
const BELOW: Side = -1;

/**
 * One step of a plan at the margin. When flow is at its limit and that limit depends on inventory, a unit in store
 * also changes how much flows, so the trigger drifts: dC/dt = −r′(q) (C − F − γ′). The paper omits the minus sign.
 */
export class Margin {
  /** The values of a stored unit at which this flow is the step's best. */
  readonly least: number;
  readonly most: number;
  /** What the last unit of flow costs or earns, at the upper limit and at the lower. NaN where flow is not at it. */
  private readonly priceAtMax: number;
  private readonly priceAtMin: number;

  constructor(
    private readonly problem: Problem,
    private readonly step: number,
    private readonly opening: number,
    private readonly flow: number,
    multipliers = NO_MULTIPLIERS,
  ) {
    const { tolerance, forward, rates, forcedFlow } = problem;
    const buy = linked(problem.buy, step, forward[step]) + multipliers.injected;
    const sell = linked(problem.sell, step, forward[step]) - multipliers.withdrawn;
    const atMax = flow >= maxFlowAt(rates[step], this.opening, tolerance) - tolerance;
    const atMin = flow <= minFlowAt(rates[step], this.opening, tolerance) + tolerance;
    const least = atMin ? -Infinity : flow > tolerance ? buy : sell;
    const most = atMax ? Infinity : flow < -tolerance ? sell : buy;
    // They are in reverse only on a crossed step that stands still.
    this.least = Math.min(least, most);
    this.most = Math.max(least, most);
    this.priceAtMax = atMax && forcedFlow[step] >= 0 ? buy : NaN;
    this.priceAtMin = atMin && forcedFlow[step] <= 0 ? sell : NaN;
  }

  /** The worth of a unit at the step's opening, given its worth at the close. Infinite past a rate's cliff. */
  atOpening(value: number, side: Side): number {
    const { slope, offset } = this.link(value, side);
    return Number.isNaN(slope) ? -side * Infinity : (slope === 0 ? 0 : slope * value) + offset;
  }

  /** The worth at the close that carries on from a worth at the opening, as far as the rates' slopes leave a choice. */
  following(atOpening: number): number {
    const { retention, carry } = this.problem;
    const kept = (atOpening + carry[this.step]) / retention[this.step];
    const side = this.atOpening(kept, ABOVE) > atOpening ? ABOVE : this.atOpening(kept, BELOW) < atOpening ? BELOW : 0;
    if (side === 0) return kept;
    const { slope, offset } = this.link(kept, side);
    return Math.abs(slope) > 1e-9 ? (atOpening - offset) / slope : kept;
  }

  /** The opening worth as slope × closing worth + offset, near a closing worth. NaN if the flow is barred on that side. */
  private link(value: number, side: Side): { slope: number; offset: number } {
    const { problem, step, opening, flow } = this;
    const { tolerance } = problem;
    const beside = opening + 2 * side * tolerance;
    const band = problem.rates[step].find(({ from, to }) => from <= beside && beside <= to);
    const roomUp = band ? band.maxFlow + band.maxFlowSlope * opening - flow : -Infinity;
    const roomDown = band ? flow - band.minFlow - band.minFlowSlope * opening : -Infinity;
    if (!band || Math.min(roomUp, roomDown) < -10 * tolerance) return { slope: NaN, offset: NaN };
    const isAtMax = value > this.priceAtMax;
    const rateSlope = isAtMax ? band.maxFlowSlope : value < this.priceAtMin ? band.minFlowSlope : 0;
    const price = rateSlope === 0 ? 0 : isAtMax ? this.priceAtMax : this.priceAtMin;
    return { slope: problem.retention[step] + rateSlope, offset: -rateSlope * price - problem.carry[step] };
  }
}
