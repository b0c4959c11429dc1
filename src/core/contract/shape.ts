import { largestSize } from "../numbers";
import { isFixed, linked, maxFlowAt, minFlowAt, type Problem, type RateBand } from "./problem";

/** Each set of bands that some step has, once. */
export function distinctRates({ rates }: Problem): (readonly RateBand[])[] {
  return [...new Set(rates.filter((bands, step) => step === 0 || bands !== rates[step - 1]))];
}

/** Whether no rate depends on inventory. */
export function hasFixedRates(problem: Problem): boolean {
  return distinctRates(problem).every(([band]) => band?.from === -Infinity && band.to === Infinity && isFixed(band));
}

/** Whether a step pays more for a unit sold than it asks for one bought, as a negative price with fuel does. */
export function isCrossed(problem: Problem, step: number, price: number): boolean {
  return linked(problem.buy, step, price) < linked(problem.sell, step, price);
}

/** Whether both rates are concave in inventory wherever it can be. Then the feasible plans form a convex set. */
export function hasConcaveRates(problem: Problem): boolean {
  const { startInventory, lowest, highest, tolerance } = problem;
  const low = lowest.reduce((least, next) => Math.min(least, next), startInventory);
  const high = highest.reduce((most, next) => Math.max(most, next), startInventory);
  const isConcave = (bands: readonly RateBand[]): boolean => {
    const inRange = bands.filter((band) => band.to > low && band.from < high);
    const ends = inRange.flatMap((band) => [Math.max(band.from, low), Math.min(band.to, high)]);
    const isIsolated = (q: number): boolean =>
      maxFlowAt(bands, q, tolerance) > -Infinity && maxFlowAt(inRange, q, tolerance) === -Infinity;
    if (isIsolated(low) || isIsolated(high)) return false;
    // A concave function has no gaps, and lies under every one of its lines.
    return inRange.every(
      (band, k) =>
        (k === 0 || band.from === inRange[k - 1].to) &&
        ends.every(
          (q) =>
            band.maxFlow + band.maxFlowSlope * q >= maxFlowAt(bands, q, 0) - tolerance &&
            band.minFlow + band.minFlowSlope * q <= minFlowAt(bands, q, 0) + tolerance,
        ),
    );
  };
  return distinctRates(problem).every(isConcave);
}

/** An upper bound on the value of a unit, which scales tolerances on money. */
export function priceScale(problem: Problem): number {
  const { forward, buy, sell, carry, terminal, steps } = problem;
  const offsets = largestSize(buy.offset) + largestSize(sell.offset) + Math.abs(terminal.offset) + terminal.penalty;
  return largestSize(forward) * largestSize(buy.factor) + offsets + largestSize(carry) * steps || 1;
}

/** The feasibility problem: the same constraints, with every price and cost set to 0. */
export function withoutMoney(problem: Problem): Problem {
  const zeros = new Float64Array(problem.steps);
  const free = { factor: zeros, offset: zeros };
  const terminal = { factor: 0, offset: 0, penaltyAbove: Infinity, penalty: 0 };
  return { ...problem, buy: free, sell: free, carry: zeros, terminal };
}

/** Whether the value of inventory is concave on every curve that a model can give. */
export function isConcaveAtAnyPrice(problem: Problem, mayBeNegative: boolean): boolean {
  const { buy, sell } = problem;
  const neverCrosses = (_: number, step: number): boolean =>
    (mayBeNegative ? buy.factor[step] === sell.factor[step] : buy.factor[step] >= sell.factor[step]) &&
    buy.offset[step] >= sell.offset[step];
  return problem.forward.every(neverCrosses) && hasConcaveRates(problem);
}
