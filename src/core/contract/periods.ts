import { type Day, dayOf, monthStart, partsOf, weekday } from "../market/calendar";
import type { CalendarPeriod } from "../term";

/** Days from `first` to `last`, both included. */
export interface DaySpan {
  readonly first: Day;
  readonly last: Day;
}

export function dayCount({ first, last }: DaySpan): number {
  return last - first + 1;
}

/** Weeks start on Monday, months and quarters follow the calendar, and years count from the contract's start. */
export function periodAround(day: Day, per: CalendarPeriod, start: Day): DaySpan {
  if (per === "day") return { first: day, last: day };
  if (per === "week") {
    const monday = day - ((weekday(day) + 6) % 7);
    return { first: monday, last: monday + 6 };
  }
  if (per === "year") {
    const { month, dayOfMonth } = partsOf(start);
    const anniversary = (year: number): Day => dayOf(year, month, dayOfMonth);
    const { year } = partsOf(day);
    const opening = anniversary(year) <= day ? year : year - 1;
    return { first: anniversary(opening), last: anniversary(opening + 1) - 1 };
  }
  const first = monthStart(day, per === "month" ? 0 : -((partsOf(day).month - 1) % 3));
  return { first, last: monthStart(first, per === "month" ? 1 : 3) - 1 };
}

/** The whole periods that hold some of these days. */
export function periodsOver({ first, last }: DaySpan, per: CalendarPeriod, start: Day): DaySpan[] {
  const periods: DaySpan[] = [];
  for (let day = first; day <= last; day = periods[periods.length - 1].last + 1) {
    periods.push(periodAround(day, per, start));
  }
  return periods;
}
