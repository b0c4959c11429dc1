import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { serve } from "../../src/cli/server";
import { sideload } from "../../dist/node/cli/sideload";
import { ADD_IN } from "../support/excelHost";
import { run, whileServing } from "./shell";

jest.mock("node:child_process", () => {
  const actual = jest.requireActual("node:child_process");
  return { ...actual, execFileSync: jest.fn(), spawnSync: jest.fn(actual.spawnSync) };
});

const MANIFEST = join(ADD_IN, "manifest.xml");
// Fetch keeps its connections, which would keep Jest's worker from exiting.
const stop = (server) => new Promise((resolve) => server.close(resolve).closeAllConnections());
const portsIn = (text) => [...new Set(Array.from(text.matchAll(/localhost:(\d+)/g), ([, port]) => Number(port)))];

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
  await stop(server);
  expect([address, ...served, ...withheld]).toEqual(["127.0.0.1", 200, 200, 200, 404, 404, 404, 404]);
  expect(landings).toEqual(["/sheet/", "/sheet/"]);
});

test("serve refuses a port that is taken, or is no port", async () => {
  const server = await serve(ADD_IN, 0);
  const [taken, faulty] = [server.address().port, "http"].map((port) => run(["serve", "--port", String(port)]));
  await stop(server);
  expect(taken).toMatchObject({ status: 2, stderr: expect.stringMatching(/is taken.*--port/) });
  expect(faulty).toMatchObject({ status: 2, stderr: expect.stringMatching(/The port is "http"/) });
});

test("the served manifest and functions.json name the port in use, and the ribbon's icons may be cached", async () => {
  const server = await serve(ADD_IN, 0);
  const { port } = server.address();
  const get = (path, method) => fetch(`http://127.0.0.1:${port}/${path}`, { method });
  const [manifest, metadata] = await Promise.all(
    ["manifest.xml", "functions.json?v=1"].map(async (path) => (await get(path)).text()),
  );
  const icons = Array.from(manifest.matchAll(/assets\/[\w-]+\.png/g), ([path]) => path);
  const headers = await Promise.all(
    ["functions.js", "functions.json", ...icons].map(async (path) => (await get(path, "HEAD")).headers),
  );
  await stop(server);
  expect(portsIn(manifest + metadata)).toEqual([port]);
  expect(icons.length).toBeGreaterThan(2);
  expect(headers.map((all) => all.get("Cache-Control"))).toEqual([
    "no-cache",
    "no-cache",
    ...icons.map(() => "public, max-age=86400"),
  ]);
  expect(headers[1].get("Access-Control-Allow-Origin")).toBe("*");
});

describe("sideloading", () => {
  let home;
  beforeEach(() => (home = mkdtempSync(join(tmpdir(), "storage-option-"))));
  afterEach(() => rmSync(home, { recursive: true }));

  test("on a Mac puts a manifest for the port into Excel's folder", () => {
    sideload(8080, "darwin", home);
    const copy = join(home, "Library/Containers/com.microsoft.Excel/Data/Documents/wef/storage-option.xml");
    expect(readFileSync(copy, "utf8")).toBe(readFileSync(MANIFEST, "utf8").replaceAll(":3000", ":8080"));
  });

  test("on Windows names such a manifest in the user's registry, under its id", () => {
    spawnSync.mockReturnValueOnce({});
    sideload(8080, "win32", home);
    const [[command, [verb, key, , name, , , , file]]] = execFileSync.mock.calls;
    expect([command, verb, name]).toEqual(["reg", "add", "7643d84f-37d2-4b7b-91f8-1fed9f2e729e"]);
    expect(key).toBe(String.raw`HKCU\SOFTWARE\Microsoft\Office\16.0\Wef\Developer`);
    expect(portsIn(readFileSync(file, "utf8"))).toEqual([8080]);
    expect(spawnSync).toHaveBeenLastCalledWith("reg", ["delete", key, "/v", "storage-option", "/f"]);
  });
});
