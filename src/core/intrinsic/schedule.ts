import type { Problem } from "../contract/problem";
import { reach } from "../contract/reach";
import type { ResolvedContract } from "../contract/resolve";
import { checkedDay } from "../contract/rules";
import { hasConcaveRates } from "../contract/shape";
import type { Timeline } from "../contract/timeline";
import { InputError } from "../errors";
import { type Day, isoDate, monthStart } from "../market/calendar";
import type { Work } from "../work";
import { bestPlan } from "./bestPlan";
import { bumpSize, hasLimits, intrinsicPlan, type Plan } from "./plan";
import { marginalValues } from "./triggers";
import { relaxed } from "./windows";

/**
 * One step of the best plan on today's curve. A swing is a store that only withdraws: its take is `withdrawal`, the
 * volume taken is minus `inventory`, and it takes beyond the price `withdrawAbove`.
 */
export interface ScheduleRow {
  day: Day;
  /** When the step starts, on that day's clock. */
  minute: number;
  price: number;
  injection: number;
  withdrawal: number;
  /** At the close of the step. */
  inventory: number;
  /** Bought in the market, fuel included. Negative for a sale. */
  netPurchase: number;
  /** The step's trades, costs, carry, fees and penalties. The last step also holds what the leftover earns. */
  presentValue: number;
  /** The value of a unit in store, in this step's price terms. */
  trigger: number;
  /** The market prices at which injecting, and withdrawing, just break even. */
  injectBelow: number;
  withdrawAbove: number;
}

/** A range of multipliers may fit the plan. The trigger is the worth of one more unit, so it takes that plan's. */
function* multipliersForOneMore({ problem }: ResolvedContract, plan: Plan): Work<Float64Array> {
  for (const side of hasLimits(problem) && hasConcaveRates(problem) ? [1, -1] : []) {
    const bumped = { ...problem, startInventory: problem.startInventory + side * bumpSize(problem, plan) };
    const reached = reach(bumped);
    const found = "limit" in reached ? undefined : yield* bestPlan({ ...bumped, ...reached });
    if (found) return found.multipliers;
  }
  return plan.multipliers;
}

export function* scheduleOf(contract: ResolvedContract): Work<ScheduleRow[]> {
  const { problem, timeline } = contract;
  const plan = yield* intrinsicPlan(contract);
  if (problem.steps === 0) return [];
  const priced = relaxed(problem, yield* multipliersForOneMore(contract, plan));
  return scheduleRows(timeline, priced, plan, marginalValues(priced, plan));
}

export type Triggers = Readonly<Pick<ScheduleRow, "trigger" | "injectBelow" | "withdrawAbove">>;

/** For the first step of a day: by default, of the first remaining day. */
export function* triggersOn(contract: ResolvedContract, on?: Day): Work<Triggers> {
  const { days, end } = contract.timeline;
  if (days.length === 0) {
    throw new InputError(`The contract ended on ${isoDate(end)}, before Valuation date, so it has no trigger.`);
  }
  const step = days.indexOf(checkedDay("On", on ?? days[0]));
  if (on !== undefined && step < 0) {
    const remaining = `${isoDate(days[0])} to ${isoDate(end)}`;
    throw new InputError(`On is ${isoDate(on)}; it must be one of the remaining days, ${remaining}.`);
  }
  const { trigger, injectBelow, withdrawAbove } = (yield* scheduleOf(contract))[step];
  return { trigger, injectBelow, withdrawAbove };
}

/** `problem` is `relaxed` at the plan's multipliers, and `values` are the present values of a unit in store. */
export function scheduleRows(timeline: Timeline, problem: Problem, plan: Plan, values: Float64Array): ScheduleRow[] {
  const { buy, sell, gasDiscount } = problem;
  return Array.from(timeline.days, (day, step) => {
    const flow = plan.flow[step];
    return {
      day,
      minute: timeline.minutes[step],
      price: problem.forward[step],
      injection: Math.max(flow, 0),
      withdrawal: Math.max(-flow, 0),
      inventory: plan.inventory[step],
      netPurchase: flow * ((flow > 0 ? buy : sell).factor[step] / gasDiscount[step]),
      presentValue: plan.presentValue[step],
      trigger: values[step] / gasDiscount[step],
      injectBelow: (values[step] - buy.offset[step]) / buy.factor[step],
      withdrawAbove: (values[step] - sell.offset[step]) / sell.factor[step],
    };
  });
}

/** A row a month: its first step's date and triggers, its mean price, its closing inventory, and sums of the rest. */
export function byMonth(rows: readonly ScheduleRow[]): ScheduleRow[] {
  const months: ScheduleRow[] = [];
  let nextMonth = -Infinity;
  let steps = 0;
  for (const row of rows) {
    if (row.day >= nextMonth) {
      months.push({ ...row });
      nextMonth = monthStart(row.day, 1);
      steps = 1;
      continue;
    }
    const month = months[months.length - 1];
    month.price += (row.price - month.price) / ++steps;
    month.injection += row.injection;
    month.withdrawal += row.withdrawal;
    month.inventory = row.inventory;
    month.netPurchase += row.netPurchase;
    month.presentValue += row.presentValue;
  }
  return months;
}
