import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
const executablePath = process.env.CHROME_BIN || onPath.find(existsSync);
const MISSING = "No Chromium was found. Install it, or set CHROME_BIN to Chrome or Edge.";

/**
 * A page lives for seconds, too short to repay optimising all its warm code, so only hot loops are. Under a debugger,
 * lazy source positions mean parsing each function twice.
 */
const V8_FLAGS = [
  "--invocation-count-for-maglev=10000",
  "--invocation-count-for-turbofan=60000",
  "--no-enable-lazy-source-positions",
  "--no-flush-bytecode",
  "--min-semi-space-size=32",
];

export function launchChromium() {
  if (!executablePath) throw new Error(MISSING);
  return chromium.launch({
    executablePath,
    args: ["--disable-gpu", "--disable-quic", `--js-flags=${V8_FLAGS.join(" ")}`],
  });
}

/** Skips its tests on a machine without a browser, but never in CI. */
export function describeInChromium(name, tests) {
  if (executablePath || process.env.CI) return describe(name, tests);
  process.stderr.write(`Skipping the browser tests. ${MISSING}\n`);
  return describe.skip(name, tests);
}
