import { InputError } from "../errors";
import { LeastSquares } from "./leastSquares";

/** The days from index `from` up to, not including, `to` must average to the price. */
export interface Average {
  readonly from: number;
  readonly to: number;
  readonly price: number;
}

/** Too small to bend the curve. It picks the level line where curvature alone leaves the slope open. */
const SLOPE_WEIGHT = 1e-6;

/** Second and first differences of the prices, as weights on the running sums around them. */
const STENCILS = [
  { prices: [1, -2, 1], sums: [-1, 3, -3, 1], weight: 1 },
  { prices: [-1, 1], sums: [1, -2, 1], weight: SLOPE_WEIGHT },
];

/** Some seconds. A market's quotes need a hundredth of it. */
const MOST_WORK = 1e8;

/**
 * The prices with the least sum of squared second differences that keep the averages. An average that earlier ones
 * already decide is left out, and days without a price (NaN) split the curve.
 *
 * The unknowns are running sums of the moves away from `flat`. An average fixes the difference of two sums, so tying
 * those together meets it exactly and leaves plain least squares, linear in the days.
 */
export function smoothPrices(flat: Float64Array, averages: readonly Average[]): Float64Array {
  const { root, above } = tieSums(flat, averages);
  const isFixed = new Uint8Array(root.length);
  flat.forEach((price, day) => {
    if (!Number.isNaN(price) && !Number.isFinite(flat[day - 1])) isFixed[root[day]] = 1;
  });
  const system = new LeastSquares(root.length);
  for (let day = 0; day < flat.length; day++) {
    for (const { prices, sums, weight } of STENCILS) {
      let known = prices.reduce((total, factor, k) => total + factor * flat[day + k], 0);
      if (Number.isNaN(known)) continue;
      const factors = new Map<number, number>();
      sums.forEach((factor, k) => {
        known += factor * above[day + k];
        const unknown = root[day + k];
        if (!isFixed[unknown]) factors.set(unknown, (factors.get(unknown) ?? 0) + factor);
      });
      const terms = [...factors].filter(([, factor]) => factor !== 0).sort(([a], [b]) => a - b);
      system.add({
        columns: terms.map(([unknown]) => unknown),
        values: terms.map(([, factor]) => weight * factor),
        target: -weight * known,
      });
    }
    if (system.work > MOST_WORK) {
      throw new InputError('Too many of the curve\'s quotes overlap for Shape "smooth". Remove some, or use "flat".');
    }
  }
  const unknowns = system.solve();
  const sumBefore = (day: number): number => unknowns[root[day]] + above[day];
  return flat.map((price, day) => price + (sumBefore(day + 1) - sumBefore(day)));
}

/** Union-find with distances: each running sum lies `above` that of its `root`, the last day that it is tied to. */
function tieSums(flat: Float64Array, averages: readonly Average[]): { root: Int32Array; above: Float64Array } {
  const root = Int32Array.from({ length: flat.length + 1 }, (_, day) => day);
  const above = new Float64Array(root.length);
  const find = (day: number): number => {
    const path: number[] = [];
    let top = day;
    for (; root[top] !== top; top = root[top]) path.push(top);
    for (const step of path.reverse()) {
      above[step] += above[root[step]];
      root[step] = top;
    }
    return top;
  };
  for (const { from, to, price } of averages) {
    const [early, late] = [find(from), find(to)];
    if (early === late) continue;
    const shortfall = flat.subarray(from, to).reduce((total, own) => total + (price - own), 0);
    const lateOverEarly = shortfall + above[from] - above[to];
    if (early < late) [root[early], above[early]] = [late, -lateOverEarly];
    else [root[late], above[late]] = [early, lateOverEarly];
  }
  for (let day = flat.length; day >= 0; day--) find(day);
  return { root, above };
}
