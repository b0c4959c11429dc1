import { checked, figure, InputError, type Rule } from "../errors";
import { firstWhere } from "../numbers";
import { type Day, DAYS_PER_YEAR, isoDate, monthEnd, monthStart } from "./calendar";

/** What one unit of money paid on a day is worth on the valuation date. */
export type Discounting = (day: Day) => number;

/** Continuous compounding, actual/365. */
export function flatDiscounting(valuationDate: Day, interestRate: number): Discounting {
  return interestRate === 0 ? () => 1 : (day) => Math.exp((-interestRate * (day - valuationDate)) / DAYS_PER_YEAR);
}

/** When gas that flows on `day` is paid. A month too short for the payment day pays on its last. */
export function paymentDate(day: Day, paymentDay: number | undefined): Day {
  if (paymentDay === undefined) return day;
  const nextMonth = monthStart(day, 1);
  return Math.min(nextMonth + paymentDay - 1, monthEnd(nextMonth));
}

export interface DiscountFactor {
  readonly date: Day;
  readonly factor: number;
}

/** The interest rate from the valuation date to a date: continuous, actual/365. */
export interface ZeroRate {
  readonly date: Day;
  readonly interestRate: number;
}

export const INTEREST: Rule = { holds: (rate) => Math.abs(rate) <= 1, demand: "from -1 to 1, such as 0.05 or 5%" };
const FACTOR: Rule = { holds: (factor) => factor > 0 && factor <= 2, demand: "above 0 and near 1, such as 0.97" };

function factorOf(valuationDate: Day, row: DiscountFactor | ZeroRate): number {
  const day = isoDate(row.date);
  if (!("interestRate" in row)) return checked(`The discount factor for ${day}`, row.factor, FACTOR);
  if ("factor" in row)
    throw new InputError(`${day} has both a discount factor and an interest rate. Keep one of those columns.`);
  if (row.date < valuationDate) {
    throw new InputError(
      `The interest rate for ${day} lies before the valuation date, ${isoDate(valuationDate)}. Give rates as of that date.`,
    );
  }
  return flatDiscounting(valuationDate, checked(`The interest rate for ${day}`, row.interestRate, INTEREST))(row.date);
}

/** Log-linear from 1 on the valuation date. The table is never extended past its last date. */
export function tableDiscounting(valuationDate: Day, table: readonly (DiscountFactor | ZeroRate)[]): Discounting {
  const points = [{ date: valuationDate, factor: 1 }];
  for (const row of [...table].sort((a, b) => a.date - b.date)) {
    const [date, factor] = [row.date, factorOf(valuationDate, row)];
    const last = points[points.length - 1];
    if (date > last.date) points.push({ date, factor });
    else if (date < valuationDate || Math.abs(factor - last.factor) > 1e-9) {
      throw new InputError(
        date > valuationDate
          ? `There are two discount factors for ${isoDate(date)}. Keep one.`
          : `The discount factor for ${isoDate(date)} is ${figure(factor)}, but discounting starts from 1 on the ` +
              `valuation date, ${isoDate(valuationDate)}. Give factors as of that date.`,
      );
    }
  }
  return (day) => {
    const next = firstWhere(points.length, (k) => points[k].date >= day);
    if (next === 0) return 1;
    const [before, after] = [points[next - 1], points[next]];
    if (!after) {
      throw new InputError(
        `Discount factors end on ${isoDate(before.date)}, but a payment falls on ${isoDate(day)}. Extend the table.`,
      );
    }
    return before.factor * (after.factor / before.factor) ** ((day - before.date) / (after.date - before.date));
  };
}
