import type { Problem } from "../contract/problem";
import { checked, figure, type Rule } from "../errors";
import { DAYS_PER_YEAR, MINUTES_PER_DAY } from "../market/calendar";
import type { Rebalance } from "../paths/run";
import { sum } from "../numbers";

const MINUTES_PER_YEAR = MINUTES_PER_DAY * DAYS_PER_YEAR;
/** In years. Times this close differ by rounding. */
const SAME_TIME = 1e-12;

const DAYS: Rule = {
  holds: (days) => Math.round(days * MINUTES_PER_DAY) >= 1 && days <= 100_000,
  demand: 'a number of days from one minute to 100000, such as 7 or 0.25, or "hour"',
};

/** The interval between re-optimisations, in whole minutes, so that 0.0417 days do not drift against the hours. */
export function rebalanceMinutes(rebalance: Rebalance = 1): number {
  return rebalance === "hour" ? 60 : Math.round(checked("Rebalance", rebalance, DAYS) * MINUTES_PER_DAY);
}

/** In years: every multiple of the interval that leaves a step to plan. */
export function calendarTimes({ steps, time }: Problem, minutes: number): Float64Array {
  const times: number[] = [];
  for (let count = 1, step = 0; ; count++) {
    const due = (count * minutes) / MINUTES_PER_DAY / DAYS_PER_YEAR;
    while (step < steps && time[step] < due - SAME_TIME) step++;
    if (step === steps) return Float64Array.from(times);
    times.push(Math.min(due, time[step]));
  }
}

/** Whether a multiple of the interval has passed since an earlier day. Days count from the valuation date. */
export function isDue(day: number, since: number, minutes: number): boolean {
  return Math.floor((day * MINUTES_PER_DAY) / minutes) > Math.floor((since * MINUTES_PER_DAY) / minutes);
}

/** In years. A re-optimisation that falls due on a closed day waits for the next trade day. */
export function tradeDayTimes(tradeDays: readonly number[], minutes: number): Float64Array {
  const days = tradeDays.filter((day, k) => isDue(day, tradeDays[k - 1] ?? 0, minutes));
  return Float64Array.from(days, (day) => day / DAYS_PER_YEAR);
}

/** The steps that all of a path's re-optimisations plan between them, or a little more. */
export function plannedSteps({ time }: Problem, minutes: number): number {
  return (sum(time) * MINUTES_PER_YEAR) / minutes;
}

/** The shortest round `Rebalance` that plans no more steps than these. */
export function rebalanceWithin(problem: Problem, steps: number): string {
  const days = plannedSteps(problem, MINUTES_PER_DAY) / steps;
  return days <= 1 / 24 ? '"hour"' : figure(days < 1 ? Math.ceil(days * 8) / 8 : Math.ceil(days));
}
