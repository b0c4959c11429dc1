import type { Area, Example } from "../examples";
import type { Calculator } from "../jobs/calculator";
import type { StorageCall } from "./questions";

/** Cells of a sheet, which `sheet` names in any way that its host understands. */
export interface SheetArea {
  readonly sheet: string;
  readonly area: Area;
}

export interface SelectedFormula extends StorageCall {
  /** Of the formula's cell, for people: `Sheet1!F6`. */
  readonly address: string;
  /** Why the cell may have been given other values than these, if it may. */
  readonly caveat?: string;
  /** By argument, the cells that it refers to, if it is a reference. The pane looks for terms just outside them. */
  readonly references?: readonly (SheetArea | undefined)[];
  /** The formula's own cell, if the call is the whole formula, so that its result starts there. */
  readonly cell?: SheetArea;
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
  /** The values in some areas, each by rows. Cells beyond the sheet's edge may be left out. */
  valuesIn(areas: readonly SheetArea[]): Promise<unknown[][][]>;
  /** Calls back, as often as it likes, when the selection moves or cells change. Returns the way to stop. */
  onSelectionChange(listener: () => void): () => void;
  /**
   * Lays an example or a template out on a new sheet, with its names and drop-down lists, shows that, and gives its
   * name. `freeSheetName` finds one.
   */
  insertExample(example: Example): Promise<string>;
  /** Has the cells whose jobs were cancelled make their calls again. */
  restartCancelled(): Promise<void>;
  /** For a host that does not format every result by itself. A cell without a format is left as it is. */
  setNumberFormats?(cells: SheetArea, formats: readonly (string | undefined)[][]): Promise<void>;
}
