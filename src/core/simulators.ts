import { LSMC_SIMULATOR } from "./lsmc/run";
import { batchAfter, record, type Run } from "./paths/run";
import { preparedFor, type Setup, type Simulator } from "./paths/simulator";
import { type Outcomes, Tally } from "./paths/tally";
import { ROLLING_SIMULATOR } from "./rolling/run";
import type { Work } from "./work";

/** By the kind of their setups. */
const SIMULATORS: Record<string, Simulator<Setup, unknown>> = { rolling: ROLLING_SIMULATOR, lsmc: LSMC_SIMULATOR };

export function* runBatch(setup: Setup, first: number, samples: number): Work<Outcomes> {
  const simulator = SIMULATORS[setup.kind];
  return yield* simulator.batch(setup, yield* preparedFor(simulator, setup), first, samples);
}

/** Runs every batch on this thread. The digits are those of any number of workers. */
export function* runToEnd(run: Run): Work<Tally> {
  const tally = new Tally(run.mostPaths);
  for (;;) {
    const { count } = tally.gain;
    if (record(run, tally, yield* runBatch(run.setup, count, batchAfter(run, count)))) return tally;
  }
}
