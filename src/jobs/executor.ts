import { type Endpoint, type Remote, wrap } from "comlink";
import { inTurn } from "./slices";
import type { Reply, Task, TaskRunner } from "./tasks";

/** A worker as its host provides it. Its script exposes a `taskRunner()` through Comlink. */
export interface WorkerHandle {
  readonly endpoint: Endpoint;
  /** The listener is called if the worker fails to load, throws or exits. */
  onFailure(listener: () => void): void;
  /** Node lets a process end when only idle workers are left. */
  setBusy?(busy: boolean): void;
  terminate(): void;
}

/** A place where tasks run: a worker, or the calling thread. */
export interface Executor {
  run(ticket: number, task: Task): Promise<Reply>;
  cancel(ticket: number): void;
}

/** A Web Worker can die without any event, so a busy one is pinged. Beats are counted, as the machine may sleep. */
const BEAT_MILLISECONDS = 1000;
const SILENT_BEATS_TO_START = 10;
const SILENT_BEATS_TO_DIE = 60;
/** A worker hears of a cancellation between slices. One that is deep in the solver does not, and is ended instead. */
const CANCEL_MILLISECONDS = 1000;

/** How a worker came to be lost. One that was `ended` for a cancellation is no fault of its other tasks. */
export type Loss = "never started" | "died" | "ended";

/** A worker, watched for signs of life. Once it is lost, its tasks never answer. */
export class WorkerExecutor implements Executor {
  private readonly remote: Remote<TaskRunner>;
  private started = false;
  private lost = false;
  private tasks = 0;
  private silentBeats = 0;
  private watch: ReturnType<typeof setInterval> | undefined;

  constructor(
    private readonly worker: WorkerHandle,
    private readonly onLoss: (loss: Loss) => void,
  ) {
    this.remote = wrap<TaskRunner>(worker.endpoint);
    worker.onFailure(() => this.lose());
    this.ping();
  }

  async run(ticket: number, task: Task): Promise<Reply> {
    if (this.tasks++ === 0) {
      this.worker.setBusy?.(true);
      this.watch = setInterval(() => this.beat(), BEAT_MILLISECONDS);
    }
    try {
      // Copying a large task takes a while, so several sent at once wait their turns.
      return await inTurn(() => this.remote.run(ticket, task));
    } finally {
      if (--this.tasks === 0) {
        this.worker.setBusy?.(false);
        clearInterval(this.watch);
      }
    }
  }

  cancel(ticket: number): void {
    void inTurn(async () => {
      const timer = setTimeout(() => this.started && this.lose("ended"), CANCEL_MILLISECONDS);
      await this.remote.cancel(ticket);
      clearTimeout(timer);
    });
  }

  private ping(): void {
    void this.remote.ping().then(() => {
      this.started = true;
      this.silentBeats = 0;
    });
  }

  private beat(): void {
    if (++this.silentBeats > (this.started ? SILENT_BEATS_TO_DIE : SILENT_BEATS_TO_START)) this.lose();
    else this.ping();
  }

  private lose(loss: Loss = this.started ? "died" : "never started"): void {
    if (this.lost) return;
    this.lost = true;
    clearInterval(this.watch);
    this.worker.terminate();
    this.onLoss(loss);
  }
}
