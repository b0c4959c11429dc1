import { dayOf, optimalValue, rollingValue } from "../../src/core";
import { bruteForceValue } from "../support/bruteForce";
import { dailyCurve, expectNear, START } from "../support/contracts";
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
    expect(() => optimalValue(contract, curve, model)).toThrow(/Method "rolling"/);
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
