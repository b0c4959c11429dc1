import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../core/errors";

/** This file runs from dist/node/cli. */
export const PACKAGE_ROOT = join(__dirname, "..", "..", "..");

export const ADD_IN_FOLDER = join(PACKAGE_ROOT, "dist", "add-in");
export const PLAYGROUND_FOLDER = join(PACKAGE_ROOT, "dist", "playground");
export const SAMPLE_FOLDER = join(PACKAGE_ROOT, "examples", "henry-hub");

/** Where the spreadsheet stands in a site, beside the add-in's files. */
export const SHEET_PATH = "sheet";

/** The port that the built manifest and functions.json name. */
export const MANIFEST_PORT = 3000;

/** The built files that name the add-in's address. */
export const ADDRESSED_FILES = ["manifest.xml", "functions.json"];

/** One of those files, for the add-in at another address, given without a last slash. */
export function addressedTo(base: string, name: string, folder = ADD_IN_FOLDER): string {
  return readFileSync(join(folder, name), "utf8").split(`https://localhost:${MANIFEST_PORT}`).join(base);
}

export function manifestId(manifest: string): string | undefined {
  return /<Id>(.*?)<\/Id>/.exec(manifest)?.[1];
}

export function requireBuild(): void {
  if ([ADD_IN_FOLDER, PLAYGROUND_FOLDER].every((folder) => existsSync(join(folder, "index.html")))) return;
  throw new InputError(`The add-in and the spreadsheet are not built. Run "npm run build" in ${PACKAGE_ROOT}.`);
}
