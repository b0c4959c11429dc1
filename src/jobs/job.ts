import type { Result, Table } from "../sheet/cells";
import type { Definition } from "../sheet/definition";
import { type Call, evaluateIfInline } from "../sheet/evaluate";
import type { Driver } from "./driver";
import { fillGrid } from "./grid";
import type { Pace, Pool, Submission } from "./pool";
import { simulate } from "./simulation";
import { runInSlices } from "./slices";
import type { Answers, Task } from "./tasks";

/** Excel repaints streams about twice a second, and each update recalculates the cells that depend on it. */
const UPDATE_MILLISECONDS = 250;

/** In characters: about three years of daily prices, which the calling thread reads in a millisecond or two. */
const LONGEST_INLINE_CALL = 30_000;

/** A simulation's estimate is kept whenever its progress has grown by this factor. */
const CHECKPOINT_GROWTH = 1.25;

/** A call's final result. Its first task is of the given pace, or of the one that its function suggests. */
export async function calculate(driver: Driver, definition: Definition, call: string, pace?: Pace): Promise<Result> {
  const { parameters, startsQuickly } = definition;
  const isLong = parameters.some((name) => name === "model" || name === "history") && !startsQuickly;
  const outcome = await driver.submit({ kind: "evaluate", call }, pace ?? (isLong ? "long" : "quick"));
  if ("result" in outcome) return outcome.result;
  return "run" in outcome ? simulate(driver, definition, outcome.run) : fillGrid(driver, outcome.grid, calculate);
}

/** One call on its way through the pool. Once cancelled, it neither updates nor settles. */
export class Job implements Driver {
  private readonly submissions = new Set<Submission<unknown>>();
  private cancelled = false;
  private lastReport = -Infinity;
  private lastCheckpoint = 0;
  /** Of a streamed simulation: its labels, then the values of some of its estimates. */
  readonly convergence: Table = [];

  constructor(
    private readonly pool: Pool,
    private readonly definition: Definition,
    private readonly onReport: (share: number, estimate: Result | undefined) => void,
  ) {}

  get width(): number {
    return this.pool.width;
  }

  async run(call: string): Promise<Result> {
    try {
      const isShort = this.definition.runsInline && call.length <= LONGEST_INLINE_CALL;
      const outcome = isShort && (await runInSlices(evaluateIfInline(JSON.parse(call) as Call), () => !this.cancelled));
      return outcome && "result" in outcome ? outcome.result : await calculate(this, this.definition, call);
    } finally {
      this.cancel();
    }
  }

  cancel(): void {
    this.cancelled = true;
    for (const submission of this.submissions) submission.cancel();
  }

  async submit<T extends Task>(task: T, pace: Pace): Promise<Answers[T["kind"]]> {
    if (this.cancelled) return new Promise(() => undefined);
    const submission = this.pool.submit(task, pace);
    this.submissions.add(submission);
    try {
      return await submission.answer;
    } finally {
      this.submissions.delete(submission);
    }
  }

  report(share: number, estimate?: () => Result): void {
    if (this.definition.streams && this.definition.present && estimate) this.keepCheckpoint(share, estimate);
    if (this.cancelled || Date.now() - this.lastReport < UPDATE_MILLISECONDS) return;
    this.lastReport = Date.now();
    this.onReport(share, this.definition.streams ? estimate?.() : undefined);
  }

  private keepCheckpoint(share: number, estimate: () => Result): void {
    if (share <= CHECKPOINT_GROWTH * this.lastCheckpoint) return;
    this.lastCheckpoint = share;
    const rows = estimate() as Table;
    if (this.convergence.length === 0) this.convergence.push(rows.map(([label]) => label));
    this.convergence.push(rows.map(([, value]) => value));
  }
}
