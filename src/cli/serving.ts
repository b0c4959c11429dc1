import type { ServerOptions } from "node:https";
import { InputError } from "../core/errors";
import { ADD_IN_FOLDER, MANIFEST_PORT, PLAYGROUND_FOLDER, requireBuild, SHEET_PATH } from "./paths";
import { portOf, serve } from "./server";

export interface Serving {
  /** As typed. Without it, the PORT variable or the manifest's port. */
  readonly port?: string;
  readonly open: boolean;
  readonly certificate?: ServerOptions;
}

function portIn(typed: string): number {
  if (/^\d+$/.test(typed) && Number(typed) < 2 ** 16) return Number(typed);
  throw new InputError(`The port is "${typed}"; it must be a whole number up to 65535, or 0 for any free one.`);
}

async function openBrowser(address: string): Promise<void> {
  const giveUp = (): void => console.error("No browser could be started. Open the address above yourself.");
  const { default: open } = await import("open");
  await open(address).then((browser) => browser.on("error", giveUp), giveUp);
}

/** Serves the spreadsheet and the add-in, and shows the spreadsheet to whoever sits at the terminal. Gives the port. */
export async function startServing({ port: typed, open, certificate }: Serving): Promise<number> {
  const wanted = portIn(typed ?? (process.env.PORT || String(MANIFEST_PORT)));
  requireBuild();
  const server = await serve(ADD_IN_FOLDER, wanted, certificate, PLAYGROUND_FOLDER).catch(
    (error: NodeJS.ErrnoException) => {
      if (error.code !== "EADDRINUSE" && error.code !== "EACCES") throw error;
      const cause =
        error.code === "EACCES"
          ? "is not allowed. Choose"
          : "is taken. Stop the other server, perhaps an earlier one of these, or choose";
      throw new InputError(`Port ${wanted} ${cause} another port with serve --port, or the PORT variable.`);
    },
  );
  const origin = `${certificate ? "https" : "http"}://localhost:${portOf(server)}`;
  console.log(`The spreadsheet is at ${origin}/${SHEET_PATH}/`);
  console.log(`Serving the add-in at ${origin}/ until Ctrl+C.`);
  if (open && process.stdout.isTTY) await openBrowser(`${origin}/${SHEET_PATH}/`);
  return portOf(server);
}
