// What `npm start` runs in a checkout, after the build.
import { join } from "node:path";
import { InputError } from "../core/errors";
import { STORAGE } from "../node/storage";
import { readRange } from "./files";
import { asText } from "./format";
import { SAMPLE_FOLDER } from "./paths";
import { startServing } from "./serving";
import { type Desktop, sideload } from "./sideload";

async function valueExample(): Promise<string> {
  const file = (name: string): string => join(SAMPLE_FOLDER, `${name}.csv`);
  const [contract, curve, model] = await Promise.all(
    ["contract", "curve", "model"].map(file).map((file) => readRange(file, "")),
  );
  const [intrinsic, timeValue, trigger] = (await Promise.all([
    STORAGE.INTRINSIC(contract, curve),
    STORAGE.TIMEVALUE(contract, curve, model),
    STORAGE.TRIGGER(contract, curve),
  ])) as number[];
  return asText([
    ["Intrinsic", Math.round(intrinsic)],
    ["Time value", Math.round(timeValue)],
    ["Value", Math.round(intrinsic + timeValue)],
    ["Trigger", trigger],
  ]);
}

/** If a step towards Excel fails, the spreadsheet is still served. */
function giveUpExcel(error: unknown): undefined {
  console.error(`Excel could not be set up: ${String(error)}\nSee docs/excel.md for the steps by hand.`);
}

async function serveToExcel(platform: Desktop): Promise<void> {
  const certificate = await import("office-addin-dev-certs")
    .then(({ getHttpsServerOptions }) => getHttpsServerOptions())
    .catch(giveUpExcel);
  const port = await startServing({ open: true, certificate });
  if (!certificate) return;
  try {
    sideload(port, platform);
    console.log("Restart Excel, then choose Home > Add-ins > Storage Option.");
  } catch (error) {
    giveUpExcel(error);
  }
}

async function start(): Promise<void> {
  console.log("\nA year of Henry Hub storage on the NYMEX strip of 1 March 2024 (examples/henry-hub), in dollars:\n");
  console.log(`${await valueExample()}\n`);
  const { platform } = process;
  if (platform === "win32" || platform === "darwin") return serveToExcel(platform);
  console.log("Desktop Excel needs Windows or a Mac, so nothing was sideloaded. See docs/excel.md.");
  await startServing({ open: true });
}

start().catch((error: unknown) => {
  console.error(error instanceof InputError ? error.message : error);
  process.exitCode = 1;
});
