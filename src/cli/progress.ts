/** A quick run shows nothing. */
const QUIET_MILLISECONDS = 1000;
const FRAME_MILLISECONDS = 200;
const BAR_WIDTH = 20;

export interface Progress {
  advance(share: number): void;
  /** Takes the line away again. */
  end(): void;
}

function progressLine(share: number | undefined, seconds: number): string {
  if (share === undefined) return `Calculating, ${seconds} s`;
  const bar = "#".repeat(Math.floor(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "-");
  return `[${bar}] ${Math.floor(100 * share)}%, ${seconds} s`;
}

/** Keeps one line up to date on a terminal. Files and pipes get nothing. */
export function showProgress(terminal: NodeJS.WriteStream): Progress {
  const start = Date.now();
  let share: number | undefined;
  let isShown = false;
  const replaceLine = (text: string): void => {
    terminal.cursorTo(0);
    terminal.write(text);
    terminal.clearLine(1);
  };
  const timer = setInterval(() => {
    const elapsed = Date.now() - start;
    if (!terminal.isTTY || process.env.TERM === "dumb" || elapsed < QUIET_MILLISECONDS) return;
    isShown = true;
    replaceLine(progressLine(share, Math.floor(elapsed / 1000)));
  }, FRAME_MILLISECONDS);
  return {
    advance: (latest) => void (share = latest),
    end() {
      clearInterval(timer);
      if (isShown) replaceLine("");
    },
  };
}
