import {
  FormulaExecutedStateType,
  type ISetFormulaCalculationResultMutation,
  SetFormulaCalculationResultMutation,
  SetTriggerFormulaCalculationStartMutation,
} from "@univerjs/preset-sheets-core";
import type { IUnitRange } from "@univerjs/presets";
import type { Calculator } from "../../jobs/calculator";
import type { Spreadsheet } from "../spreadsheet";
import { LiveCalls, type Place } from "./liveCalls";

/** Results that arrive within this time share one recalculation. */
const GATHER_MILLISECONDS = 50;
/** Each one repaints the sheet, which takes the processor from the workers. */
const REST_MILLISECONDS = 300;

/** Keeps Univer's calculation and the running calls in step. */
export class Recalculation {
  readonly calls: LiveCalls;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private isCalculating = false;
  private firstRound = 0;
  private lastRefresh = -Infinity;

  constructor(
    private readonly spreadsheet: Spreadsheet,
    calculator: Calculator,
  ) {
    this.calls = new LiveCalls(calculator, () => this.refreshSoon());
    const { api } = spreadsheet;
    const engine = api.getFormula();
    engine.calculationStart(() => {
      this.isCalculating = true;
      this.firstRound = this.calls.nextRound();
    });
    // A calculation has two stages, and evaluates the dependents of spills in both.
    engine.calculationProcessing(() => this.calls.nextRound());
    engine.calculationEnd((state) => {
      this.isCalculating = false;
      if (state !== FormulaExecutedStateType.STOP_EXECUTION) this.settle();
    });
    api.addEvent(api.Event.CommandExecuted, ({ id, params }) => {
      if (id === SetFormulaCalculationResultMutation.id) this.forgetSilent(params);
    });
    api.addEvent(api.Event.SheetEditEnded, ({ worksheet, row, column, isConfirm }) => {
      if (isConfirm) this.calls.retry({ sheet: worksheet.getSheetId(), row, column });
    });
  }

  /** Evaluates every formula, and starts again the runs that were cancelled. */
  recalculateAll(): void {
    this.calls.retry();
    this.trigger({ forceCalculation: true });
  }

  /** A cell that was evaluated without a call has taken another branch of its IF. */
  private forgetSilent({ unitData }: ISetFormulaCalculationResultMutation): void {
    const evaluated = unitData[this.spreadsheet.workbook.getId()];
    this.calls.forget(
      ({ place, round }) => round < this.firstRound && !!evaluated?.[place.sheet]?.[place.row]?.[place.column],
    );
  }

  private settle(): void {
    const anyLeft = this.calls.forget(({ place, formula }) => this.spreadsheet.formulaMarkAt(place) !== formula);
    // They may have moved, and Univer need not evaluate a cell that only moved. Their calls live on until that is known.
    if (anyLeft) this.trigger({ forceCalculation: true });
    else this.calls.stopUnwanted();
  }

  private refreshSoon(): void {
    const delay = Math.max(GATHER_MILLISECONDS, this.lastRefresh + REST_MILLISECONDS - performance.now());
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      // Univer would abandon the calculation under way, and under a stream it might never finish one.
      if (this.isCalculating) return this.refreshSoon();
      this.lastRefresh = performance.now();
      const dirtyRanges = this.calls.takeOutdated().map((place) => this.rangeAt(place));
      if (dirtyRanges.length > 0) this.trigger({ dirtyRanges });
    }, delay);
  }

  private rangeAt({ sheet, row, column }: Place): IUnitRange {
    const range = { startRow: row, endRow: row, startColumn: column, endColumn: column };
    return { unitId: this.spreadsheet.workbook.getId(), sheetId: sheet, range };
  }

  /** The mutation is internal to Univer, whose version is therefore pinned. */
  private trigger(dirty: { forceCalculation: true } | { dirtyRanges: IUnitRange[] }): void {
    this.spreadsheet.api.syncExecuteCommand(SetTriggerFormulaCalculationStartMutation.id, dirty, { onlyLocal: true });
  }
}
