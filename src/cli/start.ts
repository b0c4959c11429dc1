// What `npm start` runs in a checkout, after the build.
import type { ServerOptions } from "node:https";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { STORAGE } from "../node/storage";
import { readRange } from "./files";
import { asText } from "./format";
import { ADD_IN_FOLDER, PACKAGE_ROOT } from "./paths";
import { serve } from "./server";
import { type Desktop, sideload } from "./sideload";

/** The port that manifest.xml names. */
const MANIFEST_PORT = 3000;

async function valueExample(): Promise<string> {
  const file = (name: string): string => join(PACKAGE_ROOT, "examples", "henry-hub", `${name}.csv`);
  const [contract, curve, model] = await Promise.all(
    ["contract", "curve", "model"].map(file).map((file) => readRange(file, "")),
  );
  const [intrinsic, timeValue, trigger] = await Promise.all([
    STORAGE.INTRINSIC(contract, curve),
    STORAGE.TIMEVALUE(contract, curve, model),
    STORAGE.TRIGGER(contract, curve),
  ]);
  return asText([
    ["Intrinsic", Math.round(intrinsic)],
    ["Time value", Math.round(timeValue)],
    ["Value", Math.round(intrinsic + timeValue)],
    ["Trigger", trigger],
  ]);
}

/** Trusts a certificate for localhost and registers the add-in. If either fails, the server still starts. */
async function setUpExcel(platform: Desktop): Promise<ServerOptions | undefined> {
  let certificate: ServerOptions | undefined;
  try {
    const { getHttpsServerOptions } = await import("office-addin-dev-certs");
    certificate = await getHttpsServerOptions();
    sideload(join(ADD_IN_FOLDER, "manifest.xml"), platform);
    console.log("Restart Excel, then choose Home > Add-ins > Storage Option.");
  } catch (error) {
    console.error(`Excel could not be set up: ${String(error)}\nSee docs/excel.md for the steps by hand.`);
  }
  return certificate;
}

async function start(): Promise<void> {
  console.log("\nA year of Henry Hub storage on the NYMEX strip of 1 March 2024 (examples/henry-hub), in dollars:\n");
  console.log(`${await valueExample()}\n`);
  const { platform } = process;
  const hasExcel = platform === "win32" || platform === "darwin";
  const certificate = hasExcel ? await setUpExcel(platform) : undefined;
  if (!hasExcel) console.log("Desktop Excel needs Windows or a Mac, so nothing was sideloaded. See docs/excel.md.");
  const server = await serve(ADD_IN_FOLDER, Number(process.env.PORT ?? MANIFEST_PORT), certificate);
  const { port } = server.address() as AddressInfo;
  console.log(`Serving the add-in at ${certificate ? "https" : "http"}://localhost:${port}/ until Ctrl+C.`);
}

start().catch((error: NodeJS.ErrnoException) => {
  const taken = `${error.message}\nStop the other server, perhaps an earlier npm start, and try again.`;
  console.error(error.code === "EADDRINUSE" ? taken : error);
  process.exitCode = 1;
});
