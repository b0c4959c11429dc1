// Contracts as linear or mixed-integer programmes, solved by HiGHS.
import loadHighs from "highs";
import { economics, termOn, totalLimits } from "./conventions";

const linear = (terms) =>
  terms.map(([factor, name]) => `${factor < 0 ? "-" : "+"} ${Math.abs(factor)} ${name}`).join(" ");

let highs;

/** The optimum, or undefined if the programme is infeasible. */
async function solve(sense, objective, { rows, bounds, binaries = [] }) {
  highs ??= await loadHighs();
  const text = [sense, linear(objective), "Subject To", ...rows, "Bounds", ...bounds, "Binary", ...binaries, "End"];
  const options = {
    mip_rel_gap: 1e-9,
    mip_abs_gap: 1e-9,
    mip_feasibility_tolerance: 1e-9,
    output_flag: false,
    mip_heuristic_run_feasibility_jump: false,
    mip_detect_symmetry: false,
  };
  const { Status, ObjectiveValue } = highs.solve(text.join("\n"), options);
  if (Status === "Infeasible") return undefined;
  expect(Status).toBe("Optimal");
  return ObjectiveValue;
}

/** One binary a stretch of the ratchets picks where the opening inventory lies. */
function addRatchets({ rows, binaries }, stretches, t) {
  const each = (terms) => stretches.flatMap((stretch, k) => terms(stretch, `z${t}_${k}`, `x${t}_${k}`));
  binaries.push(...each((_, z) => z));
  rows.push(`${linear(each((_, z) => [[1, z]]))} = 1`);
  // A share x of the way along the chosen stretch.
  rows.push(...each((_, z, x) => `${x} - ${z} <= 0`));
  for (const [field, name, sense] of [
    ["level", "q", "="],
    ["up", "i", ">="],
    ["down", "w", ">="],
  ]) {
    const along = each(([from, to], z, x) => [
      [from[field], z],
      [to[field] - from[field], x],
    ]);
    rows.push(`${linear(along)} - ${name}${t} ${sense} 0`);
  }
}

/**
 * A store's best present value. With `then`, a cost per unit moved on each day, it returns instead the least such cost
 * among the best plans. `demands` are further rows, such as "i3 = 5" for the injection on day 3. The contract's `gifts`, by day,
 * are volumes that appear in the store for nothing.
 */
export async function solveLp(contract, prices, then, demands = []) {
  const days = economics(contract, prices);
  const last = days.length;
  const profit = [[days[last - 1].terminal, `q${last}`]];
  const programme = { rows: [`q0 = ${contract.startInventory ?? 0}`, ...demands], bounds: [], binaries: [] };
  const { rows, bounds, binaries } = programme;
  const between = (name, [low, high]) => rows.push(`${name} >= ${low}`) && bounds.push(`0 <= ${name} <= ${high}`);
  days.forEach((day, t) => {
    profit.push([-day.buy, `i${t}`], [day.sell, `w${t}`], [-day.carry, `q${t}`]);
    rows.push(`q${t + 1} - ${day.kept} q${t} - i${t} + w${t} = ${contract.gifts?.[t] ?? 0}`);
    between(`i${t}`, day.injection);
    between(`w${t}`, day.withdrawal);
    between(`q${t + 1}`, day.inventory);
    if (day.stretches.length > 0) addRatchets(programme, day.stretches, t);
    if (day.buy >= day.sell) return;
    binaries.push(`d${t}`);
    rows.push(`i${t} - 200 d${t} <= 0`, `w${t} + 200 d${t} <= 200`);
  });
  if (contract.endInventory !== undefined) rows.push(`q${last} = ${contract.endInventory}`);
  for (const [way, limit] of Object.entries(totalLimits(contract))) {
    if (limit < Infinity) rows.push(`${linear(days.map((_, t) => [1, way[0] + t]))} <= ${limit}`);
  }
  const best = await solve("Maximize", profit, programme);
  if (!then || best === undefined) return best;
  rows.push(`${linear(profit)} >= ${best - 1e-9}`);
  const moved = days.flatMap((_, t) => [`i${t}`, `w${t}`].map((name) => [then(t), name]));
  return solve("Minimize", moved, programme);
}

/** A swing's best present value. */
export function solveSwingLp(contract, prices) {
  const { start, totalMin = 0, totalMax = 1e6, takenSoFar = 0, shortfallPenalty } = contract;
  const days = economics(contract, prices);
  const side = contract.side === "sell" ? -1 : 1;
  const profit = days.map(({ gas }, t) => [side * gas * (prices[t] - termOn(contract, "strike", start + t)), `u${t}`]);
  const total = linear(days.map((_, t) => [1, `u${t}`]));
  const rows = [`${total} <= ${totalMax - takenSoFar}`, `${total} + short >= ${totalMin - takenSoFar}`];
  days.forEach((_, t) => rows.push(`u${t} >= ${termOn(contract, "dailyMin", start + t)}`));
  const bounds = days.map((_, t) => `0 <= u${t} <= ${termOn(contract, "dailyMax", start + t)}`);
  bounds.push(`0 <= short <= ${shortfallPenalty === undefined ? 0 : 1e6}`);
  return solve("Maximize", [...profit, [-(shortfallPenalty ?? 0) * days.at(-1).gas, "short"]], { rows, bounds });
}
