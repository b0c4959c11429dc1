import { availableParallelism } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import nodeEndpoint from "comlink/dist/umd/node-adapter";
import type { WorkerHandle } from "../jobs/executor";
import type { PoolOptions } from "../jobs/pool";
import "./highs";

const MOST_THREADS = 8;

function startWorker(): WorkerHandle {
  // The parent's flags, such as --input-type, may not suit a worker.
  const worker = new Worker(join(__dirname, "worker.js"), { execArgv: [] });
  return {
    endpoint: nodeEndpoint(worker),
    onFailure: (listener) => void worker.on("error", listener).on("exit", listener),
    setBusy: (busy) => (busy ? worker.ref() : worker.unref()),
    terminate: () => void worker.terminate(),
  };
}

/** A pool of worker threads, one a core unless told otherwise. */
export function threads(workers = Math.min(MOST_THREADS, availableParallelism())): PoolOptions {
  return { workers, startWorker };
}
