import fc from "fast-check";
import { lsmcValue } from "../../src/core";
import { Basis } from "../../src/core/simulation/lsmc/basis";
import { Design, ownCovariance } from "../../src/core/simulation/lsmc/design";
import { normalDraws } from "../../src/core/paths/random";
import { Mean, Tally } from "../../src/core/paths/tally";
import { Calculator } from "../../src/jobs/calculator";
import { dailyCurve, expectNear, seeded, START, unlessRefused } from "../support/contracts";
import { contract, curve, model, SHORT, typed } from "../support/henryHub";

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const deviation = (values, centre = mean(values)) => Math.sqrt(mean(values.map((value) => (value - centre) ** 2)));

test.each(["ROLLING", "LSMC"])("a thread fits once for all the batches of %s", async (id) => {
  const drawn = jest.spyOn(Design.prototype, "draw");
  const args = [contract, curve, model, ...SHORT, "Target error", 1e-6, "Paths", 1000];
  const { Paths } = Object.fromEntries(await new Calculator({ workers: 0 }).result(id, args));
  expect([Paths, drawn.mock.calls.length]).toEqual([1000, 61]);
  drawn.mockRestore();
});

test.each([1, 2, 3, 5])("least squares on a step's points recovers any polynomial of %d variables", (dimension) => {
  const basis = new Basis(dimension);
  const root = Array.from({ length: 2 * dimension }, (_, k) => [...new Array(k).fill(0), +(k < dimension)]);
  const design = new Design(basis, 1, 0.5);
  design.draw(3, root);
  const coefficients = Array.from({ length: basis.size }, normalDraws(2, 0));
  const dot = (numbers, others) => numbers.reduce((sum, number, k) => sum + number * others[k], 0);
  const own = ownCovariance(root, dimension);
  const values = design.points.rows.map((z) => dot(coefficients, basis.evaluate(z, own, new Float64Array(basis.size))));
  design.shares.rows.forEach((shares, place) => expectNear(dot(values, shares), coefficients[place], 1e-8));
});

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
    const draw = normalDraws(3, 0);
    const estimates = Array.from({ length: 20000 }, () => {
      const estimate = new Mean();
      for (let sample = 0; sample < 10; sample++) {
        const square = draw() ** 2;
        estimate.add(square + square ** 2 / 20, square - 1);
      }
      return estimate.value;
    });
    expectNear(mean(estimates), 1.15, (3 * deviation(estimates)) / Math.sqrt(20000));
    expect(deviation(estimates)).toBeLessThan(0.2);
  });
});
