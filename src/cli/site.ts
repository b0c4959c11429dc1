import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { isAbsolute, join, relative, resolve } from "node:path";
import { InputError } from "../core/errors";
import {
  ADD_IN_FOLDER,
  ADDRESSED_FILES,
  addressedTo,
  manifestId,
  PLAYGROUND_FOLDER,
  requireBuild,
  SHEET_PATH,
} from "./paths";

/** Without a last slash, and with nothing in it that XML or JSON would need escaped. */
function baseOf(address: string): string {
  const url = /^https:\/\//i.test(address) && URL.canParse(address) ? new URL(address) : undefined;
  if (!url) {
    throw new InputError(
      `"${address}" is not an HTTPS address, and Excel loads no other. Give one such as https://apps.example.com/storage.`,
    );
  }
  if (url.href !== url.origin + url.pathname || /["&']/.test(url.origin) || /\.(?:html?|xml)$/i.test(url.pathname)) {
    throw new InputError(`"${address}" must be the address of a folder. Leave out any user name, file name, ? and #.`);
  }
  return url.href.replace(/\/+$/, "").replaceAll("&", "%26");
}

function addInIdIn(folder: string): string | undefined {
  const manifest = join(folder, "manifest.xml");
  return existsSync(manifest) ? manifestId(readFileSync(manifest, "utf8")) : undefined;
}

function refuseOccupied(folder: string): void {
  if (
    !relative(resolve(ADD_IN_FOLDER, ".."), folder).startsWith("..") &&
    !isAbsolute(relative(ADD_IN_FOLDER, folder))
  ) {
    throw new InputError(`${folder} lies among the built files. Give a folder elsewhere.`);
  }
  if (!existsSync(folder) || readdirSync(folder).length === 0 || addInIdIn(folder) === addInIdIn(ADD_IN_FOLDER)) return;
  throw new InputError(`${folder} holds other files, which might be overwritten. Give a new or an empty folder.`);
}

/**
 * Writes the add-in and the spreadsheet as static files, to be served at an address, which it returns. Over an earlier
 * site it deletes nothing, since an open workbook may still ask for the earlier worker.
 */
export function writeSite(address: string, folder: string): string {
  const base = baseOf(address);
  requireBuild();
  try {
    refuseOccupied(resolve(folder));
    cpSync(ADD_IN_FOLDER, folder, { recursive: true });
    cpSync(PLAYGROUND_FOLDER, join(folder, SHEET_PATH), { recursive: true });
    for (const name of ADDRESSED_FILES) writeFileSync(join(folder, name), addressedTo(base, name));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `Cannot write the site to ${folder}: ${(error as Error).message}. Give a folder that you can write to.`,
    );
  }
  return base;
}
