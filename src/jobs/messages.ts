import { InputError } from "../core/errors";
import { WorkerLost } from "./pool";

/** How a call fails when the user stops its job. */
export class Cancelled extends Error {
  override name = "Cancelled";

  constructor() {
    super("The calculation was cancelled. To run it, choose Restart in the pane's Jobs tab, or change an input.");
  }
}

/** What to show in place of a result. */
export function messageOf(error: unknown): string {
  const isExpected = error instanceof InputError || error instanceof WorkerLost || error instanceof Cancelled;
  return isExpected ? error.message : `The add-in failed; please report this. ${String(error)}`;
}
