import fc from "fast-check";
import { dayOf, intrinsicSchedule, intrinsicValue } from "../../src/core";
import { resolveContract } from "../../src/core/contract/resolve";
import { bestPlanFrom } from "../../src/core/intrinsic/bestPlan";
import { bindingWindows } from "../../src/core/intrinsic/bindingWindows";
import { windowTotal } from "../../src/core/intrinsic/windows";
import { finish } from "../../src/core/work";
import {
  dailyCurve,
  expectNear,
  mixedCases,
  seeded,
  sometimes,
  START,
  steps,
  unlessRefused,
} from "../support/contracts";
import { economics, rateAt, replay } from "../support/conventions";
import { contract as HUB, curve as HUB_CURVE, typed } from "../support/henryHub";
import { solveLp } from "../support/oracle";
import { call, records, refusal } from "../support/sheet";
import { sweep } from "../support/sweep";

/** By term: the weights of injection and withdrawal in what it counts. */
const COUNTS = {
  maxInjected: [1, 0],
  maxWithdrawn: [0, 1],
  maxNetInjected: [1, -1],
  minNetInjected: [1, -1],
  maxNetWithdrawn: [-1, 1],
  minNetWithdrawn: [-1, 1],
  totalMax: [0, 1],
  totalMin: [0, 1],
};
const isMinimum = (term) => /min/i.test(term);
const daysOf = ({ from, to }) => Array.from({ length: to - from + 1 }, (_, k) => from - START + k);

/** How far flows stay within a dated limit: negative if they break it. */
function roomIn(limit, flows) {
  const [up, down] = COUNTS[limit.term];
  const total = daysOf(limit).reduce((sum, t) => sum + (flows[t] > 0 ? up : -down) * flows[t], 0);
  return isMinimum(limit.term) ? total - limit.value : limit.value - total;
}

function randomLimits(days, values, terms = Object.keys(COUNTS).slice(0, 6)) {
  const limit = fc
    .record({ term: fc.constantFrom(...terms), first: fc.nat(days - 1), length: fc.nat(5), value: values })
    .map(({ first, length, ...rest }) => ({
      ...rest,
      from: START + first,
      to: START + Math.min(first + length, days - 1),
    }));
  return fc.uniqueArray(limit, {
    minLength: 1,
    maxLength: 3,
    selector: ({ term, from, to }) => [term, from, to].join(),
  });
}

const withLimits = (cases, values, terms) =>
  cases.chain((plain) =>
    randomLimits(plain.prices.length, values, terms).map((limits) => ({
      ...plain,
      limits,
      limited: { ...plain.contract, changes: [...(plain.contract.changes ?? []), ...limits] },
      curve: dailyCurve(plain.prices),
    })),
  );

const flowsOf = (rows) => rows.map((row) => row.injection - row.withdrawal);
const presentValue = (rows) => rows.reduce((sum, row) => sum + row.presentValue, 0);

/** Every sequence of so many values from a list. */
const sequences = (values, length) =>
  length === 0 ? [[]] : sequences(values, length - 1).flatMap((start) => values.map((value) => [...start, value]));

