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
const PACES: Pace[] = ["quick", "long"];

/** A task that has taken this many workers down would do the same to the calling thread. */
const MOST_DEATHS = 2;

interface Order {
  readonly ticket: number;
  readonly task: Task;
  readonly pace: Pace;
  deaths: number;
  resolve(answer: Answer): void;
  reject(error: unknown): void;
}

type Slots = Partial<Record<Pace, Order>>;

/** A task in the pool. Once cancelled, its answer never comes. */
export interface Submission<T> {
  readonly answer: Promise<T>;
  cancel(): void;
}

/** Spreads tasks over workers, which start when needed. If none can start, the calling thread does the work. */
export class Pool {
  private readonly lanes = new Map<Lane, Slots>();
  private readonly queues: Record<Pace, Set<Order>> = { quick: new Set(), long: new Set() };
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
    const ticket = this.tickets++;
    let cancel = (): void => undefined;
    const answer = new Promise<Answer>((resolve, reject) => {
      const order: Order = { ticket, task, pace, deaths: 0, resolve, reject };
      cancel = () => this.cancel(order);
      this.queues[pace].add(order);
    });
    this.dispatch();
    return { answer: answer as Promise<Answers[T["kind"]]>, cancel };
  }

  private cancel(order: Order): void {
    order.resolve = order.reject = () => undefined;
    order.deaths = MOST_DEATHS;
    this.queues[order.pace].delete(order);
    for (const [lane, slots] of this.lanes) if (slots[order.pace] === order) lane.cancel(order.ticket);
  }

  private dispatch(): void {
    for (const pace of PACES) {
      for (const order of this.queues[pace]) {
        const free = [...this.lanes].find(([, slots]) => !slots[pace]) ?? this.openLane();
        if (!free) break;
        this.queues[pace].delete(order);
        void this.run(order, ...free);
      }
    }
  }

  private async run(order: Order, lane: Lane, slots: Slots): Promise<void> {
    slots[order.pace] = order;
    try {
      const reply = await lane.run(order.ticket, order.task);
      if ("refusal" in reply) order.reject(new InputError(reply.refusal));
      else if (reply.answer) order.resolve(reply.answer);
    } catch (error) {
      order.reject(error);
    }
    slots[order.pace] = undefined;
    this.dispatch();
  }

  private openLane(): [Lane, Slots] | undefined {
    const lane = this.startWorker() ?? (this.lanes.size === 0 ? taskRunner() : undefined);
    if (!lane) return undefined;
    const slots: Slots = {};
    this.lanes.set(lane, slots);
    return [lane, slots];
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
    const slots = this.lanes.get(lane) ?? {};
    this.lanes.delete(lane);
    if (!hadStarted) this.mostWorkers = Math.min(this.mostWorkers, this.lanes.size);
    for (const order of Object.values(slots)) {
      if (!order) continue;
      if (hadStarted) order.deaths++;
      if (order.deaths < MOST_DEATHS) this.queues[order.pace].add(order);
      else order.reject(new WorkerLost());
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
