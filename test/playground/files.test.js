// Files that the spreadsheet writes are read by SheetJS, and those that it opens are written by SheetJS or by hand.
import { read, utils, write } from "@e965/xlsx";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { TEMPLATES } from "../../src/examples";
import { describeInChromium } from "../support/chromium";
import { eventually } from "../support/eventually";
import { VERSION_2, withBrowser } from "./tab";

/** The zip file with parts changed or added. */
function edited(file, edits) {
  const parts = unzipSync(file);
  for (const [path, edit] of Object.entries(edits))
    parts[path] = strToU8(edit(strFromU8(parts[path] ?? new Uint8Array())));
  return zipSync(parts);
}

describeInChromium("sheets and files in Chromium", () => {
  const { visit } = withBrowser();
  let tab;

  const onWorkbook = (action) => tab.page.evaluate(`void (${action})(univerAPI.getActiveWorkbook())`);
  const copy = async () => JSON.parse(await tab.download("Download a copy"));
  const loadedXlsx = () =>
    tab.page.evaluate(() => performance.getEntriesByType("resource").some(({ name }) => /\/xlsx[.-]/.test(name)));

  beforeAll(async () => (tab = await visit(VERSION_2)));

  test("a sheet has its own names, takes them along when it is copied, and lends them to no other", async () => {
    await tab.shows("G1:G2", 100, 40);
    await onWorkbook((workbook) => workbook.setActiveSheet(workbook.duplicateActiveSheet()));
    await tab.type("B3", "70");
    await tab.shows("G1:G2", 70, 40);
    await onWorkbook((workbook) => workbook.deleteActiveSheet() && workbook.insertSheet("Blank"));
    await tab.type("A1", "=STORAGE.INTRINSIC(Contract, Curve)");
    await tab.shows("A1", "#NAME?");
    expect((await copy()).names).toEqual(JSON.parse(VERSION_2).names);
  });

  test("a CSV file opens as a new sheet, where text that starts with = stays text", async () => {
    await tab.open(
      "prices [1].csv",
      Buffer.from("Tag;Preis €\n2026-04-01;2,5\n=1+1;-3\n".replace("€", "\x80"), "latin1"),
    );
    await tab.shows("A1:B3", "Tag", "Preis €", 46113, 2.5, "=1+1", -3);
    expect(await tab.onSheet((sheet) => [sheet.getSheetName(), sheet.getRange("A3").getFormula()])).toEqual([
      "prices  1",
      "",
    ]);
  });

  test("a workbook goes to xlsx with its formulas, results, names, formats and lists, and comes back", async () => {
    await tab.press("Deal", "tab");
    await tab.onSheet((sheet) => {
      sheet.getRange("I1").setFormula('=STORAGE.CURVE(Curve, "Price scale", 1/3)');
      sheet.getRange("G4").setFormula("=LET(x, SUM(SEQUENCE(2)), x*G1)");
      sheet
        .getRange("A1")
        .setFontWeight("bold")
        .setFontStyle("italic")
        .setFontColor("#FF0000")
        .setBackground("#00FF00");
      sheet.getRange("A9:B9").merge();
      sheet.setFrozenRows(1);
    });
    await tab.shows("G4", 300);
    await tab.shows("I2", 45383);
    expect(await loadedXlsx()).toBe(false);
    const [before, file] = [await copy(), await tab.download("Save as xlsx")];
    expect(await loadedXlsx()).toBe(true);

    const { Sheets, Workbook, keys } = read(file, { bookFiles: true, cellNF: true, cellStyles: true, xlfn: true });
    expect(Sheets.Deal).toMatchObject({
      A1: { s: { fgColor: { rgb: "00FF00" } } },
      G1: { f: "_xldudf_STORAGE_INTRINSIC(Contract, Curve)", v: 100, D: true },
      G3: { t: "s", v: "=no formula" },
      G4: { f: "_xlfn.LET(_xlpm.x, SUM(_xlfn.SEQUENCE(2)), _xlpm.x*G1)", v: 300 },
      I1: { F: "I1:J62", D: true },
      I2: { v: 45383, z: "yyyy-mm-dd" },
      J2: { v: 2 / 3 },
    });
    expect(Workbook.Names.map(({ Name, Sheet }) => [Name, Sheet])).toEqual([
      ["Contract", 0],
      ["Contract", 1],
      ["Curve", undefined],
    ]);
    expect(keys).toContain("xl/webextensions/webextension1.xml");

    await tab.openWorkbook("deal.xlsx", file);
    await tab.press("Deal", "tab");
    await tab.shows("G1:G4", 100, 40, "=no formula", 300);
    await tab.shows("I2", 45383);
    const essence = ({ sheets, names, univer: { styles } }) => ({
      names,
      sheets: sheets.map(({ name, cells, dropDowns, univer: { mergeData, freeze } }) => ({
        name,
        cells: Object.fromEntries(
          Object.entries(cells).map(([at, cell]) => [at, { ...cell, style: styles[cell.style] }]),
        ),
        dropDowns,
        merges: mergeData.map(({ startRow, endColumn }) => [startRow, endColumn]),
        frozenRows: freeze.ySplit,
      })),
    });
    expect(essence(await copy())).toEqual(essence(before));
  });

  test("another program's xlsx opens, and the page says what is not kept and which results differ", async () => {
    const sheet = utils.aoa_to_sheet([
      [1, { t: "n", f: "A1*2", v: 2 }, "=A1", { t: "n", f: "NOSUCH(A1)", v: 7 }],
      [5, { t: "n", f: "A2*2", v: 10 }, true],
    ]);
    const file = edited(write(utils.book_new(sheet, "Theirs"), { type: "buffer", bookSST: true }), {
      "xl/worksheets/sheet1.xml": (xml) =>
        xml
          .replace("<f>A1*2", '<f t="shared" ref="B1:B2" si="0">A1*2')
          .replace("<f>A2*2</f>", '<f t="shared" si="0"/>')
          .replace("</sheetData>", '$&<conditionalFormatting sqref="A1"/>'),
      "xl/charts/chart1.xml": () => "<chart/>",
    });
    await tab.open("cut.xlsx", file.slice(0, 900));
    await tab.sees(/cut\.xlsx cannot be read: it is damaged/);
    await tab.openWorkbook("theirs.xlsx", file);
    await tab.shows("A1:C2", 1, 2, "=A1", 5, 10, expect.anything());
    await tab.sees(/Not kept from theirs\.xlsx: charts; conditional formats\./);
    await tab.sees(/Results differ from those in theirs\.xlsx at Theirs!D1\./);
  });

  test("a new contract says what it lacks, offers its choices in a list, and has a value once it is filled in", async () => {
    await tab.press("Examples", "tab");
    await tab.press(new RegExp(TEMPLATES[1].name, "i"));
    await tab.shows("H6", expect.stringMatching(/^Start is "\?"/));
    await eventually(async () =>
      expect((await copy()).sheets[1].dropDowns).toContainEqual({ range: "B9", choices: ["buy", "sell"] }),
    );
    const curve = TEMPLATES[1].names.find(({ name }) => name === "Curve").area;
    await tab.onSheet((sheet, row) => {
      sheet.getRange("B7:B12").setValues([[45383], [45384], ["buy"], [2], [0], [10]]);
      sheet.getRange(row + 1, 0, 2, 2).setValues([
        [45383, 1],
        [45384, 3],
      ]);
    }, curve.row);
    await tab.shows("F6", 10);
    // A term in the first spare row is read.
    await tab.onSheet((sheet) => void sheet.getRange("A18:B18").setValues([["Max taken per day", 4]]));
    await tab.shows("F6", 4);
  });
});
