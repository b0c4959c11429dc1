import {
  BaseFunction,
  type BaseValueObject,
  ErrorType,
  ErrorValueObject,
  FunctionType,
  IDescriptionService,
  type IFunctionInfo,
  type IFunctionParam,
  IFunctionService,
} from "@univerjs/preset-sheets-core";
import { argumentsOf, takesPairs } from "../../sheet/definition";
import { FUNCTION_IDS, type FunctionId, FUNCTIONS } from "../../sheet/functions";
import type { Spreadsheet } from "../spreadsheet";
import type { LiveCalls } from "./liveCalls";
import { rangeOf, valueOf } from "./values";
import { isWaiting, waiting } from "./waiting";

const MOST_ARGUMENTS = 255;

/** Univer's `registerFunction` would turn blank cells into 0. */
class StorageFunction extends BaseFunction {
  /** Or a range that an IF chooses would arrive as one of its cells. */
  override lazyIfReferenceArrayArgumentIndexes = Array.from({ length: MOST_ARGUMENTS }, (_, place) => place);

  constructor(
    private readonly id: FunctionId,
    private readonly calls: LiveCalls,
    private readonly spreadsheet: Spreadsheet,
  ) {
    super(`STORAGE.${id}`);
  }

  override calculate(...values: BaseValueObject[]): BaseValueObject {
    // A misspelt name is the formula's fault, not that of the range.
    const unknownName = values.find((value) => value.isError() && value.getValue() === ErrorType.NAME);
    if (unknownName) return unknownName;
    const place = { sheet: this.subUnitId ?? "", row: this.row, column: this.column };
    const caller = this.calls.enter(place, this.spreadsheet.formulaMarkAt(place));
    const args = values.map(rangeOf);
    const progress = args.some(isWaiting) ? undefined : this.calls.call(caller, this.id, args);
    const result = progress && "result" in progress ? progress.result : undefined;
    const lastSize = caller.lastSizes[caller.sizes.length];
    const size = typeof result === "object" ? { rows: result.length, columns: result[0].length } : undefined;
    caller.sizes.push(progress ? size : lastSize);
    if (!progress) return waiting(lastSize);
    return result === undefined ? ErrorValueObject.create(ErrorType.VALUE) : valueOf(result);
  }
}

function description(id: FunctionId): IFunctionInfo {
  const { summary } = FUNCTIONS[id];
  const parameters: IFunctionParam[] = argumentsOf(FUNCTIONS[id]).map(({ name, help, optional }) => ({
    name,
    detail: help,
    example: name,
    require: optional ? 0 : 1,
    repeat: 0,
  }));
  const detail = 'A term and its value, such as "Capacity", 500000.';
  if (takesPairs(FUNCTIONS[id])) parameters.push({ name: "pairs", detail, example: "pairs", require: 0, repeat: 1 });
  return {
    functionName: `STORAGE.${id}`,
    functionType: FunctionType.Financial,
    description: summary,
    abstract: summary,
    functionParameter: parameters,
  };
}

export function registerFunctions(spreadsheet: Spreadsheet, calls: LiveCalls): void {
  const functions = spreadsheet.services.get(IFunctionService);
  functions.registerExecutors(...FUNCTION_IDS.map((id) => new StorageFunction(id, calls, spreadsheet)));
  spreadsheet.services.get(IDescriptionService).registerDescriptions(FUNCTION_IDS.map(description));
}
