import { REFERENCE } from "../support/henryHub";
import * as shell from "./shell";

const [contract, curve, model] = ["contract", "curve", "model"].map((name) => `examples/henry-hub/${name}.csv`);
const run = (...args) => shell.runHere(args);
const json = async (...args) => JSON.parse((await run(...args, "--json")).stdout);

test("prints a number for people or as JSON, with settings", async () => {
  expect(await run("intrinsic", contract, curve)).toMatchObject({ status: 0, stdout: "1,296,690\n", stderr: "" });
  expect(await json("intrinsic", contract, curve, "--set", "Capacity=800000")).toBeCloseTo(1139034, 4);
});

test("as a process it prints its result or its refusal, and exits with the code", () => {
  expect(shell.run(["timevalue", contract, curve, model, "--set", "End=2024-04-30"])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^[\d,.]+\n$/),
    stderr: "",
  });
  expect(shell.run(["intrinsic", contract])).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/'curve'/),
  });
});

test("prints a table with ISO dates", async () => {
  expect((await json("schedule", contract, curve))[1].slice(0, 3)).toEqual(["2024-04-01", 1.835, 6000]);
  expect((await run("schedule", contract, curve, "--set", "By=month")).stdout).toMatch(
    /^2024-05-01 +1\.975 +186,000 /m,
  );
});

test("prints a stream's final table", async () => {
  const table = Object.fromEntries(await json("rolling", contract, curve, model, "--set", "Paths=20"));
  expect(table).toMatchObject({ Paths: 20, Status: "done", Intrinsic: expect.closeTo(REFERENCE.intrinsic, 4) });
});

test("takes an empty word for a model that is left out", async () => {
  const settings = ["--set", "Volatility=90%", "--set", "Mean reversion=8"];
  expect(await json("timevalue", contract, curve, "", ...settings)).toBe(
    await json("timevalue", contract, curve, model),
  );
});

test.each([
  [["intrinsic", contract, curve, "--set", "Capacity=-5"], /Capacity is -5/],
  [["intrinsic", contract, curve, "--set", "Capacity"], /has no "="/],
  [["intrinsic", contract, "absent.csv"], /Cannot read absent\.csv/],
  [["intrinsic", contract], /missing required argument 'curve'/],
  [["intrinsik"], /Did you mean intrinsic/],
])("refuses %j on standard error with exit code 2", async (args, message) => {
  expect(await run(...args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});

test("lists a function's own terms in its help", async () => {
  const { status, stdout } = await run("trigger", "--help");
  expect(status).toBe(0);
  expect(stdout).toMatch(/Edge .*inject, withdraw/);
  expect(stdout).not.toMatch(/Volatility/);
});

test("takes a grid's values as a list", async () => {
  expect(await json("grid", "intrinsic", contract, curve, "", "Capacity", "800000,1e6")).toEqual([
    ["Capacity", "Intrinsic"],
    [800000, expect.closeTo(1139034, 4)],
    ["1e6", expect.closeTo(REFERENCE.intrinsic, 4)],
  ]);
  expect((await run("grid", "intrinsic", contract, curve, "", "Capacity", "1,000,000")).stderr).toMatch(
    /for thousands/,
  );
});
