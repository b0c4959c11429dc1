import type { Problem, RateBand } from "./problem";

/** Volumes that differ by less than this share of the largest inventory are equal up to rounding. */
const ROUNDING = 1e-10;

type Limits = Pick<Problem, "steps" | "startInventory" | "retention" | "rates" | "minInventory" | "maxInventory">;
type Interval = [number, number];

/** The first step at which no inventory is allowed, and the nearest inventory that can be reached there. */
export interface Impasse {
  readonly step: number;
  /** Which limit cannot be met: a bound on closing inventory, or the flow that the step forces. */
  readonly limit: "min" | "max" | "flow";
  readonly reachable: number;
}

/**
 * Follows the inventories that can be reached, step by step. They are a list of intervals, since a rate that jumps
 * with inventory can leave gaps. A bound missed only by rounding counts as met.
 */
export function reach(limits: Limits): Pick<Problem, "lowest" | "highest" | "tolerance"> | Impasse {
  const lowest = new Float64Array(limits.steps);
  const highest = new Float64Array(limits.steps);
  let held: Interval[] = [[limits.startInventory, limits.startInventory]];
  let scale = Math.abs(limits.startInventory);
  for (let step = 0; step < limits.steps; step++) {
    const closing = afterFlow(held, limits.rates[step], limits.retention[step], ROUNDING * scale);
    if (closing.length === 0) return { step, limit: "flow", reachable: held[held.length - 1][1] };
    const min = limits.minInventory[step];
    const max = limits.maxInventory[step];
    const slack =
      ROUNDING * Math.max(scale, Math.min(max, closing[closing.length - 1][1]), -Math.max(min, closing[0][0]));
    held = [];
    for (const [low, high] of closing) {
      if (high >= min - slack && low <= max + slack) {
        held.push([Math.min(Math.max(low, min), high), Math.max(Math.min(high, max), low)]);
      }
    }
    if (held.length === 0) {
      const below = closing.filter(([, high]) => high < min).pop();
      return below ? { step, limit: "min", reachable: below[1] } : { step, limit: "max", reachable: closing[0][0] };
    }
    lowest[step] = held[0][0];
    highest[step] = held[held.length - 1][1];
    scale = Math.max(scale, highest[step], -lowest[step]);
  }
  return { lowest, highest, tolerance: ROUNDING * (scale || 1) };
}

function afterFlow(held: Interval[], bands: readonly RateBand[], retention: number, slack: number): Interval[] {
  const images: Interval[] = [];
  for (const [low, high] of held) {
    for (const band of bands) {
      if (band.from > high + slack || band.to < low - slack) continue;
      const from = Math.min(Math.max(low, band.from), high);
      const to = Math.max(Math.min(high, band.to), low);
      const down = retention + band.minFlowSlope;
      const up = retention + band.maxFlowSlope;
      images.push([band.minFlow + Math.min(down * from, down * to), band.maxFlow + Math.max(up * from, up * to)]);
    }
  }
  if (images.length < 2) return images;
  images.sort((a, b) => a[0] - b[0]);
  const union = [images[0]];
  for (const image of images) {
    const last = union[union.length - 1];
    if (image[0] <= last[1] + slack) last[1] = Math.max(last[1], image[1]);
    else union.push(image);
  }
  return union;
}

/** A problem whose limits were changed in a way that still leaves a plan, with its reach worked out again. */
export function eased(problem: Problem): Problem {
  const reached = reach(problem);
  return "limit" in reached ? problem : { ...problem, ...reached };
}
