// The built spreadsheet in a real Chromium, worked by keyboard. Its cells are on a canvas, so Univer is asked for them.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { serve } from "../../src/cli/server";
import { KEY } from "../../src/playground/saving/store";
import { launchChromium } from "../support/chromium";
import { eventually, PATIENCE_MILLISECONDS } from "../support/eventually";
import { ADD_IN } from "../support/excelHost";

/** As version 1 saved it, and never to be changed: a store of 100 that buys at 2 and sells at 3. */
export const VERSION_1 = readFileSync(join(__dirname, "version1.json"), "utf8");

/** As version 2 saved it, and never to be changed: two sheets, each with a Contract of its own, and a drop-down list. */
export const VERSION_2 = readFileSync(join(__dirname, "version2.json"), "utf8");

class Tab {
  constructor(page) {
    this.page = page;
  }

  async load(url) {
    await (url ? this.page.goto(url) : this.page.reload());
    await this.page.locator(".so-pane").waitFor();
    return this;
  }

  /** Runs a function of the active sheet in the page. */
  onSheet(action, argument) {
    return this.page.evaluate(
      `(${action})(univerAPI.getActiveWorkbook().getActiveSheet(), ${JSON.stringify(argument)})`,
    );
  }

  async cells(address) {
    return (await this.onSheet((sheet, address) => sheet.getRange(address).getValues(), address)).flat();
  }

  shows(address, ...values) {
    return eventually(async () => expect(await this.cells(address)).toEqual(values));
  }

  select(address) {
    return this.onSheet((sheet, address) => {
      const range = sheet.getRange(address).activate();
      sheet.scrollToCell(range.getRow(), range.getColumn());
    }, address);
  }

  /** Univer lays its editor out for each key, so all but the first go in at once. */
  async type(address, text) {
    // Only when needed: two clicks in quick succession would open that cell's editor.
    if (!(await this.page.evaluate("document.activeElement.isContentEditable"))) {
      await this.page.locator("#sheet").click({ position: { x: 100, y: 300 } });
    }
    await this.select(address);
    await this.page.keyboard.type(text[0]);
    if (text.length > 1) await this.page.keyboard.insertText(text.slice(1));
    await this.page.keyboard.press("Enter");
  }

  async paste(address, text) {
    await this.select(address);
    await this.page.evaluate((text) => navigator.clipboard.writeText(text), text);
    await this.page.keyboard.press("ControlOrMeta+V");
  }

  /** What the cells show, with their formats. */
  async texts(address) {
    return (await this.onSheet((sheet, address) => sheet.getRange(address).getDisplayValues(), address)).flat();
  }

  /** The file that a button downloads. */
  async download(button) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press(button)]);
    return readFileSync(await download.path());
  }

  open(name, content) {
    return this.page.locator("#file").setInputFiles({ name, mimeType: "", buffer: Buffer.from(content) });
  }

  /** Opens a workbook, which loads the page again. */
  async openWorkbook(name, content) {
    await Promise.all([this.page.waitForEvent("load"), this.open(name, content)]);
    // A condition that is polled in the page would need eval, which its policy forbids.
    await eventually(async () => expect(await this.page.evaluate("!!window.univerAPI")).toBe(true));
  }

  press(name, role = "button") {
    return this.page.getByRole(role, { name }).first().click();
  }

  sees(text) {
    return eventually(async () => expect(await this.page.locator("body").innerText()).toMatch(text));
  }

  runs(jobs) {
    return eventually(async () => expect(Number(await this.page.locator(".so-badge").textContent())).toBe(jobs));
  }

  stored() {
    return this.page.evaluate((key) => localStorage.getItem(key), KEY);
  }
}

/** Gives a suite a server and a browser, and fails any test in which a page throws or asks for what was not built. */
export function withBrowser() {
  let browser, server, origin, profile, page;
  const faults = [];

  beforeAll(async () => {
    server = await serve(ADD_IN, 0, undefined, join(ADD_IN, "../playground"));
    origin = `http://127.0.0.1:${server.address().port}`;
    browser = await launchChromium();
    profile = await browser.newContext({
      viewport: { width: 900, height: 480 },
      permissions: ["clipboard-read", "clipboard-write"],
    });
    page = await newPage();
  });

  afterEach(() => expect(faults.splice(0)).toEqual([]));

  afterAll(async () => {
    await browser?.close();
    server.close();
  });

  async function newPage() {
    const page = await profile.newPage();
    page.setDefaultTimeout(PATIENCE_MILLISECONDS);
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => new URL(request.url()).origin !== origin && faults.push(request.url()));
    page.on("dialog", (dialog) => dialog.accept());
    return page;
  }

  /** Opens the spreadsheet with nothing stored but this text, if any. The page is kept, and with it the compiled script. */
  async function visit(saved) {
    // The spreadsheet saves as it is left, so the storage is set from another page of its site.
    await page.goto(`${origin}/reference.html`);
    await page.evaluate(
      ([key, saved]) => {
        localStorage.clear();
        sessionStorage.clear();
        if (saved) localStorage.setItem(key, saved);
      },
      [KEY, saved],
    );
    return new Tab(page).load(origin);
  }

  return { visit, anotherTab: async () => new Tab(await newPage()).load(origin) };
}
