import type { Problem } from "../contract/problem";
import { distinctRates } from "../contract/shape";
import { DAYS_PER_YEAR } from "../market/calendar";
import { clamp, largestSize, sum } from "../numbers";
import { countedIn } from "../intrinsic/windows";
import { type CountedWindow, isLossless } from "./runningTotal";

/**
 * Evenly spaced inventories: each origin + k × spacing. The origins move with the forced flow, so that only the
 * holder's choice has to be resolved. A running total has the same spacing.
 */
export interface UniformGrid {
  /** In rising order, within one spacing. */
  readonly origins: readonly number[];
  readonly spacing: number;
  /** About how many nodes span the widest range of inventory. */
  readonly nodes: number;
  /** Whether every best plan keeps to the nodes, so that the grid brings no error. */
  readonly isExact: boolean;
}

/** Nodes at resolution 1: for each step of flow at the slower rate, and across the store. */
const PLAIN = { perFlow: 2, fewest: 100, most: 800 };
const WITH_TOTAL = { perFlow: 2, fewest: 32, most: 400 };
/** An exact grid needs no finer one to check it, so up to this resolution it is worth this many times the nodes. */
const COARSE = 0.5;
const EXACT_PREMIUM = 2.5;

/** How far each way the holder can depart from the forced flow in a step, at about half full. */
function typicalChoices(problem: Problem): { up: number; down: number } {
  const { lowest, highest, rates, forcedFlow } = problem;
  const middle = (largestSize(highest) - largestSize(lowest.map((low) => Math.min(low, 0)))) / 2;
  const typical = { up: 0, down: 0 };
  rates.forEach((bands, step) => {
    for (const band of bands === rates[step - 1] ? [] : bands) {
      const level = clamp(middle, band.from, band.to);
      typical.up = Math.max(typical.up, band.maxFlow + band.maxFlowSlope * level - forcedFlow[step]);
      typical.down = Math.max(typical.down, forcedFlow[step] - band.minFlow - band.minFlowSlope * level);
    }
  });
  return typical;
}

/** Interpolation blurs inventory by a share of the spacing each step, so the spacing follows the slower rate. */
export function uniformGrid(problem: Problem, windows: readonly CountedWindow[], resolution: number): UniformGrid {
  const { lowest, highest, steps } = problem;
  const width = largestSize(highest.map((high, step) => high - lowest[step])) || 1;
  const { up, down } = typicalChoices(problem);
  const [window] = windows;
  const countedChoice = window?.withdrawalWeight === 0 ? up : window?.injectionWeight === 0 ? down : 0;
  const choice = Math.min(width, countedChoice || Math.min(up || Infinity, down || Infinity));
  const { perFlow, fewest, most } = window ? WITH_TOTAL : PLAIN;
  // With a total the work grows with the cube of the nodes, so a short contract can afford more.
  const leastNodes = window ? fewest * clamp(Math.cbrt(DAYS_PER_YEAR / steps), 0.5, 2) : fewest;
  const wanted = clamp(choice / perFlow, width / most, width / leastNodes) / resolution;
  const exact = exactGrid(problem, windows, width, ((resolution <= COARSE ? EXACT_PREMIUM : 1) * width) / wanted);
  if (exact) return exact;
  // A full step of flow then leads from node to node.
  const spacing = wanted < choice ? choice / partsOfFlow(problem, windows, choice, wanted) : wanted;
  const floor = problem.minInventory.reduce((least, next) => Math.min(least, next));
  const origin = floor > -Infinity && !window ? floor : problem.startInventory;
  return { origins: [origin], spacing, nodes: width / spacing, isExact: false };
}

/**
 * Into how many spacings of about the wanted size a step's flow is cut. The value has kinks at whole flows from each limit,
 * and a running total's grid has no other nodes for them, so there the count is the one that the limits miss least.
 */
function partsOfFlow(problem: Problem, windows: readonly CountedWindow[], flow: number, wanted: number): number {
  const nearest = Math.round(flow / wanted);
  if (windows.length === 0) return nearest;
  const anchors = anchorsOf(problem).map((anchor) => anchor - problem.startInventory);
  const volumes = [...limitsBeyondForced(problem, windows), ...anchors];
  const miss = (parts: number): number =>
    sum(volumes.map((volume) => Math.abs((volume * parts) / flow - Math.round((volume * parts) / flow))));
  let best = nearest;
  for (let parts = Math.ceil(nearest / Math.SQRT2); parts < nearest * Math.SQRT2; parts++) {
    if (miss(parts) < miss(best) - 1e-6) best = parts;
  }
  return best;
}

