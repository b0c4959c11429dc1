import { Cancelled, messageOf } from "../jobs/messages";
import type { Result, Table } from "../sheet/cells";
import type { FunctionId } from "../sheet/functions";
import { calculator } from "./calculator";
import { formatted } from "./formatted";

/** Only this class of error keeps its message on the way to the cell. */
function cellError(error: unknown): CustomFunctions.Error {
  return new CustomFunctions.Error(CustomFunctions.ErrorCode.invalidValue, messageOf(error));
}

/** Answers a call with its final result. Excel makes a recalculation's calls at one go, so each waits its turn. */
export function answer(
  id: FunctionId,
  args: unknown[],
  pairs: unknown[] | null,
  invocation: CustomFunctions.CancelableInvocation,
): Promise<unknown> {
  return new Promise((resolve, reject) => {
    // Set before anything is awaited, or an early cancel would be missed.
    invocation.onCanceled = calculator.startInTurn(id, [...args, ...(pairs ?? [])], {
      done: (result) => resolve(formatted(id, result)),
      fail: (error) => reject(cellError(error)),
    });
  });
}

/** The ways to start again the streams whose jobs the user cancelled. Excel itself reruns none on Enter or F9. */
const restarts = new Set<() => void>();

export function restartStreams(): void {
  const due = [...restarts];
  restarts.clear();
  due.forEach((restart) => restart());
}

/** Streams a call's estimates. An error goes out as a result, since a stream that throws stays busy for ever. */
export function stream(
  id: FunctionId,
  args: unknown[],
  pairs: unknown[] | null,
  invocation: CustomFunctions.StreamingInvocation<Table>,
): void {
  let stop: () => void;
  const show = (result: Result): void => invocation.setResult(result as Table);
  function fail(error: unknown): void {
    if (error instanceof Cancelled) restarts.add(start);
    invocation.setResult(cellError(error));
  }
  function start(): void {
    stop = calculator.startInTurn(id, [...args, ...(pairs ?? [])], { update: show, done: show, fail });
  }
  start();
  invocation.onCanceled = (): void => {
    restarts.delete(start);
    stop();
  };
}
