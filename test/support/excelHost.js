// Plays Excel's side of the private protocol of Microsoft's custom-functions runtime, whose version is pinned.
import { readFileSync } from "node:fs";
import { join } from "node:path";

export const ADD_IN = join(__dirname, "../../dist/add-in");
export const RUNTIME = require.resolve("@microsoft/office-js/dist/custom-functions-runtime.js");
// The runtime looks for its own script tag by this name.
export const RUNTIME_URL = "/office/custom-functions-runtime.js";

const VALUE_ERROR = 7;
const [INVOKE, CANCEL] = [1000, 1001];
const [CANCELABLE, STREAM, ERRORS_ALLOWED] = [1, 2, 4];

export const readMetadata = () => JSON.parse(readFileSync(join(ADD_IN, "functions.json"), "utf8"));

/** `deliver(text)` must reach the bridge's onMessageFromHost, and the bridge's messages must reach `receive`. */
export function excelHost(deliver) {
  const metadata = readMetadata();
  const cells = [];
  const send = (kind, payload) =>
    deliver(JSON.stringify({ type: 3, message: { entries: [[1, kind, "", JSON.stringify(payload), ""]] } }));

  function receive(text) {
    const { id, message } = JSON.parse(text);
    const body = typeof message.body === "string" ? JSON.parse(message.body) : message.body;
    for (const action of body?.Actions ?? []) {
      if (!action.Name.startsWith("SetInvocation")) continue;
      for (const [callId, ok, value, code] of action.ArgumentInfo.Arguments[0]) {
        // A stream's error comes as a value; any other's as a failure with a code.
        if (!ok) cells[callId].show({ error: code === VALUE_ERROR ? "#VALUE!" : code, message: value });
        else cells[callId].show(value.type === "Error" ? { error: value.code, message: value.message } : { value });
      }
    }
    const response = { statusCode: 200, headers: {}, body: '{"Results":[],"TraceIds":[]}' };
    deliver(JSON.stringify({ id, type: 2, message: response }));
  }

  /** Enters a formula, with the flags and the argument shapes that functions.json asks for. */
  function enter(id, ...args) {
    const { options, parameters } = metadata.functions.find((entry) => entry.id === id);
    const flags =
      (options.cancelable ? CANCELABLE : 0) |
      (options.stream ? STREAM : 0) |
      (metadata.allowErrorForDataTypeAny ? ERRORS_ALLOWED : 0);
    const asRange = (arg) => (Array.isArray(arg) ? arg : [[arg]]);
    const sent = parameters.map(({ dimensionality, repeating }, place) => {
      if (place >= args.length) return null;
      if (repeating) return args.slice(place).map(asRange);
      return dimensionality === "matrix" ? asRange(args[place]) : args[place];
    });
    const callId = cells.length;
    let wake = () => {};
    const cell = {
      shown: [],
      show(state) {
        cell.shown.push(state);
        wake();
      },
      /** The first thing the cell has shown, or will show, that meets a condition. */
      async until(condition = () => true) {
        while (!cell.shown.some(condition)) await new Promise((resolve) => (wake = resolve));
        return cell.shown.find(condition);
      },
      cancel: () => send(CANCEL, { invocationId: callId }),
    };
    cells.push(cell);
    send(INVOKE, [callId, id, sent, "Sheet1!A1", flags]);
    return cell;
  }

  return { receive, enter };
}
