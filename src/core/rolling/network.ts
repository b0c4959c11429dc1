import type { Problem, VolumeWindow } from "../contract/problem";

/** The arcs of a step, in this order. A window has two: for its total above its minimum, and below. */
export const PURCHASE = 0;
export const SALE = 1;
export const HOLDING = 2;
export const ARCS_PER_STEP = 3;

/**
 * A contract with fixed rates and volume windows, as a flow network. The nodes are the steps, then the windows, then the
 * market, which is the root. Gas passes from the market through the windows that count it, outermost first, to its step.
 */
export interface Network {
  /** By arc. */
  readonly tail: Int32Array;
  readonly head: Int32Array;
  readonly firstWindowArc: number;
  /** By node but the root: an arc towards the root. Together they are a spanning tree. */
  readonly firstTree: Int32Array;
}

/** Undefined if two windows overlap without one holding the other, or if gas is lost: then there is no such network. */
export function networkOf({ steps, windows, retention }: Problem): Network | undefined {
  if (retention.some((share) => share !== 1)) return undefined;
  // One more step takes what is left at the end.
  const stepNodes = steps + 1;
  const [root, firstWindowArc] = [stepNodes + windows.length, ARCS_PER_STEP * stepNodes];
  const tail = new Int32Array(firstWindowArc + 2 * windows.length).fill(root);
  const head = tail.slice();
  const firstTree = new Int32Array(root);
  for (let step = 0; step < stepNodes; step++) {
    const arc = (firstTree[step] = ARCS_PER_STEP * step);
    head[arc + PURCHASE] = head[arc + SALE] = tail[arc + HOLDING] = step;
    if (step + 1 < stepNodes) head[arc + HOLDING] = step + 1;
  }
  const counted = windows.map((window, index) => ({ index, window, arcs: arcsCountedBy(window) }));
  for (const { index, window, arcs } of counted.sort((a, b) => b.arcs.length - a.arcs.length)) {
    const [node, outer] = [stepNodes + index, tail[arcs[0]] ?? root];
    if (window.injectionWeight * window.withdrawalWeight > 0 || arcs.some((arc) => tail[arc] !== outer))
      return undefined;
    for (const arc of arcs) tail[arc] = node;
    const own = (firstTree[node] = firstWindowArc + 2 * index);
    // Withdrawals run towards the market.
    tail.fill(window.withdrawalWeight > 0 ? node : outer, own, own + 2);
    head.fill(window.withdrawalWeight > 0 ? outer : node, own, own + 2);
  }
  return { tail, head, firstWindowArc, firstTree };
}

function arcsCountedBy({ from, to, injectionWeight, withdrawalWeight }: VolumeWindow): number[] {
  const arcs = [];
  for (let step = from; step < to; step++) {
    if (injectionWeight !== 0) arcs.push(ARCS_PER_STEP * step + PURCHASE);
    if (withdrawalWeight !== 0) arcs.push(ARCS_PER_STEP * step + SALE);
  }
  return arcs;
}
