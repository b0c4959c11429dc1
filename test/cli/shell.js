import { spawn, spawnSync } from "node:child_process";
import { join } from "node:path";
import { runCommand } from "../../dist/node/cli/program";

export const ROOT = join(__dirname, "../..");

/** Runs the built command to its end. */
export function run(args, cwd = ROOT) {
  return spawnSync(process.execPath, [join(ROOT, "dist/node/cli/main.js"), ...args], { cwd, encoding: "utf8" });
}

/** The same in this process, which saves starting Node and warming its workers each time. */
export async function runHere(args, cwd = ROOT) {
  const [output, home] = [{ stdout: "", stderr: "" }, process.cwd()];
  const spies = Object.entries({ stdout: "log", stderr: "error" }).flatMap(([stream, method]) => [
    jest.spyOn(process[stream], "write").mockImplementation((text) => !!(output[stream] += text)),
    jest.spyOn(console, method).mockImplementation((text) => (output[stream] += `${text}\n`)),
  ]);
  process.chdir(cwd);
  try {
    const status = await runCommand(args);
    return { status, ...output };
  } finally {
    process.chdir(home);
    spies.forEach((spy) => spy.mockRestore());
  }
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
