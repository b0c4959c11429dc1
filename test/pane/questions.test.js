import { stepsToDraw } from "../../src/pane/chart/plot";
import { checkOf, relatedCall } from "../../src/pane/questions";
import { search } from "../../src/pane/search";
import { strayTerms } from "../../src/pane/strayTerms";
import { contract, curve, model } from "../support/henryHub";
import { call, records } from "../support/sheet";

const answer = ({ id, args }) => call(id, ...args);
const SMALLER = ["WGV", 800000, "Price shift", 0.5, "To", "2025-02-28"];

test.each([
  ["INTRINSIC", [contract, curve, ...SMALLER]],
  ["SCHEDULE", [contract, curve, "By", "month", ...SMALLER]],
  ["VALUE", [contract, curve, model, "Paths", 100, ...SMALLER, [["vol"]], [[0.5]]]],
  ["CHECK", [contract, curve, ...SMALLER]],
  ["CHECK", [contract, curve, null, ...SMALLER]],
  ["GRID", ["value", contract, curve, model, "Loss", [[0.1]], null, null, ...SMALLER]],
])("the plan behind %s has every step, and follows its pairs", (id, args) => {
  const plan = records(answer(relatedCall({ id, args }, "SCHEDULE", { by: undefined })));
  expect(plan).toHaveLength(334);
  expect(plan.reduce((sum, row) => sum + row["Present value"], 0)).toBeCloseTo(
    call("INTRINSIC", contract, curve, ...SMALLER),
    4,
  );
  expect(answer(checkOf({ id, args }))[0]).toEqual(["Status", "OK"]);
});

test("CHECK gets the model and its pairs, which the plan does without", () => {
  const changes = [
    ["From", "To", "Term", "Value"],
    ["2024-12-01", "2024-12-31", "Volatility", 1.2],
  ];
  const formula = { id: "TIMEVALUE", args: [contract, curve, model, "Volatility", 0.5, "Changes", changes] };
  expect(Object.fromEntries(answer(checkOf(formula)))).toMatchObject({
    Volatility: 0.5,
    "Volatility changes": "1 row",
  });
  expect(relatedCall(formula, "SCHEDULE").args).toEqual([contract, curve]);
});

test("a setting takes the place of the formula's own pair", () => {
  const formula = { id: "DECISION", args: [contract, curve, model, "Ladder", false, "WGV", 5] };
  expect(relatedCall(formula, "DECISION", { ladder: true }).args.slice(3)).toEqual(["WGV", 5, "Ladder", true]);
  expect(checkOf({ id: "BACKTEST", args: [contract, curve] })).toBeUndefined();
});

describe("just outside a range", () => {
  /** The warnings for a contract in the given area of a sheet. */
  function warnings(sheet, area, ...pairs) {
    const read = ({ row, column, rows, columns }) =>
      Array.from({ length: rows }, (_, r) =>
        Array.from({ length: columns }, (_, c) => sheet[row + r]?.[column + c] ?? ""),
      );
    const formula = { id: "INTRINSIC", args: [read(area), curve, ...pairs], references: [{ area }] };
    return strayTerms(formula, { valuesIn: async (places) => places.map((place) => read(place.area)) });
  }
  const range = { row: 1, column: 0, rows: 2, columns: 2 };
  const terms = [
    ["Capacity", 5],
    ["Start", 1],
  ];

  test("a term is found above, below, past a blank row, and beside a row of terms", async () => {
    expect(await warnings([["Loss", 0.1], ...terms, [], ["Carry cost", 2]], range)).toEqual([
      expect.stringMatching(/^Loss in A1 lies just outside the contract range/),
      expect.stringMatching(/^Carry cost in A5 /),
    ]);
    const wide = [
      ["Capacity", "Start", "Loss"],
      [5, 1, 0.1],
    ];
    expect(await warnings(wide, { ...range, row: 0 })).toEqual([expect.stringMatching(/^Loss in C1 /)]);
  });

  test.each([
    ["a title", ["Ratchets"]],
    ["a table's header", ["Injection rate", "Withdrawal rate"]],
    ["a term of the model", ["Volatility", 0.5]],
    ["another contract's term", ["Capacity", 9]],
    ["a term that a pair passes", ["Loss", 0.1]],
  ])("%s is no slip", async (_, row) => {
    expect(await warnings([[], ...terms, row], range, "Loss", 0.1)).toEqual([]);
  });
});

test("a long plan is drawn from few steps, with its ends and every spike, and a short one from all", () => {
  const values = Array.from({ length: 100000 }, (_, step) => ({ 12345: 9, 77777: -9 })[step] ?? 0);
  const plot = { panels: [{ traces: [{ values }] }] };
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
