import { expectNear } from "../support/contracts";
import { contract, curve, model } from "../support/henryHub";
import { call, records, refusal } from "../support/sheet";

const QUARTER = ["End", "2024-06-30", "Capacity", 200000];
const FREE_END = ["End inventory", "", "End price", "spot", "Injection fuel", 0.02, "Interest rate", 0.1];
const TIERS = [
  ["Fill", "Injection rate", "Withdrawal rate"],
  [0, 6000, 4000],
  [0.5, 4000, 9000],
];
const swing = [
  ["Type", "swing"],
  ["Start", "2024-04-01"],
  ["End", "2024-05-31"],
  ["Strike", 1.9],
  ["Daily max", 10],
  ["Total max", 200],
];
const bumped = (month, by) => curve.map(([name, price]) => [name, name === month ? price + by : price]);
const labelled = (...args) => Object.fromEntries(call(...args));

describe("GREEKS", () => {
  test.each([
    ["before the contract", ["Valuation date", "2024-02-01"]],
    ["during it", ["Valuation date", "2024-05-10", "Start inventory", 80000]],
    ["with a leftover, fuel and interest", FREE_END],
    ["with step ratchets", ["Ratchets", TIERS, "Ratchet type", "step"]],
    ["under the normal model", ["Distribution", "normal"]],
    ["with two factors", ["Long-term volatility", 0.3, "Correlation", -0.4, "Accuracy", "fast"]],
  ])("are the differences of bumped valuations %s", (_, pairs) => {
    const value = (prices, ...more) => call("VALUE", contract, prices, model, ...QUARTER, ...pairs, ...more);
    const may = records(call("GREEKS", contract, curve, model, ...QUARTER, ...pairs)).at(-3);
    const [down, level, up] = [-0.02, 0, 0.02].map((by) => value(bumped("2024-05", by)));
    const atVolatility = (volatility) =>
      value(curve, "Changes", [
        ["From", "To", "Term", "Value"],
        ["2024-05-01", "2024-05-31", "Volatility", volatility],
      ]);
    expectNear(may.Delta, (up - down) / 0.04, 300);
    expectNear(may.Gamma / ((up - 2 * level + down) / 0.02 ** 2), 1, 0.05);
    expectNear(may.Vega, (atVolatility(0.91) - atVolatility(0.89)) / 2, 2);
  });

  test("total up to a rise of the whole curve, and the matrix holds the cross terms", () => {
    const args = [contract, curve, model, ...QUARTER, ...FREE_END];
    const [april, , , total] = records(call("GREEKS", ...args));
    const shifted = (id, by) => call(id, ...args.filter((arg) => id === "VALUE" || arg !== model), "Price shift", by);
    expectNear(total.Delta, (shifted("VALUE", 0.01) - shifted("VALUE", -0.01)) / 0.02, 100);
    expectNear(total["Intrinsic delta"], (shifted("INTRINSIC", 1e-5) - shifted("INTRINSIC", 0)) / 1e-5, 0.01);
    const matrix = call("GREEKS", ...args, "Cross gamma", true);
    expect(matrix[0]).toEqual(["Month", "2024-04-01", "2024-05-01", "2024-06-01"]);
    expect([matrix[1][1], matrix[1][2]]).toEqual([april.Gamma, matrix[2][1]]);
    expect(matrix[1][2]).toBeLessThan(0);
  });

  test("are 0 after the contract, and the intrinsic ones without volatility", () => {
    expect(call("GREEKS", contract, curve, model, "Valuation date", "2025-06-01")).toEqual([
      ["Month", "Delta", "Intrinsic delta", "Gamma", "Vega"],
      ["Total", 0, 0, 0, 0],
    ]);
    expect(call("GREEKS", contract, curve, model, "Volatility", 0)[1]).toEqual(["2024-04-01", -180000, -180000, 0, 0]);
  });
});

