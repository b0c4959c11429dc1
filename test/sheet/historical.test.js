import { STORAGE } from "../../dist/node";
import { buildCurve, dayOf, historicalValue, intrinsicValue } from "../../src/core";
import { resolveContract } from "../../src/core/contract/resolve";
import { monthlyMoves } from "../../src/core/history/monthlyMoves";
import { monthEnd, monthStart, partsOf } from "../../src/core/market/calendar";
import { historicalModel, HistoricalProcess } from "../../src/core/model/historical";
import { RandomStream } from "../../src/core/paths/random";
import { finish } from "../../src/core/work";
import { Calculator } from "../../src/jobs/calculator";
import { expectNear } from "../support/contracts";
import { curveCells, everyDay, meanOf, months, weekdays } from "../support/histories";

const TODAY = dayOf(2026, 3, 20);
const DAYS = weekdays(TODAY - 400, 401);

/** Each date quotes the next so many months, at the prices that a function of date, delivery and place gives. */
const historyOf = (priceOf, days = DAYS, width = 5) =>
  days.map((day, date) => ({
    day,
    quotes: everyDay(1, width).map((ahead) => {
      const first = monthStart(day, ahead);
      return { first, last: monthEnd(first), price: priceOf({ date, first, ahead }) };
    }),
  }));

const restless = ({ date, first }) => 3 + 0.1 * Math.sin(date * date + 7 * first) + 0.1 * Math.sin(date ** 3);
const history = historyOf(restless);
const quotes = months(2026, 4, [3, 3.05, 3.02, 3.2]);
const curve = buildCurve(quotes);
const dates = { start: dayOf(2026, 4, 1), end: dayOf(2026, 7, 31), valuationDate: TODAY };
const store = { ...dates, capacity: 300, injectionRate: 10, withdrawalRate: 10, endInventory: 0, injectionCost: 0.01 };
const value = (curves, terms = store, options = {}) => historicalValue(terms, curve, curves, { paths: 50, ...options });

/** By path, the first day's price of each month on the last day of a month. */
function simulate(curves, prices, paths, until = dayOf(2026, 3, 31)) {
  const contract = resolveContract(store, buildCurve(months(2026, 4, prices)));
  const model = historicalModel(contract, finish(monthlyMoves(curves, TODAY)));
  const process = new HistoricalProcess(contract.problem, model);
  const [move, later] = [process.transition(0, (until - TODAY) / 365), process.curveAt((until - TODAY) / 365)];
  return everyDay(0, paths).map((path) => {
    const state = process.initialState();
    move(state, new RandomStream(1, path));
    return model.firstSteps.map((step) => later.priceAt(step, state));
  });
}

describe("the simulated curves", () => {
  test("are martingales, even if the history only ever rose", () => {
    const rising = historyOf((place) => restless(place) * 1.03 ** place.date);
    const paths = simulate(rising, [3, 3.05, 3.02, 3.2], 3000, dayOf(2026, 4, 30));
    quotes.forEach(({ price }, month) => {
      const { mean, error } = meanOf(paths.map((prices) => prices[month]));
      expect(error).toBeGreaterThan(1e-3);
      expectNear(mean, price, 3.5 * error);
    });
  });

  test("take each month's moves from its own season and place on the curve", () => {
    // Only the June future moves, and only while April is the front month.
    const isMoving = ({ first, ahead }) => partsOf(first).month === 6 && ahead === 3;
    const june = historyOf((place) => (isMoving(place) && place.date % 2 ? 3.1 : 3));
    const [inMarch, byJune] = [31, 91].map((day) => simulate(june, [3, 3, 3, 3], 20, dayOf(2026, 3, day)));
    expect(inMarch.map(([april, may, , july]) => [april, may, july])).toEqual(inMarch.map(() => [3, 3, 3]));
    expect(new Set(inMarch.map((prices) => prices[2])).size).toBeGreaterThan(3);
    // The first move of April spans the month's turn.
    byJune.forEach((prices, path) => expect([prices[1], prices[3]]).toEqual([inMarch[path][1], 3]));
  });

  test("move as the past curves did whose spreads were like their own", () => {
    // Curves were flat and calm in the first year, and steep and restless in the second.
    const days = weekdays(TODAY - 730, 731);
    const priceOf = ({ date, first }) =>
      days[date] < TODAY - 340
        ? 3 + 0.003 * (date % 2)
        : 3 * 1.5 ** (partsOf(first).month - 4) * (1 + 0.1 * (date % 2));
    const deviation = (prices) => meanOf(simulate(historyOf(priceOf, days), prices, 100).map(([april]) => april)).error;
    expect(deviation([3, 4.5, 6.75, 10.1])).toBeGreaterThan(50 * deviation([3, 3, 3, 3]));
  });
});

