import fc from "fast-check";
import { dayOf, isoDate } from "../../src/core";
import { shapeCurve } from "../../src/core/market/curve";
import { call, refusal } from "../support/sheet";
import { grid, runs, said, store } from "./reading";

const smooth = (quotes) => shapeCurve({ quotes }, "smooth").curve.prices;
const mean = (prices) => prices.reduce((total, price) => total + price, 0) / prices.length;

/** The least Σ (second difference)² under the averages, from the full system of Lagrange conditions. */
function denseSolution(quotes, days) {
  const size = days + quotes.length;
  const rows = Array.from({ length: size }, () => Array(size + 1).fill(0));
  const stencil = [1, -2, 1];
  for (let day = 0; day + 2 < days; day++)
    stencil.forEach((a, i) => stencil.forEach((b, j) => (rows[day + i][day + j] += a * b)));
  quotes.forEach(({ first, last, price }, k) => {
    for (let day = first; day <= last; day++) rows[days + k][day] = rows[day][days + k] = 1;
    rows[days + k][size] = price * (last - first + 1);
  });
  for (let k = 0; k < size; k++) {
    const pivot = rows.reduce((best, row, i) => (i > k && Math.abs(row[k]) > Math.abs(rows[best][k]) ? i : best), k);
    [rows[k], rows[pivot]] = [rows[pivot], rows[k]];
    for (const row of rows) {
      const factor = row === rows[k] ? 0 : row[k] / rows[k][k];
      if (factor !== 0) for (let j = k; j <= size; j++) row[j] -= factor * rows[k][j];
    }
  }
  return rows.slice(0, days).map((row, k) => row[size] / row[k]);
}

test("the smooth curve is the dense solution, for quotes that adjoin, nest and straddle", () => {
  const price = fc.integer({ min: -20, max: 80 });
  const pieces = fc.array(fc.tuple(fc.integer({ min: 3, max: 15 }), price, price), { minLength: 2, maxLength: 5 });
  const property = fc.property(pieces, fc.constantFrom("adjoin", "nest", "straddle"), (parts, overlap) => {
    let days = 0;
    const quotes = parts.flatMap(([length, own, other], k) => {
      const first = (days += length) - length;
      const extra = { adjoin: undefined, nest: [first + 1, first + 1], straddle: k > 0 && [first - 1, first] }[overlap];
      return [
        { first, last: days - 1, price: own },
        ...(extra ? [{ first: extra[0], last: extra[1], price: other }] : []),
      ];
    });
    const prices = smooth(quotes);
    denseSolution(quotes, days).forEach((expected, day) => expect(prices[day]).toBeCloseTo(expected, 5));
  });
  fc.assert(property, { seed: 7, numRuns: 60 });
});

test("thirty years of months, seasons and years average back", () => {
  const span = (month, months, price) => ({
    first: dayOf(2026, month, 1),
    last: dayOf(2026, month + months, 0),
    price,
  });
  const quotes = [
    ...[1, 2, 3, 4].map((month) => span(month, 1, 40 - 3 * month)),
    ...[4, 10, 16, 22].map((month, k) => span(month, 6, 27 + 8 * (k % 2))),
    ...Array.from({ length: 29 }, (_, year) => span(13 + 12 * year, 12, 30 + (year % 3))),
  ];
  const prices = smooth(quotes);
  for (const { first, last, price } of quotes) {
    expect(mean(prices.subarray(first - quotes[0].first, last - quotes[0].first + 1))).toBeCloseTo(price, 9);
  }
});

test("quotes taken from a straight line give that line back, over years", () => {
  const quotes = [0, 1, 2].map((year) => ({
    first: 365 * year,
    last: 365 * year + 364,
    price: 20 + (365 * year + 182) / 100,
  }));
  const error = Math.max(...smooth(quotes).map((price, day) => Math.abs(price - 20 - day / 100)));
  expect(error).toBeLessThan(1e-6);
});

test("equal quotes give a flat line, and a hole parts the curve", () => {
  expect(runs(grid("Jan-26|3.3", "Q1-26|3.3", "Cal 26|3.3"), "Shape", "smooth")).toEqual([
    "2026-01-01..2026-12-31 3.3",
  ]);
  expect(runs(grid("Jan-26|3", "Mar-26|5"), "Shape", "smooth")).toEqual([
    "2026-01-01..2026-01-31 3",
    "2026-03-01..2026-03-31 5",
  ]);
});

test("a quote that shorter ones contradict does not bend the curve", () => {
  const months = grid("Jan-26|3", "Feb-26|5", "Mar-26|4");
  expect(runs([...months, ["Q1-26", 9]], "Shape", "smooth")).toEqual(runs(months, "Shape", "smooth"));
});

test("CHECK warns where smoothing overshoots below 0", () => {
  const warnings = (february) =>
    said("Warning", store("2026-01-01", "2026-01-02"), grid("Jan-26|9", `Feb-26|${february}`), "Shape", "smooth");
  expect(warnings(1)).toMatch(/falls below 0 on 2026-02-/);
  expect(warnings(8)).toBe("");
});

test("the curve is stretched about its day-weighted mean, then scaled, then shifted", () => {
  const rows = grid("2026-04-01|2026-04-03|2", "2026-04-04|2026-04-04|6");
  expect(runs(rows, "Spread scale", 2)).toEqual(["2026-04-01..2026-04-03 1", "2026-04-04 9"]);
  expect(runs(rows, "Price shift", -1, "Price scale", "200%", "Spread scale", 0)).toEqual(["2026-04-01..2026-04-04 5"]);
  expect(refusal("CURVE", rows, "Price shift", "10%")).toMatch(/Price shift is "10%"/);
});

test("CURVE has a header and a row for each day with a price", () => {
  const table = call("CURVE", grid("Feb-26|3", "Apr-26|4"));
  expect([table[0], table[28], table[29]]).toEqual([
    ["Date", "Price"],
    [isoDate(dayOf(2026, 2, 28)), 3],
    ["2026-04-01", 4],
  ]);
  expect(refusal("CURVE", grid("Feb-26|3"), "Capacity", 5)).toMatch(/CURVE does not use Capacity/);
});
