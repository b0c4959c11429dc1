// What a second worker gains, and how long the calling thread is held while a sheet recalculates.
const formulas = require("./formulas");
const { calculatorOn, duration, figure, inTurns, longestStall, median, table, timeOnce } = require("./measure");

const LONG_RUNS = [
  ["ROLLING, two factors, 10,000 paths", formulas.rollingTwoFactors],
  ["GRID, 20 × 20 time values", formulas.grid],
];

const capacities = (formula, count) =>
  Array.from({ length: count }, (_, k) => [...formula, "Capacity", 5e5 + (1e6 * k) / count]);
const SHEETS = [
  ["1,000 INTRINSIC", capacities(formulas.intrinsic, 1000)],
  ["400 TIMEVALUE", capacities(formulas.optimal, 400)],
];

async function timeSheet(sheet) {
  const started = performance.now();
  await Promise.all(sheet.map((formula) => timeOnce(formula)));
  return { time: performance.now() - started };
}

module.exports = async () => {
  const gainRow = table("The second worker", ["Formula", "One worker", "Two", "Gain"]);
  const single = calculatorOn(1);
  for (const [name, formula] of LONG_RUNS) {
    const { time, unit, ratio } = await inTurns(
      () => timeOnce(formula),
      () => timeOnce(formula, single),
      3,
    );
    gainRow(name, duration(unit), duration(time), figure(1 / ratio, 3));
  }

  const stallRow = table("A sheet of separate formulas", ["Formulas, all called at once", "Time", "Longest stall"]);
  for (const [name, sheet] of SHEETS) {
    const { time, stall } = await longestStall(() => median(() => timeSheet(sheet), 0));
    stallRow(name, duration(time), duration(stall));
  }
};
