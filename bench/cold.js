// Each formula's first result in a process of its own, timed from that process's start, and its peak memory.
const { execFileSync } = require("node:child_process");
const formulas = require("./formulas");
const { duration, table, timeOnce } = require("./measure");

const ROWS = [
  ["INTRINSIC", "intrinsic"],
  ["TIMEVALUE, `optimal`", "optimal"],
  ["The same, two factors", "twoFactors"],
  ["ROLLING, two factors", "rollingTwoFactors"],
  ["LSMC, three factors", "lsmc"],
  ["GRID, 20 × 20 time values", "grid"],
];

async function runAlone(key) {
  const loaded = performance.now();
  // The system's own peak would be that of the parent process, which a child inherits.
  let peak = 0;
  const sample = () => (peak = Math.max(peak, process.memoryUsage.rss()));
  setInterval(sample, 5).unref();
  const { first, time } = await timeOnce(formulas[key]);
  const megabytes = Math.round(sample() / 2 ** 20);
  console.log(JSON.stringify({ first: first && loaded + first, time: loaded + time, megabytes }));
}

if (require.main === module) runAlone(process.argv[2]);

module.exports = () => {
  const row = table("From a cold start", ["Formula", "First update", "Result", "Peak memory"]);
  for (const [name, key] of ROWS) {
    const runs = [1, 2, 3].map(() => JSON.parse(execFileSync(process.execPath, [__filename, key])));
    const { first, time, megabytes } = runs.sort((a, b) => a.time - b.time)[1];
    row(name, duration(first), duration(time), `${megabytes} MB`);
  }
};
