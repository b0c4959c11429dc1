// The workbook that the build wrote, read back by SheetJS and as XML.
import { posix } from "node:path";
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
    expect(calls.length).toBeGreaterThan(5);
  });

  test("caches the value that its first formula gives on the stored cells", async () => {
    const rowsIn = (area) =>
      Array.from({ length: area.rows }, (_, k) => valuesIn({ ...area, row: area.row + k, rows: 1 }));
    const { id, args } = await readCall(`=${sheet.F6.f}`, { read: ({ target }) => rowsIn(areaOf(target)) });
    expect(sheet.F6.v).toBe(await STORAGE[id](...args));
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
