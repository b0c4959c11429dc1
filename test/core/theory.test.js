import fc from "fast-check";
import {
  analyticValue,
  buildCurve,
  closedFormTimeValue,
  intrinsicSchedule,
  optimalValue,
  phi,
  rollingValue,
  triggerTimesValue,
} from "../../src/core";
import { bachelierCall } from "../support/black";
import { dailyCurve, expectNear, mixedCases, seeded, START, unlessRefused } from "../support/contracts";
import { RATCHETED, typed } from "../support/henryHub";
import { EXAMPLES, SURVEY } from "../support/survey";
import { sweep } from "../support/sweep";

const example = (kind, valuer, terms, options) => {
  const { contract, quotes, model } = EXAMPLES[kind];
  return valuer(contract, buildCurve(quotes), { ...model, ...terms }, options);
};
const closedForm = (kind, meanReversion) => closedFormTimeValue({ ...EXAMPLES[kind].closedForm, meanReversion });
const expectRatio = (actual, expected, low, high) => expectNear(actual / expected, (low + high) / 2, (high - low) / 2);

describe("the shape Φ", () => {
  // The paper's formula, evaluated with 60 digits.
  test.each([
    [1e-6, 8.33332666667e-14, 1.99999866667],
    [0.001, 8.3266698137e-8, 1.99866733307],
    [0.3, 0.00593017091394, 1.65346262327],
    [1, 0.0395919135383, 1.13533528324],
    [5.04, 0.120677184244, 0.357459447807],
    [30, 0.0509543739289, 0.0655555555556],
    [1000, 0.00197183270495, 0.001999],
  ])("at %d keeps its digits", (x, storage, swing) => {
    expectNear(phi(x) / storage, 1, 1e-11);
    expectNear(phi(x, "swing") / swing, 1, 1e-11);
  });

  test.each([1.9, 2, 2.0001, 3, 12])("at %d is the integral of the paper's drift", (x) => {
    const drift = (u) => (1 - Math.exp(-2 * u)) / 2 - (1 - Math.exp(-u)) ** 2 / u;
    const parts = 4000;
    let sum = drift(x);
    for (let k = 1; k < parts; k++) sum += (2 + 2 * (k % 2)) * drift((x * k) / parts);
    expectNear(phi(x), (4 * sum) / parts / 3 / x, 1e-12);
  });

  test("has its limits at both ends", () => {
    expect([phi(0), phi(0, "swing"), phi(1e200) * 1e200]).toEqual([0, 2, 2]);
    expect(() => phi(-1)).toThrow(/x is -1/);
  });
});

describe("the paper's findings", () => {
  test("a store's time value is a bell in mean reversion, with its peak near 5", () => {
    const speeds = [0.2, 1, 3, 5, 8, 20, 80];
    const values = speeds.map((meanReversion) => example("storage", optimalValue, { meanReversion }).timeValue);
    expect(speeds[values.indexOf(Math.max(...values))]).toBe(5);
    expect(Math.max(values[0], values[6])).toBeLessThan(0.2 * values[3]);
    for (const k of [1, 2, 3, 4, 5]) expectRatio(values[k], closedForm("storage", speeds[k]), 0.95, 1.05);
    expect(phi(5.0409)).toBeGreaterThan(Math.max(phi(5.03), phi(5.05)));
  });

  test("at small volatility rolling intrinsic earns it", () => {
    const { timeValue, standardError } = example("storage", rollingValue, { meanReversion: 5 }, { paths: 150 });
    expectNear(timeValue, closedForm("storage", 5), 3 * standardError);
  });

  test("a swing's time value only falls with mean reversion", () => {
    const speeds = [0, 1, 5, 20];
    const values = speeds.map((meanReversion) => example("swing", optimalValue, { meanReversion }).timeValue);
    expect(values).toEqual([...values].sort((a, b) => b - a));
    speeds.forEach((speed, k) => expectRatio(values[k], closedForm("swing", speed), 0.9, 1.05));
  });

  test.each([
    ["triggertimes", triggerTimesValue],
    ["analytic", analyticValue],
    ["rolling", rollingValue],
  ])("long-term volatility matters to swing and not to storage, by %s", (_, valuer) => {
    const gain = (kind) => {
      const value = (longTermVolatility) =>
        example(kind, valuer, { meanReversion: 5, longTermVolatility }, { paths: 60 });
      // Both runs have a second factor, so that they draw the same numbers.
      return value(EXAMPLES[kind].model.volatility / 2).timeValue / value(1e-9).timeValue;
    };
    expectNear(gain("storage"), 1, 0.05);
    expect(gain("swing")).toBeGreaterThan(1.7);
  });

  test("far from the bounds the plan has one trigger, in a dead zone as wide as the costs", () => {
    const { contract, quotes } = EXAMPLES.storage;
    const rows = intrinsicSchedule({ ...contract, injectionCost: 0.3, withdrawalCost: 0.5 }, buildCurve(quotes));
    expect(new Set(rows.map((row) => row.trigger)).size).toBe(1);
    expectNear(rows[0].withdrawAbove - rows[0].injectBelow, 0.8, 1e-12);
    const idle = rows.filter((row) => row.price > row.injectBelow + 1e-9 && row.price < row.withdrawAbove - 1e-9);
    expect(idle.length).toBeGreaterThan(30);
    expect(idle.filter((row) => row.injection + row.withdrawal > 0)).toEqual([]);
  });
});

