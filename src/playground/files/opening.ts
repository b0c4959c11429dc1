// What is to be said of a file once the page has loaded again with it.
import { areaOf } from "../../examples";
import type { Calculator } from "../../jobs/calculator";
import type { Value } from "../../workbook/model";
import { spillsOf } from "../formulas/spills";
import { mention } from "../page";
import type { Spreadsheet } from "../spreadsheet";

const KEY = "storage-option.opening";
const QUIET_MILLISECONDS = 700;
const MOST_LISTED = 5;
const RELATIVE_TOLERANCE = 1e-9;

/** A formula's result as the file had it. */
interface StoredResult {
  readonly sheet: string;
  readonly address: string;
  readonly value: Value;
  readonly spills: boolean;
}

export interface Opening {
  readonly fileName: string;
  /** What the file holds that cannot be kept, in words. */
  readonly losses: readonly string[];
  readonly results: readonly StoredResult[];
}

export function rememberOpening(opening: Opening): void {
  try {
    sessionStorage.setItem(KEY, JSON.stringify(opening));
  } catch {
    const losses = [...opening.losses, "its stored results, which are too many to compare with those here"];
    sessionStorage.setItem(KEY, JSON.stringify({ ...opening, losses, results: [] }));
  }
}

function takeOpening(): Opening | undefined {
  try {
    const text = sessionStorage.getItem(KEY);
    sessionStorage.removeItem(KEY);
    return text ? JSON.parse(text) : undefined;
  } catch {
    // Where the storage is blocked, no file was opened.
    return undefined;
  }
}

function differing(spreadsheet: Spreadsheet, results: readonly StoredResult[]): StoredResult[] {
  const spills = new Set(
    spillsOf(spreadsheet).map(({ sheet, range }) => [sheet, range.startRow, range.startColumn].join()),
  );
  return results.filter(({ sheet: name, address, value: stored, spills: spilled }) => {
    // Without the add-in, Excel stores errors.
    if (typeof stored === "string" && stored.startsWith("#")) return false;
    const [sheet, { row, column }] = [spreadsheet.workbook.getSheetByName(name)?.getSheetId() ?? "", areaOf(address)];
    const value = spreadsheet.valueAt({ sheet, row, column }) ?? "";
    if (!spilled && spills.has([sheet, row, column].join())) return true;
    return typeof value === "number" && typeof stored === "number"
      ? Math.abs(value - stored) > RELATIVE_TOLERANCE * Math.max(1, Math.abs(stored))
      : value !== stored;
  });
}

/** Says what the file lost, and once all is calculated, which formulas this spreadsheet works out differently. */
export function reportOpening(spreadsheet: Spreadsheet, calculator: Calculator): void {
  const opening = takeOpening();
  if (!opening) return;
  const { fileName, losses, results } = opening;
  if (losses.length > 0) mention("opening", `Not kept from ${fileName}: ${losses.join("; ")}.`);

  function compare(): void {
    if (calculator.jobs().length > 0) return postpone();
    stop();
    const cells = differing(spreadsheet, results).map(({ sheet, address }) => `${sheet}!${address}`);
    const more = cells.length > MOST_LISTED ? ` and ${cells.length - MOST_LISTED} more` : "";
    const advice = "They may use what this spreadsheet lacks, or the file's results may be old. Check them.";
    if (cells.length === 0) return;
    mention(
      "results",
      `Results differ from those in ${fileName} at ${cells.slice(0, MOST_LISTED).join(", ")}${more}. ${advice}`,
    );
  }
  let timer: ReturnType<typeof setTimeout> | undefined;
  function postpone(): void {
    clearTimeout(timer);
    timer = setTimeout(compare, QUIET_MILLISECONDS);
  }
  // After an edit the results are meant to differ.
  const subscriptions = [spreadsheet.api.getFormula().calculationEnd(postpone), spreadsheet.onEdit(stop)];
  function stop(): void {
    clearTimeout(timer);
    subscriptions.forEach((subscription) => subscription.dispose());
  }
}
