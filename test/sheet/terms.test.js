import { dayOf } from "../../src/core";
import { SEMICOLON_MARK } from "../../src/sheet/cells";
import { findTerm } from "../../src/sheet/read/labels";
import { readNumber } from "../../src/sheet/read/numbers";
import { TERM_KEYS, TERMS } from "../../src/sheet/terms";
import { contract, curve, model } from "../support/henryHub";
import { call, refusal } from "../support/sheet";
import { grid, said } from "./reading";
import { termsOf } from "./termsOf";

test("every label and synonym names its own term, in any case and spacing", () => {
  for (const key of TERM_KEYS) {
    for (const name of [TERMS[key].label, ...(TERMS[key].synonyms?.split(", ") ?? [])]) {
      for (const typed of [name, `${name.toUpperCase()}:`, name.replaceAll(" ", "_"), name.replaceAll(" ", "")]) {
        expect([typed, findTerm(typed)?.key]).toEqual([typed, key]);
      }
    }
  }
});

test.each([
  [
    "capacity",
    "Working gas (MMBtu)|Working Gas Volume (WGV)|Storage capacity [MWh]|Maximum storage quantity|Capacity in Dth",
  ],
  [
    "injectionRate",
    "MDIQ|Max. injection rate|Maximum Daily Injection Quantity (MDIQ)|maxInjectionRate|Injection rate, MWh/d|Daily injection",
  ],
  ["withdrawalRate", "MDWQ (Dth/d)|Max withdrawal|Withdrawal capacity|W/D rate"],
  ["maxInjected", "Maximum injected|Max total injection"],
  ["startInventory", "Initial inventory|Opening stock|Inventory at start|Initial storage level|Inventory (start)"],
  ["endInventory", "Final inventory|Closing balance|Terminal inventory"],
  ["injectionCost", "Injection fee ($/MMBtu)|Cost of injection|Variable injection charge|Injection cost per unit"],
  ["carryCost", "Cost of carry|Carry cost (€/MWh/day)"],
  ["totalMax", "ACQ|Annual contract quantity|Maximum total"],
  ["minInjection", "Injection rate (min)|Minimum daily injection"],
])("%s has everyday names", (key, labels) => {
  for (const label of labels.split("|")) expect([label, findTerm(label)?.key]).toEqual([label, key]);
});

test.each(
  "Cushion gas|Storage fee|Fuel|Injection cost (fixed)|Injection rate (winter)|Injection rate (Apr-Oct)|End (exclusive)|Mean reversion (days)".split(
    "|",
  ),
)("%s is not taken for a term that it resembles", (label) => {
  expect(refusal("TIMEVALUE", contract, curve, model, label, 5)).toContain(
    `"${label}" among the pairs is not a known term`,
  );
});

test.each([
  ["1,000,000", 1e6],
  ["1.000.000", 1e6],
  ["1 000 000,5", 1000000.5],
  ["1'000.5", 1000.5],
  ["10,00,000", 1e6],
  ["1.234,5", 1234.5],
  ["0,025", 0.025],
  ["-.052", -0.052],
  ["+.18", 0.18],
  ["−3", -3],
  ["(1,500.00)", -1500],
  ["5-", -5],
  ["$0.02", 0.02],
  ["-$2", -2],
  ["0,02 €", 0.02],
  ["USD 3", 3],
  ["1.75%", 0.0175],
  ["1,125 %", 0.01125],
  ["5% p.a.", 0.05],
  ["1.01E+01", 10.1],
  ["1,835E+00", 1.835],
  ["１２．５", 12.5],
  ["1.5 million", 1.5e6],
  ["6k", 6000],
  ["6,000 Dth/d", 6000],
  ...["1m", "1MM", "2c", "1,00,0", "1.2.3", "12 34", "10²", "--1", "5-6", "1/2", "0x10", "1e", "Q1", "$"].map(
    (text) => [text, undefined],
  ),
])("the text %s is the number %s", (text, value) => {
  expect(readNumber(text)).toBe(value);
});

