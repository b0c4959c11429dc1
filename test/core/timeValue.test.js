import fc from "fast-check";
import { dayOf, intrinsicSchedule, intrinsicValue, optimalValue, rollingValue } from "../../src/core";
import { blackCall } from "../support/black";
import { dailyCurve, expectNear, randomCases, seeded, START, steps } from "../support/contracts";
import { economics } from "../support/conventions";
import { REFERENCE, typed } from "../support/henryHub";
import { sweep } from "../support/sweep";

const { contract, curve, model } = typed;
const models = fc.record({ volatility: steps(0.1, 1.5, 0.1), meanReversion: fc.constantFrom(0, 1, 8, 50, 300) });
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const deviation = (values) => Math.sqrt(mean(values.map((value) => (value - mean(values)) ** 2)));

// A store too large to empty, whose leftover earns the strike, is a strip of calls.
function stripOfCalls(days, lead, stripModel) {
  const prices = Array.from({ length: days }, (_, t) => 3 + 0.3 * Math.sin(t / 5));
  const dates = { start: START, end: START + days - 1, valuationDate: START - lead };
  const store = { ...dates, capacity: days, startInventory: days, injectionRate: 0, withdrawalRate: 1, endPrice: 3 };
  const timeValue = days * mean(prices.map((p, t) => blackCall(p, 3, lead + t, stripModel) - Math.max(p - 3, 0)));
  return { inputs: [store, dailyCurve(prices), stripModel], timeValue };
}

describe("the lattice", () => {
  // References from an independent backward induction on fine grids.
  test.each([
    ["a seasonal store", {}, model, REFERENCE.optimal],
    ["a free end", { endInventory: undefined, endPrice: 3.4 }, model, 474226.3],
    ["a cavern", { injectionRate: 5e4, withdrawalRate: 1e5 }, { volatility: 1.5, meanReversion: 50 }, 3367437.84],
    [
      "a contract half gone",
      { valuationDate: dayOf(2024, 9, 17), startInventory: 612000, minInventory: 1e5, endInventory: 150000 },
      model,
      114858.47,
    ],
    [
      "fuel, spread, carry and interest",
      {
        valuationDate: dayOf(2024, 3, 1),
        injectionFuel: 0.0175,
        withdrawalFuel: 0.0075,
        carryCost: 0.0002,
        bidAskSpread: 0.01,
        interestRate: 0.05,
        paymentDay: 25,
      },
      model,
      218818.45,
    ],
  ])("is within 0.1%% of the reference for %s", (_, terms, caseModel, reference) => {
    expectNear(optimalValue({ ...contract, ...terms }, curve, caseModel).timeValue, reference, 0.001 * reference);
  });

  test.each([
    [1, 30, 0.5, 2],
    [5, 0, 0.8, 10],
    [120, 0, 0.3, 0],
    [120, 400, 1.2, 0],
    [120, 1, 2, 400],
  ])("prices a strip of %d calls, %d days ahead, as Black does (%d, %d)", (days, lead, volatility, meanReversion) => {
    const { inputs, timeValue } = stripOfCalls(days, lead, { volatility, meanReversion });
    expectNear(optimalValue(...inputs).timeValue, timeValue, 0.001 * timeValue);
  });

  test("finds no time value without mean reversion and costs, as the paper shows", () => {
    const free = { ...contract, injectionCost: 0, withdrawalCost: 0 };
    expect(optimalValue(free, curve, { volatility: 0.4, meanReversion: 0 }).timeValue).toBeLessThan(1);
  });

  test("stays accurate where the time value is a sliver of the value", () => {
    const inputs = [{ ...contract, injectionRate: 6137, withdrawalRate: 9871 }, curve, { ...model, volatility: 0.1 }];
    const fine = optimalValue(...inputs, { accuracy: "fine" }).timeValue;
    expectNear(optimalValue(...inputs).timeValue, fine, 0.003 * fine);
  });

  test.each([
    ["volatility", (k) => [contract, curve, { ...model, volatility: 0.9 + 0.005 * k }]],
    ["mean reversion", (k) => [contract, curve, { ...model, meanReversion: 8 + 0.05 * k }]],
    ["capacity", (k) => [{ ...contract, capacity: 1e6 + 6000 * k }, curve, model]],
    ["injection rate", (k) => [{ ...contract, injectionRate: 6000 + 40 * k }, curve, model]],
  ])("is smooth in %s: third differences stay under 1/20,000 of the time value", (_, inputsAt) => {
    const differences = (values) => values.slice(1).map((value, k) => value - values[k]);
    const values = [0, 1, 2, 3, 4, 5].map((k) => optimalValue(...inputsAt(k)).value);
    for (const jerk of differences(differences(differences(values)))) expectNear(jerk, 0, REFERENCE.optimal / 20000);
  });

  test("never loses from more capacity, up to its accuracy", () => {
    const check = ({ contract, curve }, model) => {
      const { value, timeValue } = optimalValue(contract, curve, model);
      const larger = optimalValue({ ...contract, capacity: contract.capacity * 1.2 }, curve, model);
      expect(larger.value).toBeGreaterThanOrEqual(value - 0.002 * timeValue - 1e-6);
    };
    fc.assert(fc.property(randomCases(15), models, check), seeded(sweep(40)));
  });
});

