import { Calculator } from "../jobs/calculator";
import type { Cell } from "../sheet/cells";
import { FUNCTION_IDS } from "../sheet/functions";
import type { StorageFunctions } from "./signatures";
import { threads } from "./threads";

export type { StorageFunctions };

/** Rows of cells, as Excel passes a range. Dates are serials or text. */
export type Cells = readonly (readonly (Cell | undefined)[])[];

/** Term, value, term, value, … */
export type Pairs = readonly (Cell | Cells | undefined)[];

const calculator = new Calculator(threads());

export const STORAGE = Object.freeze(
  Object.fromEntries(FUNCTION_IDS.map((id) => [id, (...args: unknown[]) => calculator.result(id, args)])),
) as StorageFunctions;
