import { contract, curve } from "../support/henryHub";
import { call, records, refusal } from "../support/sheet";

const pricesOn = (rows, start, end) =>
  records(call("SCHEDULE", contract, rows, "Start", start, "End", end)).map((row) => row.Price);

test.each([
  ["months as text", ["2024-04", "2024-05"]],
  ["first days", ["2024-04-01", "2024-05-01"]],
  ["last days", ["2024-04-30", "2024-05-31"]],
  ["serials", [45383, 45413]],
])("%s stand for months, in any order", (_, [april, may]) => {
  const rows = [
    [may, 3],
    [april, 2],
  ];
  expect(pricesOn(rows, "2024-04-29", "2024-05-02")).toEqual([2, 2, 3, 3]);
});

test("a daily curve keeps its price over a gap of four days, but not five", () => {
  const until = (day) => [
    ["2024-04-03", 1],
    ["2024-04-04", 2],
    [day, 3],
  ];
  expect(pricesOn(until("2024-04-09"), "2024-04-03", "2024-04-09")).toEqual([1, 2, 2, 2, 2, 2, 3]);
  expect(refusal("INTRINSIC", contract, until("2024-04-10"), "Start", "2024-04-03")).toMatch(/no price for 2024-04-05/);
});

test("of overlapping periods the shorter wins, and the longer keeps its average", () => {
  const rows = [
    ["Start", "End", "Price"],
    ["2024-04-01", "2024-04-04", 3],
    ["2024-04-01", "2024-04-01", 6],
  ];
  expect(pricesOn(rows, "2024-04-01", "2024-04-04")).toEqual([6, 2, 2, 2]);
});

test.each([
  [["2024-09", null], /no price for 2024-09-01/],
  [["2024-09", "-"], /no price for 2024-09-01/],
  [["2024-09", "n/a"], /no price for 2024-09-01.*"n\/a" for 2024-09 is no quote/],
  [["2024-09", "tbc"], /Row 7.*"tbc" where a price for 2024-09 should be/],
  [["2024-09", { code: "#REF!" }], /Row 7.*#REF!/],
  [["2024-19", 2.5], /Row 7.*"2024-19"/],
  [["2024-08", 2.5], /two prices for 2024-08/],
])("the row %j is refused, not skipped", (september, message) => {
  const rows = curve.map((row) => (row[0] === "2024-09" ? september : row));
  expect(refusal("INTRINSIC", contract, rows)).toMatch(message);
});

test.each([
  ["one row", [["2026-04-01", "2027-03-31", 3]], 3],
  ["one row of serials", [[46113, 46477, 3]], 3],
  ["one column", [["2026-04-01"], ["2027-03-31"], [3]], 3],
  [
    "rows with one end",
    [
      ["2026-04-01", "2027-03-31", 3],
      ["2026-10-01", "2027-03-31", 4],
    ],
    4,
  ],
  [
    "rows with one start",
    [
      ["2026-04-01", "2027-03-31", 3],
      ["2026-04-01", "2026-09-30", 3],
    ],
    3,
  ],
])("start, end and price without a header keep their ends: %s", (_, rows, price) => {
  expect(call("CURVE", rows).at(-1)).toEqual(["2027-03-31", price]);
});
