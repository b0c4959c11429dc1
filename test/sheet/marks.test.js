import { dayOf } from "../../src/core";
import { ALL_TERM_KEYS, TERMS } from "../../src/sheet/terms";
import { contract, curve, model } from "../support/henryHub";
import { call, refusal } from "../support/sheet";
import { grid, said } from "./reading";
import { termsOf } from "./termsOf";

describe("a period or a unit is understood wherever it stands", () => {
  test.each([
    ["Max cycles|1|per day", "maxCyclesPerDay"],
    ["Max cycles|1 per day", "maxCyclesPerDay"],
    ["Max cycles|1|cycles|/d", "maxCyclesPerDay"],
    ["Max cycles|1||daily", "maxCyclesPerDay"],
    ["Max cycles|1|full cycles a day (warranty, 4.2)", "maxCyclesPerDay"],
    ["Daily cycle limit|1", "maxCyclesPerDay"],
    ["Max cycles (quarterly)|1", "maxCyclesPerQuarter"],
    ["Max withdrawn|1|Dth/month", "maxWithdrawnPerMonth"],
    ["Max withdrawn|1|per calendar month under the tariff", "maxWithdrawnPerMonth"],
    ["Max withdrawal|1|Dth/month", "maxWithdrawnPerMonth"],
    ["Max withdrawal per week|1", "maxWithdrawnPerWeek"],
    ["Maximum monthly injection quantity|1", "maxInjectedPerMonth"],
    ["Min net withdrawal (MWh/month)|1", "minNetWithdrawnPerMonth"],
    ["Min monthly take|1", "minTakenPerMonth"],
    ["Max taken|1", "totalMax"],
    ["Total max|1|per contract year", "maxTakenPerYear"],
    ["Demand charge|$1/month", "fixedFeePerMonth"],
    ["Annual reservation fee|1", "fixedFeePerYear"],
    ["Power|1|MW", "power"],
    ["Round trip efficiency|100|%", "roundTripEfficiency"],
    ["Max cycles|1|per day per the warranty", "maxCyclesPerDay"],
    ["Max cycles|1|1/d", "maxCyclesPerDay"],
    ["Max withdrawn|1|Dth|month", "maxWithdrawnPerMonth"],
    ["Injection cost|1|USD per MMBtu, paid monthly", "injectionCost"],
    ["Injection cost|1|BP", "injectionCost"],
    ["Max withdrawn|1|Dth updated each quarter", "maxWithdrawn"],
    ["Max cycles|1|agreed per email", "maxCycles"],
    ["Capacity|1|Monthly statement, page 3", "capacity"],
    ["Injection cost|1|$/MMBtu|c", "injectionCost"],
  ])("%s", (line, key) => {
    expect(termsOf(grid(line))).toEqual({ [key]: 1 });
  });

  test("as in every label that CHECK shows", () => {
    for (const key of ALL_TERM_KEYS.filter((one) => TERMS[one].periodic)) {
      expect(termsOf([], TERMS[key].label, 1)).toEqual({ [key]: 1 });
    }
  });

  test("in a table of changes", () => {
    const rows = grid(
      "From|To|Term|Value|Unit",
      "Apr-24|Jun-24|Max injected|5|per week",
      "Apr-24|Jun-24|Injection rate|5|MWh/h",
      "Apr-24|Jun-24|ACQ|5",
    );
    expect(termsOf(rows).changes).toMatchObject([
      { term: "maxInjectedPerWeek", value: 5 },
      { term: "injectionRate", value: 120 },
      { term: "totalMax", value: 5 },
    ]);
  });

  test.each([
    ["Max cycles|1|per season", /per season/],
    ["Max cycles (per 2 days)|1", /per 2 days/],
    ["Max cycles|1|per calendar year", /per calendar year/],
    ["Max cycles per day|1|per week", /another unit/],
    ["Injection rate|1|per half hour", /per half hour/],
    ["Injection rate|1|per month", /per month/],
    ["Injection cost|2|cents", /"cents"/],
    ["Carry cost|1|$/Dth/month", /per month/],
    ["Carry cost|1|per Dth per month of inventory", /per month/],
    ["Max withdrawn|30|% of MSQ per month", /per cent/],
    ["Fixed fee|1|$/kW-month", /per unit of volume/],
    ["Start inventory|50|%", /per cent/],
    ["Fixed fee|1|$/Dth/month", /per unit of volume/],
    ["Fixed fee|1|€/MW/year", /per unit of volume/],
    ["Fixed fee|30|thousand", /"thousand"/],
    ["Round-trip efficiency|88", /meant 88%/],
  ])("or refused: %s", (line, message) => {
    expect(() => termsOf(grid(line))).toThrow(message);
  });

  test("also for a volatility in price units", () => {
    expect(
      refusal("VALUE", contract, curve, grid("Volatility|1|per day", "Mean reversion|5", "Distribution|normal")),
    ).toMatch(/per day/);
  });

  test("and is warned of in a longer note or a title", () => {
    expect(said("Warning", [...contract, ["Max cycles", 1, "warranty allows one a day"]], curve)).toMatch(
      /Max cycles has no period/,
    );
    expect(said("Warning", [["Rates per hour"], ...contract], curve)).toMatch(/is a title/);
    expect(said("Warning", [...contract, ["Max cycles", 1, "per month (Nov-Mar)"]], curve)).toMatch(/in every month/);
  });
});

