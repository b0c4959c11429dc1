// Reference values take most of the time, so they are kept in the temporary folder until their inputs or code change.
import { transformSync } from "esbuild";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const FOLDER = join(tmpdir(), "storage-option-validation");
const SOLVER = ["bruteForce", "quadrature", "wholeFlows", "conventions"].map(
  (name) => transformSync(readFileSync(`test/support/${name}.js`, "utf8"), { minify: true }).code,
);

export function cached(inputs, compute) {
  const file = join(
    FOLDER,
    createHash("sha256")
      .update(JSON.stringify([SOLVER, inputs]))
      .digest("hex"),
  );
  if (!existsSync(file)) {
    mkdirSync(FOLDER, { recursive: true });
    writeFileSync(file, String(compute()));
  }
  return Number(readFileSync(file, "utf8"));
}
