import { outermostCall } from "../../examples/formula/expression";
import { readCall, type Reference, type SelectedFormula, type SheetArea, type Workbook } from "../../pane";
import { findTerm } from "../../sheet/read/labels";
import { toRange } from "../../sheet/cells";
import { argumentsOf } from "../../sheet/definition";
import { FUNCTIONS } from "../../sheet/functions";
import { calculator } from "../calculator";
import { requireEvents } from "./events";
import { cellsAt, locate } from "./references";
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
    const places = new Map<unknown, SheetArea>();
    async function read(reference: Reference): Promise<unknown[][]> {
      const { values, place } = await cellsAt(context, cell.worksheet, reference);
      places.set(values, place);
      return values;
    }
    const workbook: Workbook = {
      read: (reference) => (turn = turn.then(() => read(reference))) as Promise<unknown[][]>,
      call: (id, args) => calculator.result(id, args),
    };
    // Reads that are under way must end before their context does.
    const call = await readCall(formula, workbook).finally(() => turn.catch(() => undefined));
    if (!call) return undefined;
    const ownPlace = locate(cell);
    await context.sync();
    // Excel passes null for each argument left out. Only with the same arguments does the pane share the cell's job.
    const length = Math.max(call.args.length, argumentsOf(FUNCTIONS[call.id]).length);
    return {
      id: call.id,
      args: Array.from({ length }, (_, place) => call.args[place] ?? null),
      address: cell.address,
      caveat: hasBlankValue(call.args) ? BLANKS : undefined,
      references: call.args.map((argument) => places.get(argument)),
      cell: outermostCall(formula) ? ownPlace() : undefined,
    };
  });
}
