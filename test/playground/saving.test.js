import { parseBook } from "../../src/playground/saving/book";
import { Store } from "../../src/playground/saving/store";
import { describeInChromium } from "../support/chromium";
import { VERSION_1, VERSION_2, withBrowser } from "./tab";

const changed = (fields) => JSON.stringify({ ...JSON.parse(VERSION_1), ...fields });

test.each([
  ["is cut short", VERSION_1.slice(0, 500), /cut short/],
  ["is of another program", '{"sheets": []}', /not a workbook of this page/],
  ["is of a later version", changed({ version: 3 }), /newer version/],
  ["has a field that saving would drop", changed({ charts: [] }), /damaged at charts/],
  ["has a sheet twice", VERSION_1.replace('"Notes"', '"DEAL"'), /two of its sheets/],
  ["has a faulty address", VERSION_1.replace('"G1"', '"G0"'), /damaged at sheets\.0\.cells\.G0/],
])("a saved workbook that %s is refused", (_, text, message) => {
  expect(() => parseBook(text)).toThrow(message);
});

test("a sheet's name that version 1 let another sheet use becomes the workbook's, and no other", () => {
  const book = JSON.parse(VERSION_1);
  book.names = book.names.map((name) => ({ ...name, sheet: "Deal" }));
  book.sheets[1].cells.B1 = { formula: '=STORAGE.CURVE(curve, "Filter", "Model")' };
  const scopes = (version) => parseBook(JSON.stringify({ ...book, version })).names.map(({ sheet }) => sheet);
  expect(scopes(1)).toEqual(["Deal", undefined, "Deal"]);
  expect(scopes(2)).toEqual(["Deal", "Deal", "Deal"]);
});

test("where the browser blocks its storage, nothing is read and saving says so", () => {
  const store = new Store(() => {
    throw new DOMException("Denied", "SecurityError");
  });
  expect([store.read(), store.write("{}")]).toEqual([null, "no room"]);
});

describeInChromium("saving in Chromium", () => {
  const { visit, anotherTab } = withBrowser();
  let tab;

  const downloadBy = async (button) => String(await tab.download(button));

  test("a workbook of version 1 opens, and is saved again with nothing lost", async () => {
    tab = await visit(VERSION_1);
    await tab.shows("G1", 100);
    expect(JSON.parse(await downloadBy("Download a copy"))).toMatchObject(JSON.parse(changed({ version: 2 })));
    await tab.press("Notes", "tab");
    await tab.shows("A1:A3", 200, expect.anything(), "007");
  });

  test("edits survive a reload that follows at once, filled formulas too", async () => {
    await tab.type("B1", "=A1+1");
    await tab.onSheet((sheet) => sheet.getRange("B1").autoFill(sheet.getRange("B1:D1")));
    await tab.type("E1", "kept");
    await tab.load();
    await tab.shows("A1:E1", 200, 201, 202, 203, "kept");
  });

  test("a full storage keeps the last save, says so, and is tried again at the next edit", async () => {
    const before = await tab.stored();
    await tab.page.evaluate(() => {
      for (let size = 2 ** 22, key = 0; size >= 1;) {
        try {
          localStorage.setItem(`filler ${key++}`, "x".repeat(size));
        } catch {
          size /= 2;
        }
      }
    });
    await tab.type("F1", "too much");
    await tab.sees(/not saved: the browser's storage is full/);
    expect(await tab.stored()).toBe(before);
    await tab.page.evaluate(() =>
      localStorage.removeItem(
        Object.keys(localStorage).sort((a, b) => localStorage[b].length - localStorage[a].length)[0],
      ),
    );
    await tab.type("G1", "room again");
    await tab.sees(/Saved in this browser/);
    expect(await tab.stored()).toMatch(/too much.*room again/);
  });

  test("a tab does not overwrite what another has saved, until it is told to", async () => {
    const other = await anotherTab();
    await other.type("H1", "from the other");
    await other.sees(/Saved in this browser/);
    await other.page.close();
    await tab.sees(/Another tab has changed/);
    await tab.type("H1", "from the first");
    await tab.shows("H1", "from the first");
    await tab.sees(/Not saved/);
    expect(await tab.stored()).toMatch(/from the other/);
    await tab.press("Replace it with this one");
    await tab.sees(/Saved in this browser/);
    expect(await tab.stored()).toMatch(/from the first/);
  });

  test("a workbook that cannot be read outlives edits, and gives way to a copy that the user opens", async () => {
    const later = changed({ version: 3 });
    tab = await visit(later);
    await tab.sees(/cannot be read: a newer version saved it/);
    await tab.type("H1", "1");
    await tab.sees(/Not saved/);
    await tab.open("deal.json", "{");
    await tab.sees(/deal\.json cannot be read/);
    expect(await downloadBy("Download it")).toBe(later);
    await tab.openWorkbook("deal.json", VERSION_2);
    await tab.shows("G1:G2", 100, 40);
  });

  test("a workbook of version 2 is saved again with nothing lost", async () => {
    expect(JSON.parse(await downloadBy("Download a copy"))).toMatchObject(JSON.parse(VERSION_2));
  });
});
