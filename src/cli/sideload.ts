import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

const REGISTRY_KEY = "HKCU\\SOFTWARE\\Microsoft\\Office\\16.0\\Wef\\Developer";
const MAC_FOLDER = "Library/Containers/com.microsoft.Excel/Data/Documents/wef";

export type Desktop = "win32" | "darwin";

/** Registers a manifest with this user's Excel, which lists the add-in from its next start. */
export function sideload(manifest: string, platform: Desktop, home = homedir()): void {
  if (platform === "win32") {
    execFileSync("reg", ["add", REGISTRY_KEY, "/v", "storage-option", "/t", "REG_SZ", "/d", manifest, "/f"]);
    return;
  }
  mkdirSync(join(home, MAC_FOLDER), { recursive: true });
  copyFileSync(manifest, join(home, MAC_FOLDER, "storage-option.xml"));
}
