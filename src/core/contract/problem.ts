import type { Day } from "../market/calendar";

/**
 * A stretch of opening inventory q, ends included, over which a step's flow may run from
 * minFlow + minFlowSlope × q to maxFlow + maxFlowSlope × q.
 */
export interface RateBand {
  readonly from: number;
  readonly to: number;
  readonly minFlow: number;
  readonly minFlowSlope: number;
  readonly maxFlow: number;
  readonly maxFlowSlope: number;
}

/** A present value that is linear in a step's market price: factor × price + offset. */
export interface PriceLink {
  readonly factor: Float64Array;
  readonly offset: Float64Array;
}

/** A unit left at the end earns factor × the last step's price + offset, less a penalty if it lies above a level. */
export interface TerminalPayoff {
  readonly factor: number;
  readonly offset: number;
  readonly penaltyAbove: number;
  readonly penalty: number;
}

/**
 * A limit on volumes over the steps from `from` up to but not including `to`:
 * min ≤ Σ (injectionWeight × injection + withdrawalWeight × withdrawal) ≤ max, with both flows counted as positive.
 * The weights are (1, 0) for gross injection, (0, 1) for gross withdrawal or a swing's take, and (1, −1) for net injection.
 */
export interface VolumeWindow {
  readonly from: number;
  readonly to: number;
  readonly injectionWeight: 0 | 1;
  readonly withdrawalWeight: -1 | 0 | 1;
  /** −Infinity and Infinity for none. What was used before the first remaining step is already taken off. */
  readonly min: number;
  readonly max: number;
  /** Present value per unit under `min`. Infinity where the minimum is firm. */
  readonly penalty: number;
  /** The terms behind `min` and `max`, for messages and shadow prices. No engine needs them. */
  readonly minTerm?: WindowTerm;
  readonly maxTerm?: WindowTerm;
}

/** The term that sets one bound of a window: bound = sign × (scale × the term's value − used). */
export interface WindowTerm {
  /** The contract's field, such as "maxWithdrawnPerMonth", and its label. */
  readonly term: string;
  readonly label: string;
  /** Its place in the contract's `changes`, if the value stands there. */
  readonly change?: number;
  /** The days that it covers, both included. */
  readonly first: Day;
  readonly last: Day;
  readonly value: number;
  /** Volume per unit of the value: the period's share that is covered, times Capacity for cycles. */
  readonly scale: number;
  /** What counted towards it before the valuation date. */
  readonly used: number;
  /** −1 for net withdrawal, since the window counts net injection. */
  readonly sign: 1 | -1;
}

/**
 * Steps whose strike is still to be fixed, at the mean of their forwards as seen `time` years from today. The price links
 * hold today's mean, so a fixing that comes out d higher acts on these steps' cash like a market price d lower.
 */
export interface StrikeFixing {
  readonly from: number;
  readonly to: number;
  readonly time: number;
}

/**
 * A contract as the engines see it: arrays by step, with no calendar or units. Flow is positive into the store,
 * closing inventory = retention × opening inventory + flow, and all money is present value.
 */
export interface Problem {
  readonly steps: number;
  /** Years from the valuation date. */
  readonly time: Float64Array;
  /** Today's market price. */
  readonly forward: Float64Array;
  readonly gasDiscount: Float64Array;
  /** What a unit injected costs, with fuel, spread and fees. */
  readonly buy: PriceLink;
  /** What a unit withdrawn earns. */
  readonly sell: PriceLink;
  /** Cost per unit of opening inventory. */
  readonly carry: Float64Array;
  readonly retention: Float64Array;
  /** The flow limits, in rising order of inventory. Steps with the same terms share one array. */
  readonly rates: readonly (readonly RateBand[])[];
  /** The allowed flow that is nearest to zero. */
  readonly forcedFlow: Float64Array;
  readonly startInventory: number;
  /** The contract's bounds on closing inventory. */
  readonly minInventory: Float64Array;
  readonly maxInventory: Float64Array;
  /** The least and most closing inventory that can be reached within those bounds. Always finite. */
  readonly lowest: Float64Array;
  readonly highest: Float64Array;
  readonly terminal: TerminalPayoff;
  /** Every limit on a total of flows, in order of `from`. All apply together. */
  readonly windows: readonly VolumeWindow[];
  /** In order of time. They do not overlap. */
  readonly fixings: readonly StrikeFixing[];
  /** Paid in each step whatever the plan. Absent without a fee. */
  readonly fixedFee?: Float64Array;
  /** Volumes closer than this are equal up to rounding. */
  readonly tolerance: number;
}

