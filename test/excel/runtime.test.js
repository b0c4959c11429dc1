// The built bundle under Microsoft's runtime, in a host that has no workers at all.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import vm from "node:vm";
import { behavesLikeTheAddIn } from "../support/addInBehaviour";
import { ADD_IN, excelHost, RUNTIME, RUNTIME_URL } from "../support/excelHost";

const ignore = () => {};
const bridge = { sendMessageToHost: (text) => setImmediate(() => host.receive(text)) };
const host = excelHost((text) => bridge.onMessageFromHost(text));

// The runtime's timers go on after the last result, and would keep Jest's worker from exiting.
const timers = [];
const kept = (timer) => timers[timers.push(timer) - 1];
afterAll(() => timers.forEach(clearTimeout));

beforeAll(() => {
  const page = vm.createContext({
    _richApiNativeBridge: bridge,
    console,
    // The runtime also waits half a minute for scripts from its CDN, which it does not need here, and then throws.
    setTimeout: (run, delay, ...args) => (delay >= 10_000 ? undefined : kept(setTimeout(run, delay, ...args))),
    clearTimeout,
    setInterval: (...args) => kept(setInterval(...args)),
    clearInterval,
    addEventListener: ignore,
    history: {},
    navigator: { userAgent: "" },
    location: { href: "https://localhost:3000/index.html", search: "", hash: "" },
    document: {
      readyState: "complete",
      addEventListener: ignore,
      createElement: () => ({ setAttribute: ignore }),
      getElementsByTagName: () => [{ src: RUNTIME_URL, appendChild: ignore }],
    },
  });
  vm.runInContext("var window = globalThis, self = globalThis;", page);
  vm.runInContext(readFileSync(RUNTIME, "utf8"), page);
  // A context's own globals are slow to look up, so the bundle gets the busiest as parameters.
  // This page cannot fetch, so it is handed the engines' file too.
  for (const name of ["functions.js", readdirSync(ADD_IN).find((file) => /^engines\..*js$/.test(file))]) {
    vm.runInContext(`((Math, Infinity) => {\n${readFileSync(join(ADD_IN, name), "utf8")}\n})(Math, Infinity)`, page);
  }
});

behavesLikeTheAddIn(host.enter);
