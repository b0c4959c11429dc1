import { showProgress } from "../../src/cli/progress";

/** A screen of one line. */
function terminal(isTTY) {
  const screen = { line: "", column: 0, isTTY };
  return Object.assign(screen, {
    cursorTo: (column) => (screen.column = column),
    clearLine: () => (screen.line = screen.line.slice(0, screen.column)),
    write(text) {
      screen.line = screen.line.slice(0, screen.column) + text + screen.line.slice((screen.column += text.length));
    },
  });
}

beforeEach(() => {
  jest.useFakeTimers();
  jest.replaceProperty(process, "env", { TERM: "xterm" });
});

afterEach(() => {
  jest.useRealTimers();
  jest.restoreAllMocks();
});

test("a terminal shows nothing at first, then the time, then the share, and nothing at the end", () => {
  const screen = terminal(true);
  const progress = showProgress(screen);
  const after = (milliseconds) => (jest.advanceTimersByTime(milliseconds), screen.line);
  expect([after(800), after(400)]).toEqual(["", "Calculating, 1 s"]);
  progress.advance(0.499);
  expect(after(1000)).toBe("[#########-----------] 49%, 2 s");
  progress.end();
  expect([after(1000), jest.getTimerCount()]).toEqual(["", 0]);
});

test("a pipe gets nothing", () => {
  const pipe = terminal(false);
  const progress = showProgress(pipe);
  progress.advance(0.5);
  jest.advanceTimersByTime(5000);
  expect(pipe.line).toBe("");
  progress.end();
});
