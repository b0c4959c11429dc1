import {
  AstTreeBuilder,
  IDefinedNamesService,
  type IFormulaDirtyData,
  type ISetFormulaCalculationResultMutation,
  SetFormulaCalculationResultMutation,
  SetTriggerFormulaCalculationStartMutation,
} from "@univerjs/preset-sheets-core";
import type { IUnitRange } from "@univerjs/presets";
import type { Calculator } from "../../jobs/calculator";
import type { Spreadsheet } from "../spreadsheet";
import { calculateAtOneGo } from "./atOneGo";
import { LiveCalls, type Place } from "./liveCalls";
import { SpillWatch } from "./spills";

/** Results that arrive within this time share one recalculation. */
const GATHER_MILLISECONDS = 50;
/** Each one repaints the sheet, which takes the processor from the workers. */
const REST_MILLISECONDS = 300;
/** Spills of random numbers never come to rest. */
const MOST_FOLLOW_UPS = 20;

/** Keeps Univer's calculation and the running calls in step. */
export class Recalculation {
  readonly calls: LiveCalls;
  private readonly spills: SpillWatch;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private firstRound = 0;
  private followUps = 0;
  private lastRefresh = -Infinity;

  constructor(
    private readonly spreadsheet: Spreadsheet,
    calculator: Calculator,
  ) {
    this.calls = new LiveCalls(calculator, () => this.refreshSoon());
    this.spills = new SpillWatch(spreadsheet);
    calculateAtOneGo(spreadsheet);
    const { api, services, workbook } = spreadsheet;
    const engine = api.getFormula();
    engine.calculationStart(() => {
      this.firstRound = this.calls.nextRound();
    });
    // A calculation has two stages, and evaluates the dependents of spills in both.
    engine.calculationProcessing(() => this.calls.nextRound());
    engine.calculationEnd(() => this.settle());
    api.addEvent(api.Event.CommandExecuted, ({ id, params }) => {
      if (id === SetFormulaCalculationResultMutation.id) this.forgetSilent(params);
    });
    // Univer compiles names into formulas, and misses those that were compiled before their name was defined.
    services.get(IDefinedNamesService).update$.subscribe(() => {
      services.get(AstTreeBuilder).cacheService.clearCompiled();
      const sheets = Object.fromEntries(workbook.getSheets().map((sheet) => [sheet.getSheetId(), "1"]));
      this.trigger({ forceCalculation: true, clearDependencyTreeCache: { [workbook.getId()]: sheets } });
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
    const dirtyRanges = this.spills.takeChanged();
    const isUnfinished = dirtyRanges.length > 0 && this.followUps < MOST_FOLLOW_UPS;
    this.followUps = isUnfinished ? this.followUps + 1 : 0;
    // They may have moved, and Univer need not evaluate a cell that only moved. Their calls live on until that is known.
    if (anyLeft) this.trigger({ forceCalculation: true });
    else this.calls.stopUnwanted();
    if (isUnfinished) this.trigger({ dirtyRanges });
  }

  private refreshSoon(): void {
    const delay = Math.max(GATHER_MILLISECONDS, this.lastRefresh + REST_MILLISECONDS - performance.now());
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.lastRefresh = performance.now();
      this.followUps = 0;
      const dirtyRanges = this.calls.takeOutdated().map((place) => this.rangeAt(place));
      if (dirtyRanges.length > 0) this.trigger({ dirtyRanges });
    }, delay);
  }

  private rangeAt({ sheet, row, column }: Place): IUnitRange {
    const range = { startRow: row, endRow: row, startColumn: column, endColumn: column };
    return { unitId: this.spreadsheet.workbook.getId(), sheetId: sheet, range };
  }

  /** The mutation is internal to Univer, whose version is therefore pinned. */
  private trigger(dirty: Partial<IFormulaDirtyData>): void {
    this.spreadsheet.api.syncExecuteCommand(SetTriggerFormulaCalculationStartMutation.id, dirty, { onlyLocal: true });
  }
}
