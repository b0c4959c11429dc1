import fc from "fast-check";
import { dayOf, lsmcValue, optimalValue, rollingValue } from "../../src/core";
import { blackCall } from "../support/black";
import { dailyCurve, expectNear, mixedCases, seeded, START, unlessRefused } from "../support/contracts";
import { typed } from "../support/henryHub";
import { sweep } from "../support/sweep";

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const curve = dailyCurve(Array.from({ length: 40 }, (_, t) => 3 - 0.25 * Math.sin(t / 4)));
const dates = { start: START, end: START + 39 };
const store = { ...dates, capacity: 23, injectionRate: 3, withdrawalRate: 5, injectionCost: 0.02, endInventory: 0 };
const twoFactors = { volatility: 1, meanReversion: 20, longTermVolatility: 0.4, correlation: 0.5 };

describe("the two-factor lattice", () => {
  test.each([
    [0.9, 8, 0.3, 0.3, 0],
    [0.9, 90, 0.3, -0.8, 200],
    [0.1, 20, 0.6, 0, 30],
    [0.5, 2, 0.5, 1, 10],
    [0.5, 30, 0.2, -1, 10],
  ])(
    "prices a strip of calls as Black does (%d, %d, %d, %d, %d days ahead)",
    (short, speed, long, correlation, lead) => {
      const model = { volatility: short, meanReversion: speed, longTermVolatility: long, correlation };
      const swing = { ...dates, valuationDate: START - lead, type: "swing", strike: 3, dailyMax: 1 };
      const grown = (rate, years) => (1 - Math.exp(-rate * years)) / rate;
      let strip = 0;
      curve.prices.forEach((price, t) => {
        const years = (lead + t) / 365;
        const variance =
          short ** 2 * grown(2 * speed, years) +
          long ** 2 * years +
          2 * correlation * short * long * grown(speed, years);
        strip +=
          blackCall(price, 3, 365, { volatility: Math.sqrt(variance), meanReversion: 0 }) - Math.max(0, price - 3);
      });
      expectNear(optimalValue(swing, curve, model).timeValue, strip, 0.01 * strip);
    },
  );

  test("matches an independent backward induction on a year's swing", () => {
    const limits = { strike: 2.7, dailyMax: 10000, totalMin: 1e6, totalMax: 2.5e6 };
    const swing = { type: "swing", start: dayOf(2024, 4, 1), end: dayOf(2025, 3, 31), ...limits };
    const { timeValue } = optimalValue(swing, typed.curve, {
      ...typed.model,
      longTermVolatility: 0.3,
      correlation: 0.3,
    });
    expectNear(timeValue, 522230.38, 5222);
  });

  test("is the one-factor lattice when the factors move as one, also with a cycle limit", () => {
    const twin = {
      volatility: 0.6,
      meanReversion: 20,
      longTermVolatility: 0.4,
      longTermMeanReversion: 20,
      correlation: 1,
    };
    const value = (model) => optimalValue({ ...store, maxCycles: 1 }, curve, model, { accuracy: "fast" }).timeValue;
    expectNear(value(twin) / value({ volatility: 1, meanReversion: 20 }), 1, 0.001);
  });
});

describe("least squares", () => {
  const brackets = (fitted, { value, timeValue }) => {
    // The lattice's own error, and what it owes to events too rare for any path to meet.
    const slack = 0.01 * timeValue + 1e-5 * Math.abs(value) + 1e-9;
    expect(fitted.value).toBeLessThanOrEqual(value + 4 * fitted.standardError + slack);
    expect(fitted.upperBound).toBeGreaterThanOrEqual(value - 4 * fitted.upperBoundError - slack);
  };

  test.each([
    ["a store", store],
    ["a leftover with an end price", { ...store, endInventory: undefined, endPrice: 3.1 }],
    ["a leftover at the spot price", { ...store, endInventory: undefined, endPrice: "spot", carryCost: 0.001 }],
    [
      "a swing with a penalty",
      { ...dates, type: "swing", strike: 3, dailyMax: 2, totalMin: 50, totalMax: 60, shortfallPenalty: 0.2 },
    ],
  ])("brackets the lattice's value of %s within 2%%", (_, contract) => {
    const [fitted, best] = [lsmcValue(contract, curve, twoFactors), optimalValue(contract, curve, twoFactors)];
    brackets(fitted, best);
    expect(fitted.upperBound - fitted.value).toBeLessThan(0.02 * best.value);
  });

  test.each([{}, { ratchets: "step" }, { ratchets: "linear" }])("brackets it on random contracts with %j", (kinds) => {
    const check = ({ contract, curve }) => {
      const best = unlessRefused(() => optimalValue(contract, curve, twoFactors, { accuracy: "fast" }));
      fc.pre(best !== undefined);
      brackets(lsmcValue(contract, curve, twoFactors, { paths: 400 }), best);
    };
    fc.assert(fc.property(mixedCases(8, kinds), check), seeded(sweep(12)));
  });

  test("serves `optimal` for three factors, and matches an independent backward induction", () => {
    const contract = { ...typed.contract, injectionRate: 1e4, withdrawalRate: 2e4 };
    const model = { volatility: 0.9, meanReversion: 20, longTermVolatility: 0.25, seasonalVolatility: 0.3 };
    expectNear(optimalValue(contract, typed.curve, model, { accuracy: "fast" }).timeValue, 487535.89, 4875);
  });

  test("has a standard error that matches the spread over seeds, under antithetic pairs", () => {
    const short = { ...store, end: START + 7 };
    const runs = Array.from({ length: 100 }, (_, seed) =>
      lsmcValue(short, curve, twoFactors, { paths: 100, seed, accuracy: "fast" }),
    );
    const centre = mean(runs.map((run) => run.value));
    const spread = Math.sqrt(mean(runs.map((run) => (run.value - centre) ** 2)));
    expectNear(spread / Math.sqrt(mean(runs.map((run) => run.standardError ** 2))), 1, 0.2);
  });

  test("with decorrelation earns about what rolling intrinsic does, which sees the whole curve, and bounds it", () => {
    const short = { ...store, end: START + 23 };
    const model = { volatility: 0.8, meanReversion: 2, decorrelation: 6 };
    const [fitted, rolled] = [
      lsmcValue(short, curve, model, { paths: 600 }),
      rollingValue(short, curve, model, { paths: 1000 }),
    ];
    expect(fitted.timeValue).toBeGreaterThan(0.9 * rolled.timeValue);
    expect(fitted.upperBound).toBeGreaterThan(rolled.value - 3 * rolled.standardError);
    const rival = rollingValue(short, curve, model, { paths: 600 });
    expect(optimalValue(short, curve, model, { paths: 600 }).value).toBe(Math.max(fitted.value, rival.value));
  });

  test("gives the intrinsic value without volatility, and brackets the lattice under a cycle limit", () => {
    const certain = lsmcValue(store, curve, { volatility: 0, meanReversion: 1 });
    expect(certain).toMatchObject({ timeValue: 0, standardError: 0, upperBound: certain.intrinsic });
    const limited = [{ ...store, maxCycles: 0.5 }, curve, twoFactors];
    const [{ value, timeValue }, fitted] = [optimalValue(...limited), lsmcValue(...limited, { paths: 200 })];
    expect(Math.abs(fitted.value - value)).toBeLessThan(0.01 * timeValue + 3 * fitted.standardError);
    expect(fitted.upperBound).toBeGreaterThan(value - 3 * fitted.upperBoundError);
  });
});