describe("the value", () => {
  test("of a swing is the binomial tree's, where each day moves all prices by one step up or down", () => {
    const alternating = historyOf(({ date }) => (date % 2 ? 3.06 : 3), everyDay(TODAY - 400, 401));
    const swing = { ...dates, end: dayOf(2026, 4, 30), type: "swing", strike: 3.01, dailyMax: 1 };
    // April trades on the 11 days left of March, and each multiplies it by 1 ± tanh(log 1.02).
    const step = Math.tanh(Math.log(1.02));
    let call = 0;
    for (let ups = 0, ways = 1; ups <= 11; ways *= (11 - ups) / ++ups) {
      call += (ways / 2 ** 11) * Math.max(0, 3 * (1 + step) ** ups * (1 - step) ** (11 - ups) - 3.01);
    }
    const { timeValue, standardError } = value(alternating, swing, { paths: 4000 });
    expect(standardError).toBeLessThan(0.02 * timeValue);
    expectNear(timeValue, 30 * call, 3 * standardError);
  });

  test("is the intrinsic value if the history has no moves, whatever its shape", () => {
    const still = historyOf(({ first }) => 3 + Math.sin(first));
    for (const terms of [store, { ...store, maxWithdrawnPerMonth: 200, interestRate: 0.1 }]) {
      expect(value(still, terms)).toMatchObject({
        value: intrinsicValue(terms, curve),
        timeValue: 0,
        standardError: 0,
      });
    }
  });

  test("has no time value where every delivery has begun, or a strike floats with its month", () => {
    const april = { ...dates, end: dayOf(2026, 4, 30), valuationDate: dates.start };
    expect(value(history, { ...store, ...april }).timeValue).toBe(0);
    const swing = { ...dates, type: "swing", dailyMax: 1, totalMin: 30, totalMax: 60 };
    expect(value(history, { ...swing, strike: "month-ahead", strikePremium: 0.01 }).timeValue).toBe(0);
    expect(value(history, { ...swing, strike: 3.1 }).timeValue).toBeGreaterThan(1);
  });

  test("depends on no trade date after the valuation date, nor on the order of the rows", () => {
    const later = historyOf(({ date }) => 50 * Math.sin(date), weekdays(TODAY + 1, 60));
    const expected = value(history);
    expect(expected.timeValue).toBeGreaterThan(0);
    expect(value([...later, ...history, { ...later[3], quotes }].reverse())).toEqual(expected);
    expect(value(history.slice(0, -1))).not.toEqual(expected);
  });

  test("takes a hole in the history for no move", () => {
    const [before, after] = [weekdays(TODAY - 800, 380), weekdays(TODAY - 400, 401)];
    const { moves, meanGap } = finish(
      monthlyMoves([...historyOf(() => 3, before), ...historyOf(() => 9, after)], TODAY),
    );
    expect(moves.flatMap(({ logReturns }) => logReturns).filter((change) => change !== 0)).toEqual([]);
    expectNear(meanGap, 7 / 5, 0.01);
  });

  test("falls as Rebalance grows, and keeps the fee and the limits", () => {
    const [daily, monthly] = [1, 30].map((rebalance) => value(history, store, { rebalance, paths: 200 }));
    expect(daily.timeValue).toBeGreaterThan(monthly.timeValue);
    expect(value(history, store, { rebalance: "hour" })).toEqual(value(history));
    expectNear(value(history, { ...store, fixedFee: 7 }).value, value(history).value - 7, 1e-9);
    expect(value(history, { ...store, maxWithdrawnPerMonth: 50 }).value).toBeLessThan(value(history).value / 2);
  });
});

test.each([
  [/too short: up to 2026-03-20.* no two successive trade dates/, historyOf(restless, weekdays(TODAY + 1, 400))],
  [/too short: .* 15 trade dates with May as the front month, .* it has 0/, history.slice(-100)],
  [/too narrow: .* needs 4 successive delivery months .* quotes 3/, historyOf(restless, DAYS, 3)],
  [/price of -1 on 2025-02-17, for delivery 2025-03-01 to 2025-03-31/, historyOf(({ date }) => (date === 2 ? -1 : 3))],
  [/price of 0 on/, historyOf(({ date }) => (date === 2 ? 0 : 3))],
])("refuses a history with %s", (message, curves) => expect(() => value(curves)).toThrow(message));

test("refuses a curve with a month at or below 0", () => {
  const negative = buildCurve(months(2026, 4, [3, -1, 3, 3]));
  expect(() => historicalValue(store, negative, history)).toThrow(/price for 2026-05 is -1.*ROLLING/);
});

describe("HISTORICAL", () => {
  const terms = { Start: "2026-04-01", End: "2026-07-31", "Valuation date": "2026-03-20", Capacity: 300 };
  const rest = { "Injection rate": 10, "Withdrawal rate": 10, "End inventory": 0, "Injection cost": 0.01 };
  const ranges = [Object.entries({ ...terms, ...rest }), quotes.map(({ price }, k) => [`2026-0${4 + k}`, price])];
  const args = [...ranges, curveCells(history), "Paths", 600, "Seed", 4];

  test("has ROLLING's rows, and the same digits in the typed core, on one thread and on workers", async () => {
    const { timeValue, p95 } = value(history, store, { paths: 600, seed: 4 });
    const rows = await STORAGE.HISTORICAL(...args);
    expect(Object.fromEntries(rows)).toMatchObject({ "Time value": timeValue, P95: p95, Paths: 600, Status: "done" });
    expect(await new Calculator({ workers: 0 }).result("HISTORICAL", args)).toEqual(rows);
  });

  test("streams an estimate, and stops when it is cancelled", async () => {
    const [update, done] = [jest.fn(), jest.fn()];
    await new Promise((resolve, fail) => {
      const cancel = new Calculator({ workers: 0 }).start("HISTORICAL", [...args.slice(0, 3), "Paths", 250000], {
        update: (rows) => resolve(update(Object.fromEntries(rows).Status), cancel()),
        done,
        fail,
      });
    });
    await new Promise((resolve) => setTimeout(resolve, 300));
    expect([update.mock.calls, done.mock.calls]).toEqual([[["running"]], []]);
  });

  test("refuses spot prices", async () => {
    const spot = DAYS.map((day) => [day + 25569, 3]);
    await expect(STORAGE.HISTORICAL(...ranges, spot)).rejects.toThrow(/HISTORICAL needs a history of curves/);
  });
});
