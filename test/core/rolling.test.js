import fc from "fast-check";
import { buildCurve, dayOf, optimalValue, rollingValue } from "../../src/core";
import { resolveContract } from "../../src/core/contract/resolve";
import { resolveModel } from "../../src/core/model/resolve";
import { checkRolling } from "../../src/core/rolling/run";
import { runBatch } from "../../src/core/simulators";
import { finish } from "../../src/core/work";
import { blackCall } from "../support/black";
import { dailyCurve, expectNear, mixedCases, seeded, START, unlessRefused } from "../support/contracts";
import { economics, rateAt, totalLimits } from "../support/conventions";
import { RATCHETED, REFERENCE, typed } from "../support/henryHub";
import { gainOf, roll, setupOf } from "../support/rolling";
import { sweep } from "../support/sweep";

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const deviation = (values, centre = mean(values)) => Math.sqrt(mean(values.map((value) => (value - centre) ** 2)));
const twoFactors = { ...typed.model, longTermVolatility: 0.3, correlation: 0.4 };
const month = { ...typed.contract, end: dayOf(2024, 5, 10), capacity: 50000 };

describe("a path of rolling intrinsic", () => {
  test.each([
    ["two factors", {}, twoFactors],
    ["a cycle limit", { maxCycles: 1 }, typed.model],
    ["jumps", {}, { ...typed.model, jumpRate: 20, jumpSize: 0.3, jumpReversion: 150 }],
    ["four factors", { end: month.end }, { ...twoFactors, seasonalVolatility: 0.2, furtherFactors: [typed.model] }],
  ])("gains what a new plan each day does, with %s", (_, terms, factors) => {
    const setup = setupOf({ ...typed.contract, ...terms }, typed.curve, factors);
    const gain = gainOf(roll(setup, 5, true));
    expectNear(finish(runBatch(setup, 5, 1)).gains[0], gain, 1e-8 * gain);
  });

  const ratcheted = { ...RATCHETED.step, end: month.end, capacity: 50000 };
  test.each([
    ["fixed rates", month, twoFactors],
    ["a cycle limit", { ...month, maxCycles: 1.2 }, twoFactors],
    ["a cycle limit and loss", { ...month, maxCycles: 1.2, loss: 0.001 }, twoFactors],
    ["ratchets and one factor", ratcheted, typed.model],
    ["ratchets and two factors", ratcheted, twoFactors],
    ["ratchets and weekly limits", { ...ratcheted, maxInjectedPerWeek: 30000 }, typed.model],
  ])("has the same digits in any batch, with %s", (_, contract, factors) => {
    const setup = setupOf(contract, typed.curve, factors, { targetError: 0.01, accuracy: "fast" });
    const [alone, together] = [finish(runBatch(setup, 17, 1)), finish(runBatch(setup, 0, 30))];
    expect([alone.gains[0], alone.controls[0]]).toEqual([together.gains[17], together.controls[17]]);
  });
});

