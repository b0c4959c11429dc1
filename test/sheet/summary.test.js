import { version } from "../../package.json";
import "../../src/node/highs";
import { blackCall } from "../support/black";
import { expectNear } from "../support/contracts";
import { contract, curve, model, REFERENCE, SHORT } from "../support/henryHub";
import { call, records, refusal } from "../support/sheet";

const rows = (...args) => Object.fromEntries(call(...args));
const small = [...SHORT, "Capacity", 120000];
const swing = [
  ["Type", "swing"],
  ["Start", "2024-05-01"],
  ["End", "2024-06-30"],
  ["Valuation date", "2024-04-01"],
  ["Strike", 2],
  ["Daily max", 1],
];

describe("SUMMARY", () => {
  test("has the digits of the three values, and an error that covers the reference", () => {
    const summary = rows("SUMMARY", contract, curve, model);
    expect(summary).toMatchObject({
      Value: call("VALUE", contract, curve, model),
      Intrinsic: call("INTRINSIC", contract, curve),
      "Time value": call("TIMEVALUE", contract, curve, model),
      "Value per unit": summary.Value / 1e6,
      "Fixed fees": 0,
      Engine: "lattice on price and inventory",
      Version: version,
    });
    expectNear(summary["Time value"], REFERENCE.optimal, summary["Numerical error"]);
    expect(summary["Numerical error"]).toBeLessThan(0.005 * REFERENCE.optimal);
  });

  test.each(["optimal", "lsmc", "analytic"])(
    "a fee leaves the time value alone, and the break-even one no value: %s",
    (method) => {
      const pairs = [...small, "Interest rate", 0.08, "Method", method, "Paths", 20];
      const [free, paid] = [0, 3000].map((fee) =>
        rows("SUMMARY", contract, curve, model, ...pairs, "Fixed fee per month", fee),
      );
      expectNear(paid["Time value"], free["Time value"], 1e-6);
      expectNear(paid["Fixed fees"], 6000 * Math.exp(-0.08 * (30 / 365)), 2);
      expectNear(rows("SUMMARY", contract, curve, model, ...pairs, "Fixed fee", paid["Break-even fee"]).Value, 0, 1e-6);
    },
  );

  test("counts a swing's units as the most that its limits let it take", () => {
    const summary = rows("SUMMARY", swing, curve, model, "Max taken per month", 20);
    expectNear(summary["Value per unit"], summary.Value / 40, 1e-12);
  });

  test("under decorrelation is never below rolling intrinsic", () => {
    const pairs = ["End", "2024-04-25", "Capacity", 40000, "Decorrelation", 60, "Accuracy", "fast", "Paths", 200];
    const [best, rolled] = ["optimal", "rolling"].map((method) =>
      rows("SUMMARY", contract, curve, model, ...pairs, "Method", method),
    );
    expect(best["Time value"]).toBeGreaterThanOrEqual(rolled["Time value"]);
  });
});

describe("VOLS", () => {
  const quoted = (...quotes) => [...model, [null], ["Delivery", "Implied volatility"], ...quotes];

  test("gives the closed form of one factor, and no volatility where no time is left", () => {
    const [april, may] = records(call("VOLS", contract, curve, model));
    const loading = (0.9 * Math.exp(-8 / 365) * Math.expm1((-8 * 31) / 365)) / Math.expm1(-8 / 365) / 31;
    const years = 29 / 365;
    expectNear(may["Black volatility"], loading * Math.sqrt(-Math.expm1(-16 * years) / 16 / years), 1e-12);
    expect(april).toMatchObject({ "Black volatility": "", Scale: 1 });
  });

  test("the engines use the scale that meets a quote", () => {
    const [may, june] = records(call("VOLS", swing, curve, quoted(["2024-05", 0.7])));
    expectNear(may["Black volatility"], 0.7, 1e-12);
    expect(june.Scale).toBe(may.Scale);
    const scaled = { volatility: 0.9 * may.Scale, meanReversion: 8 };
    const calls = Array.from({ length: 61 }, (_, day) => blackCall(day < 31 ? 1.975 : 2.212, 2, 30 + day, scaled));
    expectNear(call("VALUE", swing, curve, quoted(["2024-05", 0.7])) / calls.reduce((a, b) => a + b), 1, 1e-3);
  });

  test("vega is per point of implied volatility, and says so", () => {
    const at = (may) => quoted(["2024-05", may], ["2024-06", 0.5]);
    const [greeks] = records(call("GREEKS", swing, curve, at(0.7)));
    expect(greeks["Vega per"]).toBe("0.01 of implied volatility");
    expectNear(
      greeks.Vega / ((call("VALUE", swing, curve, at(0.72)) - call("VALUE", swing, curve, at(0.68))) / 4),
      1,
      0.01,
    );
  });

  test.each([
    [[["2024-04", 0.6]], /2024-04-01.*no time/],
    [
      [
        ["2024-07", 0.6],
        ["Q3 2024", 0.5],
      ],
      /2024-07-01.*overlaps/,
    ],
  ])("refuses %j by its delivery", (quotes, message) => {
    expect(refusal("VOLS", contract, curve, quoted(...quotes))).toMatch(message);
  });
});

