import {
  ArrayValueObject,
  type BaseValueObject,
  NumberValueObject,
  StringValueObject,
} from "@univerjs/preset-sheets-core";
import type { Nullable } from "@univerjs/presets";
import type { Cell, Range, Result } from "../../sheet/cells";

function cellOf(value: Nullable<BaseValueObject>): Cell {
  if (!value || value.isNull()) return null;
  return value.isLambda() ? "(a function)" : value.getValue();
}

/** An argument as rows of cells. Blanks stay blank, and an error is its text. */
export function rangeOf(value: BaseValueObject): Range {
  const rows = value instanceof ArrayValueObject ? value.getArrayValue() : [[value]];
  return rows.map((row) => Array.from(row, cellOf));
}

export function arrayOf(calculateValueList: BaseValueObject[][]): BaseValueObject {
  const size = { rowCount: calculateValueList.length, columnCount: calculateValueList[0].length };
  return ArrayValueObject.create({ calculateValueList, ...size, unitId: "", sheetId: "", row: -1, column: -1 });
}

/** Text stays text, where Univer's own factory would make numbers and dates of it. */
export function valueOf(result: Result): BaseValueObject {
  const single = (cell: string | number): BaseValueObject =>
    typeof cell === "string" ? StringValueObject.create(cell) : NumberValueObject.create(cell);
  return typeof result === "number" ? single(result) : arrayOf(result.map((row) => row.map(single)));
}