describe("a range has one decimal mark", () => {
  test("from its cells, its semicolons or its dotted dates, but not its notes", () => {
    expect(termsOf(grid("Capacity|6.000", "Injection cost|0,02|was 0.03")).capacity).toBe(6000);
    expect(termsOf(grid("Capacity|6.000", SEMICOLON_MARK)).capacity).toBe(6000);
    expect(termsOf(grid("Capacity|6.000", "Start|01.04.2024")).capacity).toBe(6000);
    expect(termsOf(grid("Capacity|6.000", "Start|2024-04-01")).capacity).toBe(6);
    expect(termsOf(grid("Capacity|6.000", "Loss|0,02"), "Injection cost", "0.125").injectionCost).toBe(0.125);
  });

  test("and is refused where they conflict, or a comma has split a number", () => {
    expect(() => termsOf(grid("Capacity|1,000,000", "Loss|0,02"))).toThrow(/"1,000,000".*"0,02"/);
    expect(() => termsOf(grid("Capacity|6,000", "Loss|0.02"), "Decimal mark", "comma")).toThrow(/"6,000" in doubt/);
    expect(() => termsOf(grid("Capacity|1|000|000"))).toThrow(/1,000 split in two/);
    expect(() => termsOf(grid("Type|swing", "Strike|20|5"))).toThrow(/20,5 split in two/);
    expect(() => termsOf([["Injection cost", 0, "02"]])).toThrow(/0,02 split in two/);
  });
});

describe("a rate marked per hour is per hour", () => {
  test.each([
    "Injection rate (MWh/h)|250",
    "Hourly injection|250",
    "Injection rate per hour|250",
    "Injection (MW)|250",
    "MDIQ|6000",
    "Injection rate|250 MWh/h",
    "Injection rate|250|MWh/h",
  ])("as in %s", (line) => {
    expect(termsOf(grid(line, "Withdrawal rate|9"))).toEqual({ injectionRate: 6000, withdrawalRate: 9 });
    expect(termsOf(grid(line, "Withdrawal rate|9", "Rate unit|hour"))).toMatchObject({
      injectionRate: 250,
      withdrawalRate: 9,
    });
  });

  test("but not for a remark among the notes", () => {
    expect(termsOf(grid("Injection rate|600|was 20 per hour", "Strike|20|22")).injectionRate).toBe(600);
  });

  test("though Daily max, like any bare label, follows Rate unit", () => {
    expect(termsOf(grid("Daily max|24", "Rate unit|hour")).dailyMax).toBe(24);
    expect(termsOf(grid("MDQ|24", "Rate unit|hour")).dailyMax).toBe(1);
    expect(termsOf(grid("Hourly max|1")).dailyMax).toBe(24);
  });

  test("also under a pair, over a ratchet column and in a change", () => {
    expect(termsOf(grid("Injection rate (MWh/h)|250"), "Injection rate", 100).injectionRate).toBe(2400);
    expect(termsOf(grid("Fill|Injection (MWh/h)|Withdrawal (MWh/d)", "0|10|20")).ratchets).toEqual([
      { fill: 0, injectionRate: 240, withdrawalRate: 20 },
    ]);
    const changes = (term) =>
      grid("Injection rate (MWh/h)|250", "", "From|To|Term|Value", `2024-05-01|2024-05-02|${term}|100`);
    expect(termsOf(changes("Max injection per hour")).changes[0]).toMatchObject({ term: "injectionRate", value: 2400 });
    expect(() => termsOf(changes("Injection rate"))).toThrow(/whether it is per hour/);
  });
});

test.each([
  ["Injection fuel (%)", 1.5, 0.015],
  ["Injection fuel (%)", "0.1%", 0.001],
  ["Injection fuel (%)", 0.015, 0.015],
  ["Volatility (%)", 60, 0.6],
  ["Volatility (% p.a.)", 0.6, 0.6],
  ["Interest rate (%)", 5, 0.05],
])("%s beside %s is %s", (label, cell, value) => {
  expect(Object.values(termsOf([], label, cell))).toEqual([value]);
});

