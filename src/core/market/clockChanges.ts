import { type Day, monthEnd, partsOf, weekday } from "./calendar";

/** The minutes at which a skipped or a repeated hour may start on one day, the most usual first. */
export interface ClockChange {
  readonly skipped: readonly number[];
  readonly repeated: readonly number[];
}

const NO_CHANGE: ClockChange = { skipped: [], repeated: [] };

/** Europe changes at 01:00 UTC, which is another hour in its central, western and eastern zones. */
const EUROPEAN_HOURS = [120, 60, 180];

/** A change of clocks: in which years, month and week, at which minutes, and on which weekday if not on Sunday. */
type ClockRule = [
  years: [number, number],
  month: number,
  week: number | "last",
  minutes: number[],
  daysFromSunday?: number,
];

const EVER = 9999;

/** From the IANA time zone database. Other zones and years are read by their offsets from UTC. */
const FORWARD: ClockRule[] = [
  [[0, EVER], 3, "last", EUROPEAN_HOURS],
  [[2007, EVER], 3, 2, [120]], // United States and Canada
  [[0, 2022], 4, 1, [120]], // the same before 2007, and Mexico
  [[2008, EVER], 10, 1, [120]], // Australia
  [[2007, EVER], 9, "last", [120]], // New Zealand
  [[2013, EVER], 3, "last", [120], -2], // Israel
];
const BACK: ClockRule[] = [
  [[0, 1995], 9, "last", EUROPEAN_HOURS],
  [[1996, EVER], 10, "last", EUROPEAN_HOURS], // with Israel, Mexico, and the United States before 2007
  [[0, 1995], 10, "last", [60]], // United States
  [[2007, EVER], 11, 1, [60]], // United States and Canada
  [[2008, EVER], 4, 1, [120]], // Australia and New Zealand
];

/** Where the world's power markets change their clocks. A curve shows itself whether its own clock did. */
export function clockChangeOn(day: Day): ClockChange {
  if (weekday(day) % 5 !== 0) return NO_CHANGE;
  const minutesBy = (rules: ClockRule[]): number[] =>
    rules.flatMap(([[from, to], ownMonth, week, minutes, daysFromSunday = 0]) => {
      const sunday = day - daysFromSunday;
      const { year, month, dayOfMonth } = partsOf(sunday);
      if (weekday(sunday) !== 0 || month !== ownMonth || year < from || year > to) return [];
      return (week === "last" ? sunday + 7 > monthEnd(sunday) : Math.ceil(dayOfMonth / 7) === week) ? minutes : [];
    });
  return { skipped: minutesBy(FORWARD), repeated: minutesBy(BACK) };
}
