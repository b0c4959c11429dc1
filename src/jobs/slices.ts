import type { Work } from "../core/work";

/** How long a thread is held at a stretch. */
const SLICE_MILLISECONDS = 10;

/** Lets the thread's other events run. Timers come last, since a hidden page, as Excel's is, slows them to a second. */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") {
      setImmediate(resolve);
    } else if (typeof MessageChannel === "function") {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = (): void => {
        port1.close();
        resolve();
      };
      port2.postMessage(0);
    } else {
      setTimeout(resolve);
    }
  });
}

/** One queue a thread, so that a thousand callers share a slice and do not take one each. */
const waiting: (() => void)[] = [];

/** Runs a short piece of work in its turn. */
export function inTurn<T>(piece: () => T): Promise<T> {
  return new Promise((resolve, reject) => {
    const attempt = (): void => {
      try {
        resolve(piece());
      } catch (error) {
        reject(error);
      }
    };
    if (waiting.push(attempt) === 1) void serve();
  });
}

async function serve(): Promise<void> {
  while (waiting.length > 0) {
    await nextTask();
    const deadline = Date.now() + SLICE_MILLISECONDS;
    let served = 0;
    do waiting[served++]();
    while (served < waiting.length && Date.now() < deadline);
    waiting.splice(0, served);
  }
}

/** Runs work in slices. Gives undefined if it is no longer wanted. */
export async function runInSlices<T>(work: Work<T>, isWanted: () => boolean): Promise<T | undefined> {
  const slice = (): ReturnType<Work<T | undefined>["next"]> => {
    // Returning runs the work's `finally` blocks, which give back what it has borrowed.
    if (!isWanted()) return (work as Work<T | undefined>).return(undefined);
    const deadline = Date.now() + SLICE_MILLISECONDS;
    let step = work.next();
    while (!step.done && !step.value && Date.now() < deadline) step = work.next();
    return step;
  };
  for (;;) {
    const step = await inTurn(slice);
    if (step.done) return step.value;
    if (step.value) await step.value;
  }
}
