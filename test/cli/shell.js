import { spawn, spawnSync } from "node:child_process";
import { join } from "node:path";

export const ROOT = join(__dirname, "../..");

/** Runs the built command to its end. */
export function run(args, cwd = ROOT) {
  return spawnSync(process.execPath, [join(ROOT, "dist/node/cli/main.js"), ...args], { cwd, encoding: "utf8" });
}

/** Runs a script that serves on a free port, for as long as `visit` takes. */
export async function whileServing(args, visit) {
  const child = spawn(process.execPath, args, {
    env: { ...process.env, PORT: "0" },
    stdio: ["ignore", "pipe", "inherit"],
  });
  try {
    let output = "";
    for await (const chunk of child.stdout.iterator({ destroyOnReturn: false })) {
      if ((output += chunk).includes("Ctrl+C")) break;
    }
    await visit(`http://127.0.0.1:${/localhost:(\d+)/.exec(output)[1]}`, output);
  } finally {
    child.kill();
  }
}
