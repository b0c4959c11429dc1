import { finish, type Work } from "../core/work";
import type { Result, Table } from "../sheet/cells";
import { type FunctionId, FUNCTIONS } from "../sheet/functions";
import type { DateForm } from "../sheet/inputs";
import { ResultCache } from "./cache";
import { encodeCall } from "./encode";
import { Job } from "./job";
import { Cancelled } from "./messages";
import { Pool, type PoolOptions } from "./pool";
import { runInSlices } from "./slices";

const CACHE_BYTES = 32 * 2 ** 20;

export interface Listener {
  /** Estimates on the way, from streaming functions only. */
  update?(estimate: Result): void;
  /** How far a simulation or a grid is, from 0 to 1. */
  progress?(share: number): void;
  /** Given once, before any estimate: a streamed simulation's labels, then a row for each estimate on its way. */
  convergence?(estimates: Table): void;
  /** An onlooker fails with `Cancelled` rather than start a cancelled job again. */
  readonly isOnlooker?: boolean;
  done(result: Result): void;
  fail(error: unknown): void;
}

/** A job as a list of them shows it. */
export interface RunningJob {
  readonly id: FunctionId;
  /** Jobs are numbered in the order in which they start. */
  readonly number: number;
  /** From 0 to 1, where it is known. */
  readonly progress: number | undefined;
  /** Stops it for all its listeners, who fail with `Cancelled`. */
  cancel(): void;
}

interface SharedJob {
  readonly id: FunctionId;
  readonly number: number;
  readonly job: Job;
  readonly listeners: Set<Listener>;
  latest?: Result;
  progress?: number;
}

const convergenceKey = (key: string): string => `convergence ${key}`;

/** Every listener gets its own table, since callers may change what they are given. */
function copy(result: Result): Result {
  return typeof result === "number" ? result : result.map((row) => [...row]);
}

/** Where hosts send calls. Equal calls share one job, and a finished job's result is kept for a while. */
export class Calculator {
  private readonly pool: Pool;
  private readonly cache: ResultCache;
  private readonly running = new Map<string, SharedJob>();
  private readonly cancelled = new Map<string, FunctionId>();
  private readonly watchers = new Set<() => void>();
  private launched = 0;

  constructor(
    pool: PoolOptions,
    private readonly dates: DateForm = "serial",
    cacheBytes = CACHE_BYTES,
  ) {
    this.cache = new ResultCache(cacheBytes);
    this.pool = new Pool(pool);
  }

  /**
   * Starts a call, and returns the way to stop listening. A job stops when its last listener has. The cells are read
   * before it returns, so the caller may change them. Never throws.
   */
  start(id: FunctionId, args: readonly unknown[], listener: Listener): () => void {
    try {
      return this.join(id, finish(encodeCall(id, args, this.dates)), listener);
    } catch (error) {
      listener.fail(error);
      return () => undefined;
    }
  }

  /** The same, but the cells are read in slices, in turn with other calls, so that no crowd or range holds the thread. */
  startInTurn(id: FunctionId, args: readonly unknown[], listener: Listener): () => void {
    let isWanted = true;
    let stop: (() => void) | undefined;
    const join = (key: string): void => void (stop = this.join(id, key, listener));
    function* begin(dates: DateForm): Work<void> {
      const key = yield* encodeCall(id, args, dates);
      // Putting a large call together and sending it each hold the thread, so they may fall into two slices.
      yield;
      join(key);
    }
    runInSlices(begin(this.dates), () => isWanted).catch((error: unknown) => listener.fail(error));
    return () => {
      isWanted = false;
      stop?.();
    };
  }

  /** A call's final result. */
  result(id: FunctionId, args: readonly unknown[]): Promise<Result> {
    return new Promise((done, fail) => this.start(id, args, { done, fail }));
  }

  /** Those that run or wait, oldest first. */
  jobs(): RunningJob[] {
    return Array.from(this.running, ([key, shared]) => {
      const cancel = (): void => {
        if (this.running.get(key) === shared) this.cancelled.set(key, shared.id);
        this.fail(key, shared, new Cancelled());
      };
      return { id: shared.id, number: shared.number, progress: shared.progress, cancel };
    });
  }

  /** The functions of the jobs that were cancelled, and have not been started again. */
  cancelledJobs(): FunctionId[] {
    return [...this.cancelled.values()];
  }

  /** For when every cell that still wants such a job has been told to call again. */
  forgetCancelled(): void {
    this.cancelled.clear();
    this.watchers.forEach((onChange) => onChange());
  }

  /** Calls back as jobs start, advance and end, perhaps thousands of times a second. Returns the way to stop. */
  watch(onChange: () => void): () => void {
    this.watchers.add(onChange);
    return () => void this.watchers.delete(onChange);
  }

  private join(id: FunctionId, key: string, listener: Listener): () => void {
    const cached = this.cache.get(key);
    if (cached !== undefined) {
      listener.convergence?.((this.cache.get(convergenceKey(key)) ?? []) as Table);
      listener.done(copy(cached));
      return () => undefined;
    }
    if (listener.isOnlooker && this.cancelled.has(key)) {
      listener.fail(new Cancelled());
      return () => undefined;
    }
    const shared = this.running.get(key) ?? this.launch(id, key);
    shared.listeners.add(listener);
    // The job adds to this table as it goes.
    listener.convergence?.(shared.job.convergence);
    if (shared.latest !== undefined) listener.update?.(copy(shared.latest));
    return () => {
      shared.listeners.delete(listener);
      if (shared.listeners.size === 0) this.retire(key, shared);
    };
  }

  private launch(id: FunctionId, key: string): SharedJob {
    const listeners = new Set<Listener>();
    const job = new Job(this.pool, FUNCTIONS[id], (share, estimate) => {
      [shared.progress, shared.latest] = [share, estimate];
      for (const listener of listeners) {
        listener.progress?.(share);
        if (estimate !== undefined) listener.update?.(copy(estimate));
      }
      this.watchers.forEach((onChange) => onChange());
    });
    const shared: SharedJob = { id, number: ++this.launched, job, listeners };
    this.running.set(key, shared);
    this.cancelled.delete(key);
    job.run(key).then(
      (result) => {
        if (job.convergence.length > 0) this.cache.set(convergenceKey(key), job.convergence);
        this.cache.set(key, result);
        if (this.retire(key, shared)) listeners.forEach((listener) => listener.done(copy(result)));
      },
      (error: unknown) => this.fail(key, shared, error),
    );
    this.watchers.forEach((onChange) => onChange());
    return shared;
  }

  private fail(key: string, shared: SharedJob, error: unknown): void {
    if (this.retire(key, shared)) shared.listeners.forEach((listener) => listener.fail(error));
  }

  /** Returns whether the job was still running. */
  private retire(key: string, shared: SharedJob): boolean {
    if (this.running.get(key) !== shared) return false;
    shared.job.cancel();
    this.running.delete(key);
    this.watchers.forEach((onChange) => onChange());
    return true;
  }
}
