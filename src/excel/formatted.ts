import type { Result } from "../sheet/cells";
import { type FunctionId, FUNCTIONS } from "../sheet/functions";
import { numberFormatsOf } from "../sheet/kinds";

/** A formatted cell takes some 70 bytes to send, and Excel on the web takes 5 MB at a time. */
const MOST_FORMATTED_CELLS = 20_000;

/** A number that brings its own format, which a cell shows unless it has one. Formulas see the number alone. */
interface FormattedNumber {
  readonly type: "Double";
  readonly basicValue: number;
  readonly numberFormat: string;
}

type Shown = string | number | FormattedNumber;

function hasFormattedNumbers(): boolean {
  const context: Partial<Office.Context> | undefined = typeof Office === "undefined" ? undefined : Office.context;
  return !!context?.requirements?.isSetSupported("CustomFunctionsRuntime", "1.4");
}

/** A final result with its numbers formatted, where this Excel can take that. No stream can. */
export function formatted(id: FunctionId, result: Result): Shown | Shown[][] {
  const table = typeof result === "number" ? [[result]] : result;
  if (!hasFormattedNumbers() || table.length * table[0].length > MOST_FORMATTED_CELLS) return result;
  const cells = numberFormatsOf(FUNCTIONS[id], result).map((formats, row) =>
    formats.map((numberFormat, column): Shown => {
      const basicValue = table[row][column];
      return numberFormat && typeof basicValue === "number" ? { type: "Double", basicValue, numberFormat } : basicValue;
    }),
  );
  return typeof result === "number" ? cells[0][0] : cells;
}
