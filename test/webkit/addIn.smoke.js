// The built add-in in WebKit, the engine of Excel on the Mac. `npm run test:webkit` runs this.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import sirv from "sirv";
import { STORAGE } from "../../dist/node";
import { FUNCTION_IDS } from "../../src/sheet/functions";
import { behavesLikeTheAddIn, givesNodesResults } from "../support/addInBehaviour";
import { eventually } from "../support/eventually";
import { ADD_IN, excelHost, RUNTIME, RUNTIME_URL } from "../support/excelHost";
import { officeScript } from "../support/excelPane";
import { ExcelWorkbook } from "../support/excelWorkbook";
import { contract, curve, model } from "../support/henryHub";
import { launchWebKit } from "./driver";

/** Runs in the page, before office.js: carries its messages to the test and back, in order, and notes what happens. */
function connect() {
  const page = globalThis;
  const events = new page.EventSource("/bridge");
  let sent = new Promise((resolve) => (events.onopen = resolve));
  const sendMessageToHost = (body) => void (sent = sent.then(() => fetch("/bridge", { method: "POST", body })));
  Object.assign(page, {
    _richApiNativeBridge: { sendMessageToHost },
    toHost: sendMessageToHost,
    errors: [],
    replies: 0,
  });
  events.onmessage = ({ data }) => page._richApiNativeBridge.onMessageFromHost(data);
  page.addEventListener("error", ({ message }) => page.errors.push(message));
  page.Worker = class extends page.Worker {
    constructor(...args) {
      super(...args);
      this.addEventListener("message", () => page.replies++);
    }
  };
}

let browser, server, script, events, receive;
const deliver = (message) => events.write(`data: ${message}\n\n`);

async function answer(request, response) {
  // Microsoft's runtime would ask its own servers for more.
  response.setHeader("Content-Security-Policy", "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:");
  response.setHeader("Cache-Control", "no-store");
  const send = (type, body) => response.writeHead(200, { "Content-Type": `${type}; charset=utf-8` }).end(body);
  if (request.url === RUNTIME_URL) return send("text/javascript", script);
  if (request.url === "/index.html") {
    const office = `<script>(${connect})()</script><script src="${RUNTIME_URL}">`;
    return send(
      "text/html",
      readFileSync(join(ADD_IN, "index.html"), "utf8").replace(/<script src="https:.*?>/, office),
    );
  }
  if (request.url !== "/bridge") return sirv(ADD_IN, { dev: true })(request, response);
  if (request.method === "GET")
    return (events = response.writeHead(200, { "Content-Type": "text/event-stream" })).flushHeaders();
  receive(await text(request));
  return response.end();
}

/** Opens the add-in's page with this script in place of office.js. */
async function open(office, host) {
  [script, receive, events] = [office, (message) => host.receive(message), undefined];
  await browser.goto(`http://127.0.0.1:${server.address().port}/index.html`);
  await eventually(() => expect(events).toBeDefined());
}

// After half a minute the runtime gives up on a script from its CDN, which it does not need here.
const pageErrors = async () => (await browser.evaluate("() => errors")).filter((error) => !/MicrosoftAjax/.test(error));

beforeAll(async () => {
  server = createServer(answer);
  await once(server.listen(0, "127.0.0.1"), "listening");
  browser = await launchWebKit();
});

afterAll(async () => {
  await browser?.close();
  server.close();
  server.closeAllConnections();
});

describe("the functions", () => {
  const host = excelHost(deliver);
  beforeAll(() => open(readFileSync(RUNTIME), host));

  behavesLikeTheAddIn(host.enter);
  givesNodesResults(host.enter);

  test("load HiGHS for a limit by period", async () => {
    const args = [contract, curve, "Max injected per month", 120000, "Max withdrawn per week", 50000];
    expect((await host.enter("INTRINSIC", ...args).until()).value).toBeCloseTo(await STORAGE.INTRINSIC(...args), 3);
  });

  test("ran on workers, without an error on the page", async () => {
    expect(await browser.evaluate("() => replies")).toBeGreaterThan(FUNCTION_IDS.length);
    expect(await pageErrors()).toEqual([]);
  });
});

describe("the pane", () => {
  const workbook = new ExcelWorkbook(deliver);
  const sees = (pattern) =>
    eventually(async () => expect(await browser.evaluate("() => document.body.innerText")).toMatch(pattern));
  const inkedPixels = () =>
    browser.evaluate(() => {
      // A heat map has several layers.
      const layers = Array.from(
        globalThis.document.querySelectorAll(".so-chart canvas"),
        (canvas) => canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data,
      );
      return layers.reduce((count, data) => count + data.filter((alpha, k) => k % 4 === 3 && alpha > 0).length, 0);
    });
  beforeAll(() => open(officeScript(), workbook));

  test("inserts an example, and draws its plan", async () => {
    await sees(/New contract/);
    await browser.evaluate(`() => document.querySelector('[aria-label="Insert Seasonal storage"]').click()`);
    await sees(/CHECK finds no fault.*Trigger\s+2\.558/s);
    expect(await inkedPixels()).toBeGreaterThan(5000);
  });

  test.each([
    ["GREEKS(A1:B8, D1:E13, G1:H2)", /Delta by delivery month.*Apr 2024/s],
    ['GRID("intrinsic", A1:B8, D1:E13, , "Capacity", {800000,1000000}, "Loss", {0,0.001})', /Result: 1,139,034/],
  ])("draws %s", async (call, figures) => {
    const [sheet] = workbook.sheets;
    Object.entries({ A1: contract, D1: curve, G1: model, K1: [[`=STORAGE.${call}`]] }).forEach(([at, rows]) =>
      workbook.type(sheet, at, rows),
    );
    workbook.select(sheet, "K1");
    await sees(figures);
    await eventually(async () => expect(await inkedPixels()).toBeGreaterThan(5000));
    expect(await pageErrors()).toEqual([]);
  });
});
