import { clamp } from "../core/numbers";
import type { WorkerHandle } from "../jobs/executor";
import type { PoolOptions } from "../jobs/pool";
import "./highs";

function startWorker(): WorkerHandle {
  const worker = new Worker(new URL(/* webpackChunkName: "worker" */ "./worker.ts", import.meta.url));
  return {
    endpoint: worker,
    onFailure: (listener) => worker.addEventListener("error", listener),
    terminate: () => worker.terminate(),
  };
}

/** A pool of Web Workers. Beyond two cores, one is left to Excel. */
export function webWorkers(): PoolOptions {
  return { workers: clamp((navigator.hardwareConcurrency || 2) - 1, 2, 8), startWorker };
}
