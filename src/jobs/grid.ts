import { InputError } from "../core/errors";
import type { Result, Table } from "../sheet/cells";
import type { Definition } from "../sheet/definition";
import { FUNCTIONS } from "../sheet/functions";
import { cellCall, cellCount, type Grid, gridTable, PENDING } from "../sheet/grid";
import type { Driver } from "./driver";
import { type Pace, WorkerLost } from "./pool";

type Calculate = (driver: Driver, definition: Definition, call: string, pace: Pace) => Promise<Result>;

/** Values a grid's cells, a few at a time so that other formulas get their turns. A refused cell holds its message. */
export async function fillGrid(driver: Driver, grid: Grid, calculateCell: Calculate): Promise<Table> {
  const cells = new Array<string | number>(cellCount(grid)).fill(PENDING);
  const quiet: Driver = { width: 1, submit: (task, pace) => driver.submit(task, pace), report: () => undefined };
  const refusals = new Set<string>();
  let [started, finished, refused] = [0, 0, 0];
  const fill = async (): Promise<void> => {
    while (started < cells.length) {
      const cell = started++;
      try {
        cells[cell] = (await calculateCell(quiet, FUNCTIONS[grid.id], cellCall(grid, cell), "long")) as number;
      } catch (error) {
        if (!(error instanceof InputError || error instanceof WorkerLost)) throw error;
        refusals.add((cells[cell] = error.message));
        refused++;
      }
      driver.report(++finished / cells.length, () => gridTable(grid, cells));
    }
  };
  driver.report(0, () => gridTable(grid, cells));
  await Promise.all(Array.from({ length: 2 * driver.width }, fill));
  // A fault that every cell shares lies in the ranges, and is an error like any other formula's.
  if (refused === cells.length && refusals.size === 1) throw new InputError(String(cells[0]));
  return gridTable(grid, cells);
}
