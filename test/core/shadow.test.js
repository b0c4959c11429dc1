import fc from "fast-check";
import { shadowPrices } from "../../src/core";
import { dailyCurve, expectNear, mixedCases, seeded, START, unlessRefused } from "../support/contracts";
import { solveLp, solveSwingLp } from "../support/oracle";
import { sweep } from "../support/sweep";

const shadow = (contract, curve) =>
  Object.fromEntries(shadowPrices(contract, curve).map(({ label, slope, reason }) => [label, slope ?? reason]));
const BUMP = 1e-3;

const TERMS = {
  Capacity: "capacity",
  "Injection rate": "injectionRate",
  "Withdrawal rate": "withdrawalRate",
  "Start inventory": "startInventory",
  "End inventory": "endInventory",
  "Max injected": "maxInjected",
  "Max withdrawn": "maxWithdrawn",
};

test.each([{}, { limits: true }, { ratchets: "linear" }])(
  "shadow prices are HiGHS's finite differences, with %j",
  (kinds) => {
    const check = async ({ contract: drawn, prices, curve }) => {
      const contract = { ...drawn, maxCycles: undefined };
      const slopes = unlessRefused(() => shadow(contract, curve));
      fc.pre(slopes !== undefined);
      const base = await solveLp(contract, prices);
      for (const [label, term] of Object.entries(TERMS)) {
        if (contract[term] === undefined) continue;
        const slope = async (bump) =>
          ((await solveLp({ ...contract, [term]: contract[term] + bump }, prices)) - base) / bump;
        const [near, far] = [await slope(BUMP), await slope(2 * BUMP)];
        if (Number.isNaN(near)) expect(slopes[label]).toMatch(/^A rise cannot be met/);
        // A difference that straddles a kink is no slope.
        else if (Math.abs(near - far) < 1e-6) expectNear(slopes[label], near, 1e-4);
      }
      const longer = await solveLp({ ...contract, end: contract.end + 1 }, [...prices, prices.at(-1)]);
      if (longer === undefined) expect(slopes.End).toMatch(/^A rise cannot be met/);
      else expectNear(slopes.End, longer - base, 1e-6);
    };
    return fc.assert(fc.asyncProperty(mixedCases(kinds.ratchets ? 6 : 12, kinds), check), seeded(sweep(30)));
  },
);

test("a swing has the slopes of its own terms", async () => {
  const prices = [18, 23, 21, 19.5, 25, 20.5];
  const limits = { dailyMin: 1, dailyMax: 4, totalMin: 5, totalMax: 13, takenSoFar: 2 };
  const contract = { type: "swing", start: START, end: START + 5, strike: 20, ...limits };
  const slopes = shadow(contract, dailyCurve(prices));
  expect(Object.keys(slopes)).toEqual(["Daily max", "Daily min", "Total max", "Total min", "Taken so far", "End"]);
  const base = await solveSwingLp(contract, prices);
  for (const [k, term] of ["dailyMax", "dailyMin", "totalMax", "totalMin", "takenSoFar"].entries()) {
    const raised = await solveSwingLp({ ...contract, [term]: contract[term] + BUMP }, prices);
    expectNear(Object.values(slopes)[k], (raised - base) / BUMP, 1e-6);
  }
});

test("limits that are not set are worth nothing, and rates given by ratchets alone rise as a whole", () => {
  const ratchets = [0, 1].map((fill) => ({ fill, injectionRate: 2, withdrawalRate: 9 }));
  const contract = { start: START, end: START + 1, capacity: 10, ratchets, ratchetType: "linear" };
  expect(shadow(contract, dailyCurve([2, 5]))).toMatchObject({
    "Injection rate": 3,
    "Withdrawal rate": 0,
    "Max injected": 0,
    "End inventory": "The end is free.",
  });
});

test("a jump at the edge of a step ratchet is reported as one, not as a slope", () => {
  const ratchets = [
    { inventory: 0, injectionRate: 9, withdrawalRate: 20 },
    { inventory: 5, injectionRate: 2, withdrawalRate: 20 },
  ];
  const contract = { start: START, end: START + 1, capacity: 20, startInventory: 5, ratchets, ratchetType: "step" };
  expect(shadow(contract, dailyCurve([2, 5]))["Start inventory"]).toMatch(/no slope.* by -21\./);
});
