import { FormulaDataModel } from "@univerjs/preset-sheets-core";
import { type IRange, type IUnitRange, ObjectMatrix } from "@univerjs/presets";
import type { Spreadsheet } from "../spreadsheet";

export interface Spill {
  readonly sheet: string;
  /** The formula's own cell included. */
  readonly range: IRange;
}

export function spillsOf({ services, workbook }: Spreadsheet): Spill[] {
  const spills: Spill[] = [];
  for (const [sheet, ranges] of Object.entries(
    services.get(FormulaDataModel).getArrayFormulaRange()[workbook.getId()] ?? {},
  )) {
    new ObjectMatrix(ranges ?? {}).forValue((_row, _column, range) => void spills.push({ sheet, range }));
  }
  return spills;
}

/**
 * Univer follows a change through two spills and no further, which leaves old numbers behind a third. This finds the
 * spills that have changed, for another calculation to follow.
 */
export class SpillWatch {
  private known = new Map<string, IUnitRange>();

  constructor(private readonly spreadsheet: Spreadsheet) {}

  /** Those that came, went or changed since this was last asked. */
  takeChanged(): IUnitRange[] {
    const unitId = this.spreadsheet.workbook.getId();
    const cells = this.spreadsheet.services.get(FormulaDataModel).getArrayFormulaCellData()[unitId];
    const [before, now] = [this.known, new Map<string, IUnitRange>()];
    for (const { sheet, range } of spillsOf(this.spreadsheet)) {
      const state: unknown[] = [sheet, range];
      for (let row = range.startRow; row <= range.endRow; row++) {
        for (let column = range.startColumn; column <= range.endColumn; column++)
          state.push(cells?.[sheet]?.[row]?.[column]?.v);
      }
      now.set(JSON.stringify(state), { unitId, sheetId: sheet, range });
    }
    this.known = now;
    return [...before, ...now].filter(([state]) => before.has(state) !== now.has(state)).map(([, range]) => range);
  }
}
