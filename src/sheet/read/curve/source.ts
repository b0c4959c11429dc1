import { InputError } from "../../../core/errors";
import { type Cell, quoted } from "../../cells";
import type { Notes } from "../notes";
import type { Line } from "./survey";

/** The range of prices that is being read, as messages call it and its lines. */
export interface Source {
  readonly name: "curve" | "history";
  readonly line: "Row" | "Column";
  readonly notes: Notes;
}

export function refuseCell(source: Source, line: Line, cell: Cell | undefined, wanted: string, mend: string): never {
  throw new InputError(
    `${source.line} ${line.number} of the ${source.name} holds ${quoted(cell)} where ${wanted} should be. ${mend}`,
  );
}
