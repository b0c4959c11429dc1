// Formulas without a target, the slowest among them.
const { battery, contract, curve, model, stepRatchets } = require("./cases");
const { TWO_FACTORS } = require("./formulas");
const { duration, longestStall, table, time } = require("./measure");

const ROWS = [
  ["INTRINSIC", "step ratchets and a cycle limit", stepRatchets, curve, "Max cycles", 0.6],
  ["INTRINSIC", "a battery, a year of hours, one cycle a day", ...battery(365), "Max cycles per day", 1],
  ["INTRINSIC", "a battery, 200,000 hours", ...battery(8334)],
  ["TIMEVALUE", "step ratchets", stepRatchets, curve, model],
  ["TIMEVALUE", "three factors", contract, curve, model, ...TWO_FACTORS, "Seasonal volatility", 0.2],
  ["PROFILE", "", contract, curve, model],
  ["HEDGE", "with a model", contract, curve, model],
  ["ROLLING", "2,000 paths, a cycle limit", contract, curve, model, "Max cycles", 1],
];

module.exports = async () => {
  const row = table("Other formulas", ["Formula", "Case", "Time", "First update", "Longest stall"], 2);
  for (const [id, name, ...args] of ROWS) {
    const run = await longestStall(() => time([id, ...args], 500));
    row(id, name, duration(run.time), duration(run.first), duration(run.stall));
  }
};
