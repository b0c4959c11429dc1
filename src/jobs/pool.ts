import { InputError } from "../core/errors";
import { type Lane, type WorkerHandle, WorkerLane } from "./lane";
import { type Answer, type Answers, type Task, taskRunner } from "./tasks";

export interface PoolOptions {
  /** The most workers to start. With 0, tasks run on the calling thread. */
  readonly workers: number;
  /** May throw, where the host allows no workers. */
  startWorker(): WorkerHandle;
}

/** Each lane runs one task of each pace at once, so a quick formula never waits for a long one. */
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
  private readonly lanes = new Map<Lane, Set<Order>>();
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
    for (const [lane, running] of this.lanes) if (running.has(order)) lane.cancel(order.ticket);
  }

  private dispatch(): void {
    for (const queue of Object.values(this.queues)) {
      for (const order of queue) {
        const free = [...this.lanes].find(([, running]) => hasRoom(running, order)) ?? this.openLane();
        if (!free) break;
        queue.delete(order);
        void this.run(order, ...free);
      }
    }
  }

  private async run(order: Order, lane: Lane, running: Set<Order>): Promise<void> {
    running.add(order);
    try {
      const reply = await lane.run(order.ticket, order.task);
      if ("refusal" in reply) order.reject(new InputError(reply.refusal));
      else if (reply.answer) order.resolve(reply.answer);
    } catch (error) {
      order.reject(error);
    }
    running.delete(order);
    this.dispatch();
  }

  private openLane(): [Lane, Set<Order>] | undefined {
    const lane = this.startWorker() ?? (this.lanes.size === 0 ? taskRunner() : undefined);
    if (!lane) return undefined;
    const running = new Set<Order>();
    this.lanes.set(lane, running);
    return [lane, running];
  }

  private startWorker(): Lane | undefined {
    if (this.lanes.size >= this.mostWorkers) return undefined;
    try {
      const lane: Lane = new WorkerLane(this.options.startWorker(), (hadStarted) => this.recover(lane, hadStarted));
      return lane;
    } catch {
      this.mostWorkers = this.lanes.size;
      return undefined;
    }
  }

  /** Puts a lost worker's tasks back. One that never started is not replaced. */
  private recover(lane: Lane, hadStarted: boolean): void {
    const running = this.lanes.get(lane) ?? [];
    this.lanes.delete(lane);
    if (!hadStarted) this.mostWorkers = Math.min(this.mostWorkers, this.lanes.size);
    for (const order of running) {
      if (order.cancelled) continue;
      // It is not tried on the calling thread, which it might take down too.
      if (hadStarted && order.queue === "alone") {
        order.reject(new WorkerLost());
        continue;
      }
      if (hadStarted) order.queue = "alone";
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