export function linked(link: PriceLink, step: number, price: number): number {
  return link.factor[step] * price + link.offset[step];
}

export function terminalPrice(problem: Problem, lastPrice: number): number {
  return problem.terminal.factor * lastPrice + problem.terminal.offset;
}

export function terminalValue(problem: Problem, lastPrice: number, inventory: number): number {
  const { penaltyAbove, penalty } = problem.terminal;
  return inventory * terminalPrice(problem, lastPrice) - penalty * Math.max(0, inventory - penaltyAbove);
}

/** What a flow earns in a step at a market price: negative for a purchase. */
export function flowCash(problem: Problem, step: number, flow: number, price: number): number {
  return -flow * linked(flow > 0 ? problem.buy : problem.sell, step, price);
}

/** The most that may flow in from an opening inventory. Where two bands meet the better applies. */
export function maxFlowAt(bands: readonly RateBand[], inventory: number, tolerance: number): number {
  let most = -Infinity;
  for (let k = 0; k < bands.length; k++) {
    const band = bands[k];
    if (holds(band, inventory, tolerance)) most = Math.max(most, band.maxFlow + band.maxFlowSlope * inventory);
  }
  return most;
}

/** The least flow from an opening inventory: the fastest withdrawal, as a negative number. */
export function minFlowAt(bands: readonly RateBand[], inventory: number, tolerance: number): number {
  let least = Infinity;
  for (let k = 0; k < bands.length; k++) {
    const band = bands[k];
    if (holds(band, inventory, tolerance)) least = Math.min(least, band.minFlow + band.minFlowSlope * inventory);
  }
  return least;
}

function holds(band: RateBand, inventory: number, tolerance: number): boolean {
  return inventory >= band.from - tolerance && inventory <= band.to + tolerance;
}

/** The least and most inventory that a step can open with. */
export function openingRange(problem: Problem, step: number): [number, number] {
  if (step === 0) return [problem.startInventory, problem.startInventory];
  return [problem.lowest[step - 1], problem.highest[step - 1]];
}

/** The problem in which the last step must close with this inventory. */
export function withFixedEnd(problem: Problem, inventory: number): Problem {
  const [lowest, highest] = [problem.lowest, problem.highest].map((bounds) => bounds.slice().fill(inventory, -1));
  return { ...problem, lowest, highest };
}

/** By step: the share of a closing unit that survives to the end. */
export function survivalShares(
  { steps, retention }: Problem,
  survival: Float64Array = new Float64Array(steps),
): Float64Array {
  survival.fill(1, -1);
  for (let step = steps - 1; step > 0; step--) survival[step - 1] = survival[step] * retention[step];
  return survival;
}

/** By step: the carry that a closing unit pays until the end. */
export function carryToEnd(
  { steps, retention, carry }: Problem,
  ahead: Float64Array = new Float64Array(steps),
): Float64Array {
  for (let step = steps - 1; step > 0; step--) ahead[step - 1] = retention[step] * ahead[step] + carry[step];
  return ahead;
}

/** A band whose limits are the same throughout: by default, at any inventory. */
export function fixedBand(minFlow: number, maxFlow: number, from = -Infinity, to = Infinity): RateBand {
  return { from, to, minFlow, minFlowSlope: 0, maxFlow, maxFlowSlope: 0 };
}

/** Whether a band's limits are the same throughout. */
export function isFixed(band: RateBand): boolean {
  return band.maxFlowSlope === 0 && band.minFlowSlope === 0;
}

/** A fixed band's least flow, cut to what the bounds allow: 1e15 for "unlimited" would cost sums their digits. */
export function usableMinFlow(problem: Problem, step: number, band: RateBand): number {
  const most = step > 0 ? problem.highest[step - 1] : problem.startInventory;
  const toLowest = problem.lowest[step] - problem.retention[step] * most;
  return Math.min(problem.forcedFlow[step], Math.max(band.minFlow, toLowest));
}

export function usableMaxFlow(problem: Problem, step: number, band: RateBand): number {
  const least = step > 0 ? problem.lowest[step - 1] : problem.startInventory;
  const toHighest = problem.highest[step] - problem.retention[step] * least;
  return Math.max(problem.forcedFlow[step], Math.min(band.maxFlow, toHighest));
}

/** The same as a pair. */
export function usableFlows(problem: Problem, step: number, band: RateBand): [number, number] {
  return [usableMinFlow(problem, step, band), usableMaxFlow(problem, step, band)];
}
