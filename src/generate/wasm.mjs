// Compiles the inventory step's AssemblyScript into binary.ts. With --check it only fails if that is out of date.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";

const FOLDER = new URL("../core/inventory/simd/", import.meta.url);
const FLAGS =
  "loops.as.ts --enable simd --importMemory --noExportMemory -O3 --runtime stub --noAssert --use abort= --outFile out.wasm";

/** That language does not inline by itself, as JavaScript's compilers do. */
function readFile(name) {
  const file = new URL(name, FOLDER);
  return existsSync(file) ? readFileSync(file, "utf8").replace(/^function /gm, "@inline $&") : null;
}

let binary;
const writeFile = (_, bytes) => (binary = Buffer.from(bytes));
const { error, stderr } = await asc.main(FLAGS.split(" "), { readFile, writeFile });
if (error) throw new Error(String(stderr));

const file = new URL("binary.ts", FOLDER);
const text = `// Written by \`npm run wasm\`.\nexport const BINARY_IN_BASE_64 =\n  "${binary.toString("base64")}";\n`;
if (!process.argv.includes("--check")) writeFileSync(file, text);
else if (readFileSync(file, "utf8") !== text) throw new Error(`${fileURLToPath(file)} is stale. Run npm run wasm.`);
