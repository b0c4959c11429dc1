import { buildCurve, dayOf, intrinsicValue } from "../../src/core";
import { feeAnnuity, fixedFees } from "../../src/core/contract/fees";
import { resolveContract } from "../../src/core/contract/resolve";
import "../../src/node/highs";

const day = (text) => Date.parse(text) / 86_400_000;
const flat = buildCurve([{ first: dayOf(2025, 1, 1), last: dayOf(2030, 1, 1), price: 3 }]);
const span = (start, end) => ({ start: day(start), end: day(end) });
const store = { ...span("2026-04-16", "2026-06-10"), capacity: 1000, injectionRate: 50, withdrawalRate: 50 };
const swing = { type: "swing", ...span("2026-04-01", "2026-06-30"), strike: 3, dailyMax: 10 };
const change = (from, to, term, value) => ({ from: day(from), to: day(to), term, value });
const problemOf = (terms, curve = flat) => resolveContract(terms, curve).problem;

/** Such as "0-15 1,0 ..150": steps, weights and bounds. */
function windows(terms) {
  const bound = (value) => (Number.isFinite(value) ? Number(value.toFixed(6)) : "");
  return problemOf(terms).windows.map(
    (w) => `${w.from}-${w.to} ${w.injectionWeight},${w.withdrawalWeight} ${bound(w.min)}..${bound(w.max)}`,
  );
}

describe("limits by period", () => {
  test.each([
    [{ maxInjectedPerMonth: 300 }, ["0-15 1,0 ..150", "15-46 1,0 ..300", "46-56 1,0 ..100"]],
    // 16 April 2026 is a Thursday.
    [{ end: day("2026-04-28"), maxWithdrawnPerWeek: 70 }, ["0-4 0,1 ..40", "4-11 0,1 ..70", "11-13 0,1 ..20"]],
    [{ end: day("2026-07-23"), maxCyclesPerQuarter: 0.91 }, ["0-76 1,0 ..760", "76-99 1,0 ..227.5"]],
    // The second year holds 29 February 2028.
    [{ end: day("2027-04-25"), maxInjectedPerYear: 366 }, ["0-365 1,0 ..366", "365-375 1,0 ..10"]],
    [{ end: day("2026-04-17"), step: "30 min", maxCyclesPerDay: 1 }, ["0-48 1,0 ..1000", "48-96 1,0 ..1000"]],
    [{ maxNetWithdrawn: 9, minNetWithdrawn: 2 }, ["0-56 1,-1 -9..-2"]],
    [{ maxNetInjected: 9, minNetInjected: 2, maxInjected: 700, maxCycles: 0.5 }, ["0-56 1,0 ..500", "0-56 1,-1 2..9"]],
  ])("%j", (terms, expected) => {
    expect(windows({ ...store, ...terms })).toEqual(expected);
  });

  test("a dated row replaces the period with its days, and applies beside any other", () => {
    const changes = [
      change("2026-05-01", "2026-05-31", "maxInjected", 1),
      change("2026-05-01", "2026-05-31", "maxInjected", 900),
      change("2026-06-01", "2026-06-05", "maxInjected", 800),
      change("2026-04-01", "2026-04-30", "maxInjectedPerMonth", 600),
    ];
    expect(windows({ ...store, maxInjectedPerMonth: 300, changes })).toEqual([
      "0-15 1,0 ..300",
      "15-46 1,0 ..900",
      "46-51 1,0 ..800",
      "46-56 1,0 ..100",
    ]);
  });

  test("a period that the valuation date cuts needs what has been used", () => {
    const cut = { ...store, valuationDate: day("2026-06-06"), maxNetWithdrawnPerMonth: 300, withdrawnThisMonth: 130 };
    expect(() => windows(cut)).toThrow(/^Injected this month is missing/);
    expect(windows({ ...cut, injectedThisMonth: 10 })).toEqual(["0-5 1,-1 20.."]);
    expect(() => windows({ ...cut, injectedThisMonth: 0, maxWithdrawnPerMonth: 300 })).toThrow(
      /Withdrawn this month \(130\) is above the 100/,
    );
    expect(windows({ ...store, valuationDate: day("2026-06-01"), maxInjectedPerMonth: 30 })).toEqual(["0-10 1,0 ..10"]);
    const changes = [change("2026-06-01", "2026-06-30", "maxInjected", 77)];
    expect(windows({ ...store, valuationDate: cut.valuationDate, maxInjectedPerMonth: 30, changes })).toEqual([
      "0-5 1,0 ..77",
    ]);
  });

  test("a swing's totals bound its inventory, and its first year has used all that was taken", () => {
    const year = { ...swing, end: day("2027-03-31"), valuationDate: day("2027-03-01"), takenSoFar: 400 };
    expect(windows({ ...year, totalMax: 900, minTakenPerYear: 450, maxTakenPerYear: 600 })).toEqual(["0-31 0,1 50..200"]);
    expect(() => windows({ ...year, takenThisYear: 401 })).toThrow(/Taken this year \(401\) is above Taken so far/);
  });

  test("each minimum take pays its own penalty, with the gas of its last day", () => {
    const terms = { ...swing, strike: 4, interestRate: 0.1, paymentDay: 20, shortfallPenalty: 0.25 };
    const paid = (date, volume) => -0.25 * volume * Math.exp((-0.1 * (day(date) - swing.start)) / 365);
    expect(intrinsicValue({ ...terms, minTakenPerMonth: 10, minTakenPerQuarter: 50, totalMin: 7 }, flat)).toBeCloseTo(
      paid("2026-05-20", 10) + paid("2026-06-20", 10) + paid("2026-07-20", 10 + 50 + 7),
      7,
    );
  });

  test("limits that contradict each other are named", () => {
    expect(() => windows({ ...swing, minTakenPerMonth: 9, maxTakenPerMonth: 8 })).toThrow(
      /Min taken per month of 9 for 2026-04-01 to 2026-04-30 and Max taken per month of 8/,
    );
  });
});

