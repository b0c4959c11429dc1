// The build's first step, in a folder that stands for a clone, with an npm that only says how it was called.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";

test("packages are installed if one is missing or of another version than the lock file's, and only then", () => {
  const clone = mkdtempSync(join(tmpdir(), "storage-option-"));
  const write = (name, text) => writeFileSync(join(clone, name), text, { mode: 0o755 });
  write("npm", '#!/bin/sh\necho "$@"');
  write("npm.cmd", "@echo %*");
  write(
    "package-lock.json",
    JSON.stringify({
      packages: { "": { devDependencies: { tool: "^2" } }, "node_modules/tool": { version: "2.0.0" } },
    }),
  );
  const env = { ...process.env, PATH: clone + delimiter + process.env.PATH };
  const script = join(__dirname, "../../src/generate/build.mjs");
  const calls = [undefined, "1.0.0", "2.0.0"].map((version) => {
    if (version) {
      mkdirSync(join(clone, "node_modules/tool"), { recursive: true });
      write("node_modules/tool/package.json", JSON.stringify({ version }));
    }
    return execFileSync(process.execPath, [script, "--install-only"], { cwd: clone, env, encoding: "utf8" }).split(
      " ",
    )[0];
  });
  rmSync(clone, { recursive: true });
  expect(calls).toEqual(["install", "install", ""]);
});
