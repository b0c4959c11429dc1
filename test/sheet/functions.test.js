import { expectNear } from "../support/contracts";
import { contract, curve, model, REFERENCE, SHORT } from "../support/henryHub";
import { call, records, refusal } from "../support/sheet";

// Worked by hand: the day priced 4 injects in part, so a stored unit is worth 4 plus the injection cost.
const sixDays = [
  [
    ["Start", "2026-01-01"],
    ["End", "2026-01-06"],
    ["Capacity", 100],
    ["Injection rate", 10],
    ["Withdrawal rate", 10],
    ["Start inventory", 45],
    ["End inventory", 50],
    ["Injection cost", 0.1],
    ["Withdrawal cost", 0.2],
  ],
  [3, 6, 4, 2, 7, 4.2].map((price, k) => [`2026-01-0${k + 1}`, price]),
];

describe("TRIGGER", () => {
  test("gives the trigger and the edges of its dead zone", () => {
    expect(call("TRIGGER", ...sixDays)).toBeCloseTo(4.1, 12);
    expect(call("TRIGGER", ...sixDays, "Edge", "inject")).toBeCloseTo(4, 12);
    expect(call("TRIGGER", ...sixDays, "Edge", "Withdraw")).toBeCloseTo(4.3, 12);
  });

  test("gives another day's, which must remain", () => {
    expect(call("TRIGGER", contract, curve, "On", "2025-01-15")).toBeCloseTo(3.241 - 0.02, 12);
    expect(refusal("TRIGGER", contract, curve, "On", "2026-01-15")).toMatch(/On is 2026-01-15.*2025-03-31/);
    expect(refusal("TRIGGER", contract, curve, "Valuation date", "2026-01-15")).toMatch(/ended on 2025-03-31/);
  });
});

describe("SCHEDULE", () => {
  test("has a row a day under fixed headers", () => {
    const table = call("SCHEDULE", ...sixDays);
    expect(table[0].join()).toBe(
      "Date,Price,Injection,Withdrawal,Inventory,Net purchase,Present value,Trigger,Inject below,Withdraw above",
    );
    expect(table[1].slice(0, 7)).toEqual(["2026-01-01", 3, 10, 0, 55, 10, -31]);
    expect(records(table).map((row) => row["Net purchase"])).toEqual([10, -10, 5, 10, -10, 0]);
  });

  test("sums by month to the intrinsic value", () => {
    const months = records(call("SCHEDULE", contract, curve, "By", "month"));
    expect(months).toHaveLength(12);
    expect(months[1]).toMatchObject({ Date: "2024-05-01", Price: 1.975, Injection: 186000, Inventory: 366000 });
    const total = months.reduce((sum, month) => sum + month["Present value"], 0);
    expectNear(total, REFERENCE.intrinsic, 1e-6);
  });
});

describe("VALUE and TIMEVALUE", () => {
  test("differ by INTRINSIC", () => {
    const [value, timeValue] = ["VALUE", "TIMEVALUE"].map((id) => call(id, contract, curve, model, ...SHORT));
    expect(timeValue).toBeGreaterThan(0);
    expectNear(value - timeValue, call("INTRINSIC", contract, curve, ...SHORT), 1e-6);
  });

  test("take the whole model from pairs when its range is left out", () => {
    const fromPairs = call("VALUE", contract, curve, null, ...SHORT, ...model.flat());
    expect(fromPairs).toBe(call("VALUE", contract, curve, model, ...SHORT));
  });

  test("are 0 after the end", () => {
    expect(call("VALUE", contract, curve, model, "Valuation date", "2025-04-01")).toBe(0);
  });
});