describe("DECISION", () => {
  test("has the slope of the value in start inventory for a trigger", () => {
    const value = (held) => call("VALUE", contract, curve, model, ...QUARTER, "Start inventory", held);
    const decision = labelled("DECISION", contract, curve, model, ...QUARTER, "Start inventory", 51000);
    expectNear(decision.Trigger, (value(53000) - value(49000)) / 4000, 0.002);
    expect(decision).toMatchObject({
      Action: "Inject",
      Volume: 6000,
      "Inject below": expect.closeTo(decision.Trigger - 0.02, 9),
    });
  });

  test("approaches the intrinsic trigger as volatility falls, as the paper claims", () => {
    const intrinsic = call("TRIGGER", contract, curve);
    const gaps = [0.9, 0.1, 0.001].map((volatility) =>
      Math.abs(labelled("DECISION", contract, curve, model, "Volatility", volatility).Trigger - intrinsic),
    );
    expect(gaps[1]).toBeLessThan(gaps[0] / 5);
    expect(gaps[2]).toBeLessThan(1e-3);
  });

  test("gives a ladder whose prices fall from the largest withdrawal to the largest injection", () => {
    const rungs = records(
      call("DECISION", contract, curve, model, ...QUARTER, "Start inventory", 50000, "Ladder", true),
    );
    expect([rungs[0], rungs.at(-1)]).toMatchObject([
      { Action: "Withdraw", Volume: 10000 },
      { Action: "Inject", Volume: 6000 },
    ]);
    rungs.slice(1).forEach((rung, k) => expect(rung.Price).toBeLessThan(rungs[k].Price));
  });

  test("holds a swing that is out of the money, and has nothing to say after the end", () => {
    const decision = labelled("DECISION", swing, curve, model);
    expect(decision).toMatchObject({
      Action: "Hold",
      Volume: 0,
      "Withdraw above": expect.closeTo(1.9 + decision.Trigger, 9),
    });
    expect(refusal("DECISION", swing, curve, model, "Valuation date", "2025-01-01")).toMatch(/ended on 2024-05-31/);
  });
});

describe("PROFILE", () => {
  const cashOf = (row) =>
    row.Withdrawal * ((row["Withdrawal price"] || 0) - 0.02) - row.Injection * ((row["Injection price"] || 0) + 0.02);

  test.each([[[]], [["Long-term volatility", 0.3, "Correlation", 0.5]]])(
    "has flows and prices that add up to VALUE, with %j",
    (pairs) => {
      const args = [contract, curve, model, ...QUARTER, ...pairs];
      const rows = records(call("PROFILE", ...args));
      const cash = rows.reduce((sum, row) => sum + cashOf(row), 0);
      expectNear(cash / call("VALUE", ...args), 1, 1e-4);
      let held = 0;
      for (const row of rows) {
        expectNear(row.Inventory, (held += row.Injection - row.Withdrawal), 0.5);
        expect([row.P5, row.P50, row.P95]).toEqual([row.P5, row.P50, row.P95].sort((a, b) => a - b));
      }
    },
  );

  test("takes three factors", () => {
    const args = [contract, curve, model, "End", "2024-04-30", "Long-term volatility", 0.3];
    const [three, two] = [0.001, 0].map(
      (seasonal) => records(call("PROFILE", ...args, "Seasonal volatility", seasonal, "By", "month"))[0],
    );
    expectNear(cashOf(three) / cashOf(two), 1, 0.01);
  });

  test("is the schedule without volatility, and speaks of takes for a swing", () => {
    const [profile] = records(call("PROFILE", contract, curve, model, "Volatility", 0, "By", "month"));
    expect(profile).toMatchObject({ Injection: 180000, "Withdrawal price": "", P5: 180000, P95: 180000 });
    const table = call("PROFILE", swing, curve, model, "By", "month");
    expect(table[0].join()).toBe("Date,Take,Take price,Taken,P5,P50,P95");
    expect(table[2][6]).toBeCloseTo(200, 6);
  });
});

test.each(["GREEKS", "DECISION", "PROFILE"])("%s refuses limits that would need two running totals", (id) => {
  const limits = ["Max cycles", 1, "Max withdrawn per month", 250000];
  expect(refusal(id, contract, curve, model, ...limits)).toMatch(/Max withdrawn per month.*"rolling"/);
});

test("where a swing's value has a kink, the trigger is the worth of one more unit and no mean of the two sides", () => {
  const terms = { Type: "swing", Start: "2024-10-01", End: "2025-03-31", Strike: 3.2, "Daily max": 10 };
  const swing = Object.entries({ ...terms, "Total min": 600, "Total max": 1200 });
  // From an independent induction over every whole take, on 321 price nodes. The last unit is worth 0.0262.
  expect(Object.fromEntries(call("DECISION", swing, curve, model)).Trigger).toBeCloseTo(0.01764, 3);
});
