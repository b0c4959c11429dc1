import type { Problem } from "../contract/problem";
import type { Piecewise } from "../intrinsic/piecewise";
import { clamp, largestSize } from "../numbers";

const NODES_PER_STEP_OF_FLOW = 2;
const FEWEST_NODES = 100;
const MOST_NODES = 800;

/** Evenly spaced inventories: origin + k × spacing. */
export interface Comb {
  readonly origin: number;
  readonly spacing: number;
}

/**
 * Interpolation blurs inventory by a share of the spacing each step, so the spacing follows the slower rate. It moves
 * continuously with the terms, which keeps the value smooth in them.
 */
export function inventoryComb(problem: Problem, resolution: number): Comb {
  const { lowest, highest, rates } = problem;
  const width = largestSize(highest.map((high, step) => high - lowest[step])) || 1;
  let injection = 0;
  let withdrawal = 0;
  for (const bands of new Set(rates)) {
    for (const band of bands) {
      const level = clamp(width / 2, band.from, band.to);
      injection = Math.max(injection, band.maxFlow + band.maxFlowSlope * level);
      withdrawal = Math.max(withdrawal, -band.minFlow - band.minFlowSlope * level);
    }
  }
  const slower = Math.min(injection || Infinity, withdrawal || Infinity);
  const spacing = clamp(slower / NODES_PER_STEP_OF_FLOW, width / MOST_NODES, width / FEWEST_NODES);
  return { origin: problem.minInventory.reduce((least, next) => Math.min(least, next)), spacing: spacing / resolution };
}

/**
 * A step's inventory nodes: the comb, and the knots of the intrinsic value. A nearly certain plan runs along those
 * knots, and interpolating across them would cost more than a small time value is worth. With them the lattice is
 * exact at zero volatility.
 */
export function inventoryNodes(comb: Comb, intrinsic: Piecewise): Float64Array {
  const { origin, spacing } = comb;
  const { volume } = intrinsic.precision;
  const nodes: number[] = [];
  for (let knot = 0; knot < intrinsic.knots; knot++) {
    nodes.push(intrinsic.x(knot));
    if (intrinsic.after(knot) === -Infinity) continue;
    const limit = intrinsic.x(knot + 1) - volume;
    for (let k = Math.ceil((intrinsic.x(knot) + volume - origin) / spacing); origin + k * spacing < limit; k++) {
      nodes.push(origin + k * spacing);
    }
  }
  return Float64Array.from(nodes);
}
