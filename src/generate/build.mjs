// Builds everything into dist/, first installing the lock file's packages if they are not there. It is plain
// JavaScript on Node's own modules, so that it runs in a fresh clone. With --if-stale it keeps a current build.
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const SETTINGS = ["package.json", "package-lock.json", "tsconfig.json", "tsconfig.node.json", "webpack.config.js"];
/** `npm run build:node` deletes it with its folder, and so a partial build never counts as current. */
const STAMP = "dist/node/sources.sha256";

const WEBPACK = "node_modules/webpack/bin/webpack.js";
/** The tools end too soon to repay optimising all their warm code. Later versions of Node lack this flag. */
const NODE_FLAGS = process.versions.node.startsWith("20.") ? "--interrupt-budget=1000000" : "";

const readJson = (file) => (existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : undefined);

/** Through a shell, since npm is a batch file on Windows. */
async function run(command) {
  const [code] = await once(spawn(command, { shell: true, stdio: "inherit" }), "exit");
  if (code !== 0) throw new Error(`"${command}" failed.`);
}

const runNode = (script) => run(`"${process.execPath}" ${NODE_FLAGS} ${script}`);

function isInstalled() {
  const { packages } = readJson("package-lock.json");
  return Object.keys({ ...packages[""].dependencies, ...packages[""].devDependencies }).every(
    (name) => readJson(`node_modules/${name}/package.json`)?.version === packages[`node_modules/${name}`].version,
  );
}

function hashOfSources() {
  const sources = readdirSync("src", { recursive: true }).map((name) => join("src", name));
  const files = [...SETTINGS, "manifest.xml", ...sources.sort()].filter((file) => statSync(file).isFile());
  return files.reduce((hash, file) => hash.update(file).update(readFileSync(file)), createHash("sha256")).digest("hex");
}

async function buildAddIn() {
  await run("npm run --silent build:node");
  await Promise.all([runNode(`${WEBPACK} --config-name add-in`), runNode("dist/node/generate/main.js")]);
}

async function build() {
  // No package needs its install script, and this project's own would build.
  if (!isInstalled()) await run("npm install --no-save --include=dev --ignore-scripts --no-audit --no-fund");
  if (process.argv.includes("--install-only")) return;
  const hash = hashOfSources();
  const isCurrent =
    ["dist/add-in/examples.xlsx", "dist/playground/index.html", STAMP].every(existsSync) &&
    readFileSync(STAMP, "utf8") === hash;
  if (isCurrent && process.argv.includes("--if-stale")) return;
  // Webpack and the generator write into the add-in's folder side by side, so neither may empty it.
  for (const folder of ["dist/add-in", "dist/playground"]) rmSync(folder, { recursive: true, force: true });
  mkdirSync("dist/add-in", { recursive: true });
  // The spreadsheet needs nothing of the rest.
  await Promise.all([buildAddIn(), runNode(`${WEBPACK} --config-name playground`)]);
  writeFileSync(STAMP, hash);
}

build().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
