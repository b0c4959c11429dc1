// Importing this gives the thread its solver.
import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import type { Highs } from "highs";
import { provideHighs } from "../core/lp/highs";

/**
 * The typed core is synchronous, and HiGHS's loader is an async function. But once it is handed a ready instance it
 * waits for nothing but its own promises, and a context with a microtask queue of its own settles those before it returns.
 */
function loadAtOnce(): Highs {
  const binary = new WebAssembly.Module(readFileSync(require.resolve("highs/runtime")));
  const instantiateWasm = (imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void): void =>
    done(new WebAssembly.Instance(binary, imports));
  const outcome: { highs?: Highs; error?: unknown } = {};
  // The script must recognise this realm's arrays and errors. Parameters are also faster than a context's globals.
  const classes = { Array, Float64Array, Int32Array, Number, Object, RangeError, TextDecoder, TypeError };
  const globals = { ...classes, Math, WebAssembly, console, performance };
  const script = `((exports, module, { ${Object.keys(globals).join()} }) => {
    ${readFileSync(require.resolve("highs"), "utf8")}
    ;return module.exports;
  })({}, {}, globals)({ instantiateWasm }).then((highs) => (outcome.highs = highs), (error) => (outcome.error = error));`;
  runInNewContext(script, { globals, instantiateWasm, outcome }, { microtaskMode: "afterEvaluate" });
  if (!outcome.highs) throw new Error("The HiGHS solver could not be loaded.", { cause: outcome.error });
  return outcome.highs;
}

provideHighs(loadAtOnce);
