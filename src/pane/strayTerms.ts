// A term typed beside its range is not passed to the formula, which therefore cannot warn of it.
import { type Area, cellAddress } from "../examples";
import { type Range, toRange, transposed } from "../sheet/cells";
import { findTerm } from "../sheet/read/labels";
import { TERMS } from "../sheet/terms";
import type { PaneHost, SelectedFormula } from "./host";
import { partsOf } from "./questions";

/** Rows beyond each end of a range: the next, and the one after a blank row. */
const REACH = 2;
const SHEET_SIZE = { rows: 2 ** 20, columns: 2 ** 14 };

const flipped = ({ row, column, rows, columns }: Area): Area => ({
  row: column,
  column: row,
  rows: columns,
  columns: rows,
});

function stripsAround({ row, rows, ...across }: Area, sheetRows: number): Area[] {
  const [before, after] = [Math.min(REACH, row), Math.min(REACH, sheetRows - row - rows)];
  return [
    { ...across, row: row - before, rows: before },
    { ...across, row: row + rows, rows: after },
  ].filter((strip) => strip.rows > 0);
}

/** Warnings of terms with a value just outside the contract or the model range, unless the formula has them anyway. */
export async function strayTerms(formula: SelectedFormula, host: Pick<PaneHost, "valuesIn">): Promise<string[]> {
  const { names, pairs } = partsOf(formula);
  const warnings: string[] = [];
  for (const scope of ["contract", "model"]) {
    const place = names.indexOf(scope);
    const reference = formula.references?.[place];
    if (!reference) continue;
    const range = toRange(formula.args[place]);
    const keyOf = (cell: Range[0][0] | undefined): string | undefined => findTerm(cell)?.key;
    // Terms may stand in one row over their values.
    const isWide = range.length === 2 && !!keyOf(range[0][0]) && !!keyOf(range[0][1]);
    const labels = isWide ? range[0] : range.map((row) => row.find((cell) => cell !== null));
    const given = new Set([...labels.map(keyOf), ...pairs.map(({ key }) => key)]);
    const strips = isWide
      ? stripsAround(flipped(reference.area), SHEET_SIZE.columns)
      : stripsAround(reference.area, SHEET_SIZE.rows);
    const values = await host.valuesIn(
      strips.map((strip) => ({ sheet: reference.sheet, area: isWide ? flipped(strip) : strip })),
    );
    strips.forEach((strip, k) =>
      (isWide ? transposed(toRange(values[k])) : toRange(values[k])).forEach((row, down) => {
        const across = row.findIndex((cell) => cell !== null);
        const [key, value = null] = [findTerm(row[across])?.key, row[across + 1]];
        // Beside another term's name it is a table's header.
        if (!key || TERMS[key].scope !== scope || given.has(key) || value === null || keyOf(value)) return;
        const cell = { ...strip, row: strip.row + down, column: strip.column + across };
        warnings.push(
          `${TERMS[key].label} in ${cellAddress(isWide ? flipped(cell) : cell)} lies just outside the ${scope} range, ` +
            "so the formula ignores it. Move it inside, or extend the range.",
        );
      }),
    );
  }
  return warnings;
}
