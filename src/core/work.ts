/** A long computation that pauses often, so that its runner can keep the thread responsive or abandon it. */
export type Work<T> = Generator<void, T, void>;

/** Runs work to its end without pausing. */
export function finish<T>(work: Work<T>): T {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
