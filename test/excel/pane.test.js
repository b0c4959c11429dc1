// The pane as Excel loads it, in a real Chromium at 320 pixels. Microsoft's library carries its calls to a played workbook.
import { STORAGE } from "../../dist/node";
import { serve } from "../../src/cli/server";
import { addressOf, cellAddress, EXAMPLES, TEMPLATES } from "../../src/examples";
import { sampleFormula } from "../../src/examples/calls";
import { FUNCTION_IDS } from "../../src/sheet/functions";
import { describeInChromium, launchChromium } from "../support/chromium";
import { ADD_IN } from "../support/excelHost";
import { openPane } from "../support/excelPane";
import { contract, curve, model } from "../support/henryHub";
import { SAMPLE_RANGES } from "../support/samples";
import { records } from "../support/sheet";

const COLORS = { price: [36, 36, 36], trigger: [202, 80, 16], zone: [247, 205, 180], volume: [15, 108, 189] };

describeInChromium("the pane in Chromium", () => {
  let browser, server, page, workbook, errors, home;
  let lastRow = 0;

  const tab = (name) => page.getByRole("tab", { name });
  const panel = () => page.getByRole("tabpanel");
  const sees = (text) => panel().getByText(text).first().waitFor();
  const focused = () =>
    page.locator(":focus").evaluate((node) => node.getAttribute("aria-label") ?? node.firstChild.textContent);
  const figures = async (list = ".so-legend:visible, .so-bars:visible") =>
    Object.fromEntries(
      await page
        .locator(list)
        .locator("> div")
        .evaluateAll((lines) => lines.map((line) => [...line.children].map((part) => part.textContent))),
    );

  async function press(...keys) {
    for (const key of keys) await page.keyboard.press(key);
  }

  /** Enters a formula in a new cell and selects it. */
  function enter(formula) {
    const address = `Z${++lastRow}`;
    workbook.type(home, address, [[formula]]);
    workbook.select(home, address);
    return `Sheet1!${address}`;
  }

  async function explain(formula) {
    await panel().getByText(enter(formula), { exact: true }).waitFor();
    await panel().getByRole("progressbar").waitFor({ state: "detached" });
    return panel().innerText();
  }

  /** The traces whose colours are on the chart's canvas. */
  const drawn = () =>
    page.locator(".so-chart canvas:visible").evaluate((canvas, colors) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      const isAt = (color, k) =>
        data[k + 3] > 150 && color.every((part, place) => Math.abs(data[k + place] - part) < 8);
      const count = (color) => data.filter((_, k) => k % 4 === 0 && isAt(color, k)).length;
      return Object.keys(colors).filter((name) => count(colors[name]) > 30);
    }, COLORS);

  beforeAll(async () => {
    server = await serve(ADD_IN, 0);
    browser = await launchChromium();
    ({ page, workbook, errors } = await openPane(browser, server));
    [home] = workbook.sheets;
    workbook.type(home, "A1", contract);
    workbook.type(home, "D1", curve);
    workbook.type(home, "G1", model);
  });

  afterEach(async () => {
    const overflow = (nodes) => nodes.filter((node) => node.scrollWidth > node.clientWidth).length;
    expect(await page.locator("html, [role=tablist], [role=tabpanel]").evaluateAll(overflow)).toBe(0);
    expect(errors).toEqual([]);
  });

  afterAll(async () => {
    await browser?.close();
    server.close();
  });

  describe("examples", () => {
    test("are inserted by keyboard, beside a sheet of the same name, and lead to their plan", async () => {
      const own = workbook.addSheet("SEASONAL STORAGE");
      workbook.type(own, "A1", [["mine"]]);
      const before = new Map(home.cells);
      await sees("Each example goes on a new sheet");
      await press("Tab", "Tab", "Tab", "Tab", "Tab", "Tab");
      expect(await focused()).toBe("Insert Seasonal storage");
      await press("Enter");
      await sees("Seasonal storage 2!F6");
      await sees("CHECK finds no fault.");
      expect(await focused()).toBe("Formula");
      await press("ArrowLeft");
      await sees('It is on the new sheet "Seasonal storage 2".');
      expect([[...own.cells], home.cells]).toEqual([[["A1", "mine"]], before]);
    });

    test.each(EXAMPLES)("$name gets its cells, its formats and a native chart", async ({ name, cells, charts }) => {
      const count = workbook.sheets.length;
      await page.getByRole("button", { name: `Insert ${name}` }).click();
      await sees(`new sheet "${name}${name === "Seasonal storage" ? " 3" : ""}"`);
      const sheet = workbook.sheets[count];
      const inSheet = (area) => `${sheet.Name}!${addressOf(area)}`;
      expect(workbook.activeSheet).toBe(sheet);
      expect(Object.fromEntries(sheet.cells)).toEqual(
        Object.fromEntries(cells.map((cell) => [cellAddress(cell), cell.formula ?? cell.value])),
      );
      const input = sheet.ranges.find(({ Address }) => Address.endsWith("!B7"));
      expect([input.numberFormats, input.Format.Fill.Color]).toEqual([["yyyy-mm-dd"], "#FFF9E5"]);
      const [[chart], [{ area, categories, series }]] = [sheet.Charts.items, charts];
      expect(chart.position).toBe(addressOf(area));
      expect(
        chart.Series.items.map((made) => [made.Name, made.values, made.categories, made.ChartType, made.AxisGroup]),
      ).toEqual(
        series.map(({ name, values, kind, axis }) => [
          name,
          inSheet(values),
          inSheet(categories),
          { area: "Area", line: "Line" }[kind],
          { right: "Secondary" }[axis],
        ]),
      );
    });

    test.each(TEMPLATES)(
      "$name gets its names, and drop-down lists that allow other words",
      async ({ name, names, dropDowns }) => {
        await page.getByRole("button", { name }).click();
        await sees(`new sheet "${name}"`);
        const sheet = workbook.activeSheet;
        const inSheet = (area) => `${name}!${addressOf(area)}`;
        expect(sheet.Names.items.map(({ Name, Formula }) => [Name, Formula])).toEqual(
          names.map((named) => [named.name, `=${inSheet(named.area)}`]),
        );
        const lists = sheet.ranges.flatMap(({ Address, DataValidation: { Rule, ErrorAlert } }) =>
          Rule ? [[Address, Rule.list.source.split(","), ErrorAlert.showAlert]] : [],
        );
        expect(lists).toEqual(dropDowns.map(({ area, choices }) => [inSheet(area), choices, false]));
        expect(lists.map(([, choices]) => choices)).toContainEqual(["lognormal", "normal"]);
      },
    );

    test.each([
      ["Add", /could not be inserted. The workbook is protected/],
      ["SetPosition", /The sheet "Swing 2" is unfinished.*The workbook is protected/],
    ])("say so when Excel refuses %s", async (method, message) => {
      workbook.refusals = { [method]: "The workbook is protected." };
      await page.getByRole("button", { name: "Insert Swing" }).click();
      await sees(message);
      workbook.refusals = {};
      expect(await panel().locator(".so-error").count()).toBe(1);
    });
  });

  describe("a selected formula", () => {
    beforeAll(() => tab("Formula").click());

    test("is drawn with price, trigger, dead zone and inventory, and read out by keyboard", async () => {
      await explain('=STORAGE.CHECK(A1:B8, D1:E13, G1:H2, "Injection cost", 0.2)');
      expect(await drawn()).toEqual(["price", "trigger", "zone", "volume"]);
      await press("Tab", "Tab");
      expect(await focused()).toBe("Step");
      await press("Home", "ArrowRight", "ArrowRight");
      const row = records(await STORAGE.SCHEDULE(contract, curve, "Injection cost", 0.2))[2];
      const shown = Object.entries(await figures());
      expect(shown.map(([name]) => name)).toEqual(["Price", "Trigger", "Inject below", "Withdraw above", "Inventory"]);
      for (const [name, text] of shown) expect(Number(text.replace(",", ""))).toBeCloseTo(row[name], 3);
      expect(await page.getByRole("slider").getAttribute("aria-valuetext")).toMatch(/^2024-04-03; Price 1.835;/);
      await panel().getByText("The terms as they were understood").press("Enter");
      expect(await figures("details[open] > .so-facts")).toMatchObject({
        Start: "2024-04-01",
        "Injection cost": "0.2",
        Volatility: "0.9",
      });
    });

    test("is read out under the pointer, within the span that is chosen", async () => {
      const point = async () => {
        await page.getByRole("img").hover({ position: { x: 270, y: 100 } });
        return (await page.getByRole("slider").getAttribute("aria-valuetext")).slice(0, 10);
      };
      await page.getByRole("combobox").selectOption("7 days");
      expect(await point()).toBe("2024-04-07");
      await page.getByRole("combobox").selectOption("All steps");
      expect(await point()).toMatch(/^2025-03-/);
    });

    test("follows an edit of its cells", async () => {
      workbook.type(home, "B3", [[-5]]);
      await sees("Capacity is -5; it must be above 0.");
      expect(await page.getByRole("img").count()).toBe(0);
      workbook.type(home, "A1", contract);
      await sees("CHECK finds no fault.");
      expect(await page.getByRole("img").count()).toBe(1);
    });

    test("is not read while the pane is closed, and is when it opens", async () => {
      await page.evaluate(() => globalThis.setVisibility({ visibilityMode: "Hidden" }));
      const address = enter("=STORAGE.CURVE(D1:E13)");
      const asked = home.ranges.length;
      await page.waitForTimeout(400);
      expect(home.ranges).toHaveLength(asked);
      await page.evaluate(() => globalThis.setVisibility({ visibilityMode: "Taskpane" }));
      await sees(address);
      await sees("The daily curve as");
      await page.getByRole("img").waitFor();
      expect(await drawn()).toEqual(["price", "trigger"]);
    });

    test("is found from any cell of its spill", async () => {
      workbook.type(home, "K1", [["=STORAGE.SCHEDULE(A1:B8, D1:E13)"]]);
      home.spills.push("K1:T366");
      workbook.select(home, "M40");
      await sees("Sheet1!K1");
      expect(await panel().getByRole("heading", { level: 2 }).innerText()).toBe("SCHEDULE");
    });

    describe("may refer to", () => {
      beforeAll(() => {
        const data = workbook.addSheet("Bob's data");
        workbook.type(
          data,
          "A1",
          curve.map(([delivery, price], k) => [delivery, k ? price + 10 : price]),
        );
        data.spills.push("A1:B13");
        workbook.addName("Forwards", workbook.range(data, "A1:B13"));
        workbook.addName("Local", workbook.range(home, "D1:E13"));
        workbook.addName("Local", workbook.range(data, "A1:B13"), home);
        workbook.addName("Constant");
        workbook.addTable("Quotes", workbook.range(data, "A1:B13"));
      });

      test.each([
        "'Bob''s data'!$A$1:$B$13",
        "'Bob''s data'!A1#",
        "forwards",
        "Local",
        "Quotes",
        "Quotes[#All]",
        "Quotes[[Delivery]:[Price]]",
      ])("%s", async (reference) => {
        await explain(`=STORAGE.INTRINSIC(A1:B8, ${reference})`);
        expect(await figures("h3 + .so-facts")).toMatchObject({
          "Lowest daily price": "11.84",
          "Highest daily price": "13.75",
        });
      });

      test.each([
        ["Missing", /no range named Missing/],
        ["Constant", /cannot read Constant, which is =0.6/],
        ["Quotes[@Price]", /cannot read Quotes\[@Price\]/],
        ["D1#", /Nothing has spilled into D1#/],
        ["D:E", /Select the data, not whole columns/],
        ["SORT(D2:E13)", /cannot work out argument 2, SORT\(D2:E13\)/],
      ])("%s only to be told why the pane cannot follow", async (reference, reason) => {
        enter(`=STORAGE.INTRINSIC(A1:B8, ${reference})`);
        await sees(reason);
        expect(await page.getByRole("img").count()).toBe(0);
      });
    });

    test("shows CHECK's warnings, and that a blank may reach the formula as 0", async () => {
      workbook.type(home, "A9", [["Max withdrawn"]]);
      const text = await explain('=STORAGE.INTRINSIC(A1:B9, D1:E13, "Max injected", 0)');
      expect(text).toMatch(/Warning Max injected is 0/);
      expect(text).toMatch(/Warning A term or a price is blank/);
    });

    test("warns of a term just under its range, until the range takes it in", async () => {
      workbook.type(home, "A9", [["Carry cost", 0.001]]);
      expect(await explain("=STORAGE.INTRINSIC(A1:B8, D1:E13)")).toMatch(/Warning Carry cost in A9 lies just outside/);
      expect(await explain("=STORAGE.INTRINSIC(A1:B9, D1:E13)")).not.toMatch(/Warning/);
      workbook.type(home, "A9", [["", ""]]);
    });

    test("shows the formula's own refusal, which CHECK would not find", async () => {
      const text = await explain('=STORAGE.INTRINSIC(A1:B8, D1:E13, "Paths", 5)');
      expect(text).toMatch(/Error INTRINSIC does not use Paths/);
      expect([text.includes("no fault"), await page.getByRole("img").count()]).toEqual([false, 0]);
    });

    test("has CHECK's figures rounded as a person would read them", async () => {
      await explain('=STORAGE.INTRINSIC(A1:B8, D1:E13, "Injection cost", 0.0123456)');
      expect(await figures("h3 + .so-facts")).toMatchObject({
        "Cycles possible": "1.367",
        "Time on a bound": expect.stringMatching(/^\d+\.\d%$/),
        "Curve from": "2024-04-01",
      });
      expect(await figures("details > .so-facts")).toMatchObject({
        "Injection cost": "0.0123456",
        Capacity: "1,000,000",
      });
    });

    test.each(["INTRINSIC(A1:B8, D1:E13)", "CURVE(D1:E13)"])("%s shows how its curve was read", async (call) => {
      expect(await explain(`=STORAGE.${call}`)).toMatch(/What was read of the prices.*Curve header\s+row 1/s);
    });

    test("has its text shown as text", async () => {
      const markup = "<img src=x onerror=alert(1)><b>bold</b>";
      expect(await explain(`=STORAGE.INTRINSIC(A1:B8, D1:E13, "${markup}", 1)`)).toContain(
        `"${markup}" among the pairs`,
      );
      expect(await panel().locator("img, b").count()).toBe(0);
    });

    test("counts its dates from 1904 if it says so", async () => {
      await explain('=STORAGE.INTRINSIC(A1:B8, D1:E13, "Date system", 1904)');
      await page.getByRole("slider").press("Home");
      expect(await page.getByRole("slider").getAttribute("aria-valuetext")).toMatch(/^2024-04-01;/);
    });

    test("is not text that looks like one", async () => {
      enter({ text: "=STORAGE.INTRINSIC(A1:B8, D1:E13)" });
      await sees("Select a STORAGE formula");
      expect(await page.getByRole("img").count()).toBe(0);
    });
  });

  describe("the figures", () => {
    const { Contract, Curve, Model, History } = SAMPLE_RANGES;
    const whole = (value) => Math.round(value).toLocaleString("en-US");
    const price = (value) => value.toFixed(3);
    const labelled = async (result) => Object.fromEntries(await result);
    const last = () => page.getByRole("slider").first().press("End");

    beforeAll(() => {
      for (const [name, rows] of Object.entries(SAMPLE_RANGES)) {
        const sheet = workbook.addSheet(name);
        workbook.type(sheet, "A1", rows);
        workbook.addName(
          name,
          workbook.range(sheet, addressOf({ row: 0, column: 0, rows: rows.length, columns: rows[0].length })),
        );
      }
    });

    /** By function: figures that must be read out, from what Node returns. */
    const READINGS = {
      async TIMEVALUE() {
        return { "Time value": whole(await STORAGE.TIMEVALUE(Contract, Curve, Model, "Volatility", 0.6)) };
      },
      async VALUE() {
        return {
          Value: whole(await STORAGE.VALUE(Contract, Curve, Model)),
          Intrinsic: whole(await STORAGE.INTRINSIC(Contract, Curve)),
        };
      },
      async DECISION() {
        const own = await labelled(STORAGE.DECISION(Contract, Curve, Model));
        await sees(`The first step: ${own.Action.toLowerCase()}`);
        expect(price(own.Trigger)).not.toBe(price(await STORAGE.TRIGGER(Contract, Curve)));
        return {
          Trigger: price(own.Trigger),
          "Inject below": price(own["Inject below"]),
        };
      },
      async GREEKS() {
        await last();
        await sees("May 2024");
        return { Delta: whole(records(await STORAGE.GREEKS(Contract, Curve, Model))[1].Delta) };
      },
      async PROFILE() {
        const [{ Inventory, P5 }] = records(await STORAGE.PROFILE(Contract, Curve, Model, "By", "month"));
        return { Inventory: whole(Inventory), P5: whole(P5) };
      },
      async ROLLING() {
        await sees("500 paths");
        const {
          Value,
          P95,
          "Standard error": error,
        } = await labelled(STORAGE.ROLLING(Contract, Curve, Model, "Paths", 500));
        expect(Number(await page.getByRole("slider").getAttribute("max"))).toBeGreaterThan(0);
        return { Value: whole(Value), P95: whole(P95), "Plus 2 errors": whole(Value + 2 * error) };
      },
      async GRID() {
        await page.getByRole("img").hover({ position: { x: 250, y: 30 } });
        await sees(
          `Result: ${whole(await STORAGE.TIMEVALUE(Contract, Curve, Model, "Volatility", 0.6, "Mean reversion", 8))}`,
        );
        return { Volatility: "0.6", "Mean reversion": "8" };
      },
      async CURVE() {
        const [{ Price }] = records(await STORAGE.CURVE(Curve, "Shape", "smooth"));
        return { Price: price(Price), Month: "1.835" };
      },
      async CALIBRATE() {
        const row = records(await STORAGE.CALIBRATE(History)).find(({ Term }) => Term.startsWith("Month"));
        expect(Number((await figures())["Model volatility"])).toBeCloseTo(row["Model volatility"], 3);
        return { "Observed correlation": expect.stringMatching(/^1\b/) };
      },
      async SUMMARY() {
        const own = await labelled(STORAGE.SUMMARY(Contract, Curve, Model));
        expect(Number((await figures())["Numerical error"])).toBeCloseTo(own["Numerical error"], 1);
        return { "Time value": whole(own["Time value"]) };
      },
      async VOLS() {
        await last();
        const { "Black volatility": volatility } = records(await STORAGE.VOLS(Contract, Curve, Model)).at(-1);
        return { "Black volatility": volatility.toFixed(4) };
      },
      async HEDGE() {
        await explain('=STORAGE.HEDGE(Contract, Curve, "Positions", {"Delivery","Position";"2024-04",500})');
        const positions = [
          ["Delivery", "Position"],
          ["2024-04", 500],
        ];
        const [{ Trade }] = records(await STORAGE.HEDGE(Contract, Curve, "Positions", positions));
        const number = (text) => Number(text.replace(",", ""));
        const shown = await figures();
        expect(["Position now", "Trade", "Position after"].map((name) => number(shown[name]))).toEqual(
          [500, Trade, Trade + 500].map((volume) => expect.closeTo(volume, 0)),
        );
      },
      async BACKTEST() {
        await last();
        return { "Locked in": whole(records(await STORAGE.BACKTEST(Contract, History)).at(-1)["Locked in"]) };
      },
    };

    test.each(FUNCTION_IDS)("of %s show what it returns", async (id) => {
      expect(await explain(sampleFormula(id))).not.toMatch(/Error|NaN|undefined/);
      await page.getByRole("button", { name: "Format" }).waitFor();
      const expected = await READINGS[id]?.();
      const shown = await figures();
      expect(Object.values(shown).join()).toMatch(/\d/);
      expect(shown).toMatchObject(expected ?? {});
    });

    test("Format gives a result's cells their formats, and writes no value", async () => {
      await explain("=STORAGE.GREEKS(Contract, Curve, Model)");
      const before = new Map(home.cells);
      await page.getByRole("button", { name: "Format" }).click();
      await sees("The result is formatted.");
      const { Address, numberFormats } = home.ranges.findLast((range) => range.numberFormats);
      expect([Address, home.cells]).toEqual([`Sheet1!Z${lastRow}:AD${lastRow + 3}`, before]);
      expect(numberFormats.slice(4, 7)).toEqual([null, "mmm yyyy", "#,##0"]);
      await explain("=2*STORAGE.INTRINSIC(Contract, Curve)");
      expect(await page.getByRole("button", { name: "Format" }).count()).toBe(0);
    });
  });

  test("lists the cells' jobs with their progress, cancels one or all by keyboard, and restarts them", async () => {
    await page.evaluate(
      (ranges) => {
        Object.assign(globalThis, { cells: [], streams: [] });
        for (const seed of [0, 1, 2]) {
          const pairs = ["Paths", 250000, "Seed", seed + 1, "Step", "hour", "End", "2024-08-31"].map((cell) => [
            [cell],
          ]);
          globalThis.streams[seed] = { setResult: (result) => (globalThis.cells[seed] = result.message) };
          globalThis.functions.ROLLING(...ranges, pairs, globalThis.streams[seed]);
        }
      },
      [contract, curve, model],
    );
    const cancelled = () => page.evaluate(() => [0, 1, 2].map((seed) => /cancelled/.test(globalThis.cells[seed])));
    await tab("Formula").press("ArrowRight");
    await sees("3 jobs running or waiting.");
    await panel().locator("progress[value]").first().waitFor();
    await press("Tab", "Tab", "Tab", "Tab");
    expect(await focused()).toMatch(/^Cancel ROLLING, job \d+$/);
    await press("Enter");
    await sees("2 jobs running or waiting.");
    expect(await cancelled()).toEqual([false, true, false]);
    await press("Tab", "Enter");
    await sees("Nothing is running.");
    expect([await cancelled(), await focused()]).toEqual([[true, true, true], "Nothing is running."]);
    expect(await page.evaluate("cells[0]")).toMatch(/choose Restart/);

    // The formula of the last stream is deleted meanwhile.
    await page.evaluate("streams[2].onCanceled()");
    home.errors = "Y1";
    await sees("3 jobs cancelled: ROLLING.");
    await page.getByRole("button", { name: "Restart" }).click();
    await sees("2 jobs running or waiting.");
    await page.waitForFunction("cells[0] === undefined && cells[1] === undefined");
    await page.getByRole("button", { name: "Restart" }).waitFor({ state: "hidden" });
    expect(workbook.recalculated).toEqual(["Sheet1!Y1"]);
    await page.evaluate("streams.forEach((stream) => stream.onCanceled())");
    await sees("Nothing is running.");
  });

  test("results bring their formats where the runtime has them, and can be passed on as arguments", async () => {
    const recent = await openPane(browser, server, { functionsRuntime: "1.4" });
    const run = (on, id, ...args) =>
      on.evaluate(([id, args]) => globalThis.functions[id](...args, null, {}), [id, args]);
    const daily = await run(recent.page, "CURVE", curve);
    expect(daily.slice(0, 2)).toEqual([
      ["Date", "Price"],
      [
        { type: "Double", basicValue: 45383, numberFormat: "yyyy-mm-dd" },
        { type: "Double", basicValue: 1.835, numberFormat: "#,##0.000" },
      ],
    ]);
    const plain = await run(page, "INTRINSIC", contract, curve);
    expect(plain).toBe(await STORAGE.INTRINSIC(contract, curve));
    expect(await run(recent.page, "INTRINSIC", contract, daily)).toEqual({
      type: "Double",
      basicValue: plain,
      numberFormat: "#,##0",
    });
  });

  test("searches functions and terms, also by their other names", async () => {
    await tab("Jobs").press("End");
    await press("Tab", "Tab");
    await page.keyboard.type("wgv");
    await press("Tab", "Tab", "Enter");
    expect(await panel().getByRole("listitem").innerText()).toMatch(/^Capacity\b.*Default\s+required/s);
    await page.getByRole("searchbox").fill("gamma");
    expect(await panel().locator("summary strong").allInnerTexts()).toEqual(["Cross gamma", "GREEKS"]);
    await page.getByRole("searchbox").fill("<i>qqq</i>");
    await sees('Nothing matches "<i>qqq</i>".');
  });

  test("in an older and dark Excel it is dark, says what is lacking, and adds no sheet", async () => {
    const old = await openPane(browser, server, { excelApi: "1.11", officeTheme: { bodyBackgroundColor: "#262626" } });
    await old.page.getByRole("button", { name: "Insert Swing" }).click();
    await old.page.getByText(/could not be inserted. This needs ExcelApi 1.12/).waitFor();
    const color = await old.page.locator(".so-pane").evaluate((pane) => globalThis.getComputedStyle(pane).color);
    expect([color, old.workbook.sheets.length, old.errors]).toEqual(["rgb(255, 255, 255)", 1, []]);
  });

  test("the functions work when the pane's script cannot be loaded", async () => {
    const bare = await openPane(browser, server, { without: "**/pane.*.js" });
    await bare.page.getByText("The pane could not start.").waitFor();
    expect(await bare.page.evaluate(() => globalThis.functions.PHI(0, "swing", {}))).toBe(2);
  });
});
