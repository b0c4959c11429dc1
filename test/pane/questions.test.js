import { plotOf, stepsToDraw } from "../../src/pane/plot";
import { questionsAbout } from "../../src/pane/questions";
import { search } from "../../src/pane/search";
import { contract, curve, model } from "../support/henryHub";
import { call, records } from "../support/sheet";

const ask = (id, ...args) => questionsAbout({ id, args });
const answer = ({ id, args }) => call(id, ...args);
const planValue = ({ plot }) => records(answer(plot)).reduce((sum, row) => sum + row["Present value"], 0);
const SMALLER = ["WGV", 800000, "Price shift", 0.5, "To", "2025-02-28"];

test.each([
  ["INTRINSIC", [contract, curve, ...SMALLER]],
  ["SCHEDULE", [contract, curve, "By", "month", ...SMALLER]],
  ["VALUE", [contract, curve, model, "Paths", 100, ...SMALLER, [["vol"]], [[0.5]]]],
  ["CHECK", [contract, curve, ...SMALLER]],
  ["CHECK", [contract, curve, null, ...SMALLER]],
  ["GRID", ["value", contract, curve, model, "Loss", [[0.1]], null, null, ...SMALLER]],
])("the plan behind %s has every step, and follows its pairs", (id, args) => {
  const questions = ask(id, ...args);
  expect(answer(questions.plot)).toHaveLength(335);
  expect(planValue(questions)).toBeCloseTo(call("INTRINSIC", contract, curve, ...SMALLER), 4);
  expect([answer(questions.check)[0], questions.faults]).toEqual([["Status", "OK"], []]);
});

test("CHECK gets the model and its pairs, which the plan does without", () => {
  const changes = [
    ["From", "To", "Term", "Value"],
    ["2024-12-01", "2024-12-31", "Volatility", 1.2],
  ];
  const questions = ask("TIMEVALUE", contract, curve, model, "Volatility", 0.5, "Changes", changes);
  expect(Object.fromEntries(answer(questions.check))).toMatchObject({ Volatility: 0.5, "Volatility changes": "1 row" });
  expect(questions.plot.args).toEqual([contract, curve]);
});

test("a pair is never dropped in silence", () => {
  expect(answer(ask("INTRINSIC", contract, curve, "Capacty", 5).check)[0][1]).toMatch(/"Capacty".*not a known term/);
  expect(ask("INTRINSIC", contract, curve, "Paths", 5).faults).toEqual([
    "INTRINSIC does not use Paths. Remove that pair.",
  ]);
  expect(ask("VALUE", contract, curve, "Capacity", 5).faults).toEqual([
    expect.stringMatching(/Argument 3 .* model range/),
  ]);
});

test("CURVE is drawn as it stands, and a function without a curve not at all", () => {
  expect(ask("CURVE", curve, "Shape", "smooth").plot).toEqual({ id: "CURVE", args: [curve, "Shape", "smooth"] });
  expect([ask("PHI", 1), ask("BACKTEST", contract, curve)]).toEqual([undefined, undefined]);
});

test("a swing is drawn with the price at which to take, and no dead zone", () => {
  const header = ["Date", "Price", "Take", "Taken", "Net purchase", "Present value", "Trigger", "Take at"];
  const { times, prices, deadZone, volume } = plotOf([header, [25570, 3, 1, 7, -1, 1, 0.5, 2.5]], 25569);
  const traces = [...prices, volume].map(({ name, values }) => [name, ...values]);
  expect([times, deadZone, Object.fromEntries(traces)]).toEqual([
    [1],
    undefined,
    { Price: 3, "Take at": 2.5, Taken: 7 },
  ]);
});

test("a long plan is drawn from few steps, with its ends and every spike, and a short one from all", () => {
  const values = Array.from({ length: 100000 }, (_, step) => ({ 12345: 9, 77777: -9 })[step] ?? 0);
  const plot = { prices: [{ values }] };
  const steps = stepsToDraw(plot, 0, values.length, 100);
  expect([steps.length, steps]).toEqual([202, expect.arrayContaining([0, 12345, 77777, 99999])]);
  expect(stepsToDraw(plot, 5, 9, 100)).toEqual([5, 6, 7, 8]);
});

test("a search puts a name before a synonym, and both before a mention", () => {
  const entries = [
    { name: "Spread", synonyms: [], description: "A value in money." },
    { name: "Time value", synonyms: [], description: "" },
    { name: "Worth", synonyms: ["value"], description: "" },
    { name: "VALUE", synonyms: [], description: "" },
    { name: "Loss", synonyms: [], description: "" },
  ];
  const names = (query) => search(entries, query).map(({ name }) => name);
  expect(names("=storage.value(")).toEqual(["VALUE", "Worth", "Time value", "Spread"]);
  expect([names("val ti"), names("zzz"), names(" ").length]).toEqual([["Time value"], [], 5]);
});
