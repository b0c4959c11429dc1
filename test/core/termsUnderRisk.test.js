import fc from "fast-check";
import { dayOf, optimalValue, rollingValue } from "../../src/core";
import { resolveContract } from "../../src/core/contract/resolve";
import { exactPlanner } from "../../src/core/intrinsic/exactPlanner";
import { intrinsicPlan } from "../../src/core/intrinsic/plan";
import { GridPlanner } from "../../src/core/rolling/gridPlanner";
import { resolveModel } from "../../src/core/model/resolve";
import { PathPosition } from "../../src/core/rolling/position";
import { FutureCurve, momentAt } from "../../src/core/simulation/futureCurve";
import { normalDraws } from "../../src/core/paths/random";
import { rollingOutcomes } from "../../src/core/rolling/rolling";
import { rollingRun } from "../../src/core/rolling/run";
import { finish } from "../../src/core/work";
import { bruteForceValue } from "../support/bruteForce";
import { dailyCurve, expectNear, mixedCases, seeded, START, unlessRefused } from "../support/contracts";
import { economics, rateAt, totalLimits } from "../support/conventions";
import { RATCHETED, typed } from "../support/henryHub";

const model = { volatility: 1, meanReversion: 20 };
const prices = Array.from({ length: 40 }, (_, t) => 3 - 0.25 * Math.sin(t / 4));
const curve = dailyCurve(prices);
const store = { start: START, end: START + 39, capacity: 23, injectionCost: 0.02, endInventory: 0 };
const rates = { injectionRate: 3, withdrawalRate: 5 };
const stepped = {
  ratchetType: "step",
  ratchets: [
    { inventory: 0, injectionRate: 5, withdrawalRate: 2 },
    { inventory: 7, injectionRate: 3, withdrawalRate: 3 },
    { inventory: 16, injectionRate: 2, withdrawalRate: 7 },
  ],
};
const gate = [{ from: START + 25, to: START + 25, term: "minInventory", value: 20 }];

describe("the lattice", () => {
  test.each([
    ["step ratchets", stepped],
    ["a rebate that crosses the prices", { ...rates, withdrawalCost: -0.05 }],
    ["a cycle limit", { ...rates, maxInjected: 31 }],
    ["a cycle limit below capacity", { ...rates, maxInjected: 14 }],
    ["a cycle limit and a gate", { ...rates, maxInjected: 28, changes: gate }],
    ["a cycle limit and step ratchets", { ...stepped, maxInjected: 31 }],
    [
      "both limits",
      { ...rates, endInventory: undefined, endPrice: 3, startInventory: 6, maxInjected: 30, maxWithdrawn: 24 },
    ],
  ])("is within 0.5%% of brute force with %s", (_, terms) => {
    const contract = { ...store, ...terms };
    const { value, timeValue } = optimalValue(contract, curve, model);
    expectNear(value, bruteForceValue(contract, prices, model), 0.005 * timeValue);
  });

  test("counts withdrawals as it does injections, when the ends are fixed", () => {
    const value = (limit) => optimalValue({ ...store, ...rates, startInventory: 4, ...limit }, curve, model).timeValue;
    expectNear(value({ maxWithdrawn: 35 }) / value({ maxInjected: 31 }), 1, 0.005);
  });

  test("needs no second state for a limit that cannot bind", () => {
    const contract = { ...store, ...rates };
    expect(optimalValue({ ...contract, maxInjected: 90 }, curve, model).timeValue).toBe(
      optimalValue(contract, curve, model).timeValue,
    );
  });

  test("refuses a third state, and names a method that can do without", () => {
    const contract = { ...store, ...rates, maxInjected: 30, maxWithdrawn: 28, loss: 0.001 };
    expect(() => optimalValue(contract, curve, model)).toThrow(/Use "rolling"/);
    expect(rollingValue(contract, curve, model, { paths: 20 }).timeValue).toBeGreaterThan(0);
  });

  const on = (month, day) => dayOf(month < 4 ? 2025 : 2024, month, day);
  const changes = [
    { from: on(6, 10), to: on(6, 24), term: "injectionRate", value: 0 },
    { from: on(7, 31), to: on(7, 31), term: "capacity", value: 500000 },
    { from: on(1, 31), to: on(1, 31), term: "minInventory", value: 560000 },
    { from: on(11, 1), to: on(3, 31), term: "injectionCost", value: 0.08 },
    { from: on(11, 10), to: on(11, 14), term: "minWithdrawal", value: 4000 },
  ];
  // References from an independent backward induction on fine grids.
  test.each([
    ["concave ratchets", RATCHETED.concave, 225433.46],
    ["loss", { ...typed.contract, loss: 0.0004 }, 244465.58],
    ["gates and an outage", { ...typed.contract, changes }, 111722.86],
  ])("is within 0.2%% of the reference for a year with %s", (_, contract, reference) => {
    expectNear(optimalValue(contract, typed.curve, typed.model).timeValue, reference, 0.002 * reference);
  });
});

describe("rolling intrinsic", () => {
  /** One path, replanned daily by a given planner. */
  function roll(resolved, planner, path) {
    const { problem } = resolved;
    const prices = resolveModel(model, resolved);
    const position = new PathPosition(problem, planner, finish(intrinsicPlan(resolved)).flow);
    const next = new FutureCurve(problem, prices).path(normalDraws(1, path));
    const [flows, gains] = [[position.flows[0]], []];
    for (let step = 1; step < problem.steps; step++) {
      const moment = momentAt(prices, problem.time[step], step, step > 1 ? problem.time[step - 1] : 0);
      position.deliverUntil(step);
      gains.push(finish(position.replanWithinLimits(next(moment))));
      flows.push(position.flows[step]);
    }
    expect(Math.min(0, ...gains)).toBe(0);
    return { flows, gain: gains.reduce((sum, gain) => sum + gain, 0) };
  }

  test.each([undefined, "step", "linear"])("keeps every limit on every path, with ratchets %s", (ratchets) => {
    const check = ({ contract, prices, curve }, path) => {
      const resolved = unlessRefused(() => resolveContract(contract, curve));
      fc.pre(resolved !== undefined && unlessRefused(() => finish(intrinsicPlan(resolved))) !== undefined);
      const planner = ratchets ? new GridPlanner(resolved.problem, 0.5, false) : exactPlanner(resolved.problem);
      const { flows } = roll(resolved, planner, path);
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
    fc.assert(fc.property(mixedCases(15, { ratchets, limits: true }), fc.nat(1000), check), seeded(100));
  });

  test("with ratchets earns within 1% of what exact plans earn on the same paths", () => {
    const resolved = resolveContract({ ...store, ...stepped }, curve);
    const exact = Array.from({ length: 200 }, (_, path) => roll(resolved, exactPlanner(resolved.problem), path).gain);
    const mean = exact.reduce((sum, gain) => sum + gain) / exact.length;
    expectNear(rollingValue({ ...store, ...stepped }, curve, model, { paths: 200 }).timeValue, mean, 0.01 * mean);
  });

  test("gives a path the same gain whichever paths share its planning", () => {
    const resolved = resolveContract({ ...store, ...stepped }, curve);
    const { setup } = rollingRun(resolved.problem, resolveModel(model, resolved), finish(intrinsicPlan(resolved)), {});
    expect(finish(rollingOutcomes(setup, undefined, 37, 1)).gains[0]).toBe(
      finish(rollingOutcomes(setup, undefined, 0, 60)).gains[37],
    );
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
      fc.assert(fc.property(mixedCases(10, kinds), check), seeded(25));
    },
  );
});
