import type { Example } from "../examples";
import type { Calculator } from "../jobs/calculator";
import type { StorageCall } from "./call";

export interface SelectedFormula extends StorageCall {
  /** Of the formula's cell, for people: `Sheet1!F6`. */
  readonly address: string;
  /** Why the cell may have been given other values than these, if it may. */
  readonly caveat?: string;
}

/** What the pane needs of the spreadsheet beside it. A rejection's message is shown to the user. */
export interface PaneHost {
  /** The one that the cells use, so that the pane sees their jobs and shares their results. */
  readonly calculator: Calculator;
  /** Where reference.html is served. Without it the pane has no link to that page. */
  readonly referenceUrl?: string;
  /**
   * The STORAGE call in the active cell, or in the formula that spills into it, and undefined if there is none.
   * `readCall` finds it in a formula's text.
   */
  selectedFormula(): Promise<SelectedFormula | undefined>;
  /** Calls back, as often as it likes, when the selection moves or cells change. Returns the way to stop. */
  onSelectionChange(listener: () => void): () => void;
  /** Lays an example out on a new sheet, shows that, and gives its name. `freeSheetName` finds one. */
  insertExample(example: Example): Promise<string>;
}
