import { REFERENCE } from "../support/henryHub";
import * as shell from "./shell";

const [contract, curve, model] = ["contract", "curve", "model"].map((name) => `examples/henry-hub/${name}.csv`);
const run = (...args) => shell.run(args);
const json = (...args) => JSON.parse(run(...args, "--json").stdout);

test("prints a number for people or as JSON, with settings", () => {
  expect(run("intrinsic", contract, curve)).toMatchObject({ status: 0, stdout: "1,296,690\n", stderr: "" });
  expect(json("intrinsic", contract, curve, "--set", "Capacity=800000")).toBeCloseTo(1139034, 4);
});

test("prints a table with ISO dates", () => {
  expect(json("schedule", contract, curve)[1].slice(0, 3)).toEqual(["2024-04-01", 1.835, 6000]);
  expect(run("schedule", contract, curve, "--set", "By=month").stdout).toMatch(/^2024-05-01 +1\.975 +186,000 /m);
});

test("prints a stream's final table", () => {
  const table = Object.fromEntries(json("rolling", contract, curve, model, "--set", "Paths=20"));
  expect(table).toMatchObject({ Paths: 20, Status: "done", Intrinsic: expect.closeTo(REFERENCE.intrinsic, 4) });
});

test("takes an empty word for a model that is left out", () => {
  const settings = ["--set", "Volatility=90%", "--set", "Mean reversion=8"];
  expect(json("timevalue", contract, curve, "", ...settings)).toBe(json("timevalue", contract, curve, model));
});

test.each([
  [["intrinsic", contract, curve, "--set", "Capacity=-5"], /Capacity is -5/],
  [["intrinsic", contract, curve, "--set", "Capacity"], /has no "="/],
  [["intrinsic", contract, "absent.csv"], /Cannot read absent\.csv/],
  [["intrinsic", contract], /missing required argument 'curve'/],
  [["intrinsik"], /Did you mean intrinsic/],
])("refuses %j on standard error with exit code 2", (args, message) => {
  expect(run(...args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});

test("lists a function's own terms in its help", () => {
  const { status, stdout } = run("trigger", "--help");
  expect(status).toBe(0);
  expect(stdout).toMatch(/Edge .*inject, withdraw/);
  expect(stdout).not.toMatch(/Volatility/);
});

test("takes a grid's values as a list", () => {
  expect(json("grid", "intrinsic", contract, curve, "", "Capacity", "800000,1e6")).toEqual([
    ["Capacity", "Intrinsic"],
    [800000, expect.closeTo(1139034, 4)],
    ["1e6", expect.closeTo(REFERENCE.intrinsic, 4)],
  ]);
  expect(run("grid", "intrinsic", contract, curve, "", "Capacity", "1,000,000").stderr).toMatch(/for thousands/);
});
