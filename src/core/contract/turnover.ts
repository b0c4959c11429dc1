import { maxFlowAt, minFlowAt } from "./problem";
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

/** Flat out between Min inventory and Capacity, in whole steps, on the first day's ratchets, without changes or loss. */
export function turnover({ terms, timeline, problem }: ResolvedContract): Turnover {
  const { minInventory = 0, capacity = 0, injectionRate = Infinity, withdrawalRate = Infinity } = terms;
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
  const allowed = Math.min(problem.maxInjected, problem.maxWithdrawn) / room;
  const cycles = (timeline.steps * timeline.stepDays) / (daysToFill + daysToEmpty);
  return { daysToFill, daysToEmpty, cyclesPossible: room > 0 ? Math.min(cycles, allowed) : 0 };
}
