// Times whole formulas, cells in to cells out, for docs/limits.md.
const { readFileSync } = require("node:fs");
const { cpus } = require("node:os");
const { join } = require("node:path");
const { monitorEventLoopDelay } = require("node:perf_hooks");
const { Calculator } = require("../dist/node/jobs/calculator");
const { threads } = require("../dist/node/node/threads");

const read = (name) =>
  readFileSync(join(__dirname, `../examples/henry-hub/${name}.csv`), "utf8")
    .trim()
    .split("\n")
    .map((row) => row.split(","));
const [contract, curve, model] = ["contract", "curve", "model"].map(read);
const tiers = [
  ["Fill", "Injection rate", "Withdrawal rate"],
  [0, 8000, 3400],
  [0.2, 8000, 6500],
  [0.6, 6000, 13500],
];
const RATCHETS = ["Injection rate", "", "Withdrawal rate", "", "Ratchet type", "step", "Ratchets", tiers];

const TWO_FACTORS = ["Long-term volatility", 0.3];

function battery(days) {
  const serial = 45658;
  const price = (hour) => 60 + 20 * Math.sin(hour / 3.82) + 15 * Math.sin(hour * hour);
  const terms = { Start: serial, End: serial + days - 1, Step: "hour", "Rate unit": "hour", Capacity: 100 };
  return [
    Object.entries({ ...terms, "Injection rate": 40, "Withdrawal rate": 50, "Injection fuel": 0.1 }),
    Array.from({ length: 24 * days }, (_, hour) => [serial + hour / 24, price(hour)]),
  ];
}

const ROWS = [
  ["INTRINSIC", "", 501, [contract, curve]],
  ["INTRINSIC", "step ratchets", 11, [contract, curve, ...RATCHETS]],
  ["INTRINSIC", "step ratchets and a cycle limit", 3, [contract, curve, ...RATCHETS, "Max cycles", 0.6]],
  ["INTRINSIC", "a battery, 20,000 hours", 3, battery(834)],
  ["INTRINSIC", "a battery, 200,000 hours", 3, battery(8334)],
  ["TIMEVALUE", "`analytic`", 11, [contract, curve, model, "Method", "analytic"]],
  ["TIMEVALUE", "`triggertimes`", 5, [contract, curve, model, "Method", "triggertimes"]],
  ["TIMEVALUE", "`optimal`", 5, [contract, curve, model]],
  ["TIMEVALUE", "`optimal`, step ratchets", 5, [contract, curve, model, ...RATCHETS]],
  ["TIMEVALUE", "`optimal`, a cycle limit", 1, [contract, curve, model, "Max cycles", 1]],
  ["TIMEVALUE", "`optimal`, two factors", 1, [contract, curve, model, ...TWO_FACTORS]],
  ["LSMC", "2,000 paths, three factors", 1, [contract, curve, model, ...TWO_FACTORS, "Seasonal volatility", 0.2]],
  ["GREEKS", "", 1, [contract, curve, model]],
  ["GREEKS", "two factors", 1, [contract, curve, model, ...TWO_FACTORS]],
  ["PROFILE", "", 3, [contract, curve, model]],
  ["ROLLING", "2,000 paths", 1, [contract, curve, model]],
  ["ROLLING", "2,000 paths, step ratchets", 1, [contract, curve, model, ...RATCHETS]],
  ["ROLLING", "2,000 paths, a cycle limit", 1, [contract, curve, model, "Max cycles", 1]],
];

const calculator = new Calculator(threads());

/** A different shift for each run keeps the cache out of it. */
function time(id, args, run) {
  const started = performance.now();
  let first;
  return new Promise((resolve, fail) => {
    const update = () => (first ??= performance.now() - started);
    const done = () => resolve({ first, total: performance.now() - started });
    calculator.startInTurn(id, [...args, "Price shift", run * 1e-9], { update, done, fail });
  });
}

const show = (ms) => (ms < 1000 ? `${Number(ms.toPrecision(2))} ms` : `${Number((ms / 1000).toPrecision(2))} s`);

async function main() {
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}\n`);
  console.log("| Formula | Case | Time | First estimate | Longest stall |\n| --- | --- | --: | --: | --: |");
  for (const [id, name, runs, args] of ROWS) {
    const stalls = monitorEventLoopDelay({ resolution: 1 });
    const times = [];
    stalls.enable();
    await new Promise((resolve) => setTimeout(resolve, 5));
    for (let run = 0; run < runs; run++) times.push(await time(id, args, run));
    stalls.disable();
    const { first, total } = times.sort((a, b) => a.total - b.total)[runs >> 1];
    console.log(`| ${id} | ${name} | ${show(total)} | ${first ? show(first) : ""} | ${show(stalls.max / 1e6)} |`);
  }
}

main();
