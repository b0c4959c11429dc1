// The same contracts for HiGHS and QuantLib.
const { spawnSync } = require("node:child_process");
const { mkdtempSync, rmSync } = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");
const { contract, curve, LINEAR_TIERS, STEP_FUEL, STEP_TIERS } = require("./cases");
const { middle } = require("./measure");

const terms = Object.fromEntries(contract);
const prices = curve
  .slice(1)
  .flatMap(([, price], k) => Array(new Date(Date.UTC(2024, 4 + k, 0)).getUTCDate()).fill(price));
const signed = (factor, name) => `${factor < 0 ? "-" : "+"} ${Math.abs(factor)} ${name}`;

/** On day t, i is injected and w withdrawn, and q is the opening inventory. `limits` gives that day's rates. */
function programme(limits, fuel = {}) {
  const parts = { objective: [], rows: [], bounds: ["q0 = 0"], binaries: [] };
  prices.forEach((price, t) => {
    const buy = price * (1 + (fuel["Injection fuel"] ?? 0)) + terms["Injection cost"];
    const sell = price * (1 - (fuel["Withdrawal fuel"] ?? 0)) - terms["Withdrawal cost"];
    parts.objective.push(signed(-buy, `i${t}`), signed(sell, `w${t}`));
    parts.rows.push(`q${t + 1} - q${t} - i${t} + w${t} = 0`);
    parts.bounds.push(`q${t + 1} <= ${t + 1 < prices.length ? terms.Capacity : 0}`);
    limits(t, parts);
  });
  const { objective, rows, bounds, binaries } = parts;
  return ["Maximize", ...objective, "Subject To", ...rows, "Bounds", ...bounds, "Binary", ...binaries, "End"].join(
    "\n",
  );
}

const PROGRAMMES = {
  fixed: programme((t, { bounds }) =>
    bounds.push(`i${t} <= ${terms["Injection rate"]}`, `w${t} <= ${terms["Withdrawal rate"]}`),
  ),
  // Concave rates lie under each of their lines.
  linear: programme((t, { rows }) => {
    const lines = LINEAR_TIERS.slice(1).flatMap((upper, k) =>
      [1, 2].map((column) => {
        const lower = LINEAR_TIERS[k];
        const rise = (upper[column] - lower[column]) / (upper[0] - lower[0]);
        return `${" iw"[column]}${t} ${signed(-rise / terms.Capacity, `q${t}`)} <= ${lower[column] - rise * lower[0]}`;
      }),
    );
    rows.push(...new Set(lines));
  }),
  // A binary picks each day's tier.
  step: programme((t, { rows, binaries }) => {
    const less = (sizeOf) => STEP_TIERS.map((tier, k) => signed(-sizeOf(tier, k), `z${t}_${k}`)).join(" ");
    binaries.push(...STEP_TIERS.map((_, k) => `z${t}_${k}`));
    rows.push(
      `${less(() => 1)} = -1`,
      `q${t} ${less(([fill]) => fill * terms.Capacity)} >= 0`,
      `q${t} ${less((_, k) => (STEP_TIERS[k + 1]?.[0] ?? 1) * terms.Capacity)} <= 0`,
      `i${t} ${less((tier) => tier[1])} <= 0`,
      `w${t} ${less((tier) => tier[2])} <= 0`,
    );
  }, STEP_FUEL),
};

let highs;

/** One solve with HiGHS's defaults, but for a limit of a minute. The programme's text is ready beforehand. */
async function solveWithHighs(rates) {
  highs ??= await require("highs")();
  const started = performance.now();
  const { ObjectiveValue, Status } = highs.solve(PROGRAMMES[rates], { time_limit: 60 });
  return { time: performance.now() - started, value: ObjectiveValue, status: Status };
}

/** The median of three runs for each number of price nodes, or undefined without g++ and QuantLib. */
function valueWithQuantLib(source, nodeCounts) {
  const folder = mkdtempSync(join(tmpdir(), "quantlib-"));
  const program = join(folder, "program");
  try {
    if (spawnSync("g++", ["-O2", join(__dirname, source), "-lQuantLib", "-o", program]).status !== 0) return undefined;
    const run = (nodes) => {
      const [value, time] = spawnSync(program, [nodes], { encoding: "utf8" }).stdout.split(" ").map(Number);
      return { nodes, value, time };
    };
    return nodeCounts.map((nodes) => middle([nodes, nodes, nodes].map(run)));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

module.exports = { solveWithHighs, valueWithQuantLib };
