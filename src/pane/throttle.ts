export interface Throttle {
  request(): void;
  stop(): void;
}

/** Runs a task soon after it is requested, once for a burst of requests, and never beside itself. */
export function throttle(milliseconds: number, task: () => void | Promise<void>): Throttle {
  let [isDue, isRunning, isStopped] = [false, false, false];
  async function run(): Promise<void> {
    isRunning = true;
    try {
      while (isDue) {
        await new Promise((resolve) => setTimeout(resolve, milliseconds));
        isDue = false;
        if (!isStopped) await task();
      }
    } finally {
      isRunning = false;
    }
  }
  return {
    request() {
      isDue = true;
      if (!isRunning) void run();
    },
    stop: () => void (isStopped = true),
  };
}
