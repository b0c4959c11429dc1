import { STORAGE } from "../../dist/node";
import { addressOf, cellAddress, EXAMPLES } from "../../src/examples";
import { describeInChromium } from "../support/chromium";
import { book } from "../support/exampleWorkbook";
import { REFERENCE } from "../support/henryHub";
import { eventually } from "../support/eventually";
import { VERSION_1, withBrowser } from "./tab";

const ENDLESS = '"Paths", 250000';

describeInChromium("the spreadsheet in Chromium", () => {
  const { visit } = withBrowser();
  let tab;

  describe("on a first visit", () => {
    beforeAll(async () => (tab = await visit()));

    test("values a contract on workers, and draws its plan", async () => {
      await tab.shows("F6", expect.closeTo(REFERENCE.intrinsic, 4));
      await tab.sees(/Seasonal storage!F6/);
      await tab.page
        .getByRole("img", { name: /Chart of Price, Trigger/ })
        .locator("canvas, svg")
        .first()
        .waitFor();
      await eventually(() => expect(tab.page.workers().length).toBeGreaterThan(0));
      expect(await tab.stored()).toBeNull();
    });

    test("links to files that the build wrote", async () => {
      const links = await tab.page.locator("#bar a").evaluateAll((all) => all.map((link) => link.href));
      const statuses = await Promise.all(links.map(async (link) => (await fetch(link, { method: "HEAD" })).status));
      expect(statuses).toEqual([200, 200]);
    });

    test.each(EXAMPLES)("the pane inserts $name on a new sheet, where every formula has a result", async (example) => {
      // The sheet before would be recalculated and saved at each step, and its simulations would hold this one up.
      await tab.onSheet((sheet) => void sheet.getDataRange().clear());
      await tab.press("Examples", "tab");
      await tab.press(`Insert ${example.name}`);
      const name = example === EXAMPLES[0] ? `${example.name} 2` : example.name;
      await eventually(async () => expect(await tab.onSheet((sheet) => sheet.getSheetName())).toBe(name));
      // A summary takes seconds, and the build has worked each one out.
      const summary = example.cells.find((cell) => cell.formula?.includes("SUMMARY"));
      if (summary) await tab.onSheet((sheet, at) => void sheet.getRange(at).clearContent(), cellAddress(summary));
      const areas = example.cells
        .filter((cell) => cell.formula && cell !== summary)
        .map((cell) => addressOf(cell.spill ?? { ...cell, rows: 1, columns: 1 }));
      await eventually(async () => {
        const unfinished = await tab.onSheet(
          (sheet, areas) =>
            areas.filter((area) =>
              sheet
                .getRange(area)
                .getValues()
                .flat()
                .some((cell) => cell === null || /^(#|…$)/.test(cell)),
            ),
          areas,
        );
        expect(unfinished).toEqual([]);
      });
      // The README's first formula.
      await tab.shows("F6", expect.closeTo(book.Sheets[example.name].F6.v, 4));
    });
  });

  describe("with a small workbook", () => {
    beforeAll(async () => (tab = await visit(VERSION_1)));

    afterEach(async () => {
      await tab.onSheet((sheet) => {
        sheet.getRange("H1:N70").clearContent();
        sheet.getRange("D1:E2").setValues([
          [{ v: "2024-04", t: 1 }, 2],
          [{ v: "2024-05", t: 1 }, 3],
        ]);
      });
      await tab.shows("G1", 100);
      // Deleting a formula must stop its run.
      await tab.runs(0);
    });

    test("recalculates typed formulas and their dependents when a price changes", async () => {
      await tab.type("H1", '=STORAGE.INTRINSIC(A1:B7, D1:E2, "Capacity", 50)');
      await tab.type("H2", "=H1+G1");
      await tab.type("H3", '=STORAGE.INTRINSIC(Contract, IF(H1>0, Curve, Model), "Capacity", H2)');
      await tab.shows("H1:H3", 50, 150, 150);
      await tab.type("E2", "3.5");
      await tab.shows("H1:H3", 75, 225, 337.5);
    });

    test("follows a change through a chain of spills", async () => {
      await tab.onSheet((sheet) => {
        const chain = [
          "=SUM(I2:I3)",
          "=SEQUENCE(3,1,J2)",
          "=SEQUENCE(3,1,K2)",
          "=SEQUENCE(3,1,L2)",
          "=SEQUENCE(3,1,G1)",
        ];
        sheet.getRange("H1:L1").setFormulas([chain]);
      });
      await tab.shows("H1", 104 + 105);
      await tab.type("E2", "4");
      await tab.shows("H1", 204 + 205);
    });

    test("leaves nothing of a spill that is deleted just as a calculation starts", async () => {
      await tab.type("H1", "=STORAGE.SHADOW(Contract, Curve)");
      await tab.shows("H1", "Capacity");
      await tab.onSheet((sheet) => {
        const engine = globalThis.univerAPI.getFormula();
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => sheet.getRange("H1").clearContent();
        const once = engine.calculationStart(() => (once.dispose(), port2.postMessage(0)));
        engine.executeCalculation();
      });
      await tab.shows("H1:I2", null, null, null, null);
    });

    test("passes blank cells and arguments that are left out as blanks", async () => {
      await tab.type(
        "H1",
        '=STORAGE.GRID("intrinsic", Contract, Curve, , "Capacity", {10,20}, , , "Max injected", N1)',
      );
      await tab.shows("H2:I3", 10, 10, 20, 20);
    });

    test("gives an error's cause beside its cell", async () => {
      await tab.type("H1", '=STORAGE.INTRINSIC(Contract, Curve, "Capacity", -5)');
      await tab.shows("H1", "#VALUE!");
      await tab.press("Jobs", "tab");
      await tab.select("H1");
      await tab.sees(/Capacity is -5; it must be above 0/);
    });

    test("ends ROLLING on the digits that Node gives", async () => {
      await tab.type("H1", '=STORAGE.ROLLING(Contract, Curve, Model, "Paths", 200)');
      const ranges = await tab.onSheet((sheet) =>
        ["A1:B7", "D1:E2", "D4:E5"].map((area) => sheet.getRange(area).getRawValues()),
      );
      const table = (await STORAGE.ROLLING(...ranges, "Paths", 200)).flat();
      await tab.shows("H1:I9", ...table.map((cell) => (typeof cell === "number" ? expect.closeTo(cell, 9) : cell)));
    });

    test("streams a run through an inserted row, cancels it from the pane, and starts it again", async () => {
      const advances = async (address) => {
        const paths = async () => (await tab.cells(address))[0];
        await eventually(async () => expect(await paths()).toBeGreaterThan(0));
        const before = await paths();
        await eventually(async () => expect(await paths()).toBeGreaterThan(before));
      };
      await tab.type("H11", `=STORAGE.ROLLING(Contract, Curve, Model, ${ENDLESS})`);
      await advances("I15");
      await tab.onSheet((sheet) => void sheet.insertRows(9, 1));
      await advances("I16");
      await tab.press("Jobs", "tab");
      await tab.press(/^Cancel .*ROLLING/);
      await tab.shows("H12:I12", "#VALUE!", null);
      await tab.select("H12");
      await tab.sees(/was cancelled/);
      await tab.press("Restart");
      await advances("I16");
    });

    test("shows no number that depends on an unfinished run, and drops the run when an IF turns from it", async () => {
      await tab.type("H1", "10");
      await tab.type("H2", '=IF(H1>0, STORAGE.VALUE(Contract, Curve, Model, "Method", "rolling", "Paths", H1), 0)');
      await tab.type("H3", "=IFERROR(H2, -1)");
      await tab.type("H4", "=SUM(K2:K3)");
      await tab.type(
        "J1",
        '=STORAGE.GRID("intrinsic", Contract, Curve, , "Capacity", {10,20}, , , "Carry cost", 0*H2)',
      );
      await tab.shows("H3:H4", expect.any(Number), 30);
      await tab.type("H1", "250000");
      await tab.runs(1);
      await tab.shows("H2:H4", "…", "…", "…");
      await tab.type("H1", "0");
      await tab.shows("H2:H4", 0, 0, 30);
      await tab.runs(0);
    });

    test("formats a result by its kinds and fits its columns, but leaves the user's format", async () => {
      await tab.onSheet((sheet) => void sheet.setColumnWidths(7, 3, 30).getRange("I3").setNumberFormat("0.0"));
      await tab.type("H1", '=STORAGE.SCHEDULE(Contract, Curve, "By", "month", "Price scale", 1000)');
      await eventually(async () =>
        expect(await tab.texts("H2:J3")).toEqual(["2024-04-01", "2,000.00", "100", "2024-05-01", "3000.0", "0"]),
      );
      await tab.shows("H2:I2", 45383, 2000);
      const widths = await tab.onSheet((sheet) => [7, 8, 9].map((column) => sheet.getColumnWidth(column)));
      expect(Math.min(...widths)).toBeGreaterThan(60);
      await tab.type("H1", "=STORAGE.INTRINSIC(Contract, Curve)*450");
      await eventually(async () => expect(await tab.texts("H1")).toEqual(["45000"]));
    });

    test("copies a spill's exact values, as values or with its formula, and to other programs", async () => {
      const [april, third] = [45383, 2 / 3];
      const raw = (area) => tab.onSheet((sheet, area) => sheet.getRange(area).getRawValues().flat(), area);
      const keys = async (address, key) => {
        await tab.select(address);
        await tab.page.keyboard.press(`ControlOrMeta+${key}`);
      };
      const clipboard = (type) =>
        tab.page.evaluate(async (type) => (await (await navigator.clipboard.read())[0].getType(type)).text(), type);
      await tab.type("H1", '=STORAGE.CURVE(Curve, "Price scale", 1/3)');
      await tab.shows("H2", april);
      await keys("H1:I2", "C");
      await eventually(async () => expect(await clipboard("text/plain")).toBe(`Date\tPrice\n2024-04-01\t${third}`));
      expect(await clipboard("text/html")).toMatch(new RegExp(`x:num="${april}".*>${third}</td>`));
      await keys("K1", "Shift+V");
      await eventually(async () => expect(await raw("K1:L2")).toEqual(["Date", "Price", april, third]));
      expect(await tab.texts("K2")).toEqual(["2024-04-01"]);
      await keys("M1", "V");
      await tab.shows("M3", april + 1);
      await keys("H3:I3", "C");
      await eventually(async () => expect(await clipboard("text/plain")).toMatch(/^2024-04-02/));
      await keys("K3", "V");
      await eventually(async () => expect(await raw("K3:L3")).toEqual([april + 1, third]));
    });

    test("gives #NAME? for a name that is not defined, says which, and recalculates once it is", async () => {
      await tab.type("H1", "=STORAGE.INTRINSIC(Contract, Prices)");
      await tab.shows("H1", "#NAME?");
      await tab.select("H1");
      await tab.sees(/The name Prices is not defined/);
      await tab.page.evaluate('void univerAPI.getActiveWorkbook().insertDefinedName("Prices", "Deal!$D$1:$E$2")');
      await tab.shows("H1", 100);
      await tab.type("E2", "4");
      await tab.shows("H1", 200);
    });

    test("warns in the pane of a term just under a named range", async () => {
      await tab.onSheet((sheet) => void sheet.getRange("A8:B8").setValues([["Carry cost", 1]]));
      await tab.press("Formula", "tab");
      await tab.select("G1");
      await tab.sees(/Carry cost in A8 lies just outside the contract range/);
      await tab.onSheet((sheet) => void sheet.getRange("A8:B8").clearContent());
    });

    test("takes a curve pasted from a European program, and undoes that", async () => {
      await tab.type("H1", "1");
      await tab.paste("D1", "01.04.2024\t2,125\r\n01.05.2024\t3,375\r\n");
      await tab.shows("D1:G1", "01.04.2024", 2.125, null, 125);
      await tab.page.keyboard.press("ControlOrMeta+Z");
      await tab.shows("D1:G1", "2024-04", 2, null, 100);
    });

    test("makes a typed date a serial only where it can be read one way", async () => {
      for (const [row, text] of ["Apr-26", "01/04/2026", "2026-04-01"].entries()) await tab.type(`H${row + 1}`, text);
      await tab.shows("H1:H3", "Apr-26", "01/04/2026", 46113);
    });

    test("leaves the keys to the pane while its search box has the focus", async () => {
      await tab.press("Reference", "tab");
      await tab.page.getByRole("searchbox").pressSequentially("gridx");
      await tab.page.keyboard.press("Backspace");
      expect(await tab.page.getByRole("searchbox").inputValue()).toBe("grid");
    });
  });
});
