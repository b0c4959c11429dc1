// Each formula against its target, in units of one solve by HiGHS.
const formulas = require("./formulas");
const { duration, figure, inTurns, median, table, time, timeOnce } = require("./measure");
const { solveWithHighs, valueWithQuantLib } = require("./peers");

/** From an independent backward induction on fine grids. */
const QUANTLIB_CASE_VALUE = 69.7543;
const QUANTLIB_ACCURACY = 2e-4;
const QUANTLIB_NODES = [100, 200, 300, 400, 600];

const percent = (share) => `${figure(100 * share)}%`;
const whole = (value) => figure(value, 7);

function simulated(table) {
  const row = Object.fromEntries(table);
  const error = row["Standard error"];
  return `${figure(row["Time value"], 5)} ± ${figure(error)} (${percent(error / row["Time value"])}), ${whole(row.Paths)} paths`;
}

const ROWS = [
  ["INTRINSIC", "intrinsic", 0.02, whole],
  ["INTRINSIC, linear ratchets", "linearRatchets", 0.25, whole],
  ["INTRINSIC, step ratchets", "stepRatchets", 2, whole],
  ["TIMEVALUE, `analytic`", "analytic", 0.25, whole],
  ["TIMEVALUE, `optimal`", "optimal", 1, whole],
  ["The same, two factors", "twoFactors", 25, whole],
  ["ROLLING, `Target error` 0.5%", "rolling", 50, simulated],
  ["ROLLING, two factors", "rollingTwoFactors", 250, simulated],
  ["LSMC, three factors", "lsmc", 150, simulated],
  [
    "GRID, 20 × 20 time values",
    "grid",
    250,
    (rows) =>
      `${
        rows
          .slice(1)
          .flatMap((row) => row.slice(1))
          .filter(Number.isFinite).length
      } numbers`,
  ],
];

/** QuantLib's error is not monotone in its nodes, so the run that counts is the first from which it stays close. */
async function againstQuantLib(row) {
  const off = (value) => Math.abs(value / QUANTLIB_CASE_VALUE - 1);
  const runs = valueWithQuantLib(QUANTLIB_NODES);
  const peer = runs?.find((_, k) => runs.slice(k).every(({ value }) => off(value) <= QUANTLIB_ACCURACY));
  const own = await time(formulas.quantLib);
  const shown = (value) => `${figure(value, 6)} (${percent(off(value))} off)`;
  const name = peer ? `QuantLib, ${peer.nodes} price nodes` : "QuantLib is not installed, or never came close";
  const [value, taken, ratio] = peer
    ? [shown(peer.value), duration(peer.time), figure(peer.time / own.time)]
    : ["", "", ""];
  row("VALUE, QuantLib's case", name, shown(own.result), value, duration(own.time), taken, ratio);
}

module.exports = async () => {
  const solve = () => solveWithHighs("fixed");
  await median(solve);
  const row = table("Targets", ["Formula", "Result", "Time", "H", "In H", "Target", "Met"], 2);
  const own = {};
  for (const [name, key, target, show] of ROWS) {
    const { result, time: taken, unit, ratio } = (own[key] = await inTurns(() => timeOnce(formulas[key]), solve));
    row(name, show(result), duration(taken), duration(unit), figure(ratio), target, ratio <= target ? "yes" : "no");
  }

  const peerRow = table("Peers", ["Formula", "Peer", "Our result", "Its result", "Our time", "Its time", "Ratio"], 2);
  for (const [name, key] of ROWS.slice(0, 3)) {
    const rates = { intrinsic: "fixed", linearRatchets: "linear", stepRatchets: "step" }[key];
    const solved = await median(() => solveWithHighs(rates), 1000);
    const peer = rates === "fixed" ? { ...solved, time: own[key].unit } : solved;
    const solver = `HiGHS, ${rates === "step" ? "MILP" : "LP"}${peer.status === "Optimal" ? "" : ` (${peer.status})`}`;
    const { result, time: taken } = own[key];
    peerRow(
      name,
      solver,
      whole(result),
      whole(peer.value),
      duration(taken),
      duration(peer.time),
      figure(peer.time / taken),
    );
  }
  await againstQuantLib(peerRow);
};
