// Each engine over ten years of days in place of one, in a process of its own for its peak memory.
const { contract, curve, model, overTenYears, stepRatchets } = require("./cases");
const { JUMPS, MONTHLY_LIMIT, TWO_FACTORS } = require("./formulas");
const { duration, inOwnProcess, reportAlone, table } = require("./measure");

const INDEXED_SWING = [
  ...contract.filter(([label]) => ["Start", "End"].includes(label)),
  ...Object.entries({ Type: "swing", Strike: "month-ahead", "Daily max": 1, "Total min": 200 }),
];
const ENGINES = [
  ["INTRINSIC, step ratchets", "INTRINSIC", stepRatchets],
  ["INTRINSIC, a monthly limit", "INTRINSIC", contract, ...MONTHLY_LIMIT],
  ["INTRINSIC in quotes", "INTRINSIC", contract, "Trade in", "quotes"],
  ["`triggertimes`", "TIMEVALUE", contract, model, "Method", "triggertimes"],
  ["Lattice, one factor", "TIMEVALUE", contract, model],
  ["Lattice, two factors", "TIMEVALUE", contract, model, ...TWO_FACTORS],
  ["Lattice, a monthly limit", "TIMEVALUE", contract, model, ...MONTHLY_LIMIT],
  ["Lattice, jumps", "TIMEVALUE", contract, model, ...JUMPS],
  ["Lattice, a month-ahead strike", "TIMEVALUE", INDEXED_SWING, model],
  ["GREEKS", "GREEKS", contract, model],
  ["ROLLING, 500 paths", "ROLLING", contract, model, "Paths", 500],
  ["LSMC, two factors, 500 paths", "LSMC", contract, model, ...TWO_FACTORS, "Paths", 500],
];

if (require.main === module) {
  const [, id, terms, ...rest] = ENGINES[process.argv[2]];
  reportAlone([id, ...(process.argv[3] === "10" ? overTenYears(terms) : [terms, curve]), ...rest]);
}

module.exports = () => {
  const row = table("At ten times the steps", ["Formula", "365 steps", "Memory", "3,652 steps", "Memory"]);
  ENGINES.forEach(([name], index) => {
    const runs = [1, 10].map((years) => inOwnProcess(__filename, index, years));
    row(name, ...runs.flatMap(({ time, megabytes }) => [duration(time), `${megabytes} MB`]));
  });
};
