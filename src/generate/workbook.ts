import type { Example } from "../examples";
import { amend, exampleWorkbook } from "../workbook/model";
import { writeXlsx } from "../workbook/write";
import type { Values } from "./calculate";

/** An xlsx file with a sheet an example. */
export function workbookFile(calculated: readonly { example: Example; values: Values }[]): Uint8Array {
  const workbooks = calculated.map(({ example, values }) => {
    const { sheets, names } = exampleWorkbook(example);
    for (const [address, value] of values) amend(sheets[0], address, { value });
    return { sheet: { ...sheets[0], hidesGridlines: true }, names };
  });
  return writeXlsx({ sheets: workbooks.map(({ sheet }) => sheet), names: workbooks.flatMap(({ names }) => names) });
}
