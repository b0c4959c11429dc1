import {
  fixedBand,
  flowCash,
  maxFlowAt,
  minFlowAt,
  openingRange,
  type Problem,
  type RateBand,
  terminalValue,
  usableFlows,
} from "../contract/problem";
import { clamp } from "../numbers";

/** An extra cost per unit moved, in present value. It is how a limit on a total is priced. */
export interface LagrangeMultipliers {
  readonly injected: number;
  readonly withdrawn: number;
}

export const NO_MULTIPLIERS: LagrangeMultipliers = { injected: 0, withdrawn: 0 };

/** A cost per unit moved, as a share of the prices, that breaks ties in favour of moving least. */
export const FRICTION = 1e-9;

/** Where planning starts: a step, its opening inventory, and the market price of it and each later step. */
export interface PlanningState {
  readonly step: number;
  readonly inventory: number;
  readonly prices: Float64Array;
}

/** Finds best plans for one problem, as often as asked. It knows nothing of limits on totals. */
export interface Planner {
  /** Writes the flow of each step from the state's on. Returns false if it finds no plan. */
  solve(state: PlanningState, multipliers: LagrangeMultipliers, flows: Float64Array): boolean;
}

/** Flows, with their present value and their totals. */
export interface Appraisal {
  readonly flows: Float64Array;
  readonly value: number;
  readonly injected: number;
  readonly withdrawn: number;
}

export function today(problem: Problem): PlanningState {
  return { step: 0, inventory: problem.startInventory, prices: problem.forward };
}

export function appraise(problem: Problem, state: PlanningState, flows: Float64Array): Appraisal {
  const { steps, carry, retention } = problem;
  const { prices } = state;
  let { inventory } = state;
  let value = 0;
  let injected = 0;
  let withdrawn = 0;
  for (let step = state.step; step < steps; step++) {
    const flow = flows[step];
    value -= carry[step] * inventory;
    inventory = retention[step] * inventory + flow;
    if (flow === 0) continue;
    value += flowCash(problem, step, flow, prices[step]);
    if (flow > 0) injected += flow;
    else withdrawn -= flow;
  }
  return { flows, value: value + terminalValue(problem, prices[steps - 1], inventory), injected, withdrawn };
}

/** A step's bands, cut to the inventories that it can open with. */
export function bandsInReach(problem: Problem, step: number): RateBand[] {
  const [low, high] = openingRange(problem, step);
  const { tolerance } = problem;
  return problem.rates[step]
    .filter((band) => band.from <= high + tolerance && band.to >= low - tolerance)
    .map((band) => ({ ...band, from: clamp(band.from, low, high), to: clamp(band.to, low, high) }));
}

/** The least and the most that a step can flow, from any inventory that it can open with. */
export function flowRange(problem: Problem, step: number): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (const { from, to, minFlow, minFlowSlope, maxFlow, maxFlowSlope } of bandsInReach(problem, step)) {
    least = Math.min(least, minFlow + minFlowSlope * from, minFlow + minFlowSlope * to);
    most = Math.max(most, maxFlow + maxFlowSlope * from, maxFlow + maxFlowSlope * to);
  }
  return usableFlows(problem, step, fixedBand(least, most));
}

/** By step: the inventory that it opens with. */
export function openings(problem: Problem, state: PlanningState, flows: Float64Array): Float64Array {
  const held = new Float64Array(problem.steps + 1);
  held[state.step] = state.inventory;
  for (let step = state.step; step < problem.steps; step++) {
    held[step + 1] = problem.retention[step] * held[step] + flows[step];
  }
  return held;
}

/** The first step at which flows break a rate or a bound, or −1. */
export function firstBreach(problem: Problem, state: PlanningState, flows: Float64Array): number {
  const held = openings(problem, state, flows);
  const slack = 10 * problem.tolerance;
  for (let step = state.step; step < problem.steps; step++) {
    const bands = problem.rates[step];
    const keepsRates =
      flows[step] <= maxFlowAt(bands, held[step], slack) + slack &&
      flows[step] >= minFlowAt(bands, held[step], slack) - slack;
    const keepsBounds =
      held[step + 1] <= problem.highest[step] + slack && held[step + 1] >= problem.lowest[step] - slack;
    if (!keepsRates || !keepsBounds) return step;
  }
  return -1;
}