describe("plans under limits by period", () => {
  test.each([
    ["fixed rates", { limits: true }, 30],
    ["negative prices", { negativePrices: true }, 20],
    ["concave ratchets", { ratchets: "concave", limits: true }, 15],
    ["step ratchets", { ratchets: "step" }, 15],
    ["linear ratchets and negative prices", { ratchets: "linear", negativePrices: true }, 15],
  ])("keep every term, and match a programme written apart, with %s", async (_, kinds, runs) => {
    let planned = 0;
    const check = async ({ contract, limited, limits, prices, curve }) => {
      fc.pre(unlessRefused(() => resolveContract(contract, curve)) !== undefined);
      const signed = (weight, name) => `${weight < 0 ? "-" : "+"} ${Math.abs(weight)} ${name}`;
      const demands = limits.map((limit) => {
        const flows = daysOf(limit).flatMap((t) => COUNTS[limit.term].map((weight, k) => signed(weight, "iw"[k] + t)));
        return `${flows.join(" ")} ${isMinimum(limit.term) ? ">=" : "<="} ${limit.value}`;
      });
      const best = await solveLp(contract, prices, undefined, demands);
      const rows = unlessRefused(() => intrinsicSchedule(limited, curve));
      expect(rows === undefined).toBe(best === undefined);
      if (!rows) return;
      planned++;
      expectNear(replay(contract, prices, rows), best, 1e-5 + 3e-5 * Math.abs(best));
      for (const limit of limits) expect(roomIn(limit, flowsOf(rows))).toBeGreaterThan(-1e-6);
    };
    await fc.assert(fc.asyncProperty(withLimits(mixedCases(9, kinds), steps(0, 15, 2.5)), check), seeded(runs));
    expect(planned).toBeGreaterThan(runs / 3);
  });

  const smallPrices = fc.array(steps(-3, 9, 0.5), { minLength: 5, maxLength: 5 });

  test("are worth what the best of all whole flows is, and only the windows that some plan breaks can bind", () => {
    const ratchets = [
      { inventory: 0, injectionRate: 2, withdrawalRate: 1 },
      { inventory: 2, injectionRate: 1, withdrawalRate: 2 },
    ];
    const stores = fc.record({
      prices: smallPrices,
      contract: fc
        .record({
          startInventory: fc.nat(4),
          withdrawalFuel: steps(0, 0.2, 0.1),
          ratchets: sometimes(fc.constant(ratchets)),
        })
        .map((terms) => ({
          start: START,
          end: START + 4,
          capacity: 4,
          injectionRate: 2,
          withdrawalRate: 2,
          ...terms,
          ratchetType: terms.ratchets && "step",
        })),
    });
    const all = sequences([-2, -1, 0, 1, 2], 5);
    const check = ({ contract, limited, limits, prices, curve }) => {
      const days = economics(contract, prices);
      const valueOf = (flows) => {
        let held = contract.startInventory;
        return days.reduce((value, day, t) => {
          const isAllowed = flows[t] <= rateAt(day, "up", held) && -flows[t] <= rateAt(day, "down", held);
          held += flows[t];
          return isAllowed && held >= 0 && held <= 4
            ? value - flows[t] * (flows[t] > 0 ? day.buy : day.sell)
            : -Infinity;
        }, 0);
      };
      const plans = all.filter((flows) => valueOf(flows) > -Infinity);
      const within = plans.filter((flows) => limits.every((limit) => roomIn(limit, flows) >= 0));
      const found = unlessRefused(() => intrinsicValue(limited, curve)) ?? -Infinity;
      expect(found).toBeCloseTo(Math.max(...within.map(valueOf)), 6);

      const problem = unlessRefused(() => resolveContract(limited, curve).problem);
      const binding = problem ? bindingWindows(problem) : [];
      const keeps = (flows) => (window) =>
        windowTotal(window, flows) >= window.min && windowTotal(window, flows) <= window.max;
      if (problem) expect(plans.filter((flows) => binding.every(keeps(flows)))).toEqual(within);
      for (const window of binding) expect(plans.every((flows) => keeps(flows)(window))).toBe(false);
    };
    fc.assert(fc.property(withLimits(stores, fc.nat(3)), check), seeded(sweep(40)));
  });

  test("pay each shortfall once, in the last step of its period", () => {
    const swings = fc.record({
      prices: smallPrices,
      contract: steps(0.5, 4, 0.5).map((shortfallPenalty) => ({
        ...{ type: "swing", start: START, end: START + 4, strike: 4, dailyMax: 2, totalMax: 7, interestRate: 1 },
        shortfallPenalty,
      })),
    });
    const all = sequences([0, -1, -2], 5).filter((flows) => flows.reduce((sum, flow) => sum - flow, 0) <= 7);
    const check = ({ contract, limited, limits, prices, curve }) => {
      const cashOf = (flows) =>
        economics(contract, prices).map(({ gas }, t) => {
          const due = limits.filter(({ term, to }) => isMinimum(term) && to === START + t);
          const short = due.reduce((sum, limit) => sum + Math.max(0, -roomIn(limit, flows)), 0);
          return gas * (-flows[t] * (prices[t] - 4) - contract.shortfallPenalty * short);
        });
      const allowed = all.filter((flows) =>
        limits.every((limit) => isMinimum(limit.term) || roomIn(limit, flows) >= 0),
      );
      const rows = intrinsicSchedule(limited, curve);
      expectNear(presentValue(rows), Math.max(...allowed.map((flows) => cashOf(flows).reduce((a, b) => a + b))), 1e-8);
      cashOf(flowsOf(rows)).forEach((cash, t) => expectNear(rows[t].presentValue, cash, 1e-8));
    };
    fc.assert(fc.property(withLimits(swings, fc.nat(6), ["totalMin", "totalMax"]), check), seeded(sweep(30)));
  });

  test("do not meet a gross minimum by flowing both ways at once", () => {
    const contract = {
      start: START,
      end: START + 1,
      capacity: 4,
      injectionRate: 4,
      withdrawalRate: 4,
      endInventory: 0,
    };
    const { problem } = resolveContract(contract, dailyCurve([5, 1]));
    const windows = [
      { from: 0, to: 2, injectionWeight: 1, withdrawalWeight: 0, min: 2, max: Infinity, penalty: Infinity },
    ];
    const flows = new Float64Array(2);
    finish(bestPlanFrom({ ...problem, windows }, { step: 0, inventory: 0, prices: problem.forward }, [0], flows));
    expect([...flows]).toEqual([2, -2]);
  });

  test("go on from a later step with what is left of each window", () => {
    const { problem } = resolveContract({ ...typed.contract, maxWithdrawnPerMonth: 250_000 }, typed.curve);
    const step = dayOf(2024, 12, 11) - typed.contract.start;
    const used = problem.windows.map(({ from, to }) => (from < step && step < to ? 100_000 : 0));
    const flows = new Float64Array(problem.steps);
    expect(finish(bestPlanFrom(problem, { step, inventory: 800_000, prices: problem.forward }, used, flows))).toBe(
      true,
    );
    const byMonth = problem.windows.slice(-4).map((window) => Math.round(windowTotal(window, flows)));
    expect(byMonth).toEqual([150_000, 250_000, 250_000, 150_000]);
  });

  test("keep their digits at any scale, and when a huge number stands for no limit", () => {
    const valueOf = (scale, terms) =>
      intrinsicValue(
        {
          ...typed.contract,
          capacity: 1e6 * scale,
          injectionRate: 6e3 * scale,
          withdrawalRate: 1e4 * scale,
          maxWithdrawnPerMonth: 25e4 * scale,
          ...terms,
        },
        typed.curve,
      ) / scale;
    for (const scale of [1e-9, 1, 1e9]) expectNear(valueOf(scale), 1_241_670, 1e-5);
    expectNear(
      valueOf(1, { injectionRate: 1e20, withdrawalRate: 1e20 }),
      25e4 * (3.477 + 3.747 + 3.591 + 3.241) - 1e6 * 1.875,
      1e-5,
    );
  });

  test("drop a yearly limit that the monthly ones imply", () => {
    const terms = { ...typed.contract, maxWithdrawnPerMonth: 50_000 };
    const count = (maxWithdrawn) =>
      bindingWindows(resolveContract({ ...terms, maxWithdrawn }, typed.curve).problem).length;
    expect([count(600_000), count(500_000)]).toEqual([12, 13]);
  });
});

