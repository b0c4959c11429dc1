// Backward induction over every whole flow. It shares no code with the product.
import { priceGrid } from "./quadrature";
import { PERIODS, wholeFlows } from "./wholeFlows";

/** The values with which a day opens, from those with which it closes. Both have a row for each spot price. */
function choose({ opening, closing, from, to, perPrice, fixed }, spots, continuation) {
  const values = new Float64Array(spots.length * opening).fill(-Infinity);
  spots.forEach((spot, row) => {
    for (let move = 0; move < from.length; move++) {
      const value = perPrice[move] * spot + fixed[move] + (continuation ? continuation[row * closing + to[move]] : 0);
      if (value > values[row * opening + from[move]]) values[row * opening + from[move]] = value;
    }
  });
  return values;
}

/**
 * For a daily store or swing whose volumes are all whole numbers, valued on or before its start: the function that gives
 * its optimal value, or −∞ if it cannot be met. Without a model that is the intrinsic value. `fineness` scales the price
 * grid. A month-ahead strike costs one induction for each state at its fixing, so it suits one factor and no jumps.
 */
export function bruteForce(contract) {
  const { start, valuationDate = start } = contract;
  const lead = start - valuationDate;
  const days = wholeFlows(contract);
  const valueOn = (prices, model, fineness, jumpIntervals) => {
    const grid = priceGrid(model, valuationDate, lead + days.length, fineness, jumpIntervals);
    const spots = prices.map((price, t) => grid.forwards(lead + t, lead + t, price));
    /** Back through the days from `last` to `first`, and on to the close of the day before. */
    const back = (values, first, last, strike = 0) => {
      for (let t = last; t >= first; t--) {
        values = choose(
          days[t],
          spots[t].map((spot) => spot - strike),
          values,
        );
        if (lead + t > 0) values = grid.expect(lead + t, values);
      }
      return values;
    };

    let values;
    if (contract.strike !== "month-ahead") values = back(values, 0, days.length - 1);
    for (let last = days.length - 1, first; contract.strike === "month-ahead" && last >= 0; last = first - 1) {
      const monthStart = PERIODS.Month(start + last)[0] - start;
      first = Math.max(0, monthStart);
      if (monthStart < 0) throw new Error("A month-ahead strike needs a start on the first of a month.");
      const fixingDay = Math.max(0, lead + first - 1);
      const forwards = prices
        .slice(first, last + 1)
        .map((price, k) => grid.forwards(fixingDay, lead + first + k, price));
      const { opening } = days[first];
      const fixed = new Float64Array(forwards[0].length * opening);
      for (const row of forwards[0].keys()) {
        const strike = forwards.reduce((sum, byState) => sum + byState[row], 0) / forwards.length;
        fixed.set(back(values, first, last, strike).subarray(row * opening, (row + 1) * opening), row * opening);
      }
      values = fixed;
    }
    for (let day = lead - 1; day > 0; day--) values = grid.expect(day, values);
    return values[0];
  };
  return (prices, model = {}, fineness = 1) => {
    if (days[0].opening === 0) return -Infinity;
    if (!model.jumpRate) return valueOn(prices, model, fineness);
    // Linear interpolation between the jump term's nodes errs by the square of their spacing, which Richardson's rule removes.
    const [coarse, fine] = [1, 2].map((times) => valueOn(prices, model, fineness, times * Math.round(24 * fineness)));
    return (4 * fine - coarse) / 3;
  };
}

/** Under one factor, within 0.05% of the time value. */
export const bruteForceValue = (contract, prices, model) => bruteForce(contract)(prices, model, 2);
