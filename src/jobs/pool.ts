import { InputError } from "../core/errors";
import { type Executor, type Loss, type WorkerHandle, WorkerExecutor } from "./executor";
import { type Answer, type Answers, type Task, taskRunner } from "./tasks";

export interface PoolOptions {
  /** The most workers to start. With 0, tasks run on the calling thread. */
  readonly workers: number;
  /** May throw, where the host allows no workers. */
  startWorker(): WorkerHandle;
}

/** Each executor runs one task of each pace at once, so a quick formula never waits for a long one. */
export type Pace = "quick" | "long";

interface Order {
  readonly ticket: number;
  readonly task: Task;
  /** A task whose worker died is tried once more, alone, so that a second death is surely its own doing. */
  queue: Pace | "alone";
  cancelled: boolean;
  resolve(answer: Answer): void;
  reject(error: unknown): void;
}

function hasRoom(running: Set<Order>, { queue }: Order): boolean {
  return [...running].every((other) => other.queue !== queue && other.queue !== "alone" && queue !== "alone");
}

/** A task in the pool. Once cancelled, its answer never comes. */
export interface Submission<T> {
  readonly answer: Promise<T>;
  cancel(): void;
}

/** Spreads tasks over workers, which start when needed. If none can start, the calling thread does the work. */
export class Pool {
  private readonly executors = new Map<Executor, Set<Order>>();
  private readonly queues = { alone: new Set<Order>(), quick: new Set<Order>(), long: new Set<Order>() };
  private mostWorkers: number;
  private tickets = 0;

  constructor(private readonly options: PoolOptions) {
    this.mostWorkers = options.workers;
  }

  /** How many long tasks can run at once. */
  get width(): number {
    return Math.max(1, this.mostWorkers);
  }

  submit<T extends Task>(task: T, pace: Pace): Submission<Answers[T["kind"]]> {
    let cancel = (): void => undefined;
    const answer = new Promise<Answer>((resolve, reject) => {
      const order: Order = { ticket: this.tickets++, task, queue: pace, cancelled: false, resolve, reject };
      cancel = () => this.cancel(order);
      this.queues[pace].add(order);
    });
    this.dispatch();
    return { answer: answer as Promise<Answers[T["kind"]]>, cancel };
  }

  private cancel(order: Order): void {
    order.cancelled = true;
    order.resolve = order.reject = () => undefined;
    this.queues[order.queue].delete(order);
    for (const [executor, running] of this.executors) if (running.has(order)) executor.cancel(order.ticket);
  }

  private dispatch(): void {
    for (const queue of Object.values(this.queues)) {
      for (const order of queue) {
        const free = [...this.executors].find(([, running]) => hasRoom(running, order)) ?? this.openExecutor();
        if (!free) break;
        queue.delete(order);
        void this.run(order, ...free);
      }
    }
  }

  private async run(order: Order, executor: Executor, running: Set<Order>): Promise<void> {
    running.add(order);
    try {
      const reply = await executor.run(order.ticket, order.task);
      if ("refusal" in reply) order.reject(new InputError(reply.refusal));
      else if (reply.answer) order.resolve(reply.answer);
    } catch (error) {
      order.reject(error);
    }
    running.delete(order);
    this.dispatch();
  }

  private openExecutor(): [Executor, Set<Order>] | undefined {
    const executor = this.startWorker() ?? (this.executors.size === 0 ? taskRunner() : undefined);
    if (!executor) return undefined;
    const running = new Set<Order>();
    this.executors.set(executor, running);
    return [executor, running];
  }

  private startWorker(): Executor | undefined {
    if (this.executors.size >= this.mostWorkers) return undefined;
    try {
      const executor: Executor = new WorkerExecutor(this.options.startWorker(), (loss) => this.recover(executor, loss));
      return executor;
    } catch {
      this.mostWorkers = this.executors.size;
      return undefined;
    }
  }

  /** Puts a lost worker's tasks back. One that never started is not replaced. */
  private recover(executor: Executor, loss: Loss): void {
    const running = this.executors.get(executor) ?? [];
    this.executors.delete(executor);
    if (loss === "never started") this.mostWorkers = Math.min(this.mostWorkers, this.executors.size);
    for (const order of running) {
      if (order.cancelled) continue;
      // It is not tried on the calling thread, which it might take down too.
      if (loss === "died" && order.queue === "alone") {
        order.reject(new WorkerLost());
        continue;
      }
      if (loss === "died") order.queue = "alone";
      this.queues[order.queue].add(order);
    }
    this.dispatch();
  }
}

export class WorkerLost extends Error {
  override name = "WorkerLost";

  constructor() {
    super("A worker died twice on this calculation, perhaps for lack of memory. Recalculate, or value a shorter term.");
  }
}
