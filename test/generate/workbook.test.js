// The workbook that the build wrote, read back by SheetJS and as XML.
import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { XMLParser } from "fast-xml-parser";
import { STORAGE } from "../../dist/node";
import { addressOf, areaOf, cellAddress, EXAMPLES, positionsIn } from "../../src/examples";
import { readCall } from "../../src/pane/call";
import { book } from "../support/exampleWorkbook";

const paths = book.keys.filter((path) => /\.(xml|rels)$/.test(path));
const textOf = (path) => Buffer.from(book.files[path].content).toString();
const all = (path, pattern) => Array.from(textOf(path).matchAll(pattern), (match) => match[1]);

test("has a sheet for each example, and no other", () => {
  expect(book.SheetNames).toEqual(EXAMPLES.map(({ name }) => name));
});

test("is made of well-formed parts, each with a content type and a link that leads to it", () => {
  const parser = new XMLParser({ stopNodes: ["*.sheetData"] });
  for (const path of paths) expect(parser.parse(textOf(path), true)).toHaveProperty(["?xml"]);
  const parts = paths
    .filter((path) => !/\.rels$|Content_Types/.test(path))
    .map((path) => posix.join("/", path))
    .sort();
  const links = paths.filter((path) => path.endsWith(".rels")).flatMap((path) => all(path, /Target="(.*?)"/g));
  expect(links.sort()).toEqual(parts);
  expect(all("[Content_Types].xml", /PartName="(.*?)"/g).sort()).toEqual(parts);
});

test("names the add-in of the manifest, and each function that it calls", () => {
  const manifest = readFileSync(join(__dirname, "../../manifest.xml"), "utf8");
  const [id, version] = ["Id", "Version"].map((name) => new RegExp(`<${name}>(.*?)<`).exec(manifest)[1]);
  const part = "xl/webextensions/webextension1.xml";
  expect(textOf(part)).toContain(
    `<we:reference id="${id}" version="${version}" store="developer" storeType="Registry"/>`,
  );
  expect(textOf(part)).toContain("<we:containsCustomFunctions/>");
  const called = paths.filter((path) => path.includes("worksheets/")).flatMap((path) => all(path, /(_xldudf_\w+)/g));
  expect(new Set(all(part, /<we:customFunctionIds>(.*?)</g))).toEqual(new Set(called));
});

describe.each(EXAMPLES.map((example, place) => [example.name, example, place + 1]))("%s", (name, example, number) => {
  const sheet = book.Sheets[name];
  const valuesIn = (area) => positionsIn(area).map((at) => sheet[cellAddress(at)]?.v);
  const calls = example.cells.filter(({ formula }) => formula?.includes("STORAGE."));

  test("holds the constants, with their number formats and colours", () => {
    const constants = example.cells.filter((cell) => "value" in cell);
    expect(constants.map((cell) => sheet[cellAddress(cell)].v)).toEqual(constants.map(({ value }) => value));
    expect([sheet.F6.z, sheet.B7.z, sheet.B7.s.fgColor.rgb]).toEqual([
      expect.stringMatching(/^#,##0/),
      "yyyy-mm-dd",
      "FFF9E5",
    ]);
  });

  test("stores each call as a dynamic array under Excel's own name for it, with its values", () => {
    for (const cell of calls) {
      const area = cell.spill ?? { ...cell, rows: 1, columns: 1 };
      const f = cell.formula.replace("=STORAGE.", "_xldudf_STORAGE_");
      expect(sheet[cellAddress(cell)]).toMatchObject({ f, F: addressOf(area), D: true });
      expect(valuesIn(area).filter((value) => value === undefined || value === "…")).toEqual([]);
    }
    expect(calls.length).toBeGreaterThanOrEqual(5);
  });

  test("has its own names, on which the README's first formula gives the value that is stored", async () => {
    const own = book.Workbook.Names.filter(({ Sheet }) => Sheet === number - 1);
    const rowsOf = (wanted) => {
      const [home, address] = own.find(({ Name }) => Name === wanted).Ref.split("!");
      const area = areaOf(address);
      expect(home).toBe(`'${name.replace("'", "''")}'`);
      return Array.from({ length: area.rows }, (_, k) => valuesIn({ ...area, row: area.row + k, rows: 1 }));
    };
    expect(own.map(({ Name }) => Name)).toEqual(expect.arrayContaining(["Contract", "Curve", "Model"]));
    const { id, args } = await readCall(`=${sheet.F6.f}`, { read: ({ target }) => rowsOf(target) });
    expect([sheet.F6.f, sheet.F6.v]).toEqual([
      "_xldudf_STORAGE_INTRINSIC(Contract, Curve)",
      await STORAGE[id](...args),
    ]);
  });

  test("has a native chart of its own cells", () => {
    const [{ categories, series }] = example.charts;
    const areas = series.flatMap(({ values }) => [categories, values]);
    const chart = `xl/charts/chart${number}-1.xml`;
    expect(all(chart, /<c:f>(.*?)</g)).toEqual(
      areas.map((area) => `'${name.replace("'", "''")}'!${addressOf(area, "$")}`),
    );
    expect(all(chart, /<c:pt [^>]*><c:v>(.*?)</g).map(Number)).toEqual(areas.flatMap(valuesIn));
  });
});
