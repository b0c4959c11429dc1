import { backtest, buildCurve, calibrateToSpot, intrinsicValue, rollingValue, triggers } from "../../src/core";

const quote = { first: 20000, last: 20005, price: 3 };
const curve = buildCurve([quote]);
const store = { start: 20000, end: 20005, capacity: 2, injectionRate: 1, withdrawalRate: 1 };
const model = { volatility: 0.5, meanReversion: 5 };
const ratcheted = (row) => ({ ...store, ratchetType: "step", ratchets: [{ fill: 0, injectionRate: 1, ...row }] });
const rolling = (options, factors) => rollingValue(store, curve, { ...model, ...factors }, options);

test.each([
  ["path", "paths", () => rolling({ path: 50 })],
  ["nPaths", "paths", () => rolling({ nPaths: 50 })],
  ["Seed", "seed", () => rolling({ Seed: 2 })],
  ["target_error", "targetError", () => rolling({ target_error: 0.1 })],
  ["rebalancing", "rebalance", () => backtest(store, [], { rebalancing: 7 })],
  ["correlation", "correlations", () => rolling({}, { furtherFactors: [{ ...model, correlation: [0.5] }] })],
  ["expiri", "expiry", () => rolling({}, { impliedVolatilities: [{ ...quote, volatility: 1, expiri: 1 }] })],
  ["form", "from", () => intrinsicValue(ratcheted({ form: 20001 }), curve)],
  ["withdrawal", "withdrawalRate", () => intrinsicValue(ratcheted({ withdrawal: 1 }), curve)],
  ["maxCyclePerDay", "maxCyclesPerDay", () => intrinsicValue({ ...store, maxCyclePerDay: 1 }, curve)],
  ["Bid", "bid", () => backtest(store, [{ day: 20000, quotes: [{ ...quote, Bid: 2 }] }])],
  ["distributon", "distribution", () => calibrateToSpot([], { distributon: "normal" })],
  ["On", "on", () => triggers(store, curve, { On: 20001 })],
])("%s is refused as a near miss of %s", (typed, meant, call) => {
  expect(call).toThrow(new RegExp(`^"${typed}" is not a known field.*"${meant}"`));
});

test("a missing field is named", () => {
  expect(() => buildCurve([{ from: 1, to: 2, price: 3 }])).toThrow(/"first" is missing from a quote/);
});

test("a caller's own fields are accepted in options and rows", () => {
  const own = { id: 7, note: "", source: "", label: "", volume: 1, task: "", date: "", type: "", timestamp: 0 };
  expect(buildCurve([{ ...quote, ...own }]).prices).toEqual(curve.prices);
  expect(intrinsicValue(ratcheted(own), curve)).toBe(0);
  const further = (extra) => rolling({ paths: 8, ...extra }, { furtherFactors: [{ ...model, ...extra }] });
  expect(further({ ...own, path: "/runs" })).toEqual(further({}));
});