test("a fee accrues by the day, and days before the valuation date are gone", () => {
  const terms = { ...store, valuationDate: day("2026-05-30"), step: "hour", interestRate: 0.2, paymentDay: 25 };
  const discounts = Array.from({ length: 12 }, (_, k) => Math.exp((-0.2 * k) / 365));
  const worth = (daily) => discounts.reduce((total, discount, k) => total + discount * daily(k), 0);
  const fees = (given) => fixedFees(problemOf({ ...terms, ...given }));
  expect(fees({ fixedFeePerMonth: 930 })).toBeCloseTo(worth((k) => (k < 2 ? 30 : 31)), 9);
  expect(fees({ fixedFee: 56, fixedFeePerYear: 730, fixedFeePerDay: 4 })).toBeCloseTo(worth(() => 7), 9);
  expect(feeAnnuity(resolveContract(terms, flat).timeline)).toBeCloseTo(worth(() => 1 / 56), 12);
  expect(problemOf(terms).fixedFee).toBeUndefined();
});

describe("a battery", () => {
  const curve = buildCurve([10, 50].map((price, k) => ({ first: store.start + k, last: store.start + k, price })));
  const battery = { start: store.start, end: store.start + 1, capacity: 1000 };

  test.each([
    [{ power: 1, roundTripEfficiency: 0.81 }, 24 * (0.81 * 50 - 10)],
    [{ power: 1, rateUnit: "hour", step: "5 min", chargeEfficiency: 0.5 }, 24 * (0.5 * 50 - 10)],
    [{ chargePower: 9, dischargePower: 1, dischargeEfficiency: 0.8 }, 24 * (50 - 10 / 0.8)],
    [{ power: 1, injectionFuel: 0.25 }, 24 * (50 / 1.25 - 10)],
    [{ power: 1, withdrawalRate: -5 }, 5 * 40],
    [{ power: 1, changes: [change("2026-04-17", "2026-04-17", "power", 0.5)] }, 12 * 40],
  ])("%j is metered at the grid", (terms, value) => {
    expect(intrinsicValue({ ...battery, ...terms }, curve)).toBeCloseTo(value, 7);
  });

  test("has either an efficiency or a fuel", () => {
    expect(() => problemOf({ ...store, roundTripEfficiency: 0.9, withdrawalFuel: 0.01 })).toThrow(
      /Round-trip efficiency and Withdrawal fuel both/,
    );
  });
});

describe("a month-ahead strike", () => {
  const rising = buildCurve(Array.from({ length: 91 }, (_, k) => ({ first: swing.start + k, last: swing.start + k, price: k })));
  const indexed = { ...swing, dailyMax: 1, strike: "month-ahead", strikePremium: 0.5 };

  test("is the month's mean plus the premium, fixed on the day before", () => {
    // The strikes are 15, 45.5 and 76, so the days above them earn 1 to 14, 0.5 to 14.5, and 1 to 14.
    expect(intrinsicValue(indexed, rising)).toBeCloseTo(105 + 112.5 + 105, 9);
    expect(problemOf(indexed, rising).fixings).toEqual([
      { from: 30, to: 61, time: 29 / 365 },
      { from: 61, to: 91, time: 60 / 365 },
    ]);
  });

  test("must be given for a month under way, and for all of it", () => {
    const later = { ...indexed, valuationDate: day("2026-06-29") };
    expect(() => intrinsicValue(later, rising)).toThrow(/Strike for 2026-06 was fixed/);
    expect(intrinsicValue({ ...later, changes: [change("2026-06-01", "2026-06-30", "strike", 80)] }, rising)).toBe(19);
    expect(() => problemOf({ ...indexed, changes: [change("2026-06-01", "2026-06-09", "strike", 80)] })).toThrow(/only part of 2026-06/);
    expect(() => problemOf({ ...indexed, strike: 3 })).toThrow(/Strike premium/);
  });
});
