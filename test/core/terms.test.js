import fc from "fast-check";
import { intrinsicSchedule, intrinsicValue } from "../../src/core";
import { resolveContract } from "../../src/core/contract/resolve";
import { InductionPlanner } from "../../src/core/intrinsic/inductionPlanner";
import { appraise, firstBreach, NO_MULTIPLIERS, today } from "../../src/core/intrinsic/planner";
import { dailyCurve, expectNear, mixedCases, seeded, START, unlessRefused } from "../support/contracts";
import { economics, replay } from "../support/conventions";
import { RATCHETED, STRIP, typed } from "../support/henryHub";
import { solveLp } from "../support/oracle";
import { sweep } from "../support/sweep";

describe.each([
  ["dated terms and loss", {}, 30, 1e-9],
  ["limits on totals", { limits: true }, 30, 1e-9],
  ["negative prices", { negativePrices: true }, 20, 1e-9],
  ["step ratchets", { ratchets: "step" }, 10, 1e-9],
  ["linear ratchets", { ratchets: "linear" }, 10, 1e-9],
  ["concave ratchets", { ratchets: "concave" }, 14, 1e-9],
  ["negative prices and limits", { negativePrices: true, limits: true }, 14, 1e-4],
  ["step ratchets and limits", { ratchets: "step", limits: true }, 10, 1e-4],
  ["everything at once", { ratchets: "linear", limits: true, negativePrices: true }, 10, 1e-4],
])("with %s", (_, kinds, days, shortfall) => {
  test("the plan keeps every limit and is worth what HiGHS finds, or both find none", async () => {
    let feasible = 0;
    const check = async ({ contract, prices, curve }) => {
      const rows = unlessRefused(() => intrinsicSchedule(contract, curve));
      const best = await solveLp(contract, prices);
      expect(rows === undefined).toBe(best === undefined);
      if (!rows) return;
      feasible++;
      const value = replay(contract, prices, rows);
      expect(value).toBeLessThanOrEqual(best + 1e-6);
      expect(value).toBeGreaterThanOrEqual(best - shortfall * Math.abs(best) - 1e-6);
      expect(rows.flatMap(Object.values).every(Number.isFinite)).toBe(true);
    };
    await fc.assert(fc.asyncProperty(mixedCases(days, kinds), check), seeded(sweep(200)));
    expect(feasible).toBeGreaterThan(0.4 * sweep(200));
  });
});

test.each([
  ["dated terms and loss", {}],
  ["limits on totals", { limits: true }],
  ["linear ratchets", { ratchets: "linear" }],
  ["step ratchets", { ratchets: "step" }],
])("with %s, the first trigger is the slope of the value in start inventory", (_, kinds) => {
  const check = ({ contract, prices, curve }) => {
    // The first day's own ratchet is left out, so that the slope is the trigger less the day's carry and loss.
    const ratchets = contract.ratchets?.map((row) => ({
      ...row,
      from: row.from > contract.start ? row.from : contract.start + 1,
    }));
    const at = (more) => ({ ...contract, ratchets, startInventory: contract.startInventory + more });
    const [value, higher, highest] = [0, 1e-4, 2e-4].map((more) =>
      unlessRefused(() => intrinsicValue(at(more), curve)),
    );
    fc.pre(Math.abs(highest - 2 * higher + value) < 1e-8);
    const [{ gas, carry, kept }] = economics(contract, prices);
    expectNear(intrinsicSchedule(at(0), curve)[0].trigger * gas * kept - carry, (higher - value) / 1e-4, 1e-4);
  };
  fc.assert(fc.property(mixedCases(12, kinds), check), seeded(sweep(500)));
});

