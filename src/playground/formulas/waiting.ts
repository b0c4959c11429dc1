// A cell that waits for its result holds an error, so that no dependent shows a number in the meantime.
import {
  BaseReferenceObject,
  type BaseValueObject,
  ErrorType,
  ErrorValueObject,
  IFunctionService,
  INTERCEPTOR_POINT,
  Interpreter,
  SheetInterceptorService,
} from "@univerjs/preset-sheets-core";
import { InterceptorEffectEnum, type Nullable } from "@univerjs/presets";
import type { Range } from "../../sheet/cells";
import { PENDING } from "../../sheet/grid";
import type { Spreadsheet } from "../spreadsheet";
import type { Size } from "./liveCalls";
import { arrayOf, rangeOf } from "./values";

export const WAITING_ERROR = ErrorType.CONNECT;

const WAITING = ErrorValueObject.create(WAITING_ERROR);

/** Functions that would turn the error into a number or a verdict. */
const ERROR_TESTS = ["IFERROR", "ISERROR", "ISERR", "ISNUMBER"];

type Argument = Nullable<BaseValueObject | BaseReferenceObject>;

/** A table keeps its size while it waits, or a sum over it would show 0. */
export function waiting(size?: Size): BaseValueObject {
  return size
    ? arrayOf(Array.from({ length: size.rows }, () => Array<BaseValueObject>(size.columns).fill(WAITING)))
    : WAITING;
}

export function isWaiting(range: Range): boolean {
  return range.some((row) => row.includes(WAITING_ERROR));
}

function holdsWaiting(value: Argument): boolean {
  return !!value && isWaiting(rangeOf(value instanceof BaseReferenceObject ? value.toArrayValueObject() : value));
}

/** IFERROR(STORAGE.VALUE(…), 0) must not show 0 for as long as the run lasts. */
export function letWaitingThrough({ services }: Spreadsheet): void {
  for (const name of ERROR_TESTS) {
    const executor = services.get(IFunctionService).getExecutor(name);
    if (!executor) continue;
    const calculate = executor.calculate.bind(executor);
    executor.calculate = (...values) => (holdsWaiting(values[0]) ? WAITING : calculate(...values));
  }
  // The interpreter has a private short cut past IFERROR's executor, which it gives up on a null.
  const interpreter = services.get(Interpreter);
  const shortCut: (value: Argument) => Argument = interpreter["_toLazyIfErrorValue"].bind(interpreter);
  interpreter["_toLazyIfErrorValue"] = (value: Argument): Argument => (holdsWaiting(value) ? null : shortCut(value));
}

/** As GRID shows its cells to come. */
export function showWaitingAsDots({ services }: Spreadsheet): void {
  services.get(SheetInterceptorService).intercept(INTERCEPTOR_POINT.CELL_CONTENT, {
    // Just after the interceptor that fills in spills.
    priority: 99,
    effect: InterceptorEffectEnum.Value,
    handler: (cell, _place, next) => next(cell?.v === WAITING_ERROR ? { ...cell, v: PENDING } : cell),
  });
}
