/** A calendar day, counted from 1970-01-01. It has no time zone. */
export type Day = number;

export const DAYS_PER_YEAR = 365;
export const MINUTES_PER_DAY = 1440;
const MILLISECONDS_PER_DAY = 86_400_000;

/** Months run from 1. A month or day out of range rolls over, so day 0 is the last of the month before. */
export function dayOf(year: number, month: number, dayOfMonth: number): Day {
  return Date.UTC(year, month - 1, dayOfMonth) / MILLISECONDS_PER_DAY;
}

export const EARLIEST_DAY = dayOf(1950, 1, 1);
export const LATEST_DAY = dayOf(2199, 12, 31);

export function partsOf(day: Day): { year: number; month: number; dayOfMonth: number } {
  const date = new Date(day * MILLISECONDS_PER_DAY);
  return { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, dayOfMonth: date.getUTCDate() };
}

/** The first day of the month that lies `monthsLater` after the day's own. */
export function monthStart(day: Day, monthsLater = 0): Day {
  const { year, month } = partsOf(day);
  return dayOf(year, month + monthsLater, 1);
}

export function monthEnd(day: Day): Day {
  return monthStart(day, 1) - 1;
}

export function isoDate(day: Day): string {
  return new Date(day * MILLISECONDS_PER_DAY).toISOString().slice(0, 10);
}

/** 0 for Sunday to 6 for Saturday. */
export function weekday(day: Day): number {
  return (((day + 4) % 7) + 7) % 7;
}

/** A minute of the day as a clock shows it. */
export function clockTime(minute: number): string {
  return [Math.floor(minute / 60), minute % 60].map((part) => String(part).padStart(2, "0")).join(":");
}
