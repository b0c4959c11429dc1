import { areaOf, cellAddress, type Example, type ExampleCell, rowsIn } from "../examples";
import type { Calculator } from "../jobs/calculator";
import { valueOf, type Workbook } from "../examples/formula/expression";
import { tokensOf } from "../examples/formula/tokens";
import type { Table } from "../sheet/cells";

/** A sheet's values by `cellAddress`, spilled ones included. */
export type Values = ReadonlyMap<string, string | number>;

/** Works out an example's formulas. It fails if one does, or if a result has another size than the room left for it. */
export async function calculate(example: Example, calculator: Calculator): Promise<Values> {
  const cells = new Map(example.cells.map((cell) => [cellAddress(cell), cell]));
  const results = new Map<ExampleCell, Promise<Table>>();
  const resultOf = (cell: ExampleCell): Promise<Table> => {
    const result = results.get(cell) ?? evaluate(cell);
    results.set(cell, result);
    return result;
  };
  const workbook: Workbook = {
    call: (id, args) => calculator.result(id, args),
    async read({ target }) {
      const area = example.names.find(({ name }) => name === target)?.area ?? areaOf(target);
      const valueAt = async (address: string): Promise<unknown> => {
        const cell = cells.get(address);
        return cell ? (await resultOf(cell))[0][0] : null;
      };
      return Promise.all(rowsIn(area).map((row) => Promise.all(row.map(cellAddress).map(valueAt))));
    },
  };

  async function evaluate(cell: ExampleCell): Promise<Table> {
    if ("value" in cell) return [[cell.value]];
    try {
      const result = await valueOf(tokensOf(cell.formula.slice(1)), workbook);
      const table = (Array.isArray(result) ? result : [[result]]) as Table;
      const [size, room] = [
        `${table.length} × ${table[0].length}`,
        `${cell.spill?.rows ?? 1} × ${cell.spill?.columns ?? 1}`,
      ];
      if (size !== room) throw new Error(`Its result has ${size} cells, and its room ${room}.`);
      return table;
    } catch (cause) {
      throw new Error(`${example.name}, ${cellAddress(cell)}: ${cell.formula} failed. ${String(cause)}`, { cause });
    }
  }

  const tables = await Promise.all(example.cells.map(resultOf));
  return new Map(
    example.cells.flatMap(({ row, column }, k) =>
      tables[k].flatMap((values, down) =>
        values.map((value, across) => [cellAddress({ row: row + down, column: column + across }), value] as const),
      ),
    ),
  );
}