describe("the sum over trigger times", () => {
  test.each([
    ["storage", 1],
    ["storage", 20],
    ["swing", 0],
    ["swing", 5],
  ])("is near the closed form for %s at a mean reversion of %d", (kind, meanReversion) => {
    expectRatio(
      example(kind, triggerTimesValue, { meanReversion }).timeValue,
      closedForm(kind, meanReversion),
      0.9,
      1.1,
    );
  });

  // One crossing of a straight curve, 50.5 days out, with a slope of 0.01 a day.
  const ramp = dailyCurve(Array.from({ length: 100 }, (_, t) => 3 + 0.01 * (t - 50.5)));
  const swing = { type: "swing", start: START, end: START + 99, strike: 3, dailyMax: 2 };

  test("has the exact lognormal correlation function", () => {
    // ½ Δr / |Ḟ| × ∫ σ² F² exp(σ² t) dt, over the 50 whole days before the crossing.
    const expected = (2 / 0.01 / 2) * 9 * Math.expm1((4 * 50) / 365);
    expectRatio(triggerTimesValue(swing, ramp, { volatility: 2, meanReversion: 0 }).timeValue, expected, 0.98, 1.02);
  });

  test("on a flat curve, by Appendix C's Gaussian, gives a normal swing its Bachelier value", () => {
    const model = { volatility: 0.8, meanReversion: 3, distribution: "normal" };
    const strip = Array.from({ length: 100 }, (_, t) => 2 * (bachelierCall(3.05, 3, t, model) - 0.05));
    const flat = dailyCurve(Array(100).fill(3.05));
    expectRatio(
      triggerTimesValue(swing, flat, model).timeValue,
      strip.reduce((a, b) => a + b),
      0.99,
      1.01,
    );
  });

  test("finds value in decorrelation alone, as rolling intrinsic does", () => {
    const { contract, quotes } = EXAMPLES.storage;
    const half = [{ ...contract, end: contract.start + 181 }, buildCurve(quotes)];
    const model = { volatility: 0.1, meanReversion: 0, decorrelation: 2 };
    const rolled = rollingValue(...half, model, { paths: 200 });
    expectRatio(triggerTimesValue(...half, model).timeValue, rolled.timeValue, 0.85, 1.15);
    expect(triggerTimesValue(...half, { ...model, decorrelation: 0 }).timeValue).toBeLessThan(1e-6);
  });

  test("gives a free end more than a fixed one, but not where the leftover moves with the spot", () => {
    const { contract, quotes } = EXAMPLES.storage;
    const value = (end) =>
      triggerTimesValue({ ...contract, ...end }, buildCurve(quotes), { volatility: 0.2, meanReversion: 0 });
    expect(value({}).timeValue).toBeLessThan(1e-6);
    expect(value({ endInventory: undefined, endPrice: "spot" }).timeValue).toBeLessThan(1e-6);
    const asSwing = closedFormTimeValue({
      ...EXAMPLES.storage.closedForm,
      kind: "swing",
      volatility: 4,
      meanReversion: 0,
    });
    expectRatio(value({ endInventory: undefined, endPrice: 20 }).timeValue, asSwing, 0.9, 1.1);
  });
});

