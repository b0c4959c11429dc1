import { expectNear } from "../support/contracts";
import { contract, curve, model } from "../support/henryHub";
import { call, records, refusal } from "../support/sheet";
import { EXAMPLES } from "../support/survey";

const sine = [
  [
    ["Start", "2026-04-01"],
    ["End", "2027-03-31"],
    ["Capacity", 366],
    ["Start inventory", 183],
    ["End inventory", 183],
    ["Injection rate", 1],
    ["Withdrawal rate", 1],
  ],
  EXAMPLES.storage.quotes.map(({ price }) => [price]),
  [
    ["Volatility", 0.2],
    ["Mean reversion", 5],
  ],
];

test("PHI and CLOSEDFORM take single values, as numbers or text", () => {
  expectNear(call("PHI", "5.04", null), 0.120677184244, 1e-11);
  expectNear(call("CLOSEDFORM", "Storage", 730, 20, 2, "20%", 5, 1), 28.040561566, 1e-8);
  expectNear(call("CLOSEDFORM", "swing", 365, null, 2, 0.8, 0, 1), 9.29464867657, 1e-9);
});

test.each([
  [["PHI", -1], /x is -1/],
  [["PHI", null], /x is blank/],
  [["PHI", 1, "salt"], /"salt".*"storage" or "swing"/],
  [["PHI", [[1, 2]]], /single values/],
  [["PHI", 1, "swing", "Paths", 5], /no pairs/],
  [["CLOSEDFORM", "storage", 730, 20, 0, 0.2, 5, 1], /Amplitude is 0/],
])("%j is refused", (args, message) => expect(refusal(...args)).toMatch(message));

describe("DRIFT", () => {
  const twoFactors = [...sine, "Long-term volatility", 0.15, "Long-term mean reversion", 1, "Correlation", 0.5];
  const rows = records(call("DRIFT", ...twoFactors));
  const last = rows.at(-1);

  test("counts down the trigger times, and sums to the time value", () => {
    expect([rows[0].Date, rows[0]["Trigger times"], last["Trigger times"]]).toEqual(["2026-04-01", 23, 0]);
    const total = rows.reduce((sum, row) => sum + row.Drift, 0);
    expectNear(last["Time value"], total, 1e-9);
    expectNear(call("TIMEVALUE", ...twoFactors, "Method", "trigger times"), total, 1e-9);
  });

  test("splits it into parts that are nearly the factors' own", () => {
    const alone = (...pairs) => call("TIMEVALUE", ...sine, "Method", "triggertimes", ...pairs);
    expectNear(last["Short-term"] / alone(), 1, 0.05);
    expectNear(last["Long-term"] / alone("Volatility", 0.15, "Mean reversion", 1), 1, 0.1);
    expect(last.Cross).toBeGreaterThan(0);
    expectNear(last["Short-term"] + last["Long-term"] + last.Cross, last["Time value"], 1e-9);
  });

  test("gives the trigger the volatility of the mean price at the trigger times", () => {
    const [first] = records(call("DRIFT", ...sine));
    const times = Array.from({ length: 23 }, (_, k) => (k + 1) / 24 - 1 / 365);
    const expected = (20 * 0.2 * times.reduce((sum, time) => sum + Math.exp(-5 * time), 0)) / 23;
    expectNear(first["Trigger volatility"] / expected, 1, 0.02);
  });
});

test("CHECK says whether the theory holds", () => {
  expect(Object.fromEntries(call("CHECK", ...sine))).toMatchObject({
    "Optimal engine": "lattice on price and inventory",
    "Cycles possible": expect.closeTo(365 / 732, 12),
    "Time on a bound": 0,
    "Price dispersion": expect.closeTo(Math.sqrt(Math.expm1(0.004)), 5),
    Theory: expect.stringMatching(/formula holds/),
  });
  expect(
    Object.fromEntries(call("CHECK", contract, curve, model, "Max cycles", 1.1, "Accuracy", "fast")),
  ).toMatchObject({
    "Optimal engine": expect.stringMatching(/running total/),
    Theory: expect.stringMatching(/does not hold: the store can cycle more than once; the plan rests on a bound/),
  });
});
