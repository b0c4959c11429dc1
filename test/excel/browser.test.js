// The built page in a real Chromium, with Microsoft's runtime standing in for the office.js of its CDN.
import { serve } from "../../src/cli/server";
import { behavesLikeTheAddIn, givesNodesResults, rowsOf } from "../support/addInBehaviour";
import { describeInChromium, launchChromium } from "../support/chromium";
import { ADD_IN, excelHost, RUNTIME, RUNTIME_URL } from "../support/excelHost";
import { contract, curve, model, SHORT } from "../support/henryHub";

const LOAD_RUNTIME = `document.write('<script src="${RUNTIME_URL}"></script>')`;

describeInChromium("in Chromium", () => {
  let browser, server, main;
  const pageErrors = [];

  async function open({ blockWorkers = false } = {}) {
    const context = await browser.newContext();
    // Later routes go first. Nothing else may leave this machine.
    await context.route(
      (url) => url.hostname !== "127.0.0.1",
      (route) => route.fulfill({ body: "" }),
    );
    await context.route("https://appsforoffice.microsoft.com/**", (route) => route.fulfill({ body: LOAD_RUNTIME }));
    await context.route(`**${RUNTIME_URL}`, (route) => route.fulfill({ path: RUNTIME }));
    if (blockWorkers) await context.route("**/worker.*.js", (route) => route.fulfill({ status: 404 }));
    const page = await context.newPage();
    if (!blockWorkers) page.on("pageerror", (error) => pageErrors.push(error.message));
    const deliver = (text) => globalThis._richApiNativeBridge.onMessageFromHost(text);
    // A late message may find the page closed.
    const host = excelHost((text) => page.evaluate(deliver, text).catch(() => {}));
    await page.exposeFunction("toHost", host.receive);
    await page.addInitScript("window._richApiNativeBridge = { sendMessageToHost: (text) => window.toHost(text) }");
    await page.goto(`http://127.0.0.1:${server.address().port}/index.html`);
    return { page, enter: host.enter };
  }

  beforeAll(async () => {
    server = await serve(ADD_IN, 0);
    browser = await launchChromium();
    main = await open();
  });

  afterAll(async () => {
    await browser?.close();
    server.close();
  });

  behavesLikeTheAddIn((...args) => main.enter(...args));
  givesNodesResults((...args) => main.enter(...args));

  test("has done all that on real workers, without an error on the page", () => {
    expect(main.page.workers().length).toBeGreaterThanOrEqual(2);
    // After half a minute the runtime gives up on a script from its CDN, which it does not need here.
    expect(pageErrors.filter((message) => !message.startsWith("MicrosoftAjax.js"))).toEqual([]);
  });

  test("gives the same digits when the worker's script cannot be loaded", async () => {
    const blocked = await open({ blockWorkers: true });
    const roll = ({ enter }) =>
      enter("ROLLING", contract, curve, model, ...SHORT, "Paths", 500).until((state) => rowsOf(state).Paths === 500);
    expect(await roll(blocked)).toEqual(await roll(main));
    // The page and the worker each fetch HiGHS from the add-in's own site.
    for (const { enter } of [blocked, main]) {
      const { value } = await enter("INTRINSIC", contract, curve, "Max withdrawn per month", 250000).until();
      expect(value).toBeCloseTo(1241670, 4);
    }
  });
});