describe("rolling intrinsic to a target error", () => {
  test("meets the reference for a year within 0.5%, on a few hundred paths", () => {
    const { timeValue, standardError, paths } = rollingValue(typed.contract, typed.curve, typed.model, {
      targetError: 0.005,
    });
    expectNear(timeValue, REFERENCE.rolling, 3 * standardError);
    expect(standardError).toBeLessThanOrEqual(0.005 * timeValue);
    expect(paths).toBeLessThan(600);
  });

  test("earns Black's value on a strip of calls", () => {
    const prices = Array.from({ length: 20 }, (_, t) => 3 + 0.3 * Math.sin(t / 5));
    const swing = { type: "swing", start: START, end: START + 19, valuationDate: START - 10, strike: 3, dailyMax: 1 };
    const factor = { volatility: 0.8, meanReversion: 10 };
    const { value, standardError } = rollingValue(swing, dailyCurve(prices), factor, { targetError: 0.002 });
    expectNear(value, 20 * mean(prices.map((price, t) => blackCall(price, 3, 10 + t, factor))), 3 * standardError);
  });

  const costly = { injectionFuel: 0.02, carryCost: 0.001, loss: 0.002, interestRate: 0.2, paymentDay: 20 };
  const wild = { ...twoFactors, volatility: 2.5, meanReversion: 60 };
  const days = { ...month, end: month.start + 14, capacity: 30000 };
  test.each([
    ["every cost", { ...days, ...costly }, wild, 1],
    ["a leftover at the spot price", { ...days, endInventory: undefined, endPrice: "spot" }, twoFactors, 1],
    [
      "a lead and rare plans",
      { ...days, valuationDate: days.start - 9 },
      { ...twoFactors, seasonalVolatility: 0.5 },
      4,
    ],
    ["hourly steps", { ...days, end: days.start + 3, capacity: 8000, step: "hour" }, wild, 1],
    ["the normal model", days, { volatility: 2, meanReversion: 30, distribution: "normal" }, 1],
    ["a cycle limit", { ...days, maxCycles: 0.5 }, typed.model, 1],
    ["ratchets", { ...RATCHETED.step, end: days.end, capacity: 30000 }, { volatility: 2, meanReversion: 30 }, 2],
  ])("has a control of mean zero that follows the gains, with %s", (_, terms, factors, rebalance) => {
    const setup = setupOf(terms, typed.curve, factors, { targetError: 0.01, rebalance });
    const { gains, controls } = finish(runBatch(setup, 0, 4000));
    expectNear(mean(controls), 0, (3 * deviation(controls)) / Math.sqrt(4000));
    expect(deviation(gains.map((gain, path) => gain - controls[path]))).toBeLessThan(deviation(gains));
  });

  test("has a standard error that matches the spread over seeds", () => {
    const week = { ...days, end: days.start + 6, capacity: 15000 };
    const runs = Array.from({ length: 120 }, (_, seed) =>
      rollingValue(week, typed.curve, wild, { targetError: 0.01, seed }),
    );
    expectNear(deviation(runs.map((run) => run.timeValue)) / mean(runs.map((run) => run.standardError)), 1, 0.15);
  });

  test("stops at the first path that meets the target, with the percentiles of those paths", () => {
    const run = (options) => rollingValue(month, typed.curve, typed.model, options);
    const { paths, p5, p50, p95, standardError, timeValue } = run({ targetError: 0.003 });
    const before = run({ targetError: 0.003, paths: paths - 1 });
    expect(standardError / timeValue).toBeLessThanOrEqual(0.003);
    expect(before.standardError / before.timeValue).toBeGreaterThan(0.003);
    expect(run({ paths })).toMatchObject({ p5, p50, p95 });
  });

  test("waits longer to stop where prices spread wider, and has no control where they spread too wide", () => {
    const inputs = (volatility) => [days, typed.curve, { volatility, meanReversion: 0 }, { targetError: 0.9 }];
    for (const volatility of [0.5, 4]) {
      expect(rollingValue(...inputs(volatility)).paths).toBe(Math.ceil(400 * Math.exp((volatility ** 2 * 14) / 365)));
    }
    expect(setupOf(...inputs(6)).preparedBytes).toBe(0);
  });

  test("finds no time value where it never plans again", () => {
    expect(rollingValue(month, typed.curve, typed.model, { targetError: 0.01, rebalance: 50 })).toMatchObject({
      timeValue: 0,
      standardError: 0,
    });
  });
});

describe("a strip of calls", () => {
  const [volatility, start] = [0.8, dayOf(2026, 2, 1)];
  const flat = buildCurve([{ first: start, last: start + 58, price: 3 }]);
  const strip = { type: "swing", start, end: start + 58, dailyMax: 1 };
  const model = { volatility, meanReversion: 0 };
  const atTheMoney = (days) => (days > 0 ? blackCall(3, 3, days, model) : 0);
  const total = (count, valueOf) => count * mean(Array.from({ length: count }, (_, step) => valueOf(step)));

  // February is fixed on day 9, and March on day 37. Weekly dates skip both.
  test.each([1, 7])("with month-ahead strikes earns the forward-start value, every %d days", (rebalance) => {
    const contract = { ...strip, valuationDate: start - 10, strike: "month-ahead" };
    const { value, standardError } = rollingValue(contract, flat, model, { paths: 3000, rebalance });
    const expected = total(59, (t) => atTheMoney(rebalance * Math.floor((t + 10) / rebalance) - (t < 28 ? 9 : 37)));
    expect(standardError).toBeLessThan(0.03 * expected);
    expectNear(value, expected, 3 * standardError);
  });

  test.each([
    ["hour", 1],
    [0.0417, 1],
    [0.25, 6],
  ])("by the hour earns Black's value up to its last decision, with Rebalance %s", (rebalance, hours) => {
    const contract = { ...strip, end: start, step: "hour", strike: 3, dailyMax: 24 };
    const { value, standardError } = rollingValue(contract, flat, model, { rebalance, targetError: 0.005 });
    expectNear(
      value,
      total(24, (hour) => atTheMoney((hours * Math.floor(hour / hours)) / 24)),
      3 * standardError,
    );
  });

  test("of hours is planned again at every hour, whatever the rounding of their times", () => {
    const { problem, times } = setupOf({ ...strip, step: "hour", strike: 3 }, flat, model, { rebalance: "hour" });
    times.forEach((time, k) => expect(time > problem.time[k] && time <= problem.time[k + 1]).toBe(true));
    expect(times).toHaveLength(problem.steps - 1);
  });
});

