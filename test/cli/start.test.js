import { execFileSync, spawn } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { serve } from "../../src/cli/server";
import { sideload } from "../../src/cli/sideload";
import { ADD_IN } from "../support/excelHost";

jest.mock("node:child_process", () => ({ ...jest.requireActual("node:child_process"), execFileSync: jest.fn() }));

const MANIFEST = join(ADD_IN, "manifest.xml");

// On Windows and the Mac it would install a certificate on the tester's machine.
(process.platform === "linux" ? test : test.skip)("start values the example and serves the add-in", async () => {
  const child = spawn(process.execPath, [join(ADD_IN, "../node/cli/start.js")], { env: { ...process.env, PORT: "0" } });
  try {
    let output = "";
    for await (const chunk of child.stdout.iterator({ destroyOnReturn: false })) {
      if ((output += chunk).includes("Ctrl+C")) break;
    }
    expect(output).toMatch(/Intrinsic +1,296,690\nTime value +220,\d{3}\n/);
    const response = await fetch(`http://127.0.0.1:${/localhost:(\d+)/.exec(output)[1]}/functions.json`);
    expect((await response.json()).functions[0].id).toBe("INTRINSIC");
  } finally {
    child.kill();
  }
});

test("the server listens on loopback and serves only its folder", async () => {
  const server = await serve(ADD_IN, 0);
  const { address, port } = server.address();
  const status = async (path) => (await fetch(`http://127.0.0.1:${port}${path}`, { method: "HEAD" })).status;
  const statuses = await Promise.all(["/", "/manifest.xml", "/package.json", "/..%2fnode/index.js"].map(status));
  server.close();
  expect([address, ...statuses]).toEqual(["127.0.0.1", 200, 200, 404, 404]);
});

test("sideloading on a Mac copies the manifest into Excel's folder", () => {
  const home = mkdtempSync(join(tmpdir(), "storage-option-"));
  sideload(MANIFEST, "darwin", home);
  const copy = join(home, "Library/Containers/com.microsoft.Excel/Data/Documents/wef/storage-option.xml");
  expect(readFileSync(copy, "utf8")).toBe(readFileSync(MANIFEST, "utf8"));
  rmSync(home, { recursive: true });
});

test("sideloading on Windows names the manifest in the user's registry", () => {
  sideload(MANIFEST, "win32");
  const key = String.raw`HKCU\SOFTWARE\Microsoft\Office\16.0\Wef\Developer`;
  expect(execFileSync).toHaveBeenCalledWith("reg", expect.arrayContaining(["add", key, MANIFEST]));
});
