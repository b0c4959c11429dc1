import { leftoverPrice, linked, type Problem } from "../contract/problem";
import { clamp } from "../numbers";

/**
 * The present value of a stored unit in each step of an optimal plan: the multipliers that prove it optimal
 * (Lesnik, section 3). O(n).
 *
 * A step's flow confines its value to an interval, and so does the next step's value unless a bound is touched in
 * between. A backward pass intersects these. The forward pass starts at the lowest valid value, which is the worth
 * of one more unit, and then moves only as far as it must.
 */
export function marginalValues(problem: Problem, flows: Float64Array, inventory: Float64Array): Float64Array {
  const { steps, forward, carry, retention, tolerance } = problem;
  const low = new Float64Array(steps);
  const high = new Float64Array(steps);
  let lowAhead = leftoverPrice(problem, forward[steps - 1]);
  let highAhead = lowAhead;
  for (let step = steps - 1; step >= 0; step--) {
    if (inventory[step] >= problem.maxInventory[step] - tolerance) lowAhead = -Infinity;
    if (inventory[step] <= problem.minInventory[step] + tolerance) highAhead = Infinity;
    const [least, most] = valuesThatJustify(problem, step, flows[step]);
    // Clamping rather than intersecting keeps the interval from being empty by a rounding error.
    low[step] = clamp(lowAhead, least, most);
    high[step] = clamp(highAhead, least, most);
    lowAhead = retention[step] * low[step] - carry[step];
    highAhead = retention[step] * high[step] - carry[step];
  }

  const values = new Float64Array(steps);
  // Where nothing can move at all, any value is valid, and the market's is the natural one.
  values[0] = [low[0], high[0], forward[0] * problem.gasDiscount[0]].find(Number.isFinite) ?? 0;
  for (let step = 1; step < steps; step++) {
    values[step] = clamp((values[step - 1] + carry[step]) / retention[step], low[step], high[step]);
  }
  return values;
}

/** The values of a stored unit at which this flow is the step's best. */
function valuesThatJustify(problem: Problem, step: number, flow: number): [number, number] {
  const { tolerance, forward } = problem;
  const [band] = problem.rates[step];
  const buy = linked(problem.buy, step, forward[step]);
  const sell = linked(problem.sell, step, forward[step]);
  const least = flow <= band.minFlow + tolerance ? -Infinity : flow > tolerance ? buy : sell;
  const most = flow >= band.maxFlow - tolerance ? Infinity : flow < -tolerance ? sell : buy;
  return [least, most];
}
