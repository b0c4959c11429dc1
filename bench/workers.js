// What a second worker gains, and how long the calling thread is held while a sheet recalculates.
const { contract, curve, model } = require("./cases");
const formulas = require("./formulas");
const { calculatorOn, duration, figure, longestStall, table, time, timeOnce } = require("./measure");

const LONG_RUNS = [
  ["ROLLING, two factors, 20,000 paths", [...formulas.rollingTwoFactors.slice(0, -1), 20000]],
  ["LSMC, three factors, 20,000 paths", [...formulas.lsmc.slice(0, -2), "Paths", 20000]],
  ["GRID, 20 × 20 time values", formulas.grid],
];

const capacities = (formula, count) =>
  Array.from({ length: count }, (_, k) => [...formula, "Capacity", 5e5 + (1e6 * k) / count]);
const SHEETS = [
  ["1,000 INTRINSIC", capacities(formulas.intrinsic, 1000)],
  ["1,000 TIMEVALUE", capacities(formulas.optimal, 1000)],
  ["400 TIMEVALUE, as in the grid", capacities(["TIMEVALUE", contract, curve, model], 400)],
];

module.exports = async () => {
  const gainRow = table("The second worker", ["Formula", "One worker", "Two", "Gain"]);
  const single = calculatorOn(1);
  for (const [name, formula] of LONG_RUNS) {
    const [one, two] = [await time(formula, 1000, single), await time(formula, 1000)];
    gainRow(name, duration(one.time), duration(two.time), figure(one.time / two.time, 3));
  }

  const stallRow = table("A sheet of separate formulas", ["Formulas, all called at once", "Time", "Longest stall"]);
  for (const [name, sheet] of SHEETS) {
    const started = performance.now();
    const { stall } = await longestStall(() => Promise.all(sheet.map((formula) => timeOnce(formula))));
    stallRow(name, duration(performance.now() - started), duration(stall));
  }
};