describe("with a monthly limit", () => {
  const LIMITED = [HUB, HUB_CURVE, "Max withdrawn per month", 250_000];

  test("the plan obeys its triggers, and the first is the worth of one more unit", () => {
    const rows = records(call("SCHEDULE", ...LIMITED));
    for (const row of rows) {
      if (row.Price < row["Inject below"] - 1e-8) expect(row.Injection).toBe(6000);
      if (row.Price > row["Inject below"] + 1e-8) expect(row.Injection).toBe(0);
      if (row.Price > row["Withdraw above"] + 1e-8) expect(row.Withdrawal).toBe(10_000);
      if (row.Price < row["Withdraw above"] - 1e-8) expect(row.Withdrawal).toBe(0);
    }
    const oneMore = call("INTRINSIC", ...LIMITED, "Start inventory", 1) - call("INTRINSIC", ...LIMITED);
    expectNear(call("TRIGGER", ...LIMITED), oneMore, 1e-7);
    // Of January's equal days the earliest are used.
    const january = rows.filter((row) => row.Date.startsWith("2025-01")).map((row) => row.Withdrawal);
    expect(january).toEqual([...Array(25).fill(10_000), ...Array(6).fill(0)]);
  });

  test("SHADOW prices each month that binds against the cheapest month that is used", () => {
    expect(call("SHADOW", ...LIMITED).slice(8)).toEqual([
      ["Max withdrawn per month, 2024-12-01 to 2024-12-31", 0.236],
      ["Max withdrawn per month, 2025-01-01 to 2025-01-31", 0.506],
      ["Max withdrawn per month, 2025-02-01 to 2025-02-28", 0.35],
    ]);
  });

  test.each([
    ["Min net withdrawn", "2024-11-01", "2024-11-30", 50_000],
    ["Max net injected", "2024-05-01", "2024-05-31", 50_000],
    ["Max cycles", "2024-04-01", "2024-06-30", 0.3],
  ])("SHADOW's row for a dated %s is its slope", (term, from, to, value) => {
    const dated = (level) => [[...HUB, [], ["From", "To", "Term", "Value"], [from, to, term, level]], HUB_CURVE];
    const slope = (call("INTRINSIC", ...dated(value * 1.001)) - call("INTRINSIC", ...dated(value))) / (value / 1000);
    const [label, price] = call("SHADOW", ...dated(value)).at(-1);
    expect(label).toBe(`${term}, ${from} to ${to}`);
    expectNear(price, slope, 1e-6 * Math.abs(slope));
  });

  test("a fixed fee lowers the value and moves no flow", () => {
    const [free, paid] = [0, 36_500].map((fee) => records(call("SCHEDULE", ...LIMITED, "Fixed fee", fee)));
    paid.forEach((row, t) =>
      expect(row).toEqual({ ...free[t], "Present value": expect.closeTo(free[t]["Present value"] - 100, 6) }),
    );
  });
});

