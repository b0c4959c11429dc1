import { execFileSync, execSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import ts from "typescript";
import { InputError, optimalValue, STORAGE } from "../../dist/node";
import { Calculator } from "../../dist/node/jobs/calculator";
import { threads } from "../../dist/node/node/threads";
import { whileServing } from "../cli/shell";
import { contract, curve, model, REFERENCE, SHORT, typed } from "../support/henryHub";

const ROOT = join(__dirname, "../..");

test.each([
  ["module", 'import { STORAGE } from "storage-option";'],
  ["commonjs", 'const { STORAGE } = require("storage-option");'],
])("a %s script gets its answer and then ends, in any time zone", (type, header) => {
  const script = `${header} STORAGE.INTRINSIC(...${JSON.stringify([contract, curve])}).then(console.log)`;
  const env = { ...process.env, TZ: type === "module" ? "Pacific/Auckland" : "America/Los_Angeles" };
  const output = execFileSync(process.execPath, [`--input-type=${type}`, "-e", script], { cwd: ROOT, env });
  expect(Number(output)).toBeCloseTo(REFERENCE.intrinsic, 4);
});

test("the exports have types", () => {
  const file = ts.sys.resolvePath(join(ROOT, "consumer.mts")).replaceAll("\\", "/");
  const source = `
    import { STORAGE, buildCurve, intrinsicValue } from "storage-option";
    export const value: number = await STORAGE.INTRINSIC([["Capacity", 1]], [[45383, 2]], "Capacity", 5);
    export const rows: (string | number)[][] = await STORAGE.GRID("value", [], [], null, "Capacity", [1, 2]);
    await STORAGE.CHECK([], [], "Capacity", 5);
    await STORAGE.PHI(1, "battery");
    intrinsicValue({ start: 0, end: 1, injectionRate: 1, withdrawalRate: 1 }, buildCurve([]));`;
  const options = {
    strict: true,
    module: ts.ModuleKind.Node16,
    target: ts.ScriptTarget.ES2022,
    types: [],
    lib: ["lib.es2022.d.ts"],
    skipDefaultLibCheck: true,
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => (name === file ? source : ts.sys.readFile(name));
  const faults = ts.getPreEmitDiagnostics(ts.createProgram([file], options, host));
  expect(faults.map((fault) => ts.flattenDiagnosticMessageText(fault.messageText, " "))).toEqual([
    expect.stringMatching(/"battery".* not assignable/),
    expect.stringMatching(/'capacity' is missing/),
  ]);
});

test("a refusal is an InputError", async () => {
  await expect(STORAGE.INTRINSIC(contract, curve, "Capacity", -5)).rejects.toBeInstanceOf(InputError);
  await expect(STORAGE.INTRINSIC(contract, curve, "End", new Date(0))).rejects.toThrow(/time zone/);
});

test("the cells are read at the call, so the caller may change them at once", async () => {
  const cells = structuredClone(curve);
  const value = STORAGE.INTRINSIC(contract, cells, "Carry cost", 0);
  cells[1][1] = 99;
  expect(await value).toBeCloseTo(REFERENCE.intrinsic, 4);
});

test("one thread, three threads, and threads of which one is killed, give the same digits", async () => {
  const args = [contract, curve, model, ...SHORT, "Paths", 5000];
  const handles = [];
  const roll = (workers, onUpdate) => {
    const startWorker = () => handles[handles.push(threads().startWorker()) - 1];
    const calculator = new Calculator({ workers, startWorker });
    return new Promise((done, fail) => calculator.start("ROLLING", args, { done, fail, update: onUpdate }));
  };
  const killed = await roll(2, () => handles[0].terminate());
  expect(await roll(1)).toEqual(killed);
  expect(await roll(3)).toEqual(killed);
  handles.forEach((handle) => handle.terminate());
});

test.each([
  [{ injectonCost: 0.1 }, {}, /"injectonCost" is not a known field/],
  [{ step: "week" }, {}, /Step is "week"/],
  [{}, { longTermVol: 0.2 }, /"longTermVol" is not a known field/],
  [{}, { distribution: "Normal" }, /Distribution is "Normal"/],
])("the typed core refuses %j and %j from plain JavaScript", (terms, factors, message) => {
  expect(() => optimalValue({ ...typed.contract, ...terms }, typed.curve, { ...typed.model, ...factors })).toThrow(
    message,
  );
});

// Installing would need the network, so the packed files are given links to their declared dependencies alone.
describe("packed, and unpacked outside the checkout", () => {
  let folder, installed, manifest;

  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), "storage-option-"));
    installed = join(folder, "node_modules", "storage-option");
    mkdirSync(installed, { recursive: true });
    const archive = execSync(`npm pack --ignore-scripts --silent --pack-destination "${folder}"`, {
      cwd: ROOT,
      encoding: "utf8",
    });
    execFileSync("tar", ["-xzf", archive.trim().split("\n").at(-1), "-C", installed, "--strip-components=1"], {
      cwd: folder,
    });
    manifest = JSON.parse(readFileSync(join(installed, "package.json"), "utf8"));
    for (const name of Object.keys(manifest.dependencies)) {
      mkdirSync(dirname(join(folder, "node_modules", name)), { recursive: true });
      symlinkSync(join(ROOT, "node_modules", name), join(folder, "node_modules", name), "junction");
    }
  });

  afterAll(() => rmSync(folder, { recursive: true }));

  const node = (...args) => execFileSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
  const command = () => join(installed, manifest.bin["storage-option"]);

  test("the import answers from a worker", () => {
    const script = `import { STORAGE } from "storage-option";
      process.on("worker", (worker) => worker.once("message", () => console.log("worker")));
      console.log(await STORAGE.TIMEVALUE(...${JSON.stringify([contract, curve, model])}));`;
    const lines = node("--input-type=module", "-e", script).trim().split("\n");
    expect(lines[0]).toBe("worker");
    expect(lines.at(-1) / REFERENCE.optimal).toBeCloseTo(1, 2);
  });

  test("the command values the files that come with it", () => {
    const files = ["contract", "curve"].map((name) => join(installed, "examples", "henry-hub", `${name}.csv`));
    expect(node(command(), "intrinsic", ...files)).toBe("1,296,690\n");
  });

  test("serve has the spreadsheet, though Univer is no dependency", async () => {
    expect(Object.keys(manifest.dependencies).filter((name) => /univer|react/.test(name))).toEqual([]);
    await whileServing([command(), "serve"], async (origin) => {
      expect(await (await fetch(origin)).text()).toMatch(/src="sheet\.js/);
      for (const path of ["sheet/sheet.js", "examples.xlsx", "manifest.xml"]) {
        expect((await fetch(`${origin}/${path}`, { method: "HEAD" })).status).toBe(200);
      }
    });
  });
});
