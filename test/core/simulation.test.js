import fc from "fast-check";
import { lsmcValue } from "../../src/core";
import { resolveContract } from "../../src/core/contract/resolve";
import { StateTable } from "../../src/core/inventory/table";
import { Basis } from "../../src/core/lsmc/basis";
import { RegressionPoints } from "../../src/core/lsmc/design";
import { resolveModel } from "../../src/core/model/resolve";
import { RandomStream } from "../../src/core/paths/random";
import { Mean, Tally } from "../../src/core/paths/tally";
import { Calculator } from "../../src/jobs/calculator";
import { dailyCurve, expectNear, seeded, START, unlessRefused } from "../support/contracts";
import { contract, curve, model, SHORT, typed } from "../support/henryHub";

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const deviation = (values, centre = mean(values)) => Math.sqrt(mean(values.map((value) => (value - centre) ** 2)));

test.each(["ROLLING", "LSMC"])("a thread fits once for all the batches of %s", async (id) => {
  const drawn = jest.spyOn(RegressionPoints.prototype, "layOut");
  const args = [contract, curve, model, ...SHORT, "Target error", 1e-6, "Paths", 1000];
  const { Paths } = Object.fromEntries(await new Calculator({ workers: 0 }).result(id, args));
  expect([Paths, drawn.mock.calls.length]).toEqual([1000, 61]);
  drawn.mockRestore();
});

test.each([
  {},
  { longTermVolatility: 0.8, correlation: -0.4, seasonalVolatility: 0.3, valuationDate: typed.contract.start - 700 },
  { jumpRate: 6, jumpSize: 0.3, jumpReversion: 80, longTermVolatility: 0.3 },
  { decorrelation: 5 },
  { distribution: "normal", jumpRate: 6, jumpSize: 2, jumpReversion: 80 },
])(
  "regression takes the spot price less a strike back to its forward exactly, with %j",
  ({ valuationDate, ...terms }) => {
    const resolved = resolveContract({ ...typed.contract, end: typed.contract.start + 40, valuationDate }, typed.curve);
    const { problem } = resolved;
    const points = new RegressionPoints(
      new Basis(problem, resolveModel({ ...typed.model, ...terms }, resolved)),
      1,
      0.5,
    );
    const table = new StateTable();
    table.reset(points.mostStates, 1);
    points.prices(1, problem.forward).forEach((price, point) => (table.row(point)[0] = price - 1));
    const [moments, fit] = points.transitions(1);
    table.average([[moments, fit]]);
    const basis = points.basis
      .forecast(1, 0)
      .evaluateAt(new Float64Array(points.basis.state.dimension), 0, new Float64Array(table.rows));
    expectNear(
      basis.reduce((sum, value, row) => sum + value * table.row(row)[0], 0),
      problem.forward[1] - 1,
      1e-5,
    );
  },
);

test("least squares gives the value or refuses where loss lands a node on the edge of rounding", () => {
  const ratchets = [0, 24].map((inventory, k) => ({ inventory, injectionRate: k ? 0 : 15.4425, withdrawalRate: 0 }));
  const store = { start: START, end: START + 3, capacity: 38.85, startInventory: 9.7125, endPrice: "spot", loss: 0.02 };
  const inputs = [{ ...store, ratchetType: "step", ratchets }, dailyCurve([1.001, 1.001, 1, 2]), typed.model];
  const fitted = unlessRefused(() => lsmcValue(...inputs, { paths: 100 }));
  expect(fitted?.timeValue ?? 0).toBeGreaterThan(-0.01);
});

describe("a tally", () => {
  test("gives the percentiles of the sorted outcomes, ties and all", () => {
    const outcomes = fc.array(fc.oneof(fc.nat(3), fc.nat(1000)), { minLength: 2, maxLength: 80, size: "max" });
    const check = (numbers) => {
      const gains = Float64Array.from(numbers);
      const tally = new Tally(gains.length);
      gains.forEach((_, sample) => tally.add({ gains, hedged: gains }, sample));
      const sorted = gains.slice().sort();
      const expected = [0.05, 0.5, 0.95].map((share) => {
        const place = share * (sorted.length - 1);
        const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
        return expect.closeTo(below + (place % 1) * (above - below), 9);
      });
      expect(tally.percentiles(0.05, 0.5, 0.95)).toEqual(expected);
      expectNear(tally.gain.value, mean(gains), 1e-9);
      expectNear(tally.gain.error, deviation(gains) / Math.sqrt(gains.length - 1), 1e-9);
    };
    fc.assert(fc.property(outcomes, check), seeded(200));
  });

  test("takes off a skewed control without bias, even from ten samples", () => {
    const random = new RandomStream(3, 0);
    const estimates = Array.from({ length: 20000 }, () => {
      const estimate = new Mean();
      for (let sample = 0; sample < 10; sample++) {
        const square = random.normal() ** 2;
        estimate.add(square + square ** 2 / 20, square - 1);
      }
      return estimate.value;
    });
    expectNear(mean(estimates), 1.15, (3 * deviation(estimates)) / Math.sqrt(20000));
    expect(deviation(estimates)).toBeLessThan(0.2);
  });
});