test("a pair changes the row with its label, adds a limit for another period, and replaces a fee", () => {
  expect(termsOf(grid("Max cycles|1|per day"), "Max cycles", 2)).toEqual({ maxCyclesPerDay: 2 });
  expect(termsOf(grid("Max cycles per day|1"), "Max cycles", 20)).toEqual({ maxCyclesPerDay: 1, maxCycles: 20 });
  expect(termsOf(grid("Fixed fee per month|1"), "Fixed fee", 20)).toEqual({ fixedFee: 20 });
});

test("an annual name is the total on a contract of a year, and per year on a longer one", () => {
  const rows = grid("Start|2024-04-01", "End|2025-03-31", "ACQ|9", "Min annual take|7");
  expect(termsOf(rows, "Total max", 8)).toMatchObject({ totalMax: 8, totalMin: 7 });
  expect(termsOf(rows, "Total max", 8, "End", "2026-03-31")).toMatchObject({
    totalMax: 8,
    maxTakenPerYear: 9,
    minTakenPerYear: 7,
  });
  expect(() => termsOf([...rows, ["Total max", 8]])).toThrow(/twice/);
});

test.each([[[null]], [[0]], [[null, null]]])("labels and values may be parted by %j", (gap) => {
  const table = grid("", "From|To|Term|Value", "2024-04-01|2024-05-01|Injection rate|0");
  const parted = [["Term", "Value"], ...contract].map(([label, value]) => [label, ...gap, value, "a note"]);
  expect(termsOf([...parted, ...table])).toEqual(termsOf([...contract, ...table]));
});

test("zero rates stand for the discount factors that they imply", () => {
  const rows = contract.filter(([label]) => !/Interest|Valuation/.test(label));
  const value = (...table) => call("INTRINSIC", [...rows, [], ...table], curve);
  const factors = value(
    ["Date", "DF"],
    ["2024-10-01", Math.exp((-0.0005 * 183) / 365)],
    ["2025-10-01", Math.exp((-0.04 * 548) / 365)],
  );
  expect(value(["Date", "Interest rate"], ["2024-10-01", 0.0005], ["2025-10-01", "4%"])).toBeCloseTo(factors, 6);
  expect(value(["Maturity", "Zero rate (%)"], ["2024-10-01", 0.05], ["2025-10-01", 4])).toBeCloseTo(factors, 6);
});

test("a spread may come from the curve", () => {
  const quotes = grid("Delivery|Bid|Ask", "2026-04-01|1|2", "2026-04-02|5|5.5");
  const store = grid("Start|2026-04-01", "End|2026-04-02", "Capacity|10", "Injection rate|10", "Withdrawal rate|10");
  expect(call("INTRINSIC", store, quotes, "Bid-ask spread", "curve")).toBe(10 * (5 - 2));
});

test("positions and implied volatilities name deliveries as a curve does", () => {
  const months = (year, first, count) => ({ first: dayOf(year, first, 1), last: dayOf(year, first + count, 0) });
  const rows = [...contract, ...grid("", "Product|Position (MWh/h)", "Win24|-1", "NGK4|2"), [45444, 3]];
  expect(termsOf(rows).positions).toEqual([
    { ...months(2024, 10, 6), position: -24 },
    { ...months(2024, 5, 1), position: 48 },
    { ...months(2024, 6, 1), position: 72 },
  ]);
  const quotes = grid("Delivery|Implied vol (%)|Expiry", "Q3-24|62|2024-06-25", "2024-10|4|");
  expect(termsOf([], "Implied volatilities", quotes).impliedVolatilities).toEqual([
    { ...months(2024, 7, 3), volatility: 0.62, expiry: dayOf(2024, 6, 25) },
    { ...months(2024, 10, 1), volatility: 0.04 },
  ]);
  expect(() => termsOf(grid("Delivery|Position", "May|1"))).toThrow(/"May".*year/);
});

describe("CHECK warns of", () => {
  const priced = (factor) => curve.map(([month, price], k) => [month, k === 4 ? factor * price : price]);
  const dated = grid("", "From|To|Term|Value", "2024-04-01|2024-04-30|Max injected|9000");

  test.each([
    [/price for 2024-07/, contract, priced(10)],
    [/price for 2024-07/, contract, priced(0.1)],
    [/Capacity \(1\) in 0.144 minutes/, contract, curve, "Capacity", 1],
    [/457 years.*Capacity/, contract, curve, "Capacity", 1e9],
    [/Injection cost of 20 is larger than every price/, contract, curve, "Injection cost", 20],
    [
      /Max injected for 2024-04-01 to 2024-04-30 is cut/,
      [...contract, ...dated],
      curve,
      "Valuation date",
      "2024-04-11",
    ],
    [/Withdrawn this month is not used/, contract, curve, "Withdrawn this month", 5],
    [/^$/, contract, curve],
  ])("%s", (warning, ...args) => {
    expect(said("Warning", ...args)).toMatch(warning);
    expect(call("INTRINSIC", ...args)).toBeGreaterThanOrEqual(0);
  });
});

test("messages name ranges in the wrong order, a table's row by its cells, and only a near term", () => {
  expect(refusal("INTRINSIC", curve, contract)).toMatch(
    /contract range stands where the curve.*order: contract, curve/,
  );
  expect(refusal("VALUE", contract, model, curve)).toMatch(/model range stands where the curve/);
  expect(() => termsOf(grid("From|To|Term|Value", "Apr-24|#REF!|Loss|0.1"))).toThrow(
    /To in row 1 of the changes, beside "Loss", is "#REF!"/,
  );
  expect(() => termsOf(grid("Capcity|5"))).toThrow(/nearest is "Capacity"/);
  expect(() => termsOf(grid("Broker fee|5"))).toThrow(/not a known term\. Remove/);
});
