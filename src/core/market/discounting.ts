import { type Day, DAYS_PER_YEAR, monthEnd, monthStart } from "./calendar";

/** What one unit of money paid on a day is worth on the valuation date. */
export type Discounting = (day: Day) => number;

/** Continuous compounding, actual/365. */
export function flatDiscounting(valuationDate: Day, interestRate: number): Discounting {
  return (day) => Math.exp((-interestRate * (day - valuationDate)) / DAYS_PER_YEAR);
}

/** When gas that flows on `day` is paid. A month too short for the payment day pays on its last. */
export function paymentDate(day: Day, paymentDay: number | undefined): Day {
  if (paymentDay === undefined) return day;
  const nextMonth = monthStart(day, 1);
  return Math.min(nextMonth + paymentDay - 1, monthEnd(nextMonth));
}
