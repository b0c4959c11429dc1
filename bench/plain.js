// What WebAssembly gains: the same work on one thread, in a process with it and in one without.
const { execFileSync } = require("node:child_process");
const formulas = require("./formulas");
const { calculatorOn, duration, figure, table, time } = require("./measure");

const ROWS = {
  "TIMEVALUE, `optimal`": formulas.optimal,
  "The same, two factors": formulas.twoFactors,
};

if (require.main === module) time(ROWS[process.argv[2]], 1500, calculatorOn(0)).then((run) => console.log(run.time));

module.exports = () => {
  const row = table("Without WebAssembly", ["Formula, on one thread", "Without", "With", "Gain"]);
  for (const name of Object.keys(ROWS)) {
    const timed = (...flags) =>
      Number(execFileSync(process.execPath, [...flags, __filename, name], { encoding: "utf8" }));
    const [plain, compiled] = [timed("--no-expose-wasm"), timed()];
    row(name, duration(plain), duration(compiled), figure(plain / compiled));
  }
};
