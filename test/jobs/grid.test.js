import { Calculator } from "../../src/jobs/calculator";
import { contract, curve, model, REFERENCE, SHORT } from "../support/henryHub";
import { call } from "../support/sheet";

const fresh = () => new Calculator({ workers: 0 }, "iso");
const grid = (...args) => fresh().result("GRID", args);
const down = (...args) => grid("intrinsic", contract, curve, null, ...args);
const column = (table) => table.slice(1).map((row) => row[1]);

test("two axes frame the digits of the single formulas", async () => {
  const one = (...pair) =>
    call("TIMEVALUE", contract, curve, model, ...SHORT, "Capacity", pair[0], "Volatility", pair[1]);
  expect(
    await grid("Time value", contract, curve, model, "Capacity", [[1e5], [2e5]], "vol", [[0.3, "60%", 0.9]], ...SHORT),
  ).toEqual([
    ["Capacity \\ Volatility", 0.3, "60%", 0.9],
    ...[1e5, 2e5].map((capacity) => [capacity, ...[0.3, 0.6, 0.9].map((volatility) => one(capacity, volatility))]),
  ]);
});

test("one axis gives a column, without a model and without trailing blanks", async () => {
  expect(await down("Capacity", [[8e5, 1e6, null, ""]])).toEqual([
    ["Capacity", "Intrinsic"],
    [8e5, expect.closeTo(1139034, 4)],
    [1e6, expect.closeTo(REFERENCE.intrinsic, 4)],
  ]);
});

test("options, words and dates can be axes, and pairs follow an axis that is left out", async () => {
  const days = ["2024-04-01", "2025-03-01"];
  expect(column(await grid("trigger", contract, curve, model, "On", days, null, null, "Edge", "inject"))).toEqual(
    days.map((day) => call("TRIGGER", contract, curve, "On", day, "Edge", "inject")),
  );
  const [methods, pairs] = [
    ["optimal", "rolling"],
    [...SHORT, "Paths", 40],
  ];
  const singly = methods.map((method) => fresh().result("VALUE", [contract, curve, model, ...pairs, "Method", method]));
  expect(column(await grid("value", contract, curve, model, "Method", methods, 0, 0, ...pairs))).toEqual(
    await Promise.all(singly),
  );
});

test("an axis has one decimal mark and one date order", async () => {
  const costs = column(await down("Injection cost", ["0,5", "1,250"], null, null, "Withdrawal cost", "0.02"));
  expect(costs).toEqual([0.5, 1.25].map((cost) => call("INTRINSIC", contract, curve, "Injection cost", cost)));
  expect(column(await down("Start", ["05/06/2024", "25/06/2024"]))[0]).toBe(
    call("INTRINSIC", contract, curve, "Start", "2024-06-05"),
  );
});

test("a cell that cannot be met says so, and spoils no other", async () => {
  expect(column(await down("End inventory", [0, 5e6, "lots"]))).toEqual([
    expect.closeTo(REFERENCE.intrinsic, 4),
    expect.stringMatching(/End inventory.*5000000/),
    expect.stringMatching(/End inventory is "lots"/),
  ]);
});

test.each([
  [["delta", contract, curve, null, "Capacity", [1]], /measure is "delta"/],
  [[contract, curve, model, "Capacity", [1]], /measure is a range/],
  [["intrinsic", contract, curve, "Capacity", [1, 2]], /Argument 4 .* keep its place/],
  [["intrinsic", contract, curve, null], /row term must be the name/],
  [["intrinsic", contract, curve, null, "Capacty", [1]], /nearest is "Capacity"/],
  [["intrinsic", contract, curve, null, "Capacity", null], /no row values/],
  [["intrinsic", contract, curve, null, "Capacity", [1], "Loss"], /no column values/],
  [["intrinsic", contract, curve, null, "Capacity", [1], null, [1, 2]], /column term must be the name/],
  [["intrinsic", contract, curve, null, "Capacity", [1, null, 2]], /Value 2 .* is blank/],
  [["intrinsic", contract, curve, null, "Capacity", contract], /8 by 2 cells/],
  [["intrinsic", contract, curve, null, "Ratchets", [1]], /Ratchets is a table/],
  [["intrinsic", contract, curve, model, "Volatility", [1]], /does not use Volatility.*"value" or "timevalue"/],
  [["intrinsic", contract, curve, null, "Capacity", [1], "Capacity", [2]], /Capacity stands twice/],
  [["intrinsic", contract, curve, null, "Capacity", [1], null, null, "Capacity", 2], /Capacity stands twice/],
  [["intrinsic", contract, curve, null, "Capacity", Array(101).fill(1), "Loss", Array(100).fill(0)], /10100 cells/],
  [["intrinsic", contract, curve.slice(0, -1), null, "Capacity", [1e5, 2e5]], /2025-03-01/],
  [["value", contract, curve, null, "Capacity", [1e5, 2e5]], /Volatility is missing/],
])("a fault in the call or in every cell is an error (%#)", (args, message) =>
  expect(grid(...args)).rejects.toThrow(message),
);

test("a grid shows its shape at once, is listed with its progress, and can be cancelled from the list", async () => {
  const calculator = fresh();
  const updates = [];
  const capacities = Array.from({ length: 10000 }, (_, k) => 1e5 + k);
  const ended = new Promise((end) => {
    const args = ["value", contract, curve, model, "Capacity", capacities];
    calculator.start("GRID", args, { update: (table) => updates.push(table), done: end, fail: end });
  });
  await new Promise((advanced) => calculator.watch(() => calculator.jobs()[0]?.progress > 0 && advanced()));
  expect(calculator.jobs()).toMatchObject([{ id: "GRID", number: 1 }]);
  calculator.jobs()[0].cancel();
  expect(await ended).toMatchObject({ name: "Cancelled" });
  expect(calculator.jobs()).toEqual([]);
  expect(column(updates[0])).toEqual(Array(10000).fill("…"));
  expect(column(updates.at(-1)).slice(0, 4)).toContainEqual(expect.any(Number));
});