describe("rolling intrinsic", () => {
  const month = { ...contract, end: dayOf(2024, 5, 10), capacity: 50000 };

  test("agrees with the reference on the Henry Hub strip", () => {
    const { timeValue, standardError } = rollingValue(contract, curve, model, { paths: 400 });
    expectNear(timeValue, REFERENCE.rolling, 3 * standardError);
    expect(standardError).toBeLessThan(0.03 * timeValue);
  });

  test("earns Black's value on a strip of calls, where it is optimal", () => {
    const { inputs, timeValue } = stripOfCalls(20, 10, { volatility: 0.8, meanReversion: 10 });
    const rolled = rollingValue(...inputs, { paths: 20000 });
    expectNear(rolled.timeValue, timeValue, 3 * rolled.standardError);
    expect(rolled.standardError).toBeLessThan(0.01 * timeValue);
  });

  test("has a standard error that matches the spread over seeds", () => {
    const runs = Array.from({ length: 200 }, (_, seed) => rollingValue(month, curve, model, { paths: 60, seed }));
    const ratio = deviation(runs.map((run) => run.timeValue)) / mean(runs.map((run) => run.standardError));
    expectNear(ratio, 1, 0.15);
  });

  test("never ends below the intrinsic value, and orders its percentiles", () => {
    const { intrinsic, p5, p50, p95 } = rollingValue(month, curve, model, { paths: 200 });
    expect(p5).toBeGreaterThan(intrinsic);
    expect(p50).toBeGreaterThan(p5);
    expect(p95).toBeGreaterThan(p50);
  });

  test("stops at the first path that meets the target error", () => {
    const run = rollingValue(month, curve, model, { targetError: 0.02 });
    const before = rollingValue(month, curve, model, { paths: run.paths - 1 });
    expect(run.standardError / run.timeValue).toBeLessThanOrEqual(0.02);
    expect(before.standardError / before.timeValue).toBeGreaterThan(0.02);
  });

  test("earns less the more rarely it rebalances, and nothing if it never does", () => {
    const earned = (rebalance) => rollingValue(month, curve, model, { paths: 2000, rebalance }).timeValue;
    expect(earned(14)).toBeLessThan(0.9 * earned(1));
    expect(earned(40)).toBe(0);
  });
});

describe("on any contract", () => {
  test("a re-hedge gains zero or more, as the paper proves: yesterday's plan never beats today's", () => {
    const check = ({ contract, prices, curve }, shocks) => {
      const moved = prices.map((price, t) => price * shocks[t]);
      const held = intrinsicSchedule(contract, curve);
      const worth = economics(contract, moved).reduce((sum, { buy, sell, carry, terminal }, t) => {
        const opening = held[t - 1]?.inventory ?? contract.startInventory;
        const end = t === held.length - 1 ? terminal * held[t].inventory : 0;
        return sum + sell * held[t].withdrawal - buy * held[t].injection - carry * opening + end;
      }, 0);
      expect(intrinsicValue(contract, dailyCurve(moved))).toBeGreaterThanOrEqual(worth - 1e-8);
    };
    const shocks = fc.array(steps(0.9, 1.1, 0.001), { minLength: 15, maxLength: 15 });
    fc.assert(fc.property(randomCases(15), shocks, check), seeded(200));
  });

  test("intrinsic ≤ rolling ≤ optimal", () => {
    const check = ({ contract, curve }, model) => {
      const rolled = rollingValue(contract, curve, model, { paths: 1000 });
      const optimal = optimalValue(contract, curve, model);
      expect(rolled.value).toBeGreaterThanOrEqual(intrinsicValue(contract, curve));
      expect(rolled.value).toBeLessThanOrEqual(optimal.value + 4 * rolled.standardError + 1e-6);
    };
    fc.assert(fc.property(randomCases(15), models, check), seeded(sweep(60)));
  });

  test.each([0, 1e-9])("there is no time value at a volatility of %d", (volatility) => {
    const check = ({ contract, curve }) => {
      const calm = { volatility, meanReversion: 5 };
      expect(optimalValue(contract, curve, calm).timeValue).toBeLessThanOrEqual(1000 * volatility);
      expect(rollingValue(contract, curve, calm, { paths: 10 }).timeValue).toBeLessThanOrEqual(1000 * volatility);
    };
    fc.assert(fc.property(randomCases(15), check), seeded(sweep(40)));
  });
});
