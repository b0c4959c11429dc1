// Each engine over ten years of days in place of one, and on ten times the paths.
const { contract, curve, linearRatchets, model, overTenYears, stepRatchets } = require("./cases");
const { TWO_FACTORS } = require("./formulas");
const { duration, table, time } = require("./measure");

const PATHS = 2000;
const ENGINES = [
  ["Intrinsic", "INTRINSIC", contract],
  ["Intrinsic, linear ratchets", "INTRINSIC", linearRatchets],
  ["Intrinsic, step ratchets", "INTRINSIC", stepRatchets],
  ["`analytic`", "TIMEVALUE", contract, model, "Method", "analytic"],
  ["`triggertimes`", "TIMEVALUE", contract, model, "Method", "triggertimes"],
  ["Lattice, one factor", "TIMEVALUE", contract, model],
  ["Lattice, two factors", "TIMEVALUE", contract, model, ...TWO_FACTORS],
  ["Rolling, one factor", "ROLLING", contract, model, "Paths", PATHS],
  ["Rolling, two factors", "ROLLING", contract, model, ...TWO_FACTORS, "Paths", PATHS],
  ["Least squares, three factors", "LSMC", contract, model, ...TWO_FACTORS, "Seasonal volatility", 0.2, "Paths", PATHS],
];

module.exports = async () => {
  const row = table("At ten times the size", ["Engine", "365 steps", "3,652 steps", "20,000 paths"]);
  const timed = async (...formula) => duration((await time(formula, 1000)).time);
  for (const [name, id, terms, ...rest] of ENGINES) {
    const times = [await timed(id, terms, curve, ...rest), await timed(id, ...overTenYears(terms), ...rest)];
    row(name, ...times, rest.includes("Paths") ? await timed(id, terms, curve, ...rest.slice(0, -1), 10 * PATHS) : "");
  }
};
