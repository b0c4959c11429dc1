import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CFB, utils, write } from "@e965/xlsx";
import fc from "fast-check";
import { readRange } from "../../src/cli/files";
import { contract, curve, REFERENCE } from "../support/henryHub";
import { runs } from "../sheet/reading";
import { sweep } from "../support/sweep";

const folder = mkdtempSync(join(tmpdir(), "storage-option-"));
afterAll(() => rmSync(folder, { recursive: true }));

function file(content, name = "file.csv") {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const csv = (rows) => rows.map((row) => row.join()).join("\n");
const run = (args, input) =>
  spawnSync(process.execPath, [join(__dirname, "../../dist/node/cli/main.js"), ...args], { encoding: "utf8", input });
const curveIn = async (path) => runs(await readRange(path, "curve"));
const MONTHS = ["2026-03-01..2026-03-31 1.835", "2026-04-01..2026-04-30 2.125"];

describe("text files", () => {
  const german = "Kurve, vorläufig\r\n\r\nMonat;Preis\r\nMärz 26;1,835 €\r\nApr 26;2,125 €\r\n";

  test.each([
    ["UTF-8", Buffer.from(german)],
    ["UTF-8 with a mark", Buffer.from(`\ufeff${german}`)],
    ["UTF-16", Buffer.from(`\ufeff${german}`, "utf16le")],
    ["UTF-16 without a mark", Buffer.from(german, "utf16le")],
    ["UTF-16, big end first", Buffer.from(`\ufeff${german}`, "utf16le").swap16()],
    ["Windows-1252", Buffer.from(german.replaceAll("€", "\x80"), "latin1")],
    ["tabs", "Month\tPrice, settled\nMar-26\t1.835\nApr-26\t2.125"],
    ["bars", "Mar-26|1.835\rApr-26|2.125\r"],
    ["aligned columns", "MAR 26    1.835\nAPR 26    2.125\n"],
    ["single spaces", "MAR 26 1.835\nAPR 26 2.125\n"],
    ["a declared separator", "sep=;\nMar-26;1,835\nApr-26;2,125"],
    ["quotes after spaces", 'Month, Price, Note\n"Mar-26", "1,8350", "a; b"\n"Apr-26", "2,125", "two\nlines"\n,,\n'],
  ])("in %s are read", async (_, content) => {
    expect(await curveIn(file(content))).toEqual(MONTHS);
  });

  test("keep a column of decimal commas whole, but not numbered rows", async () => {
    expect((await readRange(file("Preis\n35,2\n34\n36,15\n"), "curve")).slice(1, 4)).toEqual([
      ["35,2"],
      ["34"],
      ["36,15"],
    ]);
    expect(await readRange(file("1,20\n2,21\n"), "curve")).toEqual([
      ["1", "20"],
      ["2", "21"],
    ]);
  });

  test.each([
    ["", /is empty/],
    ['Mar-26,1\n"Apr-26,2\nMay-26,3', /row 2 has a quotation mark/],
    ["<!DOCTYPE html><table>", /web page/],
    ["a,2\n".repeat(500_001), /over 1000000 cells/],
    ["PK\x03\x04 cut short", /damaged/],
  ])("that cannot be read name the cause (%#)", async (content, message) => {
    await expect(readRange(file(content), "curve")).rejects.toThrow(message);
  });

  test("over 50 MB are refused", async () => {
    truncateSync(file(""), 50 * 2 ** 20 + 1);
    await expect(readRange(join(folder, "file.csv"), "curve")).rejects.toThrow(/over 50 MB/);
  });

  test("of any bytes give rows or a refusal", async () => {
    const pieces = fc.constantFrom(...[",", ";", '"', "\n", "\r", "\t", " ", "1", "\0", "\xff\xfe", "sep=", "Apr-26"]);
    const property = fc.asyncProperty(fc.array(pieces), async (parts) => {
      const outcome = await readRange(file(Buffer.from(parts.join(""), "latin1")), "curve").catch(
        (error) => error.message,
      );
      if (typeof outcome === "string") expect(outcome).toMatch(/: (it is|row \d+ has)/);
      else expect(outcome.flat().filter((cell) => typeof cell !== "string" && cell !== 0)).toEqual([]);
    });
    await fc.assert(property, { seed: 4, numRuns: sweep(300) });
  });
});

describe.each(["xlsx", "xls"])("an %s workbook", (bookType) => {
  function book(sheets, Workbook = {}) {
    const workbook = { ...utils.book_new(), Workbook };
    for (const [name, rows] of Object.entries(sheets))
      utils.book_append_sheet(workbook, utils.aoa_to_sheet(rows), name);
    return file(write(workbook, { type: "buffer", bookType }), `deal #1.${bookType}`);
  }
  const date = (serial) => ({ t: "n", v: serial, z: "mmm-yy" });
  const rows = (shift = 0) => [
    ["Month", "Price"],
    [date(46082 - shift), 1.835],
    [date(46113 - shift), 2.125],
  ];

  test("gives its only sheet, or the one named as the argument, in either date system", async () => {
    expect(await curveIn(book({ Prices: rows(), Spare: [] }))).toEqual(MONTHS);
    expect(await curveIn(book({ Contract: contract, Curve: rows() }))).toEqual(MONTHS);
    expect(await curveIn(book({ Prices: rows(1462) }, { WBProps: { date1904: true } }))).toEqual(MONTHS);
  });

  test("gives a sheet, cells or columns", async () => {
    const path = book({ Deal: contract, "Bob's prices": rows().map((row) => [7, ...row]), Plain: rows() });
    for (const part of ["plain", "Bob's prices!B2:C3", "'Bob''s prices'!$B$1:$C$900", "Bob's prices!B:C"]) {
      expect(await curveIn(`${path}#${part}`)).toEqual(MONTHS);
    }
    await expect(curveIn(path)).rejects.toThrow(/sheets "Deal", "Bob's prices", "Plain"/);
    await expect(curveIn(`${path}#Prices`)).rejects.toThrow(/no sheet, name or cells "Prices"/);
  });

  test("gives the only sheet with prices, or the hours beside their averages, and says so", async () => {
    const told = jest.spyOn(process.stderr, "write").mockReturnValue(true);
    const hours = Array.from({ length: 24 }, (_, hour) => [`2026-03-01 ${hour}:00`, 7]);
    expect(await curveIn(book({ Contents: [["Released", "2026-02-27"]], Data: rows() }))).toEqual(MONTHS);
    expect(await curveIn(book({ Baseload: rows(), Hours: hours }))).toEqual(["2026-03-01 7"]);
    expect(told.mock.calls.join()).toMatch(/"Data" is read.*"Hours" is read/s);
    told.mockRestore();
    await expect(curveIn(book({ Gas: rows(), Power: hours }))).rejects.toThrow(/sheets "Gas", "Power"/);
  });

  test("passes an error cell on", async () => {
    await expect(curveIn(book({ Prices: [...rows(), [date(46143), { t: "e", v: 0x2a }]] }))).rejects.toThrow(
      /Row 4.*#N\/A/,
    );
  });

  if (bookType === "xlsx") {
    /** A workbook whose second sheet has these rows of XML. */
    function withSheet(xml) {
      const zip = CFB.read(readFileSync(book({ Curve: rows(), Other: [[1]] })), { type: "buffer" });
      const sheet = `<worksheet><dimension ref="A1:XFD1048576"/><sheetData>${xml}</sheetData></worksheet>`;
      CFB.utils.cfb_add(zip, "/xl/worksheets/sheet2.xml", Buffer.from(sheet));
      return file(CFB.write(zip, { fileType: "zip", type: "buffer" }), "large.xlsx");
    }
    const APRIL = '<row r="1"><c r="A1"><v>46113</v></c><c r="B1"><v>2</v></c></row>';

    test("with a sheet of too many cells gives its other sheets, and that sheet's first rows", async () => {
      const path = withSheet(APRIL + `<row r="2"><c r="A2"/>${"<c><v>1</v></c>".repeat(999)}</row>`.repeat(1002));
      await expect(curveIn(`${path}#Other`)).rejects.toThrow(/over 1000000 cells/);
      expect(await curveIn(path)).toEqual(MONTHS);
      expect(await curveIn(`${path}#Other!A1:B1`)).toEqual(["2026-04-01..2026-04-30 2"]);
    });

    test("counts cells with values, not those with formats", async () => {
      const far = (cell) => `${withSheet(`${APRIL}<row r="900000">${cell}</row>`)}#Other`;
      expect(await curveIn(far('<c r="Z900000" s="0"/>'))).toEqual(["2026-04-01..2026-04-30 2"]);
      await expect(curveIn(far('<c r="Z900000"><v>1</v></c>'))).rejects.toThrow(/over 1000000 cells/);
    });

    test("gives a defined name", async () => {
      const path = book(
        { Deal: contract, "My prices": rows() },
        { Names: [{ Name: "Strip", Ref: "'My prices'!$A$2:$B$3" }] },
      );
      expect(await curveIn(`${path}#strip`)).toEqual(MONTHS);
    });
  }
});

describe("the command", () => {
  test("reads one argument from standard input", () => {
    const { stdout } = run(["intrinsic", file(csv(contract)), "-", "--csv"], csv(curve));
    expect(Number(stdout)).toBeCloseTo(REFERENCE.intrinsic, 4);
    expect(run(["intrinsic", "-", "-"], "")).toMatchObject({ status: 2, stderr: expect.stringMatching(/Only one/) });
  });

  test("reads a table that is set from a file", () => {
    const changes = file("From;To;Term;Value\n01.04.2024;31.03.2025;Capacity;800.000", "changes.csv");
    const { stdout } = run(
      ["intrinsic", file(csv(contract)), "-", "--set", `Changes=${changes}`, "--json"],
      csv(curve),
    );
    expect(Number(stdout)).toBeCloseTo(1139034, 4);
  });

  test("writes CSV in which text cannot run as a formula, and numbers stay numbers", () => {
    const marked = curve.map((row) => [...row, "=1+1"]);
    const { stdout } = run(
      ["check", file(csv(contract)), "-", "--set", "Filter==1+1", "--set", "Price shift=-1", "--csv"],
      csv(marked),
    );
    expect(stdout.split("\n")).toEqual(expect.arrayContaining(["Status,OK", `Filter,"'=1+1"`, "Price shift,-1"]));
  });
});