/** The windows' limits, each less what the forced flows count. */
function limitsBeyondForced({ forcedFlow, startInventory }: Problem, windows: readonly CountedWindow[]): number[] {
  return windows.flatMap((window) => {
    const forced = sum(forcedFlow.subarray(window.from, window.to).map((flow) => countedIn(window, flow)));
    const opposite = (window.maxLessInventory ?? Infinity) + startInventory;
    return [window.min - forced, window.max - forced, opposite].filter(Number.isFinite);
  });
}

/** The greatest common divisor, by Euclid's algorithm, of volumes that carry rounding errors. 0 if all are 0. */
function commonDivisor(volumes: readonly number[], tolerance: number): number {
  return volumes.reduce((a, b) => {
    for (b = Math.abs(b); b > tolerance;) [a, b] = [b, Math.abs(a - b * Math.round(a / b))];
    return a;
  }, 0);
}

/**
 * With fixed rates and no loss, a best plan is a vertex of a network flow: it keeps to whole multiples of the rates'
 * common divisor from the start, a bound, a ratchet's level or the terminal payoff's kink.
 */
function exactGrid(
  problem: Problem,
  windows: readonly CountedWindow[],
  width: number,
  mostNodes: number,
): UniformGrid | undefined {
  const { startInventory, forcedFlow, rates, tolerance } = problem;
  const isSloped = distinctRates(problem).some((bands) => bands.some((band) => band.minFlowSlope || band.maxFlowSlope));
  if (isSloped || !isLossless(problem)) return undefined;
  const volumes = rates.flatMap((bands, step) =>
    (bands === rates[step - 1] ? [] : bands)
      .flatMap(({ minFlow, maxFlow }) => [maxFlow - forcedFlow[step], forcedFlow[step] - minFlow])
      .filter((choice) => choice < 2 * width),
  );
  const anchors = anchorsOf(problem).map((anchor) => anchor - startInventory);
  volumes.push(...limitsBeyondForced(problem, windows));
  const spacing = commonDivisor(windows.length > 0 ? volumes.concat(anchors) : volumes, tolerance) || width;
  const residues = [0];
  const isWhole = (volume: number): boolean => Math.abs(volume - spacing * Math.round(volume / spacing)) <= tolerance;
  const nodes = (): number => (residues.length * width) / spacing;
  for (const anchor of anchors) {
    if (residues.some((residue) => isWhole(anchor - residue))) continue;
    residues.push(anchor - spacing * Math.floor(anchor / spacing));
    if (nodes() > mostNodes) break;
  }
  if (nodes() > mostNodes || !volumes.every(isWhole)) return undefined;
  const origins = residues.sort((a, b) => a - b).map((residue) => startInventory + residue);
  return { origins, spacing, nodes: nodes(), isExact: true };
}

/** The inventories at which a plan may have to stop, each less the forced flow so far. */
function anchorsOf(problem: Problem): number[] {
  const { steps, forcedFlow, rates, minInventory, maxInventory, lowest, highest, terminal, tolerance } = problem;
  const anchors = new Set<number>();
  let forced = sum(forcedFlow);
  if (terminal.penaltyAbove < Infinity) anchors.add(terminal.penaltyAbove - forced);
  // Later bounds leave the range from `floor` to `ceiling`. A bound outside it never binds.
  for (let step = steps - 1, floor = -Infinity, ceiling = Infinity; step >= 0; step--) {
    const [min, max] = [minInventory[step], maxInventory[step]];
    if (min > floor && lowest[step] <= min + tolerance) anchors.add(min - forced);
    if (max < ceiling && highest[step] >= max - tolerance) anchors.add(max - forced);
    forced = step > 0 ? forced - forcedFlow[step] : 0;
    let [least, most] = [Infinity, -Infinity];
    for (const { from, to, minFlow, maxFlow } of rates[step]) {
      [least, most] = [Math.min(least, minFlow), Math.max(most, maxFlow)];
      if (from > -Infinity) anchors.add(from - forced);
      if (to < Infinity) anchors.add(to - forced);
    }
    [floor, ceiling] = [Math.max(floor, min) - most, Math.min(ceiling, max) - least];
  }
  return [...anchors];
}
