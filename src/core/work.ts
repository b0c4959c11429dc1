/**
 * A long computation that pauses often, so that its runner can keep the thread responsive or abandon it. Where it pauses
 * with a promise, it can go on only once that is fulfilled.
 */
export type Work<T> = Generator<void | Promise<unknown>, T, void>;

/** Runs work to its end without pausing. */
export function finish<T>(work: Work<T>): T {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
    if (step.value) throw new Error("This work waits for a download, and cannot be finished at once.");
  }
}
