import { batchAfter, record, type Run } from "../core/simulation/run";
import { type Outcomes, Tally } from "../core/simulation/tally";
import { simulatedValuation } from "../core/valuation";
import type { Result } from "../sheet/cells";
import type { Definition } from "../sheet/definition";
import { presentable } from "../sheet/evaluate";
import type { Pace, Pool, Submission } from "./pool";
import type { Answers, Task } from "./tasks";

/** Excel repaints streams about twice a second, and each update recalculates the cells that depend on it. */
const UPDATE_MILLISECONDS = 250;

/** One call on its way through the pool. Once cancelled, it neither updates nor settles. */
export class Job {
  private readonly submissions = new Set<Submission<unknown>>();
  private cancelled = false;

  constructor(
    private readonly pool: Pool,
    private readonly definition: Definition,
    private readonly onUpdate: (estimate: Result) => void,
  ) {}

  async run(call: string): Promise<Result> {
    try {
      const { parameters, startsQuickly } = this.definition;
      const pace =
        parameters.some((name) => name === "model" || name === "history") && !startsQuickly ? "long" : "quick";
      const outcome = await this.submit({ kind: "evaluate", call }, pace);
      return "result" in outcome ? outcome.result : await this.simulate(outcome.run);
    } finally {
      this.cancel();
    }
  }

  cancel(): void {
    this.cancelled = true;
    for (const submission of this.submissions) submission.cancel();
  }

  private async submit<T extends Task>(task: T, pace: Pace): Promise<Answers[T["kind"]]> {
    const submission = this.pool.submit(task, pace);
    this.submissions.add(submission);
    if (this.cancelled) submission.cancel();
    const answer = await submission.answer;
    this.submissions.delete(submission);
    return answer;
  }

  /** Batches may finish in any order, but are tallied in theirs, so the digits never depend on the workers. */
  private async simulate(run: Run): Promise<Result> {
    const { definition } = this;
    const tally = new Tally(run.mostPaths);
    const present = (done: boolean): Result => {
      if (!definition.present) throw new Error("This function cannot show a simulation.");
      return presentable(definition.present(simulatedValuation(run.intrinsic, tally), done));
    };
    const batches: Promise<Outcomes>[] = [];
    let lastUpdate = -Infinity;
    for (let sent = 0; ;) {
      while (sent < run.mostSamples && batches.length < (tally.paths > 0 ? 2 * this.pool.width : 1)) {
        const samples = batchAfter(run, sent);
        // The first batch goes alone, and a stream's ahead of other formulas' long work.
        const pace = sent === 0 && definition.streams ? "quick" : "long";
        const batch = this.submit({ kind: "simulate", setup: run.setup, first: sent, samples }, pace);
        // A failure is raised when its batch's turn comes; until then it must not count as unhandled.
        batch.catch(() => undefined);
        batches.push(batch);
        sent += samples;
      }
      const [next] = batches.splice(0, 1);
      if (record(run, tally, await next)) return present(true);
      if (definition.streams && !this.cancelled && Date.now() - lastUpdate >= UPDATE_MILLISECONDS) {
        lastUpdate = Date.now();
        this.onUpdate(present(false));
      }
    }
  }
}