describe("GREEKS", () => {
  test("with a month-ahead strike has the slopes of VALUE", () => {
    const indexed = [swing, curve, model, "Strike", "month-ahead", "Strike premium", 0.1, "Total min", 25];
    const total = records(call("GREEKS", ...indexed)).at(-1);
    const slope = (term, at, by) =>
      (call("VALUE", ...indexed, term, at + by) - call("VALUE", ...indexed, term, at - by)) / (2 * by);
    expectNear(total.Delta / slope("Price shift", 0, 0.05), 1, 0.01);
    expectNear(total.Vega / (slope("Volatility", 0.9, 0.03) / 100), 1, 0.02);
    expectNear(total["Intrinsic delta"], 0, 1e-9);
  });

  test("adds the positions' present volume in Net delta", () => {
    const held = [...swing, ["Interest rate", 0.05], [null], ["Delivery", "Position"], ["2024-06", -2]];
    const [may, june] = records(call("GREEKS", held, curve, model));
    expect(may["Net delta"]).toBe(may.Delta);
    expectNear(june["Net delta"] - june.Delta, -60 * Math.exp((-0.05 * 75.5) / 365), 1e-3);
  });

  test("DECISION and PROFILE under a trace of decorrelation agree with the lattice", () => {
    const pairs = ["End", "2024-04-20", "Capacity", 40000, "Start inventory", 12000, "Max cycles", 0.6];
    const both = (id, ...more) =>
      [0, 1e-3].map((beta) => call(id, contract, curve, model, ...pairs, "Decorrelation", beta, ...more));
    const [exact, fitted] = both("GREEKS").map((table) => records(table)[0]);
    expectNear(fitted.Delta / exact.Delta, 1, 0.03);
    expectNear(fitted.Vega / exact.Vega, 1, 0.1);
    const [lattice, regression] = both("DECISION").map(Object.fromEntries);
    expectNear(regression["Inject below"], lattice["Inject below"], 0.01);
    const [month, sampled] = both("PROFILE", "By", "month").map((table) => records(table)[0]);
    expect(sampled.Injection).toBeLessThanOrEqual(24000 + 1e-6);
    expectNear(sampled.Injection / month.Injection, 1, 0.05);
  });
});

describe("CHECK", () => {
  const FUNCTIONS = ["TIMEVALUE", "LSMC", "GREEKS", "DECISION", "PROFILE", "ROLLING", "DRIFT"];
  const short = ["End", "2024-05-12", "Capacity", 30000];
  const warnings = (...args) =>
    call("CHECK", ...args)
      .filter(([label]) => label === "Warning")
      .map(([, text]) => text);

  test.each([
    [contract, [...short, "Max cycles", 1.5, "Max withdrawn per week", 20000], 6],
    [contract, ["End", "2024-04-12", "Capacity", 30000, "Jump rate", 4, "Jump size", 0.2, "Jump reversion", 90], 1],
    [swing, ["Strike", "month-ahead", "Decorrelation", 2, "End", "2024-05-10"], 6],
    [swing, ["Strike", "month-ahead", "End", "2024-05-04"], 2],
  ])("names just the functions that refuse, and a method that is advised works (%#)", (terms, pairs, count) => {
    const found = warnings(terms, curve, model, ...pairs);
    const refusals = FUNCTIONS.flatMap((id) => {
      const warning = found.find((text) => text.split(" will refuse")[0].split(", ").includes(id));
      if (!warning) expect(() => call(id, terms, curve, model, ...pairs)).not.toThrow();
      return warning ? [[warning, refusal(id, terms, curve, model, ...pairs)]] : [];
    });
    expect(refusals).toHaveLength(count);
    for (const [warning, message] of refusals) expect(warning).toContain(message);
    const advice = refusals.map(([, message]) =>
      message
        .split(/\. (?=Use|Value)/)[1]
        .split(" with up to")[0]
        .replace(/, or "optimal"$/, ""),
    );
    for (const method of new Set(advice.join().match(/(?<=")(optimal|rolling)(?=")/g))) {
      expect(
        rows("SUMMARY", terms, curve, model, ...pairs, "Method", method, "Paths", 4)["Time value"],
      ).toBeGreaterThanOrEqual(0);
    }
  });

  test("warns of a large numerical error, and says what to raise", () => {
    const rough = ["End", "2024-04-20", "Capacity", 30000, "Decorrelation", 100, "Accuracy", "fast", "Paths", 20];
    expect(warnings(contract, curve, model, ...rough).at(-1)).toMatch(/may be off by .*Raise Accuracy to "normal"/);
    expect(warnings(contract, curve, model, ...short)).toEqual([]);
  });
});
