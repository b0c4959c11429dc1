// The built add-in page in Chromium, with Microsoft's Excel library in front of a played workbook.
import { readFileSync } from "node:fs";
import { ExcelWorkbook } from "./excelWorkbook";

const LIBRARY = readFileSync(require.resolve("@microsoft/office-js/dist/excel-win32-16.01.debug.js"), "utf8");

/** The library without its start-up and its telemetry, which need Office itself. */
const OBJECT_MODEL = LIBRARY.slice(
  LIBRARY.lastIndexOf("var __extends", LIBRARY.indexOf("var HostBridge = ")),
  LIBRARY.indexOf("var _EndExcel"),
);

/** Runs in the page: the little that the add-in and the library need of office.js. */
function startOffice({ sets, officeTheme }) {
  const page = globalThis;
  const minor = (version) => Number(String(version).split(".")[1]);
  const isSetSupported = (name, version) => name in sets && minor(version) <= minor(sets[name]);
  page._richApiNativeBridge = { sendMessageToHost: (text) => page.toHost(text) };
  page.OSF = {};
  page.startOffice = () => {
    Object.assign(page.Office, {
      onReady: (callback) => callback({ host: "Excel" }),
      context: { requirements: { isSetSupported }, officeTheme },
      VisibilityMode: { hidden: "Hidden", taskpane: "Taskpane" },
      addin: { onVisibilityModeChanged: async (handler) => (page.setVisibility = handler) },
    });
    page.functions = {};
    page.CustomFunctions = {
      associate: (id, run) => (page.functions[id] = run),
      ErrorCode: {},
      Error: class {
        constructor(_code, message) {
          this.message = message;
        }
      },
    };
  };
}

/** What stands in for office.js. The page must have `toHost(text)`. */
export function officeScript({ excelApi = "1.12", functionsRuntime = "1.3", officeTheme } = {}) {
  const office = { sets: { ExcelApi: excelApi, CustomFunctionsRuntime: functionsRuntime }, officeTheme };
  return `(${startOffice})(${JSON.stringify(office)});\n${OBJECT_MODEL}\nstartOffice();`;
}

/** `errors` collects the page's uncaught errors, and its requests to anywhere but the server and office.js. */
export async function openPane(browser, server, { without, ...office } = {}) {
  const context = await browser.newContext({ viewport: { width: 320, height: 720 } });
  const errors = [];
  await context.route(
    (url) => url.hostname !== "127.0.0.1",
    (route) => {
      const isOffice = route.request().url().endsWith("/hosted/office.js");
      if (!isOffice) errors.push(route.request().url());
      return route.fulfill({ body: isOffice ? officeScript(office) : "" });
    },
  );
  if (without) await context.route(without, (route) => route.fulfill({ status: 404 }));
  const page = await context.newPage();
  page.setDefaultTimeout(15_000);
  page.on("pageerror", (error) => errors.push(error.message));
  const deliver = (text) => globalThis._richApiNativeBridge.onMessageFromHost(text);
  // A late message may find the page closed.
  const workbook = new ExcelWorkbook((text) => page.evaluate(deliver, text).catch(() => {}));
  await page.exposeFunction("toHost", (text) => workbook.receive(text));
  await page.goto(`http://127.0.0.1:${server.address().port}/index.html`);
  return { page, workbook, errors };
}
