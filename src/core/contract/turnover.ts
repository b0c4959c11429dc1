import { rateByStep } from "./battery";
import { maxFlowAt, minFlowAt, type Problem } from "./problem";
import { ratchetTables, rateBands } from "./ratchets";
import type { ResolvedContract } from "./resolve";

/** How fast a store can turn over, in days. Infinity means never. */
export interface Turnover {
  readonly daysToFill: number;
  readonly daysToEmpty: number;
  /** Full cycles that the remaining days, and the limits on totals, allow. */
  readonly cyclesPossible: number;
}

/** A rate that falls to zero at the far bound only ever approaches it, so this share of the way counts as there. */
const NEARLY = 1 - 1e-4;
const MOST_STEPS = 1_000_000;

/** At full rate between Min inventory and Capacity, in whole steps, on the first day's ratchets, without changes or loss. */
export function turnover({ terms, timeline, problem }: ResolvedContract): Turnover {
  const { minInventory = 0, capacity = 0 } = terms;
  const [injectionRate, withdrawalRate] = (["injection", "withdrawal"] as const).map(
    (way) => rateByStep({ ...terms, changes: undefined }, timeline, way)[0],
  );
  const tables = ratchetTables(terms);
  const table = tables.filter(({ from }) => from <= timeline.days[0]).pop();
  const rates = { injection: injectionRate, withdrawal: Math.abs(withdrawalRate), forced: 0 };
  const bands = rateBands(table, rates, timeline.stepRateUnits);
  const room = capacity - minInventory;
  const rounding = 1e-10 * capacity;
  const daysFor = (flowAfter: (moved: number) => number): number => {
    const goal = flowAfter(room) > rounding ? room - rounding : NEARLY * room;
    let steps = 0;
    for (let moved = 0; moved < goal; moved += flowAfter(moved)) if (++steps > MOST_STEPS) return Infinity;
    return steps * timeline.stepDays;
  };
  const daysToFill = daysFor((moved) => maxFlowAt(bands, minInventory + moved, rounding));
  const daysToEmpty = daysFor((moved) => -minFlowAt(bands, capacity - moved, rounding));
  const allowed = Math.min(mostFlow(problem, 1, 0), mostFlow(problem, 0, 1)) / room;
  const cycles = (timeline.steps * timeline.stepDays) / (daysToFill + daysToEmpty);
  return { daysToFill, daysToEmpty, cyclesPossible: room > 0 ? Math.min(cycles, allowed) : 0 };
}

/** The most that the windows on one way's flow allow in all: the least sum of the maxima of windows that cover every step. */
function mostFlow({ steps, windows }: Problem, injectionWeight: number, withdrawalWeight: number): number {
  // By step: the most that can flow before it.
  const most = new Float64Array(steps + 1).fill(Infinity, 1);
  for (const window of windows) {
    if (window.injectionWeight !== injectionWeight || window.withdrawalWeight !== withdrawalWeight) continue;
    const total = most[window.from] + window.max;
    for (let step = window.from + 1; step <= window.to; step++) most[step] = Math.min(most[step], total);
  }
  return most[steps];
}