test.each([
  [["Injection fuel", 2], /Injection fuel is 2.*meant 2%.*0\.02/],
  [["Injection fuel (%)", 0.1], /0\.1% or 10%/],
  [["Start inventory", "50%"], /Start inventory is "50%".*must be a volume/],
  [["Injection rate (per month)", 9], /per month/],
  [["Injection rate ($/Dth)", 0.02], /in \$/],
  [["Capacity (MW)", 9], /per hour/],
  [["Carry cost per month", 0.1], /per month.*per day/],
  [["Daily volatility", 0.04], /per day.*per year/],
  [["Injection cost (cents)", 2], /"cents"/],
  [["Capacity (millions)", 1], /"millions".*in full/],
  [["Capacity", "1 Bcf", "Injection rate (MMBtu/d)", 6000], /in Bcf.*in MMBtu/],
  [["Max cycles per hour", 2], /per hour.*per day, week, month/],
  [["End", "Mar 25"], /End is "Mar 25"; it must be a date/],
  [["End inventory", "-"], /End inventory is "-"/],
  [["End", "2025-03-31 06:00"], /time 06:00.*2025-03-30/],
  [["Start", 45383.75], /time 18:00/],
  [["Start", "2024-04-01 06:00", "Step", "hour"], /Start.*time 06:00/],
  [["Valuation date", "2024-04-01 13:00", "Step", "hour"], /Valuation date.*time 13:00/],
  [["Distribution", "normal", "Volatility", "80%"], /Volatility is "80%", a percentage/],
  [["Method", "tree"], /Method is "tree".*"optimal"/],
])("%j is refused", (pairs, message) => {
  expect(refusal("TIMEVALUE", contract, curve, model, ...pairs)).toMatch(message);
});

test.each([
  ["Volatility (long term)", "Long-term volatility"],
  ["LT vol", "Long-term volatility"],
  ["LT mean reversion", "Long-term mean reversion"],
  ["rho", "Correlation"],
  ["Seasonal vol", "Seasonal volatility"],
  ["beta", "Decorrelation"],
])("%s is the model's %s", (typed, label) => {
  const rows = Object.fromEntries(call("CHECK", contract, curve, [...model, [typed, 0.2]], "End", "2024-04-05"));
  expect(rows).toMatchObject({ Status: "OK", Volatility: 0.9, [label]: 0.2 });
});

test("changes to volatility stand in the model or come as a pair, but not in the contract", () => {
  const changes = grid("", "From|To|Term|Value", "2024-11-01|2025-03-31|Volatility|140%");
  const value = (...args) => call("TIMEVALUE", contract, curve, ...args, "Method", "analytic");
  expect(value([...model, ...changes])).toBeGreaterThan(1.2 * value(model));
  expect(value(model, "Changes", changes)).toBe(value([...model, ...changes]));
  expect(refusal("VALUE", [...contract, ...changes], curve, model)).toMatch(/Volatility in row 1.*table in the model/);
});

describe("dates among the terms", () => {
  const span = (start, end, ...pairs) => {
    const terms = termsOf(
      [
        ["Start", start],
        ["End", end],
      ],
      ...pairs,
    );
    return [terms.start, terms.end];
  };
  const YEAR = [dayOf(2024, 4, 1), dayOf(2025, 3, 31)];

  test.each([
    ["01/04/2024", "31/03/2025"],
    ["4/1/24", "3/31/25"],
    ["1.4.2024", "31. März 2025"],
    ["Apr-24", "Mar-25"],
    ["2024-04-01 06:00", "2025-03-31 23:59:59"],
    [45383, 45747.99999],
  ])("%s to %s is the storage year", (start, end) => {
    expect(span(start, end)).toEqual(YEAR);
  });

  test("that read both ways take the order that the curve covers, or are refused", () => {
    expect(span("01/04/2024", "01/10/2024")).toEqual([YEAR[0], dayOf(2024, 10, 1)]);
    expect(() => span("05/06/2024", "07/08/2024")).toThrow(/"05\/06\/2024".*Date order/);
    expect(span("05/06/2024", "07/08/2024", "Date order", "mdy")).toEqual([dayOf(2024, 5, 6), dayOf(2024, 7, 8)]);
  });

  test("keep a time only where it changes nothing", () => {
    expect(call("TRIGGER", contract, curve, "On", "2025-01-15 13:00")).toBe(
      call("TRIGGER", contract, curve, "On", "2025-01-15"),
    );
    expect(refusal("TRIGGER", contract, curve, "On", "2025-01-15 13:00", "Step", "hour")).toMatch(
      /On.*13:00.*SCHEDULE/,
    );
  });
});

