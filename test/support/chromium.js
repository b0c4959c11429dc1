import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
const executablePath = process.env.CHROME_BIN || onPath.find(existsSync);
const MISSING = "No Chromium was found. Install it, or set CHROME_BIN to Chrome or Edge.";

export function launchChromium() {
  if (!executablePath) throw new Error(MISSING);
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** Skips its tests on a machine without a browser, but never in CI. */
export function describeInChromium(name, tests) {
  if (executablePath || process.env.CI) return describe(name, tests);
  process.stderr.write(`Skipping the browser tests. ${MISSING}\n`);
  return describe.skip(name, tests);
}
