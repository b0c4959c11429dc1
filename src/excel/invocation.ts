import type { Listener } from "../jobs/calculator";
import { messageOf } from "../jobs/messages";
import type { Result, Table } from "../sheet/cells";
import type { FunctionId } from "../sheet/functions";
import { calculator } from "./calculator";

/** Only this class of error keeps its message on the way to the cell. */
function cellError(error: unknown): CustomFunctions.Error {
  return new CustomFunctions.Error(CustomFunctions.ErrorCode.invalidValue, messageOf(error));
}

/** Excel makes a whole recalculation's calls at one go, so each waits its turn before its cells are looked at. */
function begin(
  id: FunctionId,
  args: unknown[],
  pairs: unknown[] | null,
  invocation: CustomFunctions.CancelableInvocation,
  listener: Listener,
): void {
  // Set before anything is awaited, or an early cancel would be missed.
  invocation.onCanceled = calculator.startInTurn(id, [...args, ...(pairs ?? [])], listener);
}

/** Answers a call with its final result. */
export function answer<T extends Result>(
  id: FunctionId,
  args: unknown[],
  pairs: unknown[] | null,
  invocation: CustomFunctions.CancelableInvocation,
): Promise<T> {
  return new Promise((resolve, reject) => {
    const fail = (error: unknown): void => reject(cellError(error));
    begin(id, args, pairs, invocation, { done: (result) => resolve(result as T), fail });
  });
}

/** Streams a call's estimates. An error goes out as a result, since a stream that throws stays busy for ever. */
export function stream(
  id: FunctionId,
  args: unknown[],
  pairs: unknown[] | null,
  invocation: CustomFunctions.StreamingInvocation<Table>,
): void {
  const show = (result: Result): void => invocation.setResult(result as Table);
  const fail = (error: unknown): void => invocation.setResult(cellError(error));
  begin(id, args, pairs, invocation, { update: show, done: show, fail });
}
