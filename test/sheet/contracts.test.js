import { expectNear } from "../support/contracts";
import { contract, curve, model, REFERENCE } from "../support/henryHub";
import { call, records, refusal } from "../support/sheet";

const withoutRates = contract.filter(([label]) => !label.endsWith("rate"));
const FUEL = ["Injection fuel", 0.0175, "Withdrawal fuel", 0.0075];
// Niska Salt Plains' published firm service. The operator gives 142 days to fill and 150 to empty.
const RATCHETS = [
  ["Fill", "Injection rate", "Withdrawal rate"],
  [0, 8000, 3400],
  ["20%", 8000, 6500],
  [0.6, 6000, 13500],
];
const ratcheted = [...withoutRates, ["Ratchet type", "step"], [], ...RATCHETS];
const changes = (...rows) => ["Changes", [["From", "To", "Term", "Value"], ...rows]];
const swing = [
  ["Type", "swing"],
  ["Start", "2024-04-01"],
  ["End", "2025-03-31"],
  ["Strike", 2.7],
  ["Daily max", 10],
];
const check = (...args) => Object.fromEntries(call("CHECK", ...args));

describe("tables", () => {
  test("stand below the terms, or come as a pair's value", () => {
    expectNear(call("INTRINSIC", ratcheted, curve, ...FUEL), 1090129.3085, 1e-4);
    const asPairs = ["Ratchets", RATCHETS, "Ratchet type", "step", ...FUEL];
    expectNear(call("INTRINSIC", withoutRates, curve, ...asPairs), 1090129.3085, 1e-4);
  });

  test("let a later change win", () => {
    const outage = changes(
      ["2024-04-01", "2024-04-04", "Injection rate", 0],
      ["2024-04-02", "2024-04-02", "Injection rate", 7],
    );
    const rows = records(call("SCHEDULE", contract, curve, ...outage));
    expect(rows.slice(0, 5).map((row) => row.Injection)).toEqual([0, 7, 0, 0, 6000]);
  });

  test("of discount factors agree with the interest rate that they stand for", () => {
    const factors = [
      ["Date", "Discount factor"],
      ["2025-05-06", Math.exp((-0.05 * 400) / 365)],
      ["2024-07-10", Math.exp((-0.05 * 100) / 365)],
    ];
    const value = (...pairs) => call("INTRINSIC", contract, curve, "Payment day", 25, ...pairs);
    expectNear(value("Discount factors", factors), value("Interest rate", 0.05), 1e-6);
    const short = ["Discount factors", [factors[0], factors[2]]];
    expect(refusal("INTRINSIC", contract, curve, ...short)).toMatch(/end on 2024-07-10.*falls on 2024-07-11/);
  });
});

describe("steps within the day", () => {
  test.each(["hour", "15 min"])("of a %s earn what days do on a daily curve", (step) => {
    expectNear(call("INTRINSIC", contract, curve, "Step", step), REFERENCE.intrinsic, 1e-4);
  });

  test("share out rates, carry and loss, and show their times", () => {
    const terms = ["End", "2024-04-01", "End inventory", "", "Start inventory", 1000, "Loss", 0.5, "Step", "hour"];
    const rates = ["Rate unit", "hour", "Injection rate", 0, "Withdrawal rate", 0, "Carry cost", 0.24];
    const rows = records(call("SCHEDULE", contract, curve, ...terms, ...rates));
    expect(rows[13].Date).toBe("2024-04-01T13:00");
    expectNear(rows[23].Inventory, 500, 1e-9);
    expectNear(rows[0]["Present value"], -10, 1e-9);
  });

  test("take rates per hour", () => {
    const hourly = ["Rate unit", "hour", "Injection rate", 250, "Withdrawal rate", 10000 / 24];
    expectNear(call("INTRINSIC", contract, curve, ...hourly), REFERENCE.intrinsic, 1e-4);
  });
});

test("a swing's schedule speaks of takes", () => {
  const [header, ...rows] = call("SCHEDULE", swing, curve, "Total max", 400, "By", "month");
  expect(header.join()).toBe("Date,Price,Take,Taken,Net purchase,Present value,Trigger,Take at");
  const near = (...values) => values.map((value) => expect.closeTo(value, 9));
  expect(rows[10]).toEqual(["2025-02-01", ...near(3.591, 90, 400, -90, 90 * 0.891, 0.891, 3.591)]);
  expect(call("TRIGGER", swing, curve, "Edge", "take")).toBeCloseTo(2.7, 12);
});