describe("rolling intrinsic refuses", () => {
  test.each([0, -1, 1e-4, "day"])("a Rebalance of %s", (rebalance) =>
    expect(() => rollingValue(month, typed.curve, typed.model, { rebalance })).toThrow(/^Rebalance is/),
  );

  test.each([
    [{ step: "15 min" }, "hour"],
    [{ ...RATCHETED.step, maxWithdrawnPerMonth: 200000, maxWithdrawnPerWeek: 50000 }, 1],
  ])("too much work, with advice that is enough: %#", (terms, rebalance) => {
    const resolved = resolveContract({ ...typed.contract, ...terms }, typed.curve);
    const check = (rebalance) => checkRolling(resolved.problem, resolveModel(typed.model, resolved), { rebalance });
    let advice;
    try {
      check(rebalance);
    } catch ({ message }) {
      advice = Number(/Set Rebalance to (\S+) or more/.exec(message)[1]);
    }
    expect(() => check(advice)).not.toThrow();
    expect(() => check(advice / 2)).toThrow(/too long/);
  });
});

describe("rolling intrinsic on a small store", () => {
  const model = { volatility: 1, meanReversion: 20 };

  test.each([undefined, "step", "linear"])("keeps every limit on every path, with ratchets %s", (ratchets) => {
    const check = ({ contract, prices, curve }, path) => {
      const setup = unlessRefused(() => setupOf(contract, curve, model));
      fc.pre(setup !== undefined && setup.times.length > 0);
      const flows = [...roll(setup, path)].at(-1).after;
      const left = totalLimits(contract);
      let held = contract.startInventory;
      economics(contract, prices).forEach((day, t) => {
        const [injection, withdrawal] = [Math.max(0, flows[t]), Math.max(0, -flows[t])];
        const rooms = [rateAt(day, "up", held) - injection, rateAt(day, "down", held) - withdrawal];
        held = day.kept * held + flows[t];
        rooms.push(injection - day.injection[0], withdrawal - day.withdrawal[0]);
        rooms.push(held - day.inventory[0], day.inventory[1] - held);
        rooms.push((left.injection -= injection), (left.withdrawal -= withdrawal));
        expect(Math.min(...rooms)).toBeGreaterThan(-1e-6);
      });
      expectNear(held, contract.endInventory ?? held, 1e-6);
    };
    fc.assert(fc.property(mixedCases(15, { ratchets, limits: true }), fc.nat(1000), check), seeded(sweep(40)));
  });

  const ratchets = [
    { inventory: 0, injectionRate: 5, withdrawalRate: 2 },
    { inventory: 7, injectionRate: 3, withdrawalRate: 3 },
    { inventory: 16, injectionRate: 2, withdrawalRate: 7 },
  ];
  test.each([
    ["ratchets", { ratchetType: "step", ratchets }, { volatility: 1, meanReversion: 20 }, 80],
    ["ratchets and two factors", { ratchetType: "step", ratchets }, { ...model, longTermVolatility: 0.3 }, 20],
  ])("on a grid earns within 1%% of what exact plans earn on the same paths, with %s", (_, terms, factors, paths) => {
    const curve = dailyCurve(Array.from({ length: 40 }, (_, t) => 3 - 0.25 * Math.sin(t / 4)));
    const store = { start: START, end: START + 39, capacity: 23, injectionCost: 0.02, endInventory: 0 };
    const setup = setupOf({ ...store, ...terms }, curve, factors);
    const exact = mean(Array.from({ length: paths }, (_, path) => gainOf(roll(setup, path, true))));
    expectNear(mean(finish(runBatch(setup, 0, paths)).gains), exact, 0.01 * exact);
  });

  test("on a grid with a running total earns within 1% of what exact plans do", () => {
    const curve = dailyCurve(Array.from({ length: 40 }, (_, t) => 3 - 0.25 * Math.sin(t / 4)));
    const store = { start: START, end: START + 39, capacity: 23, injectionRate: 3, withdrawalRate: 5, endInventory: 0 };
    const limited = { ...store, injectionCost: 0.02, maxWithdrawnPerWeek: 14 };
    // Any loss at all takes a contract from the exact network to the grid.
    const [exact, onGrid] = [0, 1e-9].map(
      (loss) => rollingValue({ ...limited, loss }, curve, model, { paths: 600 }).timeValue,
    );
    expect(onGrid).not.toBeCloseTo(exact, 5);
    expectNear(onGrid, exact, 0.01 * exact);
  });

  test.each([{}, { ratchets: "step" }, { ratchets: "linear" }, { limits: true }])(
    "earns no more than the optimum with %j",
    (kinds) => {
      const check = ({ contract, curve }) => {
        const rolled = unlessRefused(() => rollingValue(contract, curve, model, { paths: 300 }));
        const optimal = unlessRefused(() => optimalValue(contract, curve, model, { accuracy: "fast" }));
        fc.pre(rolled !== undefined && optimal !== undefined);
        expect(rolled.timeValue).toBeLessThanOrEqual(optimal.timeValue + 4 * rolled.standardError + 1e-6);
        expect(optimal.timeValue).toBeLessThan(Infinity);
      };
      fc.assert(fc.property(mixedCases(10, kinds), check), seeded(sweep(25)));
    },
  );
});
