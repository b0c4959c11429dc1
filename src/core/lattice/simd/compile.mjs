// Compiles loops.as.ts and writes binary.ts. With --print it prints that file instead.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";

const FLAGS = "-O3 --enable simd --runtime stub --importMemory --noExportMemory --noAssert --outFile loops.wasm";

let binary;
const { error, stderr } = await asc.main(
  ["loops.as.ts", "--baseDir", fileURLToPath(new URL(".", import.meta.url)), ...FLAGS.split(" ")],
  { writeFile: (_, bytes) => (binary = Buffer.from(bytes)) },
);
if (error) throw new Error(String(stderr));

const text = `// Written by \`npm run simd\` from loops.as.ts.
export const BINARY_IN_BASE_64 =
  "${binary.toString("base64")}";
`;
if (process.argv.includes("--print")) process.stdout.write(text);
else writeFileSync(new URL("binary.ts", import.meta.url), text);
