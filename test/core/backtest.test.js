import fc from "fast-check";
import { backtest, buildCurve, dayOf, intrinsicSchedule, intrinsicValue, rollingValue } from "../../src/core";
import "../../src/node/highs";
import { expectNear, mixedCases, seeded, START, steps, unlessRefused } from "../support/contracts";
import { economics } from "../support/conventions";
import { curveHistory, everyDay, meanOf } from "../support/histories";
import { solveLp } from "../support/oracle";

const daily = (prices) =>
  prices.flatMap((price, k) => (price === null ? [] : [{ first: START + k, last: START + k, price }]));

const DAYS = 20;
const dates = { start: START, end: START + DAYS - 1 };
const store = { ...dates, capacity: 50, injectionRate: 10, withdrawalRate: 15, endInventory: 0 };

test.each([
  ["a store with costs and interest", { ...store, injectionCost: 0.02, bidAskSpread: 0.04, interestRate: 0.1 }, 1],
  ["a store with a limit on cycles", { ...store, maxCycles: 1 }, 3],
  ["a store with weekly limits and a fee", { ...store, maxWithdrawnPerWeek: 30, maxCycles: 1.5, fixedFee: 2 }, 4],
  [
    "a swing with a weekly least take",
    { ...dates, type: "swing", strike: 3, dailyMax: 10, minTakenPerWeek: 40, shortfallPenalty: 0.05 },
    4,
  ],
  ["a swing", { ...dates, type: "swing", strike: 3, dailyMax: 10, totalMin: 50, totalMax: 100 }, 1],
])("on simulated curves the back-test of %s averages to rolling intrinsic", (_, contract, rebalance) => {
  const model = { volatility: 1.5, meanReversion: 30, longTermVolatility: 0.3, correlation: 0.2 };
  const opening = daily(everyDay(0, DAYS).map((k) => 3 + 0.1 * Math.sin(k / 3)));
  const { mean, error } = meanOf(
    everyDay(0, 250).map(
      (seed) =>
        backtest(contract, curveHistory(model, opening, everyDay(START, DAYS), seed), { rebalance }).at(-1).lockedIn,
    ),
  );
  const rolling = rollingValue(contract, buildCurve(opening), model, { paths: 1000, rebalance });
  expect(rolling.timeValue).toBeGreaterThan(15 * error);
  expectNear(mean, rolling.value, 3 * Math.hypot(error, rolling.standardError));
});

test.each([
  ["fixed rates", {}],
  ["limits on totals", { limits: true }],
  ["negative prices", { negativePrices: true }],
  ["step ratchets", { ratchets: "step" }],
  ["linear ratchets", { ratchets: "linear" }],
])("with %s a gain is the optimum's lead when unquoted days keep their flows", async (_, kinds) => {
  const requoted = fc.array(fc.option(steps(1, 6, 0.07), { freq: 3 }), { minLength: 8, maxLength: 8 });
  let gains = 0;
  const property = fc.asyncProperty(
    mixedCases(8, kinds),
    requoted,
    async ({ contract: terms, prices, curve }, quotes) => {
      const contract = { ...terms, valuationDate: START - 2 };
      const plan = unlessRefused(() => intrinsicSchedule(contract, curve));
      const later = quotes.slice(0, prices.length);
      fc.pre(plan !== undefined && later.some((price) => price !== null));
      const rows = backtest(contract, [
        { day: START - 2, quotes: daily(prices) },
        { day: START - 1, quotes: daily(later) },
      ]);
      expect(rows[0]).toMatchObject({ lockedIn: intrinsicValue(contract, curve), gain: 0 });

      const marks = later.map((price, k) => price ?? prices[k]);
      const days = economics(contract, marks);
      const held = plan.reduce(
        (value, { injection, withdrawal }, t) => {
          const opening = t === 0 ? contract.startInventory : plan[t - 1].inventory;
          return value + days[t].sell * withdrawal - days[t].buy * injection - days[t].carry * opening;
        },
        days.at(-1).terminal * plan.at(-1).inventory,
      );
      const kept = plan.flatMap(({ injection, withdrawal }, t) =>
        later[t] === null ? [`i${t} = ${injection}`, `w${t} = ${withdrawal}`] : [],
      );
      if (contract.endPrice === "spot" && later.at(-1) === null)
        kept.push(`q${plan.length} = ${plan.at(-1).inventory}`);
      expectNear(rows[1].gain, (await solveLp(contract, marks, undefined, kept)) - held, 1e-4);
      if (rows[1].gain > 0 && kept.length > 0) gains++;
    },
  );
  await fc.assert(property, seeded(25));
  expect(gains).toBeGreaterThan(3);
});

test("a month-ahead strike follows its month's quotes until the day before it starts, and then stays", () => {
  const first = dayOf(2026, 2, 1);
  const swing = {
    type: "swing",
    start: first,
    end: first + 1,
    valuationDate: first - 5,
    strike: "month-ahead",
    dailyMax: 10,
  };
  const curveOn = (day, ...prices) => ({
    day: first + day,
    quotes: prices.flatMap((price, k) => (price ? [{ first: first + k, last: first + k, price }] : [])),
  });
  const history = [curveOn(-5, 3, 3), curveOn(-4, 5, 5), curveOn(-1, 4.2, 3.8), curveOn(1, null, 4.5)];
  const gains = (rebalance) => backtest(swing, history, { rebalance }).map(({ gain }) => Number(gain.toFixed(9)));
  // The strike is fixed at 4, whether or not the plan changes that day.
  expect(gains(1)).toEqual([0, 0, 2, 5]);
  expect(gains(6)).toEqual([0, 0, 0, 5]);
});
