import { finish } from "../../src/core/work";
import { encodeCall } from "../../src/jobs/encode";
import { evaluate } from "../../src/sheet/evaluate";

/** Calls a function that needs no simulation, on this thread. Dates come back as text. */
export const call = (id, ...args) => finish(evaluate(JSON.parse(finish(encodeCall(id, args, "iso"))))).result;

export const records = ([header, ...rows]) =>
  rows.map((row) => Object.fromEntries(header.map((name, column) => [name, row[column]])));

/** The message with which a call is refused. */
export function refusal(...args) {
  try {
    call(...args);
  } catch (error) {
    if (error.name === "InputError") return error.message;
    throw error;
  }
  throw new Error("The call was not refused.");
}
