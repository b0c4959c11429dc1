import { InputError } from "../core/errors";
import type { Setup } from "../core/paths/simulator";
import type { Outcomes } from "../core/paths/tally";
import type { Work } from "../core/work";
import type { Outcome } from "../sheet/definition";
import { loadedEngines } from "../sheet/engines";
import { type Call, evaluate } from "../sheet/evaluate";
import { runInSlices } from "./slices";

/** A piece of a job that any thread can do. A call travels as JSON, which is its cache key too. */
export type Task =
  | { readonly kind: "evaluate"; readonly call: string }
  | {
      readonly kind: "simulate";
      /** The same for all batches of a run, and for no others. */
      readonly run: number;
      /** Runs that ended lately, for which nothing need be kept. */
      readonly ended: readonly number[];
      readonly setup: Setup;
      readonly first: number;
      readonly samples: number;
    };

export interface Answers {
  evaluate: Outcome;
  simulate: Outcomes;
}

export type Answer = Answers[Task["kind"]];

/** Errors lose their class between threads, so a refusal travels as its message. A cancelled task has no answer. */
export type Reply = { readonly answer: Answer | undefined } | { readonly refusal: string };

/** What a thread offers to the pool. */
export interface TaskRunner {
  run(ticket: number, task: Task): Promise<Reply>;
  cancel(ticket: number): void;
  ping(): void;
}

/** A thread keeps fitted policies up to this size in all, and for this long after their last batch. */
const MOST_FIT_BYTES = 2 ** 28;
const KEEP_MILLISECONDS = 30_000;

interface KeptSetup {
  readonly setup: Setup;
  readonly bytes: number;
  timer?: ReturnType<typeof setTimeout>;
}

/** By run, least recently used first. A fit stays with the copy of the setup that it was made for. */
const keptSetups = new Map<number, KeptSetup>();

function forget(run: number): void {
  clearTimeout(keptSetups.get(run)?.timer);
  keptSetups.delete(run);
}

function keep(run: number, kept: KeptSetup): void {
  forget(run);
  let bytes = [...keptSetups.values()].reduce((sum, other) => sum + other.bytes, kept.bytes);
  for (const [older, other] of keptSetups) {
    if (bytes <= MOST_FIT_BYTES) break;
    forget(older);
    bytes -= other.bytes;
  }
  keptSetups.set(run, kept);
  kept.timer = setTimeout(() => forget(run), KEEP_MILLISECONDS);
  // In Node the timer must not keep the process alive.
  (kept.timer as { unref?(): void }).unref?.();
}

/** Policies are too large to send with each batch, so a thread fits its own, once a run. */
function* simulateBatch({ run, ended, setup, first, samples }: Task & { kind: "simulate" }): Work<Outcomes> {
  ended.forEach(forget);
  const { runBatch } = yield* loadedEngines();
  if (setup.preparedBytes === 0) return yield* runBatch(setup, first, samples);
  const kept = keptSetups.get(run) ?? { setup, bytes: setup.preparedBytes };
  keep(run, kept);
  const outcomes = yield* runBatch(kept.setup, first, samples);
  keep(run, kept);
  return outcomes;
}

function workOn(task: Task): Work<Answer> {
  return task.kind === "evaluate" ? evaluate(JSON.parse(task.call) as Call) : simulateBatch(task);
}

/** Runs tasks on this thread, in slices, so that it keeps hearing of cancellations. */
export function taskRunner(): TaskRunner {
  const running = new Set<number>();
  return {
    async run(ticket, task) {
      running.add(ticket);
      try {
        return { answer: await runInSlices(workOn(task), () => running.has(ticket)) };
      } catch (error) {
        if (error instanceof InputError) return { refusal: error.message };
        throw error;
      } finally {
        running.delete(ticket);
      }
    },
    cancel: (ticket) => void running.delete(ticket),
    ping: () => undefined,
  };
}