describe("the theory with bounds", () => {
  test("lies within 1 and 1.6 times the optimum on the survey, with a median error under 20%", () => {
    const ratios = SURVEY.map(({ contract, quotes, model }) => {
      const inputs = [contract, buildCurve(quotes), model];
      return analyticValue(...inputs).timeValue / optimalValue(...inputs).timeValue;
    }).sort((a, b) => a - b);
    expect(ratios[0]).toBeGreaterThan(1);
    expect(ratios[13]).toBeLessThan(1.2);
    expect(ratios[26]).toBeLessThan(1.6);
  });

  test.each([
    ["storage", 5, 1.04],
    ["swing", 0, 1.003],
  ])("is nearly exact for the paper's %s", (kind, meanReversion, most) => {
    const [analytic, optimal] = [analyticValue, optimalValue].map((valuer) => example(kind, valuer, { meanReversion }));
    expectRatio(analytic.timeValue, optimal.timeValue, 0.999, most);
  });

  test("is a true upper bound under the normal model, with any dated terms, costs, carry and loss", () => {
    const model = { volatility: 3, meanReversion: 30, distribution: "normal" };
    const check = ({ contract, curve }) => {
      const optimal = unlessRefused(() => optimalValue(contract, curve, model));
      fc.pre(optimal !== undefined);
      const { timeValue } = analyticValue(contract, curve, model);
      expect(timeValue).toBeGreaterThanOrEqual(0.995 * optimal.timeValue - 1e-6);
      // However loose the bound is, the search has found it: twice the rounds take little more off.
      const settled = analyticValue(contract, curve, model, { accuracy: "fine" }).timeValue;
      expect(timeValue).toBeLessThan(1.05 * settled + 0.001);
    };
    fc.assert(fc.property(mixedCases(25, {}), check), seeded(sweep(80)));
  });

  test.each([
    // References from an independent backward induction on fine grids.
    [
      "three factors",
      { injectionRate: 1e4, withdrawalRate: 2e4 },
      { meanReversion: 20, longTermVolatility: 0.25, seasonalVolatility: 0.3 },
      487535.89,
    ],
    ["concave ratchets", RATCHETED.concave, {}, 225433.46],
  ])("stays within 0.9 and 1.6 times the optimum with %s", (_, terms, factors, reference) => {
    const { timeValue } = analyticValue({ ...typed.contract, ...terms }, typed.curve, { ...typed.model, ...factors });
    expectRatio(timeValue, reference, 0.9, 1.6);
  });

  test("refuses what it cannot honour, and names a method that can", () => {
    const { contract, curve, model } = typed;
    expect(() => analyticValue({ ...contract, maxCycles: 1 }, curve, model)).toThrow(/limit on cycles.*"optimal"/);
    expect(() => analyticValue(contract, curve, { ...model, decorrelation: 1 })).toThrow(/Decorrelation.*"rolling"/);
  });
});

test("both analytic methods give a finite value on any contract that they take", () => {
  const check = ({ contract, curve }, volatility) => {
    for (const valuer of [analyticValue, triggerTimesValue]) {
      const result = unlessRefused(() =>
        valuer(contract, curve, { volatility, meanReversion: 200, longTermVolatility: volatility }),
      );
      expect(result?.timeValue ?? 0).toBeLessThan(1e6);
    }
  };
  fc.assert(
    fc.property(mixedCases(20, { ratchets: "step" }), fc.constantFrom(0, 1e-6, 0.5), check),
    seeded(sweep(150)),
  );
});
