import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { dayOf } from "../../src/core";
import { sampleCommand } from "../../src/examples/calls";
import { FUNCTION_IDS } from "../../src/sheet/functions";
import { STRIP, typed } from "../support/henryHub";
import { curveCells, curveHistory, months, weekdays } from "../support/histories";
import { ROOT, run } from "./shell";

let folder;

beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), "storage-option-"));
  cpSync(join(ROOT, "examples", "henry-hub"), folder, { recursive: true });
  // A year's term would make this suite slow.
  const contract = join(folder, "contract.csv");
  writeFileSync(contract, readFileSync(contract, "utf8").replace("2025-03-31", "2024-05-10"));
  const history = curveHistory(typed.model, months(2024, 4, STRIP), weekdays(dayOf(2024, 1, 1), 120), 1);
  writeFileSync(join(folder, "history.csv"), curveCells(history).join("\n"));
});

afterAll(() => rmSync(folder, { recursive: true }));

test("the help ends on examples, and names the other commands", () => {
  expect(run(["--help"]).stdout).toMatch(/ serve .* site .*Examples:\n {2}storage-option intrinsic /s);
  expect(run(["grid", "--help"]).stdout.trimEnd().split("\n").at(-1)).toBe(`  storage-option ${sampleCommand("GRID")}`);
});

test.each(FUNCTION_IDS)("the example of %s runs", (id) => {
  const words = sampleCommand(id)
    .match(/"[^"]*"|\S+/g)
    .map((word) => word.replaceAll('"', ""));
  expect(run(words, folder)).toMatchObject({ status: 0, stderr: "", stdout: expect.stringMatching(/\d/) });
});