describe("CHECK", () => {
  test("gives the operator's days to fill and to empty, and the defaults", () => {
    expect(check(ratcheted, curve)).toMatchObject({
      Status: "OK",
      "Days to fill": 142,
      "Days to empty": 150,
      "Cycles possible": 1.25,
      "Valuation date": "2024-04-01",
      Loss: 0,
    });
  });

  test("takes pairs straight after the curve, and warns of a zero limit", () => {
    expect(check(contract, curve, "Max injected", 0).Warning).toMatch(/Max injected is 0/);
    expect(check(contract, curve, model, "Volatility", 0.5).Volatility).toBe(0.5);
  });

  test("reports a faulty input in words", () => {
    expect(check(contract, curve, "Capacity", -5)).toMatchObject({ Status: expect.stringMatching(/Capacity is -5/) });
  });
});

test.each([
  [
    "VALUE",
    ["Step", "5 min", "Long-term volatility", 0.9, "Long-term mean reversion", 7],
    /lattice would need.*longer Step/,
  ],
  ["VALUE", ["Step", "15 min", "Method", "lsmc", "Long-term volatility", 0.3], /too many for least squares/],
  ["VALUE", ["Step", "5 min", "Method", "rolling", "Rebalance", "hour"], /Set Rebalance to/],
  ["PROFILE", ["Step", "5 min", "Long-term volatility", 0.3], /Use a longer Step/],
])("%s with %j is refused as too large, with what to reduce", (id, pairs, message) => {
  expect(refusal(id, contract, curve, model, ...pairs)).toMatch(message);
});

test("a floor never clashes with an end that was not asked for", () => {
  const floor = ["End inventory", "", "Min inventory", 50000, "Start inventory", 50000];
  expectNear(call("INTRINSIC", contract, curve, ...floor), 1263540, 1e-6);
});

test.each([
  [
    contract,
    changes(["2024-07-01", "2024-07-01", "Min inventory", 9e5]),
    /Min inventory of 900000.*2024-07-01.*552000/,
  ],
  [contract, changes(["2024-05-01", "2024-05-09", "Min injection", 7000]), /Min injection of 7000.*2024-05-01/],
  [contract, ["Min withdrawal", 10], /Min inventory of 0.*2024-04-01.*Min withdrawal of 10/],
  [contract, ["Min withdrawal", 10, "Min injection", 10], /both apply on 2024-04-01/],
  [contract, changes(["2024-05-09", "2024-05-01", "Loss", 0.1]), /Loss from 2024-05-09 ends earlier/],
  [contract, changes(["2024-05-01", "2024-05-09", "Start inventory", 1]), /cannot change by date/],
  [
    contract,
    ["Max cycles", 0.3, ...changes(["2024-08-01", "2024-08-09", "Min inventory", 4e5])],
    /Min inventory cannot be met on 2024-08-01: it needs 400000 injected.*Max cycles allows 300000/,
  ],
  [contract, ["Start inventory", 5e5, "Max withdrawn", 1e5], /End inventory.*2025-03-31.*500000.*Max withdrawn/],
  [contract, ["Strike", 3], /Strike is a term of swing/],
  [contract, ["Ratchet type", "step"], /no ratchets/],
  [contract, ["Step", "15 min", "End", "2034-01-01"], /steps; the most is 250000/],
  [ratcheted, ["Step", "15 min"], /with ratchets the most is 20000/],
  [ratcheted, ["Ratchet type", ""], /Ratchet type is missing/],
  [ratcheted, ["Ratchets", [...RATCHETS, [60, 1, 1]]], /Fill in ratchet 4 is 60.*60%/],
  [ratcheted, ["Ratchets", [...RATCHETS, [0.6, 1, 1]]], /two rows for the level 600000/],
  [ratcheted, ["Ratchets", RATCHETS.map((row) => row.slice(0, 2))], /Withdrawal rate is missing/],
  [swing, ["Total min", 4000], /Total min of 4000 cannot be met on 2025-03-31: at most 3650/],
  [swing, ["Daily min", 5, "Total max", 12], /Total max of 12 cannot be met on 2024-04-03.*15/],
  [swing, ["Daily min", 11], /Daily min \(11\) is above Daily max \(10\)/],
  [swing, ["Capacity", 5], /Capacity is a term of storage/],
])("refusal %# says what fails, where, and by how much", (terms, pairs, message) => {
  expect(refusal("INTRINSIC", terms, curve, ...pairs)).toMatch(message);
});
