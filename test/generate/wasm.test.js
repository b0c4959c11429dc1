import { spawnSync } from "node:child_process";
import { join } from "node:path";

test("the WebAssembly binary is what its source compiles to", () => {
  const check = spawnSync(process.execPath, [join(__dirname, "../../src/generate/wasm.mjs"), "--check"], {
    encoding: "utf8",
  });
  expect(check).toMatchObject({ status: 0, stderr: "" });
});
