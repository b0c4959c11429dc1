import { InputError } from "../errors";
import { type Day, DAYS_PER_YEAR, isoDate, MINUTES_PER_DAY, monthStart } from "../market/calendar";
import { type Curve, partedDays, priceOn, spreadOn } from "../market/curve";
import { type Discounting, flatDiscounting, paymentDate, tableDiscounting } from "../market/discounting";
import { firstWhere, zeroArrays } from "../numbers";
import { checkedDay } from "./rules";
import type { ContractTerms, Step } from "./terms";

export const STEP_MINUTES: Record<Step, number> = {
  day: MINUTES_PER_DAY,
  hour: 60,
  "30 min": 30,
  "15 min": 15,
  "5 min": 5,
};
const MOST_STEPS = 250_000;

/** The remaining steps of a contract, with their prices and discount factors. */
export interface Timeline {
  readonly valuationDate: Day;
  readonly start: Day;
  readonly end: Day;
  readonly steps: number;
  /** By step: its day, and the minute of that day's clock at which it starts. */
  readonly days: Int32Array;
  readonly minutes: Int16Array;
  /** A step's length in days, and in the unit that rates are per. */
  readonly stepDays: number;
  readonly stepRateUnits: number;
  /** Years from the valuation date. */
  readonly time: Float64Array;
  readonly forward: Float64Array;
  /** Ask less bid, if the contract takes its spread from the curve. */
  readonly quotedSpread?: Float64Array;
  /** For money paid on the day of flow, and for gas. */
  readonly costDiscount: Float64Array;
  readonly gasDiscount: Float64Array;
}

function discountingOf({ interestRate, discountFactors }: ContractTerms, valuationDate: Day): Discounting {
  if (!discountFactors) return flatDiscounting(valuationDate, interestRate ?? 0);
  if (interestRate) throw new InputError("Interest rate and Discount factors are both given. Remove one of them.");
  return tableDiscounting(valuationDate, discountFactors);
}

/** With `oneMore`, the contract runs a step past its end, at the last price. */
export function timelineOf(terms: ContractTerms, curve: Curve, oneMore = false): Timeline {
  const start = checkedDay("Start", terms.start);
  const end = checkedDay("End", terms.end);
  if (start > end)
    throw new InputError(`Start (${isoDate(start)}) is after End (${isoDate(end)}). Correct one of them.`);
  const valuationDate = checkedDay("Valuation date", terms.valuationDate ?? start);
  const firstDay = Math.max(start, valuationDate);
  const stepMinutes = STEP_MINUTES[terms.step ?? "day"];
  const stepDays = stepMinutes / MINUTES_PER_DAY;
  const count = Math.round((end - firstDay + 1) / stepDays);
  if (count > MOST_STEPS) {
    throw new InputError(
      `The contract has ${count} steps; the most is ${MOST_STEPS}. Use a longer Step or an earlier End.`,
    );
  }

  const discount = discountingOf(terms, valuationDate);
  const stepsPerDay = MINUTES_PER_DAY / stepMinutes;
  const parted = partedDays(curve, firstDay, end, stepMinutes);
  let steps = count > 0 ? count + Number(oneMore) : 0;
  for (const slots of parted.values()) steps += slots.length - stepsPerDay;
  const [days, minutes] = [new Int32Array(steps), new Int16Array(steps)];
  const [time, forward, costDiscount, gasDiscount] = zeroArrays(4, steps);
  const quotedSpread = terms.bidAskSpread === "curve" ? new Float64Array(steps) : undefined;
  for (let day = firstDay, step = 0; step < steps; day++) {
    const price = day > end ? forward[step - 1] : priceOn(curve, day);
    const slots = parted.size > 0 ? parted.get(day) : undefined;
    const length = day > end ? 1 : (slots?.length ?? stepsPerDay);
    const gasFactor = discount(paymentDate(day, terms.paymentDay));
    const costFactor = terms.paymentDay === undefined ? gasFactor : discount(day);
    for (let slot = 0; slot < length; slot++, step++) {
      days[step] = day;
      minutes[step] = slots ? slots[slot].minute : slot * stepMinutes;
      time[step] = (day - valuationDate + slot / length) / DAYS_PER_YEAR;
      forward[step] = slots ? slots[slot].price : price;
      if (quotedSpread) quotedSpread[step] = day > end ? quotedSpread[step - 1] : spreadOn(curve, day, slots?.[slot]);
      costDiscount[step] = costFactor;
      gasDiscount[step] = gasFactor;
    }
  }
  const stepRateUnits = terms.rateUnit === "hour" ? stepMinutes / 60 : stepDays;
  return {
    valuationDate,
    start,
    end,
    steps,
    days,
    minutes,
    stepDays,
    stepRateUnits,
    time,
    forward,
    quotedSpread,
    costDiscount,
    gasDiscount,
  };
}

/** The first step on or after a day. */
export function firstStepFrom({ days }: Timeline, day: Day): number {
  return firstWhere(days.length, (step) => days[step] >= day);
}

/** A contract term's value by step, with its changes. `fallback` stands in where it is not a number. */
export function byStep(
  timeline: Timeline,
  terms: ContractTerms,
  term: keyof ContractTerms,
  fallback: number | Float64Array = 0,
  values: Float64Array = new Float64Array(timeline.steps),
): Float64Array {
  const given = terms[term];
  const value = typeof given === "number" ? given : fallback;
  if (typeof value === "number") values.fill(value);
  else values.set(value);
  for (const change of terms.changes ?? []) {
    if (change.term !== term) continue;
    values.fill(change.value, firstStepFrom(timeline, change.from), firstStepFrom(timeline, change.to + 1));
  }
  return values;
}

/** The delivery months, each with its first remaining day and its steps, from the first up to but not including `to`. */
export function monthsOf(timeline: Timeline): { day: Day; from: number; to: number }[] {
  const months = [];
  for (let from = 0, to; from < timeline.steps; from = to) {
    to = firstStepFrom(timeline, monthStart(timeline.days[from], 1));
    months.push({ day: timeline.days[from], from, to });
  }
  return months;
}