describe("terms", () => {
  test("are overridden by pairs, bare or as one-cell ranges", () => {
    expectNear(call("INTRINSIC", contract, curve, "Capacity", 800000), 1139034, 1e-6);
    expectNear(call("INTRINSIC", contract, curve, [["capacity"]], [[800000]]), 1139034, 1e-6);
  });

  test("may be mended by a pair", () => {
    const faulty = contract.map((row) => (row[0] === "Capacity" ? ["Capacity", "tbc"] : row));
    expectNear(call("INTRINSIC", faulty, curve, "Capacity", 1e6), REFERENCE.intrinsic, 1e-6);
  });

  test.each([0, null, ""])("stand among titles, notes and padding that arrive as %j", (blank) => {
    const noted = contract.map((row) => [...row, { type: "Error", basicValue: "#N/A" }]);
    const padded = [["Our deal", blank, blank], [blank, blank, blank], ...noted, [blank, blank, blank]];
    expectNear(call("INTRINSIC", padded, [...curve, [blank, blank]], blank, blank), REFERENCE.intrinsic, 1e-6);
  });

  test("take their default beside a blank", () => {
    const fixed = call("INTRINSIC", contract, curve, "End inventory", 500000);
    expect(fixed).toBeLessThan(REFERENCE.intrinsic);
    expect(call("INTRINSIC", contract, curve, "End inventory", "", "End price", 9)).toBeGreaterThan(6e6);
  });

  test("read a negative withdrawal rate as its size", () => {
    expectNear(call("INTRINSIC", contract, curve, "Withdrawal rate", -10000), REFERENCE.intrinsic, 1e-6);
  });
});

describe("a refusal names its cause", () => {
  test.each([
    [["Capacity", -5], /Capacity is -5; it must be above 0/],
    [["Capacity", "big"], /Capacity is "big"; it must be a number/],
    [["Capacity", NaN], /Capacity is "NaN"/],
    [["Capacity", 1e300], /Capacity is 1e\+300/],
    [["Capacity", true], /Capacity is TRUE/],
    [["Capacity", ""], /Capacity is missing/],
    [["Capacity"], /Capacity must be followed by one value/],
    [["Capacity", 1, "Capacity", 2], /Capacity stands twice/],
    [["Injecton cost", 1], /"Injecton cost".*nearest is "Injection cost"/],
    [["Injection fuel", 1.5], /Injection fuel is 1.5.*1\.5%/],
    [["Interest rate", 5], /Interest rate is 5.*5%/],
    [["Payment day", 32], /Payment day is 32/],
    [["Start", "2025-06-01"], /Start \(2025-06-01\) is after End/],
    [["Start", "2024-02-30"], /Start is "2024-02-30"/],
    [["End", "2025-04-30"], /no price for 2025-04-01/],
    [["End inventory", 2e6], /End inventory \(2000000\) is above Capacity/],
    [["End inventory", 9e5, ...SHORT], /End inventory of 900000 cannot be met on 2024-05-31: at most 366000/],
    [["Start inventory", 2e6], /Capacity of 1000000 cannot be met on 2024-04-01.*1990000.*Start inventory/],
    [["Min inventory", 1000, "End inventory", 1000], /Start inventory is missing/],
    [["End price", 3], /End price.*End inventory/],
    [["Volatility", "high"], /Volatility is "high"/],
    [["Volatility", 60], /Volatility is 60.*type 0\.6/],
    [["Mean reversion", -1], /Mean reversion is -1/],
    [["Method", "best"], /Method is "best".*"optimal" or "rolling"/],
    [["Rebalance", 7], /cannot honour Rebalance.*"rolling"/],
    [["Method", "rolling", "Paths", 1], /Paths is 1/],
    [["By", "month"], /TIMEVALUE does not use By.*SCHEDULE/],
  ])("%j", (pairs, message) => {
    expect(refusal("TIMEVALUE", contract, curve, model, ...pairs)).toMatch(message);
  });

  test("a term in the wrong range, a mistyped label, and a missing range", () => {
    expect(refusal("INTRINSIC", [...contract, ...model], curve)).toMatch(/Volatility in row 9.*model range/);
    expect(refusal("INTRINSIC", [...contract, ["Cary cost", 0.1]], curve)).toMatch(/row 9.*"Carry cost"/);
    expect(refusal("VALUE", contract, curve, "Capacity", 5)).toMatch(/Argument 3 of VALUE must be the model/);
  });

  test("a negative price under a lognormal model", () => {
    const negative = curve.map((row) => (row[0] === "2024-06" ? [row[0], -1] : row));
    expect(refusal("VALUE", contract, negative, model)).toMatch(/2024-06-01 is -1.*lognormal/);
  });
});
