import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { ADD_IN } from "../support/excelHost";
import { runHere } from "./shell";

let folder;
beforeEach(() => (folder = mkdtempSync(join(tmpdir(), "storage-option-"))));
afterEach(() => rmSync(folder, { recursive: true }));

const textFilesIn = (root) =>
  readdirSync(root, { recursive: true }).filter((name) => /\.(xml|json|html|js|css)$/.test(name));

test("a site names only its own address, and has every file that it names", async () => {
  const base = "https://apps.example.com/gas%20%26%20power";
  expect((await runHere(["site", "https://old.example.com"], folder)).status).toBe(0);
  expect(await runHere(["site", "https://apps.example.com/gas & power/"], folder)).toMatchObject({
    status: 0,
    stderr: "",
  });
  const site = join(folder, "site");
  const read = (name) => readFileSync(join(site, name), "utf8");
  expect(textFilesIn(site).filter((name) => /localhost:3000|old\.example/.test(read(name)))).toEqual([]);
  const addresses = [
    ...Array.from(read("manifest.xml").matchAll(/DefaultValue="(https?:.*?)"/g), (match) => match[1]),
    ...JSON.parse(read("functions.json")).functions.map(({ helpUrl }) => helpUrl),
    `${base}/sheet/index.html`,
  ];
  const isThere = (address) =>
    address.startsWith(`${base}/`) && existsSync(join(site, address.slice(base.length).split("#")[0]));
  expect(addresses.filter((address) => !isThere(address))).toEqual([]);
});

test.each([
  ["http://apps.example.com", /not an HTTPS address/],
  ["apps.example.com", /not an HTTPS address/],
  ["https://apps.example.com/?page=1", /address of a folder/],
  ["https://me:secret@apps.example.com", /address of a folder/],
  ["https://apps.example.com/index.html", /address of a folder/],
])("%s is refused, and nothing is written", async (address, message) => {
  expect(await runHere(["site", address], folder)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(readdirSync(folder)).toEqual([]);
});

test("a site is written neither over other files nor over the build", async () => {
  writeFileSync(join(folder, "index.html"), "mine");
  expect(await runHere(["site", "https://example.com", folder])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/other files/),
  });
  expect(readFileSync(join(folder, "index.html"), "utf8")).toBe("mine");
  expect((await runHere(["site", "https://example.com", ADD_IN])).stderr).toMatch(/among the built files/);
});

test("the add-in holds none of Univer, and its functions weigh under 150 kB gzipped, as does their worker", () => {
  const scripts = readdirSync(ADD_IN).filter((name) => name.endsWith(".js"));
  const read = (name) => readFileSync(join(ADD_IN, name));
  expect(scripts.filter((name) => /univer(?!s)/i.test(read(name)))).toEqual([]);
  const sizes = scripts.filter((name) => /^(functions|worker)\./.test(name)).map((name) => gzipSync(read(name)).length);
  expect(sizes).toHaveLength(2);
  expect(Math.max(...sizes)).toBeLessThan(150_000);
});
