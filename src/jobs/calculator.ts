import { finish, type Work } from "../core/work";
import type { Result } from "../sheet/cells";
import { type FunctionId, FUNCTIONS } from "../sheet/functions";
import type { DateForm } from "../sheet/inputs";
import { ResultCache } from "./cache";
import { encodeCall } from "./encode";
import { Job } from "./job";
import { Pool, type PoolOptions } from "./pool";
import { runInSlices } from "./slices";

const CACHE_BYTES = 32 * 2 ** 20;

export interface Listener {
  /** Estimates on the way, from streaming functions only. */
  update?(estimate: Result): void;
  done(result: Result): void;
  fail(error: unknown): void;
}

interface SharedJob {
  readonly job: Job;
  readonly listeners: Set<Listener>;
  latest?: Result;
}

/** Every listener gets its own table, since callers may change what they are given. */
function copy(result: Result): Result {
  return typeof result === "number" ? result : result.map((row) => [...row]);
}

/** Where hosts send calls. Equal calls share one job, and a finished job's result is kept for a while. */
export class Calculator {
  private readonly pool: Pool;
  private readonly cache = new ResultCache(CACHE_BYTES);
  private readonly running = new Map<string, SharedJob>();

  constructor(
    pool: PoolOptions,
    private readonly dates: DateForm = "serial",
  ) {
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
      join(yield* encodeCall(id, args, dates));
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

  private join(id: FunctionId, key: string, listener: Listener): () => void {
    const cached = this.cache.get(key);
    if (cached !== undefined) {
      listener.done(copy(cached));
      return () => undefined;
    }
    const shared = this.running.get(key) ?? this.launch(id, key);
    shared.listeners.add(listener);
    if (shared.latest !== undefined) listener.update?.(copy(shared.latest));
    return () => {
      shared.listeners.delete(listener);
      if (shared.listeners.size === 0) this.retire(key, shared);
    };
  }

  private launch(id: FunctionId, key: string): SharedJob {
    const listeners = new Set<Listener>();
    const job = new Job(this.pool, FUNCTIONS[id], (estimate) => {
      shared.latest = estimate;
      listeners.forEach((listener) => listener.update?.(copy(estimate)));
    });
    const shared: SharedJob = { job, listeners };
    this.running.set(key, shared);
    job.run(key).then(
      (result) => {
        this.retire(key, shared);
        this.cache.set(key, result);
        listeners.forEach((listener) => listener.done(copy(result)));
      },
      (error: unknown) => {
        this.retire(key, shared);
        listeners.forEach((listener) => listener.fail(error));
      },
    );
    return shared;
  }

  private retire(key: string, shared: SharedJob): void {
    shared.job.cancel();
    if (this.running.get(key) === shared) this.running.delete(key);
  }
}