describe("tables", () => {
  test("take synonyms, units, text and padding", () => {
    const rows = [
      ...grid(
        "Effective date|Inventory (%)|MDIQ (Dth)|Max withdrawal|Comment",
        "1 Apr 2024|0|8,000|3,400|empty",
        "|1|7,000|5,000",
        "|60|6,000|13,500",
      ),
      [0, 0, 0, 0],
      ...grid(
        "Start date|End date|Parameter|Value",
        "13/08/2024|05/09/2024|Injection fee|$0.05",
        "Nov-24|Nov-24|Minimum stock|850,000.0",
      ),
      [null],
      ...grid("Date|DF", "30-Apr-25|97%"),
    ];
    const from = dayOf(2024, 4, 1);
    expect(termsOf(rows)).toEqual({
      ratchets: [
        { from, fill: 0, injectionRate: 8000, withdrawalRate: 3400 },
        { from, fill: 0.01, injectionRate: 7000, withdrawalRate: 5000 },
        { from, fill: 0.6, injectionRate: 6000, withdrawalRate: 13500 },
      ],
      changes: [
        { from: dayOf(2024, 8, 13), to: dayOf(2024, 9, 5), term: "injectionCost", value: 0.05 },
        { from: dayOf(2024, 11, 1), to: dayOf(2024, 11, 30), term: "minInventory", value: 850000 },
      ],
      discountFactors: [{ date: dayOf(2025, 4, 30), factor: 0.97 }],
    });
  });

  test("read levels and rates in per cent as fills and factors", () => {
    expect(termsOf([], "Ratchets", grid("Inventory|Injection rate", "0%|100%", "50%|80%")).ratchets).toEqual([
      { fill: 0, injectionFactor: 1 },
      { fill: 0.5, injectionFactor: 0.8 },
    ]);
  });

  test("refuse shares under Inventory, unknown numbers and stray rows", () => {
    expect(() => termsOf(grid("Capacity|1000", "", "Inventory|Injection rate", "0|9", "0.6|5"))).toThrow(/"Fill"/);
    expect(() => termsOf(grid("Fill|Injection rate|Pressure", "0|9|70"))).toThrow(/"Pressure" is not a column/);
    expect(() => termsOf(grid("Fill|Injection rate", "0|9", "", "0.5|7"))).toThrow(/row 4 of the contract/);
  });
});

test("terms may stand across, in a margin, under headers and among section titles", () => {
  const expected = { capacity: 5, injectionRate: 2 };
  expect(termsOf(grid("Capacity|Injection rate", "5|2"))).toEqual(expected);
  expect(termsOf(grid("|Parameter|Value", "|Capacity|", "|Capacity|5", "|Injection|", "|Injection rate|2"))).toEqual(
    expected,
  );
  expect(
    termsOf([
      ["Capacity", 5],
      ["Injection", 0],
      ["Injection rate", 2],
      [0, 0, "a note"],
    ]),
  ).toEqual(expected);
});

test("CHECK warns of a misspelt title and a share typed for a volume, and shows a rate's conversion", () => {
  expect(said("Warning", [...contract, ["Start inventry", 0]], curve)).toMatch(/"Start inventry".*"Start inventory"/);
  expect(said("Warning", contract, curve, "Start inventory", 0.5)).toMatch(/50% of Capacity, type 500000/);
  expect(said("Assumption", contract, curve, "Injection rate per hour", 250)).toMatch(/250 per hour.*6000 per day/);
});