describe("a contract that cannot be met", () => {
  const SWING = Object.entries({ Type: "swing", Start: "2024-04-01", End: "2024-06-30", Strike: 2, "Daily max": 10 });

  test.each([
    [
      HUB,
      ["End inventory", 900_000, "Max injected per month", 50_000],
      /^End inventory of 900000 .* Max injected per month of 50000 for 2024-04-01 to 2024-04-30 and 11 more .* at most 600000 is/,
    ],
    [
      HUB,
      ["Start inventory", 900_000, "Max withdrawn per quarter", 200_000],
      /^End inventory of 0 .* per quarter .* no less than 100000 is/,
    ],
    [
      HUB,
      ["Min net injected per month", 150_000],
      /^Min net injected per month of 150000 for 2024-10-01 to 2024-10-31 .* Capacity of 1000000.* at most 100000 is/,
    ],
    [
      HUB,
      ["Min injection", 1000, "End inventory", 500_000, "Max injected per month", 30_000],
      /^Max injected per month .* 2024-05-31 .* Min injection, .*no less than 31000 is/,
    ],
    [SWING, ["Min taken per month", 305], /^Min taken per month of 305 for 2024-04-01 to 2024-04-30 .* at most 300 is/],
    [
      SWING,
      ["Total min", 500, "Max taken per month", 100],
      /^Total min of 500 .* Max taken per month .* at most 300 is/,
    ],
    [
      SWING,
      ["Total max", 250, "Min taken per month", 100],
      /^Min taken per month .* 2024-06-30 .* Total max of 250.* at most 50 is/,
    ],
  ])("names the demand, the limits in its way and what can be reached: %#", (contract, pairs, message) => {
    expect(refusal("INTRINSIC", contract, HUB_CURVE, ...pairs)).toMatch(message);
  });
});
