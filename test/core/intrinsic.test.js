import fc from "fast-check";
import { intrinsicSchedule, intrinsicValue } from "../../src/core";
import { ValueInduction } from "../../src/core/intrinsic/valueFunction";
import { dailyCurve, expectNear, randomCases, seeded, START } from "../support/contracts";
import { REFERENCE, typed } from "../support/henryHub";
import { economics, replay } from "../support/conventions";
import { solveLp } from "../support/oracle";
import { sweep } from "../support/sweep";

const TINY = 1e-8;
const total = (rows, value) => rows.reduce((sum, row, t) => sum + value(row, t), 0);
const forAll = (runs, check, cases = randomCases()) => fc.assert(fc.asyncProperty(cases, check), seeded(sweep(runs)));

const small = (prices, terms) => [
  { start: START, end: START + prices.length - 1, capacity: 20, injectionRate: 10, withdrawalRate: 10, ...terms },
  dailyCurve(prices),
];
const flows = (...inputs) => intrinsicSchedule(...inputs).map((row) => row.injection - row.withdrawal);

describe("the plan", () => {
  test("is worth what the linear programme is", () =>
    forAll(600, async ({ contract, prices, curve }) => {
      expectNear(intrinsicValue(contract, curve), await solveLp(contract, prices), 1e-7);
    }));

  test("matches the linear programme over many years", async () => {
    const prices = fc.sample(fc.integer({ min: 100, max: 900 }), seeded(2500)).map((cents) => cents / 100);
    const [contract, curve] = small(prices, { capacity: 5000, injectionRate: 7, carryCost: 0.001, endInventory: 33 });
    expectNear(intrinsicValue(contract, curve), await solveLp(contract, prices), 1e-6);
  });

  test("keeps every limit, and its rows add up", () =>
    forAll(400, async ({ contract, prices, curve }) => {
      expectNear(replay(contract, prices, intrinsicSchedule(contract, curve)), intrinsicValue(contract, curve), TINY);
    }));

  test("moves least gas, then acts earliest, among equally good plans", () =>
    forAll(
      300,
      async ({ contract, prices }) => {
        const whole = prices.map(Math.round);
        const plain = { ...contract, interestRate: 0, carryCost: 0, injectionFuel: 0, withdrawalFuel: 0 };
        const cost = (t) => 1000 + t;
        const rows = intrinsicSchedule(plain, dailyCurve(whole));
        const moved = total(rows, (row, t) => cost(t) * (row.injection + row.withdrawal));
        expectNear(moved, await solveLp(plain, whole, cost), 0.01);
      },
      randomCases(20),
    ));

  test("stands still where a spread covers its costs only by a rounding error", () => {
    expect(flows(...small([0.7, 0.9], { injectionCost: 0.1, withdrawalCost: 0.1 }))).toEqual([0, 0]);
  });

  test("never loses from more capacity or faster rates", () =>
    forAll(300, async ({ contract, curve }) => {
      for (const term of ["capacity", "injectionRate", "withdrawalRate"]) {
        const more = intrinsicValue({ ...contract, [term]: contract[term] + 3 }, curve);
        expect(more).toBeGreaterThanOrEqual(intrinsicValue(contract, curve) - TINY);
      }
    }));

  test("keeps its digits when a huge number stands for no limit", () => {
    const { contract, curve } = typed;
    const unlimited = { ...contract, injectionRate: 1e20, withdrawalRate: 1e20 };
    expectNear(intrinsicValue(unlimited, curve), 1e6 * (3.747 - 1.835 - 0.04), 1e-6);
    const roomy = (capacity) => intrinsicValue({ ...contract, capacity }, curve);
    expectNear(roomy(1e20), roomy(3e6), 1e-6);
  });

  test("keeps its knots in bounds where concave ratchets and negative prices double them at each step", () => {
    const { stepBack } = ValueInduction.prototype;
    const knots = [];
    const spy = jest.spyOn(ValueInduction.prototype, "stepBack").mockImplementation(function (...step) {
      stepBack.apply(this, step);
      knots.push(this.current.knots);
    });
    const ratchets = [0, 1].map((fill) => ({ fill, injectionRate: 5 - fill, withdrawalRate: 1.2 + fill }));
    const terms = {
      capacity: 200,
      injectionFuel: 0.015,
      startInventory: 30,
      endInventory: 30,
      ratchetType: "linear",
      ratchets,
    };
    intrinsicValue(...small(new Array(32).fill(-1), terms));
    spy.mockRestore();
    expectNear(Math.max(...knots), 3000, 1000);
  });

  test("values the Henry Hub strip", () => {
    expectNear(intrinsicValue(typed.contract, typed.curve), REFERENCE.intrinsic, 1e-6);
  });

  test("takes a target that is met only up to rounding", () => {
    const prices = new Array(70).fill(2);
    expectNear(intrinsicValue(...small(prices, { capacity: 1, injectionRate: 0.01, endInventory: 0.7 })), -1.4, 1e-12);
  });

  test("covers only the days from the valuation date, and none after the end", () => {
    const on = (offset) => small([1, 9, 2, 5], { valuationDate: START + offset });
    expect([2, 3, 4].map((offset) => intrinsicValue(...on(offset)))).toEqual([30, 0, 0]);
    expect(intrinsicSchedule(...on(4))).toEqual([]);
  });
});

