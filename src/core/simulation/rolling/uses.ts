import { type Problem, survivalShares, usableFlows } from "../../contract/problem";
import { clamp, largestSize } from "../../numbers";

/** A step has four uses in a row. The outer two stand for a flow that can go no lower, or no higher. */
export function saleOf(step: number): number {
  return 4 * step + 1;
}

export function purchaseOf(step: number): number {
  return 4 * step + 2;
}

export function stepOf(use: number): number {
  return use >> 2;
}

/** A cost per unit moved, as a share of the prices, that settles ties. It lies far above rounding and below any tick. */
const TIE_BREAK = 1e-10;

/**
 * A contract with fixed rates, as uses for a stored unit. One more step takes the leftover
 * away: its "sale" is the part that pays a penalty. Volumes are counted in units that survive to the end, and prices
 * net of carry to the end, so that any two uses can be compared.
 */
export interface Uses {
  /** By step: the share of a closing unit that survives to the end, and the bounds on what it closes with. */
  readonly survival: Float64Array;
  readonly floor: Float64Array;
  readonly ceiling: Float64Array;
  /** By use: it spans the flows from `least` to `least` + `volume`, and is worth factor × market price + offset. */
  readonly least: Float64Array;
  readonly volume: Float64Array;
  readonly factor: Float64Array;
  readonly offset: Float64Array;
  /** Added to that, it prefers of two equal plans the one that moves least gas, and then the one that acts first. */
  readonly friction: Float64Array;
  /** A volume this small is rounding, and so is a gain this small. */
  readonly dust: number;
  readonly trifle: number;
}

export function usesOf(problem: Problem): Uses {
  const { steps, buy, sell, forcedFlow, leftover } = problem;
  const [survival, floor, ceiling] = [1, 2, 3].map(() => new Float64Array(steps + 1));
  const [least, volume, factor, offset, friction] = [1, 2, 3, 4, 5].map(() => new Float64Array(4 * steps + 4));
  survival.fill(1).set(survivalShares(problem));
  const span = (step: number, lowest: number, middle: number, highest: number): void => {
    least[saleOf(step)] = lowest * survival[step];
    least[purchaseOf(step)] = middle * survival[step];
    volume[saleOf(step)] = (middle - lowest) * survival[step];
    volume[purchaseOf(step)] = (highest - middle) * survival[step];
    offset[saleOf(step) - 1] = -Infinity;
    offset[purchaseOf(step) + 1] = Infinity;
  };
  const [fewestLeft, mostLeft] = [problem.lowest[steps - 1], problem.highest[steps - 1]];
  span(steps, -mostLeft, -clamp(leftover.penaltyAbove, fewestLeft, mostLeft), -fewestLeft);
  factor.set([leftover.factor, leftover.factor], saleOf(steps));
  offset.set([leftover.offset - leftover.penalty, leftover.offset], saleOf(steps));
  // Costs and penalties are left out of the scale, since a huge one is a common way to forbid something.
  const scale = largestSize(problem.forward) * largestSize(buy.factor) || 1;
  const nudge = TIE_BREAK * scale;
  for (let step = steps - 1, carryAhead = 0; step >= 0; step--) {
    const [minFlow, maxFlow] = usableFlows(problem, step, problem.rates[step][0]);
    span(step, minFlow, forcedFlow[step], maxFlow);
    floor[step] = problem.minInventory[step] * survival[step];
    ceiling[step] = problem.maxInventory[step] * survival[step];
    for (let use = saleOf(step); use <= purchaseOf(step); use++) {
      const link = use === saleOf(step) ? sell : buy;
      factor[use] = link.factor[step] / survival[step];
      offset[use] = (link.offset[step] + carryAhead) / survival[step];
      friction[use] = (use === saleOf(step) ? -nudge : nudge) * (1 + step / steps);
    }
    carryAhead = problem.retention[step] * carryAhead + problem.carry[step];
  }
  const rounding = { dust: problem.tolerance * survival[0], trifle: (problem.tolerance * scale) / 100 };
  return { survival, floor, ceiling, least, volume, factor, offset, friction, ...rounding };
}

/** How much of a use's span lies below a flow. */
export function takenOf(flow: number, least: number, volume: number): number {
  return flow < least ? 0 : flow - least > volume ? volume : flow - least;
}
