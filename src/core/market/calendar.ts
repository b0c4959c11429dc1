/** A calendar day, counted from 1970-01-01. It has no time zone. */
export type Day = number;

export const DAYS_PER_YEAR = 365;
export const DAYS_PER_SEASONAL_CYCLE = 365.25;
export const MINUTES_PER_DAY = 1440;
const MILLISECONDS_PER_DAY = 86_400_000;

/**
 * Months run from 1. A month or day out of range rolls over, so day 0 is the last of the month before.
 *
 * @example
 * dayOf(1970, 2, 0); // => 30
 */
export function dayOf(year: number, month: number, dayOfMonth: number): Day {
  return Date.UTC(year, month - 1, dayOfMonth) / MILLISECONDS_PER_DAY;
}

export const EARLIEST_DAY = dayOf(1950, 1, 1);
export const LATEST_DAY = dayOf(2199, 12, 31);

/** By arithmetic on years that start in March, counted from the year 0. It is several times faster than a Date. */
export function partsOf(day: Day): { year: number; month: number; dayOfMonth: number } {
  const quarters = 4 * (day + 719_468) + 3;
  const century = Math.floor(quarters / 146_097);
  const inCentury = (quarters - 146_097 * century) | 3;
  const yearOfCentury = Math.floor(inCentury / 1461);
  const fifths = 5 * ((inCentury - 1461 * yearOfCentury) >> 2) + 461;
  const month = Math.floor(fifths / 153);
  const carry = month > 12 ? 1 : 0;
  return {
    year: 100 * century + yearOfCentury + carry,
    month: month - 12 * carry,
    dayOfMonth: Math.floor((fifths - 153 * month) / 5) + 1,
  };
}

/** The first day of the month that lies `monthsLater` after the day's own. */
export function monthStart(day: Day, monthsLater = 0): Day {
  const { year, month, dayOfMonth } = partsOf(day);
  return monthsLater === 0 ? day - dayOfMonth + 1 : dayOf(year, month + monthsLater, 1);
}

export function monthEnd(day: Day): Day {
  return monthStart(day, 1) - 1;
}

/**
 * A day as text.
 *
 * @example
 * isoDate(dayOf(2026, 4, 1) - 1); // => "2026-03-31"
 */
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