// Each run ends just on a bound, so the steps ahead leave its triggers open. They follow from its first, partial flow.
test.each([{}, { loss: 0.02, carryCost: 0.03, injectionCost: 0.1, interestRate: 0.5 }])(
  "along a run at a rate that depends on inventory, each trigger is what HiGHS gains from a free unit, with %j",
  async (terms) => {
    const prices = [2.5, 2, 2.1, 4.5, 5, 4.9];
    const ratchets = [
      { inventory: 0, injectionRate: 10, withdrawalRate: 4 },
      { inventory: 20, injectionRate: 4, withdrawalRate: 10 },
    ];
    const contract = { start: START, end: START + 5, capacity: 20, ratchetType: "linear", ratchets, ...terms };
    const rows = intrinsicSchedule(contract, dailyCurve(prices));
    const base = await solveLp(contract, prices);
    for (const [t, { gas }] of economics(contract, prices).entries()) {
      const given = await solveLp({ ...contract, gifts: { [t]: 0.01 } }, prices);
      expectNear(rows[t].trigger * gas, (given - base) / 0.01, 1e-6);
    }
  },
);

describe("over a storage year", () => {
  // Optima from HiGHS, the first two as mixed-integer programmes.
  test.each([
    ["step", 1090129.3085],
    ["convex", 1157499.43016],
    ["concave", 1353044.46168],
  ])("%s ratchets reach the optimum", (shape, optimum) => {
    expectNear(intrinsicValue(RATCHETED[shape], typed.curve), optimum, 1e-4);
  });

  test("a value thinned to a few knots still gives a feasible plan, close to the best", () => {
    const { problem } = resolveContract(RATCHETED.step, typed.curve);
    const flows = new Float64Array(problem.steps);
    new InductionPlanner(problem, 40).solve(today(problem), NO_MULTIPLIERS, flows);
    expect(firstBreach(problem, today(problem), flows)).toBe(-1);
    expectNear(appraise(problem, today(problem), flows).value / 1090129.3085, 1, 0.001);
  });

  test("every trigger under concave ratchets is the slope of the remaining value", () => {
    const rows = intrinsicSchedule(RATCHETED.concave, typed.curve);
    for (const step of [20, 110, 140, 170, 250, 300, 330]) {
      const remaining = (more) =>
        intrinsicValue(
          { ...RATCHETED.concave, valuationDate: rows[step + 1].day, startInventory: rows[step].inventory + more },
          typed.curve,
        );
      expect(rows[step].trigger).toBeGreaterThanOrEqual(remaining(1) - remaining(0) - 1e-6);
      expect(rows[step].trigger).toBeLessThanOrEqual(remaining(0) - remaining(-1) + 1e-6);
    }
    // Injection slows as the store fills, so the trigger drifts up while it injects.
    expect(rows[118].trigger).toBeGreaterThan(rows[105].trigger);
  });

  test("a cycle limit widens the dead zone by its multiplier, and the plan still acts earliest", () => {
    const rows = intrinsicSchedule({ ...typed.contract, maxCycles: 0.45 }, typed.curve);
    expectNear(rows[0].injectBelow, STRIP[2], 1e-9);
    expectNear(rows[0].withdrawAbove, STRIP[10], 1e-9);
    expect(rows.slice(0, 80).map((row) => row.injection)).toEqual([...Array(75).fill(6000), ...Array(5).fill(0)]);
    expect(rows.slice(275, 330).map((row) => row.withdrawal)).toEqual([...Array(45).fill(10000), ...Array(10).fill(0)]);
  });
});

test("a plan too long for memory, made from checkpoints, is worth what the merit order's is", () => {
  const prices = fc.sample(fc.integer({ min: 1, max: 1e6 }), seeded(800)).map((price) => price / 1e5);
  const terms = { capacity: 100, injectionRate: 1.3, withdrawalRate: 1.7, injectionCost: 0.1 };
  const contract = { ...terms, start: START, end: START + prices.length - 1 };
  const { problem } = resolveContract(contract, dailyCurve(prices));
  const flows = new Float64Array(problem.steps);
  new InductionPlanner(problem, Infinity, 10000).solve(today(problem), NO_MULTIPLIERS, flows);
  expectNear(appraise(problem, today(problem), flows).value, intrinsicValue(contract, dailyCurve(prices)), 1e-6);
});

test("a loss that leaves next to nothing is valued exactly", async () => {
  const prices = fc.sample(fc.integer({ min: 1, max: 50 }), seeded(400));
  const contract = { start: START, end: START + 399, capacity: 30, injectionRate: 7, withdrawalRate: 9, loss: 0.2 };
  expectNear(intrinsicValue(contract, dailyCurve(prices)), await solveLp(contract, prices), 1e-6);
});
