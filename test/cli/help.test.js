import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { sampleCommand } from "../../src/examples/calls";
import { FUNCTION_IDS } from "../../src/sheet/functions";
import { SAMPLE_RANGES } from "../support/samples";
import { runHere } from "./shell";

let folder;

beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), "storage-option-"));
  for (const [name, rows] of Object.entries(SAMPLE_RANGES))
    writeFileSync(join(folder, `${name.toLowerCase()}.csv`), rows.join("\n"));
});

afterAll(() => rmSync(folder, { recursive: true }));

test("the help ends on examples, and names the other commands", async () => {
  expect((await runHere(["--help"])).stdout).toMatch(/ serve .* site .*Examples:\n {2}storage-option intrinsic /s);
  expect((await runHere(["grid", "--help"])).stdout.trimEnd().split("\n").at(-1)).toBe(
    `  storage-option ${sampleCommand("GRID")}`,
  );
});

test.each(FUNCTION_IDS)("the example of %s runs", async (id) => {
  const words = sampleCommand(id)
    .match(/"[^"]*"|\S+/g)
    .map((word) => word.replaceAll('"', ""));
  expect(await runHere(words, folder)).toMatchObject({ status: 0, stderr: "", stdout: expect.stringMatching(/\d/) });
});
