import { batchAfter, record, type Run } from "../core/paths/run";
import { type Outcomes, Tally } from "../core/paths/tally";
import { simulatedValuation } from "../core/valuation";
import type { Result } from "../sheet/cells";
import type { Definition } from "../sheet/definition";
import { presentable } from "../sheet/evaluate";
import type { Driver } from "./driver";

/** The error falls with the root of the samples, which tells how far a run is from its target. */
function shareDone({ mostSamples, targetError }: Run, { gain }: Tally): number {
  const towardsTarget = ((targetError * gain.value) / gain.error) ** 2 || 0;
  return Math.min(1, Math.max(gain.count / mostSamples, towardsTarget));
}

let runs = 0;
/** The last few runs to end. Batches carry the news, since there is no way to tell every thread. */
let ended: readonly number[] = [];
const ENDS_TOLD = 32;

/** Batches may finish in any order, but are tallied in theirs, so the digits never depend on the workers. */
export async function simulate(driver: Driver, definition: Definition, run: Run): Promise<Result> {
  const tally = new Tally(run.mostPaths);
  const present = (done: boolean): Result => {
    if (!definition.present) throw new Error("This function cannot show a simulation.");
    return presentable(definition.present(simulatedValuation(run.intrinsic, tally), done));
  };
  const batches: Promise<Outcomes>[] = [];
  const task = { kind: "simulate", run: ++runs, setup: run.setup } as const;
  // Where each thread starts with a fit, they all start at once. Else a stream's first batch goes alone, and at a quick pace.
  const startsQuickly = !!definition.streams && run.setup.preparedBytes === 0;
  for (let sent = 0; ;) {
    while (sent < run.mostSamples && batches.length < (startsQuickly && tally.paths === 0 ? 1 : 2 * driver.width)) {
      const samples = batchAfter(run, sent, driver.width);
      const batch = driver.submit(
        { ...task, ended, first: sent, samples },
        startsQuickly && sent === 0 ? "quick" : "long",
      );
      // A failure is raised when its batch's turn comes; until then it must not count as unhandled.
      batch.catch(() => undefined);
      batches.push(batch);
      sent += samples;
    }
    const [next] = batches.splice(0, 1);
    if (record(run, tally, await next)) {
      ended = [task.run, ...ended].slice(0, ENDS_TOLD);
      return present(true);
    }
    driver.report(shareDone(run, tally), () => present(false));
  }
}