describe("the triggers", () => {
  test("prove the plan optimal: it obeys the dead zone, which moves only at a bound", () =>
    forAll(600, async ({ contract, prices, curve }) => {
      const rows = intrinsicSchedule(contract, curve);
      const days = economics(contract, prices);
      rows.forEach((row, t) => {
        if (row.price < row.injectBelow - TINY) expectNear(row.injection, contract.injectionRate, TINY);
        if (row.price > row.injectBelow + TINY) expect(row.injection).toBe(0);
        if (row.price > row.withdrawAbove + TINY) expectNear(row.withdrawal, contract.withdrawalRate, TINY);
        if (row.price < row.withdrawAbove - TINY) expect(row.withdrawal).toBe(0);
        const isLast = t === rows.length - 1;
        if (isLast && contract.endInventory !== undefined) return;
        const next = isLast ? days[t].terminal : rows[t + 1].trigger * days[t + 1].gas - days[t + 1].carry;
        const rise = next - row.trigger * days[t].gas;
        if (rise > TINY) expectNear(row.inventory, contract.capacity, TINY);
        if (rise < -TINY) expectNear(row.inventory, contract.minInventory, TINY);
      });
    }));

  test("start at the slope of the value in start inventory", () =>
    forAll(600, async ({ contract, prices, curve }) => {
      const slope = (bump) => {
        try {
          const bumped = intrinsicValue({ ...contract, startInventory: contract.startInventory + bump }, curve);
          return (bumped - intrinsicValue(contract, curve)) / bump;
        } catch {
          return undefined;
        }
      };
      const expected = slope(1e-4) ?? slope(-1e-4);
      fc.pre(expected !== undefined);
      const [{ gas, carry }] = economics(contract, prices);
      expectNear(intrinsicSchedule(contract, curve)[0].trigger * gas - carry, expected, 1e-6);
    }));

  test("meet the paper's four conditions where the plan reaches or leaves a bound", () => {
    const seen = new Set();
    const waves = fc.record({
      period: fc.integer({ min: 80, max: 160 }),
      phase: fc.integer({ min: 0, max: 60 }),
      capacity: fc.integer({ min: 50, max: 200 }),
      cost: fc.integer({ min: 0, max: 10 }),
    });
    const check = ({ period, phase, capacity, cost }) => {
      const prices = Array.from({ length: 400 }, (_, t) => 5 + 2 * Math.sin((2 * Math.PI * t) / period + phase / 10));
      const terms = { capacity, injectionRate: 7, injectionCost: cost / 100, withdrawalCost: cost / 50 };
      const rows = intrinsicSchedule(...small(prices, terms));
      // In continuous time the price equals the edge. In days, the edge lies between the prices on either side.
      const crosses = (name, t, edge, direction) => {
        seen.add(name);
        expect(direction * (edge - prices[t - 1])).toBeGreaterThanOrEqual(-TINY);
        expect(direction * (prices[t + 1] - edge)).toBeGreaterThanOrEqual(-TINY);
      };
      // The conditions do not bind at the contract's own start and end.
      for (let t = (period / 2) | 0; t < 400 - period / 2; t++) {
        const [was, is] = [rows[t - 1].inventory, rows[t].inventory];
        if (was > 0 && is === 0) crosses("empties", t, rows[t].withdrawAbove, -1);
        if (was < capacity && is === capacity) crosses("fills", t, rows[t].injectBelow, 1);
        if (was === 0 && is > 0) crosses("leaves empty", t, rows[t].injectBelow, -1);
        if (was === capacity && is < capacity) crosses("leaves full", t, rows[t].withdrawAbove, 1);
      }
    };
    fc.assert(fc.property(waves, check), seeded(60));
    expect(seen.size).toBe(4);
  });

  test("equal the end price while a free end lies between the bounds", () => {
    const rows = intrinsicSchedule(...small([2, 4, 5], { capacity: 100, startInventory: 50, endPrice: 3.5 }));
    expect(rows.map((row) => row.trigger)).toEqual([3.5, 3.5, 3.5]);
  });

  test("are finite where nothing can move", () => {
    const frozen = small([2, 4], { injectionRate: 0, withdrawalRate: 0, endInventory: 0 });
    expect(intrinsicSchedule(...frozen).map((row) => row.trigger)).toEqual([2, 2]);
  });
});
