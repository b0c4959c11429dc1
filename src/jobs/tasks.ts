import { InputError } from "../core/errors";
import { runBatch, type Setup } from "../core/simulation/run";
import type { Outcomes } from "../core/simulation/tally";
import type { Work } from "../core/work";
import type { Outcome } from "../sheet/definition";
import { type Call, evaluate } from "../sheet/evaluate";
import { runInSlices } from "./slices";

/** A piece of a job that any thread can do. A call travels as JSON, which is its cache key too. */
export type Task =
  | { readonly kind: "evaluate"; readonly call: string }
  | { readonly kind: "simulate"; readonly setup: Setup; readonly first: number; readonly samples: number };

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

function workOn(task: Task): Work<Answer> {
  if (task.kind === "evaluate") return evaluate(JSON.parse(task.call) as Call);
  return runBatch(task.setup, task.first, task.samples);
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
