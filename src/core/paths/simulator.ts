import type { Work } from "../work";
import type { Outcomes } from "./tally";

/** All that a thread needs to run any of the paths. It is plain data, so it can be sent to a worker. */
export interface Setup {
  /** Names its simulator. */
  readonly kind: string;
  /** About the memory that its preparation takes. 0 if it needs none. */
  readonly preparedBytes: number;
}

/** What a Monte Carlo engine supplies. */
export interface Simulator<S extends Setup, Prepared = undefined> {
  /** Work that all batches share, such as a regression. Each thread does it once a run, with the same result. */
  prepare?(setup: S): Work<Prepared>;
  /** A sample's outcome must not depend on which others are run with it. */
  batch(setup: S, prepared: Prepared | undefined, first: number, samples: number): Work<Outcomes>;
}

interface Preparation {
  readonly work: Work<unknown>;
  outcome?: { readonly prepared: unknown } | { readonly failure: unknown };
}

/** A preparation lasts as long as its setup. */
const preparations = new WeakMap<Setup, Preparation>();

/** Batches that run at once on a thread take turns at the one preparation. */
export function* preparedFor(simulator: Simulator<Setup, unknown>, setup: Setup): Work<unknown> {
  if (!simulator.prepare || setup.preparedBytes === 0) return undefined;
  const preparation = preparations.get(setup) ?? { work: simulator.prepare(setup) };
  preparations.set(setup, preparation);
  while (!preparation.outcome) {
    let awaited;
    try {
      const step = preparation.work.next();
      if (step.done) preparation.outcome = { prepared: step.value };
      else awaited = step.value;
    } catch (failure) {
      preparation.outcome = { failure };
    }
    yield awaited;
  }
  if ("failure" in preparation.outcome) throw preparation.outcome.failure;
  return preparation.outcome.prepared;
}
