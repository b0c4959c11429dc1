import type { Problem, RateBand } from "../contract/problem";
import type { Nodes } from "./inventoryGrid";

/** Where one kind of flow takes each opening node: between the closing nodes `cell` and `cell` + 1. */
export interface Landing {
  readonly flow: Float64Array;
  readonly cell: Int32Array;
  /** NaN where the contract could not be met from there. A NaN value never wins a comparison. */
  readonly share: Float64Array;
  /** Whether a higher opening node never lands in a lower cell. */
  rises: boolean;
  /** If so, by closing node: the first opening node that lands on it or above. */
  readonly firstAt: Int32Array;
}

/** Those of the fastest injection, the forced flow and the fastest withdrawal. */
export type Landings = readonly [fullest: Landing, rest: Landing, emptiest: Landing];

/** Room for so many opening or closing nodes. */
export function blankLandings(nodes: number): Landings {
  const buffer = new ArrayBuffer(3 * 24 * nodes);
  const blank = (start: number): Landing => ({
    flow: new Float64Array(buffer, start, nodes),
    share: new Float64Array(buffer, start + 8 * nodes, nodes),
    cell: new Int32Array(buffer, start + 16 * nodes, nodes),
    firstAt: new Int32Array(buffer, start + 20 * nodes, nodes),
    rises: true,
  });
  return [blank(0), blank(24 * nodes), blank(48 * nodes)];
}

export function findLandings(problem: Problem, step: number, opening: Nodes, closing: Nodes, out: Landings): void {
  const held = opening.inventory;
  const slack = 2 * problem.tolerance;
  const [fullest, rest, emptiest] = out;
  fullest.flow.fill(-Infinity, 0, held.length);
  rest.flow.fill(problem.forcedFlow[step], 0, held.length);
  emptiest.flow.fill(Infinity, 0, held.length);
  for (const band of problem.rates[step]) allow(band, held, slack, fullest.flow, emptiest.flow);
  for (const landing of out) place(landing, held, problem.retention[step], closing, slack);
}

/** Widens the flows of the nodes that a band holds. Where two bands meet the better applies. */
function allow(band: RateBand, held: Float64Array, slack: number, most: Float64Array, least: Float64Array): void {
  const { maxFlow, maxFlowSlope, minFlow, minFlowSlope } = band;
  const [from, to] = [band.from - slack, band.to + slack];
  let node = 0;
  while (node < held.length && held[node] < from) node++;
  for (; node < held.length && held[node] <= to; node++) {
    const up = maxFlow + maxFlowSlope * held[node];
    const down = minFlow + minFlowSlope * held[node];
    if (up > most[node]) most[node] = up;
    if (down < least[node]) least[node] = down;
  }
}

/** `cellOf` and `shareOf` for every node, in one walk. */
function place(landing: Landing, held: Float64Array, retention: number, closing: Nodes, slack: number): void {
  const { flow, cell, share, firstAt } = landing;
  const { inventory: levels, gapAfter } = closing;
  // How many closing nodes lie at or below the landing.
  let passed = 0;
  landing.rises = true;
  for (let node = 0; node < held.length; node++) {
    const level = retention * held[node] + flow[node];
    while (passed < levels.length && levels[passed] <= level + slack) firstAt[passed++] = node;
    for (; passed > 0 && levels[passed - 1] > level + slack; passed--) landing.rises = false;
    const below = passed > 0 ? passed - 1 : 0;
    const beyond = level - levels[below];
    cell[node] = below;
    if (passed > 0 && beyond <= slack) share[node] = 0;
    else if (passed === 0 || gapAfter[below]) share[node] = NaN;
    else share[node] = beyond / (levels[below + 1] - levels[below]);
  }
  firstAt.fill(held.length, passed, levels.length);
}
