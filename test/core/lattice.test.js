import fc from "fast-check";
import { fixedBand } from "../../src/core/contract/problem";
import { EvenAxis } from "../../src/core/lattice/axes";
import { cellOf, shareOf } from "../../src/core/lattice/inventoryGrid";
import { blankLandings, findLandings } from "../../src/core/lattice/landings";
import { climb, summit } from "../../src/core/lattice/summit";
import { seeded, steps } from "../support/contracts";

function moments(axis, mean, orders) {
  const out = { weights: new Float64Array(200) };
  axis.weigh([mean], 0, out);
  const weights = Array.from(out.weights.subarray(0, out.count));
  const moment = (order) =>
    weights.reduce((sum, weight, k) => sum + weight * (axis.position(out.first + k) - mean) ** order, 0);
  return { weights, found: orders.map(moment), last: out.first + out.count - 1, first: out.first };
}

test.each([2, 3.5, 3.7, 4.5, 30])(
  "a shock on an axis of deviation %d has a Gaussian's moments, from weights that are chances",
  (deviation) => {
    const axis = new EvenAxis({ deviation, shock: 1 }, 3, 0.3, 0);
    for (let mean = -2; mean <= 2; mean += 0.05) {
      const { weights, found } = moments(axis, mean, [0, 1, 2, 3, 4]);
      expect(Math.min(...weights)).toBeGreaterThanOrEqual(0);
      expect(found).toEqual([1, 0, 1, 0, 3].map((wanted, order) => expect.closeTo(wanted, order < 3 ? 3 : 1)));
    }
  },
);

test("at and beyond an axis's ends the mean is kept, so no edge pulls prices back", () => {
  for (const deviation of [1, 10]) {
    const axis = new EvenAxis({ deviation, shock: 1 }, 3, 0.3, 0);
    for (const deviations of [-5, -4, -3.8, 3.8, 4.2, 5]) {
      const { found, first, last } = moments(axis, deviations * deviation, [0, 1]);
      expect(found).toEqual([expect.closeTo(1, 12), expect.closeTo(0, 3)]);
      expect([first >= 0, last < axis.count]).toEqual([true, true]);
    }
  }
});

test("so is the mean of a lognormal price", () => {
  const [tilt, out] = [0.1, { weights: new Float64Array(200) }];
  const axis = new EvenAxis({ deviation: 10, shock: 1 }, 3, 0.3, tilt);
  for (const mean of [-45, -39, 0, 49, 55]) {
    axis.weigh([mean], 0, out);
    const price = (k) => Math.exp(tilt * (axis.position(out.first + k) - mean - tilt / 2));
    expect(out.weights.subarray(0, out.count).reduce((sum, weight, k) => sum + weight * price(k), 0)).toBeCloseTo(1, 6);
  }
});

test("climbing a concave value from any node ends as high as a full search, past nodes that all but coincide", () => {
  const widths = fc.array(fc.constantFrom(1e-11, 1, 2.5), { minLength: 1, maxLength: 30 });
  const check = (steps, start, price) => {
    const levels = Float64Array.from([0, ...steps], (_, k) => steps.slice(0, k).reduce((sum, step) => sum + step, 0));
    const values = levels.map((level) => 1e6 + 10 * Math.sqrt(1 + level));
    const height = (node) => values[node] - price * levels[node];
    expect(height(climb(levels, values, price, start % levels.length))).toBe(height(summit(levels, values, price)));
  };
  fc.assert(fc.property(widths, fc.nat(), fc.double({ min: 0.5, max: 5, noNaN: true }), check), seeded(500));
});

test("an inventory that lies the very slack below a node is on it, however the sum rounds", () => {
  const check = (level, slack) => {
    const nodes = { inventory: Float64Array.of(0, level, 2 * level), gapAfter: Uint8Array.of(0, 0, 1) };
    const held = level - slack;
    expect(shareOf(nodes, held, slack, cellOf(nodes, held, slack, 0))).not.toBeNaN();
    const [landings, opening] = [blankLandings(3), { inventory: Float64Array.of(held) }];
    const problem = { tolerance: slack / 2, forcedFlow: [0], retention: [1], rates: [[fixedBand(0, 0)]] };
    findLandings(problem, 0, opening, nodes, landings);
    expect(landings[1].share[0]).not.toBeNaN();
  };
  fc.assert(fc.property(steps(1, 100, 0.37), steps(1e-9, 1e-7, 1e-9), check), seeded(200));
});
