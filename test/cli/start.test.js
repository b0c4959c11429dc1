import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { serve } from "../../src/cli/server";
import { sideload } from "../../src/cli/sideload";
import { ADD_IN } from "../support/excelHost";
import { run, whileServing } from "./shell";

jest.mock("node:child_process", () => ({ ...jest.requireActual("node:child_process"), execFileSync: jest.fn() }));

const MANIFEST = join(ADD_IN, "manifest.xml");

// On Windows and the Mac it would install a certificate on the tester's machine.
(process.platform === "linux" ? test : test.skip)("start values the example and serves the add-in", async () => {
  await whileServing([join(ADD_IN, "../node/cli/start.js")], async (origin, output) => {
    expect(output).toMatch(/Intrinsic +1,296,690\nTime value +220,\d{3}\n/);
    expect(output).toMatch(/The spreadsheet is at http:\/\/localhost:\d+\/sheet\/\n/);
    expect((await (await fetch(`${origin}/functions.json`)).json()).functions[0].id).toBe("INTRINSIC");
  });
});

test("the server listens on loopback and serves only its folders", async () => {
  const server = await serve(ADD_IN, 0, undefined, join(ADD_IN, "../playground"));
  const { address, port } = server.address();
  const head = (path) => fetch(`http://127.0.0.1:${port}${path}`, { method: "HEAD" });
  const statuses = (paths) => Promise.all(paths.map(async (path) => (await head(path)).status));
  const served = await statuses(["/index.html", "/manifest.xml", "/sheet/sheet.js?1"]);
  const withheld = await statuses(["/package.json", "/..%2fnode/index.js", "/sheet/..%2fnode/index.js", "/sheet.js"]);
  const landings = await Promise.all(["/", "/sheet"].map(async (path) => new URL((await head(path)).url).pathname));
  server.close();
  expect([address, ...served, ...withheld]).toEqual(["127.0.0.1", 200, 200, 200, 404, 404, 404, 404]);
  expect(landings).toEqual(["/sheet/", "/sheet/"]);
});

test("serve refuses a port that is taken, or is no port", async () => {
  const server = await serve(ADD_IN, 0);
  const [taken, faulty] = [server.address().port, "http"].map((port) => run(["serve", "--port", String(port)]));
  server.close();
  expect(taken).toMatchObject({ status: 2, stderr: expect.stringMatching(/is taken.*--port/) });
  expect(faulty).toMatchObject({ status: 2, stderr: expect.stringMatching(/The port is "http"/) });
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
