const { execFileSync } = require("node:child_process");
const { Calculator } = require("../dist/node/jobs/calculator");
const { threads } = require("../dist/node/node/threads");

/** One that keeps no result, so that no run is a cache hit. */
const calculatorOn = (workers) => new Calculator(threads(workers), "serial", 0);

const calculator = calculatorOn(2);

/** A formula as Excel calls it, from cells in to cells out. `first` is when its first estimate came. */
function timeOnce([id, ...args], on = calculator) {
  const started = performance.now();
  let first;
  return new Promise((resolve, fail) => {
    const update = () => (first ??= performance.now() - started);
    const done = (result) => resolve({ time: performance.now() - started, first, result });
    on.startInTurn(id, args, { update, done, fail });
  });
}

async function repeat(run, milliseconds, fewest) {
  const runs = [];
  for (const end = performance.now() + milliseconds; runs.length < fewest || performance.now() < end;)
    runs.push(await run());
  return runs;
}

const middle = (runs, key = "time") => runs.sort((a, b) => a[key] - b[key])[runs.length >> 1];

/** The median of three or more runs after a warm-up, which lets the compiler finish. */
async function median(run, milliseconds = 2000) {
  await repeat(run, milliseconds, 1);
  return middle(await repeat(run, milliseconds, 3));
}

const ROUND_MILLISECONDS = 300;
const WARM_UP_MILLISECONDS = 2000;

/** A shared machine's speed drifts, so the two take turns. Gives the round whose ratio of times is the median. */
async function inTurns(run, runUnit, count = 5) {
  await repeat(run, WARM_UP_MILLISECONDS, 1);
  const rounds = [];
  while (rounds.length < count) {
    const unit = middle(await repeat(runUnit, ROUND_MILLISECONDS, 1));
    const own = middle(await repeat(run, ROUND_MILLISECONDS, 1));
    rounds.push({ ...own, unit: unit.time, ratio: own.time / unit.time });
  }
  return middle(rounds, "ratio");
}

const time = (formula, milliseconds, on) => median(() => timeOnce(formula, on), milliseconds);

/** The longest that the calling thread's other events had to wait while the work ran. */
async function longestStall(work) {
  let [last, longest] = [performance.now(), 0];
  const beat = () => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(beat, 1);
  const outcome = await work();
  beat();
  clearInterval(timer);
  return { ...outcome, stall: longest };
}

/** Prints a formula's times from the start of this process, and the peak memory. */
async function reportAlone(formula) {
  const loaded = performance.now();
  // The system's own peak would be that of the parent process, which a child inherits.
  let peak = 0;
  const sample = () => (peak = Math.max(peak, process.memoryUsage.rss()));
  setInterval(sample, 5).unref();
  const { first, time } = await timeOnce(formula);
  const megabytes = Math.round(sample() / 2 ** 20);
  console.log(JSON.stringify({ first: first && loaded + first, time: loaded + time, megabytes }));
}

/** The median of three runs, each in a new process. */
const inOwnProcess = (...args) =>
  middle([1, 2, 3].map(() => JSON.parse(execFileSync(process.execPath, args.map(String)))));

const figure = (value, digits = 2) =>
  Number(value.toPrecision(digits)).toLocaleString("en-US", { maximumFractionDigits: 6 });
const duration = (ms) => (ms === undefined ? "" : ms < 995 ? `${figure(ms)} ms` : `${figure(ms / 1000)} s`);

/** Prints a Markdown table's head, and returns the way to print its rows as they come. */
function table(title, header, wordColumns = 1) {
  const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);
  console.log(`\n## ${title}\n`);
  row(...header);
  row(...header.map((_, column) => (column < wordColumns ? "---" : "--:")));
  return row;
}

module.exports = {
  calculatorOn,
  timeOnce,
  middle,
  median,
  inTurns,
  time,
  longestStall,
  reportAlone,
  inOwnProcess,
  figure,
  duration,
  table,
};
