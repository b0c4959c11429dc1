// Each formula against its target, in units of one solve by HiGHS.
const formulas = require("./formulas");
const { duration, figure, inTurns, median, table, time, timeOnce } = require("./measure");
const { solveWithHighs, valueWithQuantLib } = require("./peers");

/** The references are from independent backward inductions on fine grids: the swing's from test/support/bruteForce.js. */
const QUANTLIB_CASES = [
  {
    name: "VALUE, QuantLib's storage",
    key: "quantLib",
    source: "quantlibStorage.cpp",
    reference: 69.7543,
    accuracy: 2e-4,
    nodes: [100, 200, 300, 400, 600],
  },
  {
    name: "VALUE, a swing with jumps",
    key: "jumpSwing",
    source: "quantlibSwing.cpp",
    reference: 11.5549,
    accuracy: 1e-3,
    nodes: [100, 200, 400],
  },
];

const percent = (share) => `${figure(100 * share)}%`;
const whole = (value) => figure(value, 7);
const totalDelta = (rows) => `delta ${figure(rows.at(-1)[1], 4)}`;

function simulated(table) {
  const row = Object.fromEntries(table);
  const error = row["Standard error"];
  return `${figure(row["Time value"], 5)} ± ${figure(error)} (${percent(error / row["Time value"])}), ${whole(row.Paths)} paths`;
}

const ROWS = [
  ["INTRINSIC", "intrinsic", 0.035, whole],
  ["INTRINSIC, linear ratchets", "linearRatchets", 0.25, whole],
  ["INTRINSIC, step ratchets", "stepRatchets", 2, whole],
  ["INTRINSIC, a monthly limit", "intrinsicMonthlyLimit", 3, whole],
  ["TIMEVALUE, `analytic`", "analytic", 0.4, whole],
  ["TIMEVALUE, `triggertimes`", "triggerTimes", 2, whole],
  ["TIMEVALUE, `optimal`", "optimal", 1.5, whole],
  ["The same, two factors", "twoFactors", 25, whole],
  ["TIMEVALUE, `Max cycles` 1.1", "cycleLimit", 60, whole],
  ["TIMEVALUE, a monthly limit", "monthlyLimit", 60, whole],
  ["TIMEVALUE, jumps", "jumps", 40, whole],
  ["GREEKS", "greeks", 25, totalDelta],
  ["GREEKS, two factors", "greeksTwoFactors", 250, totalDelta],
  ["ROLLING, `Target error` 0.5%", "rolling", 50, simulated],
  ["ROLLING, two factors", "rollingTwoFactors", 350, simulated],
  ["ROLLING, step ratchets", "rollingStepRatchets", 200, simulated],
  ["LSMC, three factors", "lsmc", 200, simulated],
  [
    "GRID, 20 × 20 time values",
    "grid",
    400,
    (rows) =>
      `${
        rows
          .slice(1)
          .flatMap((row) => row.slice(1))
          .filter(Number.isFinite).length
      } numbers`,
  ],
];

/** QuantLib's error is not monotone in its nodes, so the run that counts is the first from which it stays close, or else the last. */
async function againstQuantLib({ name: formula, key, source, reference, accuracy, nodes }, row) {
  const off = (value) => Math.abs(value / reference - 1);
  const runs = valueWithQuantLib(source, nodes);
  const peer = runs?.find((_, k) => runs.slice(k).every(({ value }) => off(value) <= accuracy)) ?? runs?.at(-1);
  const own = await time(formulas[key]);
  const shown = (value) => `${figure(value, 6)} (${percent(off(value))} off)`;
  const name = peer ? `QuantLib, ${peer.nodes} nodes` : "QuantLib is not installed";
  const [value, taken, ratio] = peer
    ? [shown(peer.value), duration(peer.time), figure(peer.time / own.time)]
    : ["", "", ""];
  row(formula, name, shown(own.result), value, duration(own.time), taken, ratio);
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
  for (const peer of QUANTLIB_CASES) await againstQuantLib(peer, peerRow);
};
