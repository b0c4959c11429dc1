import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { contract, curve, REFERENCE } from "../support/henryHub";

test("a fresh process loads HiGHS only for a contract that needs it, and the typed core needs no await", () => {
  const script = `
    const fs = require("node:fs");
    const { readFileSync } = fs;
    let loads = 0;
    fs.readFileSync = (file, ...rest) => ((loads += /highs\\.wasm$/.test(file)), readFileSync(file, ...rest));
    const { STORAGE, buildCurve, intrinsicValue } = require("storage-option");
    const prices = buildCurve([1, 2, 4].map((price, day) => ({ first: day, last: day, price })));
    const store = { start: 0, end: 2, capacity: 10, injectionRate: 10, withdrawalRate: 10 };
    const valued = (terms) => [intrinsicValue({ ...store, ...terms }, prices), loads];
    const typed = [{ maxCycles: 0.5 }, { maxWithdrawnPerDay: 10 }, { maxWithdrawnPerDay: 6 }].map(valued);
    STORAGE.INTRINSIC(...${JSON.stringify([contract, curve])}, "Max withdrawn per month", 250000)
      .then((inWorker) => console.log(JSON.stringify({ typed, inWorker })));`;
  const output = execFileSync(process.execPath, ["-e", script], { cwd: join(__dirname, "../..") });
  // December to February give up 60,000, 60,000 and 30,000 to March, which had 100,000.
  const lost = 60_000 * (3.477 - 3.241) + 60_000 * (3.747 - 3.241) + 30_000 * (3.591 - 3.241);
  expect(JSON.parse(output)).toEqual({
    typed: [
      [15, 0],
      [30, 0],
      [22, 1],
    ],
    inWorker: expect.closeTo(REFERENCE.intrinsic - lost, 4),
  });
});
