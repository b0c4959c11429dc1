import { batchAfter, record, type Run } from "../core/simulation/run";
import { type Outcomes, Tally } from "../core/simulation/tally";
import { simulatedValuation } from "../core/valuation";
import type { Result } from "../sheet/cells";
import type { Definition } from "../sheet/definition";
import { presentable } from "../sheet/evaluate";
import type { Driver } from "./job";

/** The error falls with the root of the samples, which tells how far a run is from its target. */
function shareDone({ mostSamples, targetError }: Run, { gain }: Tally): number {
  const towardsTarget = ((targetError * gain.value) / gain.error) ** 2 || 0;
  return Math.min(1, Math.max(gain.count / mostSamples, towardsTarget));
}

/** Batches may finish in any order, but are tallied in theirs, so the digits never depend on the workers. */
export async function simulate(driver: Driver, definition: Definition, run: Run): Promise<Result> {
  const tally = new Tally(run.mostPaths);
  const present = (done: boolean): Result => {
    if (!definition.present) throw new Error("This function cannot show a simulation.");
    return presentable(definition.present(simulatedValuation(run.intrinsic, tally), done));
  };
  const batches: Promise<Outcomes>[] = [];
  for (let sent = 0; ;) {
    while (sent < run.mostSamples && batches.length < (tally.paths > 0 ? 2 * driver.width : 1)) {
      const samples = batchAfter(run, sent);
      // The first batch goes alone, and a stream's ahead of other formulas' long work.
      const pace = sent === 0 && definition.streams ? "quick" : "long";
      const batch = driver.submit({ kind: "simulate", setup: run.setup, first: sent, samples }, pace);
      // A failure is raised when its batch's turn comes; until then it must not count as unhandled.
      batch.catch(() => undefined);
      batches.push(batch);
      sent += samples;
    }
    const [next] = batches.splice(0, 1);
    if (record(run, tally, await next)) return present(true);
    driver.report(shareDone(run, tally), () => present(false));
  }
}
