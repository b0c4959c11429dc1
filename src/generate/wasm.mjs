// Compiles the AssemblyScript into a binary.ts beside it. With --check it only fails if one of those is out of date.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";

const FLAGS = "-O3 --runtime stub --noAssert --uncheckedBehavior always --use abort= --outFile out.wasm";
const PROGRAMS = [["../core/lattice/simd/", "loops.as.ts --enable simd --importMemory --noExportMemory"]];

const INLINED = /^(?:function | {2}(?:private )?(?!constructor)\w+\(.*\): )/gm;
const EXPORTED = /^export function /gm;

/** That language has no imports of types alone. Nor does it inline by itself, as JavaScript's compilers do. */
function asAssemblyScript(source, isEntry) {
  const plain = source
    .replace(/^import [^;]*;/gm, (line) => line.replaceAll("type ", ""))
    .replace(INLINED, "@inline $&");
  return isEntry ? plain : plain.replace(EXPORTED, "@inline $&");
}

async function compile(folder, flags) {
  // A file's twin in AssemblyScript takes its place.
  const readFile = (name) => {
    const [twin, file] = [name.replace(/\.ts$/, ".as.ts"), name].map((own) => new URL(own, folder));
    const found = [twin, file].find(existsSync);
    return found ? asAssemblyScript(readFileSync(found, "utf8"), name.endsWith(".as.ts")) : null;
  };
  let binary;
  const writeFile = (_, bytes) => (binary = Buffer.from(bytes));
  const { error, stderr } = await asc.main(`${flags} ${FLAGS}`.split(" "), { readFile, writeFile });
  if (error) throw new Error(String(stderr));
  return `// Written by \`npm run wasm\`.\nexport const BINARY_IN_BASE_64 =\n  "${binary.toString("base64")}";\n`;
}

for (const [path, flags] of PROGRAMS) {
  const folder = new URL(path, import.meta.url);
  const [file, text] = [new URL("binary.ts", folder), await compile(folder, flags)];
  if (!process.argv.includes("--check")) writeFileSync(file, text);
  else if (readFileSync(file, "utf8") !== text) throw new Error(`${fileURLToPath(file)} is stale. Run npm run wasm.`);
}
