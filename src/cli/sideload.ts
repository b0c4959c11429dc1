import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { addressedTo, manifestId } from "./paths";

const REGISTRY_KEY = "HKCU\\SOFTWARE\\Microsoft\\Office\\16.0\\Wef\\Developer";

/** In the user's home. The Mac's Excel reads its folder; on Windows the registry names the file. */
const FOLDERS = {
  win32: "AppData/Local/storage-option",
  darwin: "Library/Containers/com.microsoft.Excel/Data/Documents/wef",
};

export type Desktop = keyof typeof FOLDERS;

/** Registers the add-in on a port of localhost with this user's Excel, which lists it from its next start. */
export function sideload(port: number, platform: Desktop, home = homedir()): void {
  const [folder, manifest] = [join(home, FOLDERS[platform]), addressedTo(`https://localhost:${port}`, "manifest.xml")];
  const file = join(folder, "storage-option.xml");
  mkdirSync(folder, { recursive: true });
  writeFileSync(file, manifest);
  if (platform === "darwin") return;
  // Version 0.1.0 used this name, which would register the add-in twice. It is no fault if the value is absent.
  spawnSync("reg", ["delete", REGISTRY_KEY, "/v", "storage-option", "/f"]);
  // Named by the manifest's id, as Microsoft's tools name it and look for it.
  execFileSync("reg", ["add", REGISTRY_KEY, "/v", manifestId(manifest) ?? "", "/t", "REG_SZ", "/d", file, "/f"]);
}
