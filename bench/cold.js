// Each formula's first result in a process of its own, timed from that process's start, and its peak memory.
const formulas = require("./formulas");
const { duration, inOwnProcess, reportAlone, table } = require("./measure");

const ROWS = [
  ["INTRINSIC", "intrinsic"],
  ["INTRINSIC, a monthly limit", "intrinsicMonthlyLimit"],
  ["TIMEVALUE, `optimal`", "optimal"],
  ["The same, two factors", "twoFactors"],
  ["GREEKS", "greeks"],
  ["ROLLING, `Target error` 0.5%", "rolling"],
  ["LSMC, three factors", "lsmc"],
];

if (require.main === module) reportAlone(formulas[process.argv[2]]);

module.exports = () => {
  const row = table("From a cold start", ["Formula", "First update", "Result", "Peak memory"]);
  for (const [name, key] of ROWS) {
    const { first, time, megabytes } = inOwnProcess(__filename, key);
    row(name, duration(first), duration(time), `${megabytes} MB`);
  }
};
