import { readCall, type SelectedFormula, type Workbook } from "../../pane";
import { findTerm } from "../../sheet/read/labels";
import { toRange } from "../../sheet/cells";
import { calculator } from "../calculator";
import { requireEvents } from "./events";
import { valuesAt } from "./references";
import { requireExcelApi } from "./requirements";

const BLANKS =
  "A term or a price is blank. The pane takes that for not given, but some versions of Excel pass a blank to the " +
  "formula as 0. Fill the cell or delete its row, so that both agree.";

/** Whether a blank stands beside the name of a term or beside a date, in a range or as a pair's value. */
function hasBlankValue(args: unknown[]): boolean {
  const ranges = args.map(toRange);
  const pairs = ranges.flatMap((range, k) =>
    range.flat().length === 1 && ranges[k + 1] ? [[range[0][0], ranges[k + 1][0][0]]] : [],
  );
  return (
    ranges.flat().some(([label, value]) => value === null && (typeof label === "number" || findTerm(label))) ||
    pairs.some(([label, value]) => value === null && findTerm(label))
  );
}

export async function selectedFormula(): Promise<SelectedFormula | undefined> {
  requireExcelApi();
  requireEvents();
  // Without the delay, Excel refuses every call while a cell is being edited.
  return Excel.run({ delayForCellEdit: true }, async (context) => {
    const active = context.workbook.getActiveCell();
    const parent = active.getSpillParentOrNullObject();
    active.load(["address", "formulas", "values"]);
    parent.load(["address", "formulas", "values"]);
    await context.sync();
    const cell = parent.isNullObject ? active : parent;
    const formula: unknown = cell.formulas[0][0];
    // A cell without a formula gives its value, which may be text that looks like one.
    if (typeof formula !== "string" || formula === cell.values[0][0]) return undefined;
    // A sync serves all that is queued on its context, so references take turns.
    let turn: Promise<unknown> = Promise.resolve();
    const workbook: Workbook = {
      read: (reference) =>
        (turn = turn.then(() => valuesAt(context, cell.worksheet, reference))) as Promise<unknown[][]>,
      call: (id, args) => calculator.result(id, args),
    };
    // Reads that are under way must end before their context does.
    const call = await readCall(formula, workbook).finally(() => turn.catch(() => undefined));
    return call && { ...call, address: cell.address, caveat: hasBlankValue(call.args) ? BLANKS : undefined };
  });
}
