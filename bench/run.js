// Times whole formulas beside HiGHS and QuantLib, and prints the tables of docs/speed.md.
// Name parts to run only those: npm run bench -- targets workers
const { cpus } = require("node:os");
const PARTS = {
  targets: "./targets",
  workers: "./workers",
  cold: "./cold",
  scaling: "./scaling",
  others: "./others",
  plain: "./plain",
};

async function main(wanted) {
  const unknown = wanted.find((name) => !(name in PARTS));
  if (unknown) throw new Error(`"${unknown}" is no part of the benchmark. Use: ${Object.keys(PARTS).join(", ")}.`);
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
  for (const name of wanted.length > 0 ? wanted : Object.keys(PARTS)) await require(PARTS[name])();
}

main(process.argv.slice(2));
