import type { Result } from "../sheet/cells";
import type { Pace } from "./pool";
import type { Answers, Task } from "./tasks";

/** What a job offers to the code that drives its tasks. */
export interface Driver {
  /** How many long tasks can run at once. */
  readonly width: number;
  submit<T extends Task>(task: T, pace: Pace): Promise<Answers[T["kind"]]>;
  /** Tells how far the work is, from 0 to 1. The estimate is made only when one is due. */
  report(share: number, estimate?: () => Result): void;
}
