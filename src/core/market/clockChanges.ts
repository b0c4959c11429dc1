import { type Day, monthEnd, partsOf, weekday } from "./calendar";

/** The minutes at which a skipped or a repeated hour may start on one day, the most usual first. */
export interface ClockChange {
  readonly skipped: readonly number[];
  readonly repeated: readonly number[];
}

const NO_CHANGE: ClockChange = { skipped: [], repeated: [] };

/** Europe changes at 01:00 UTC, which is another hour in its central, western and eastern zones. */
const EUROPEAN_HOURS = [120, 60, 180];

/** By the rules of the European Union since 1981 and of the United States since 1987. */
export function clockChangeOn(day: Day): ClockChange {
  if (weekday(day) !== 0) return NO_CHANGE;
  const { year, month, dayOfMonth } = partsOf(day);
  const sunday = Math.ceil(dayOfMonth / 7);
  const isLast = day + 7 > monthEnd(day);
  if (isLast && month === 3) return { skipped: EUROPEAN_HOURS, repeated: [] };
  if (isLast && month === (year < 1996 ? 9 : 10)) return { skipped: [], repeated: EUROPEAN_HOURS };
  const usSpring = year < 2007 ? month === 4 && sunday === 1 : month === 3 && sunday === 2;
  if (usSpring) return { skipped: [120], repeated: [] };
  const usAutumn = year < 2007 ? month === 10 && isLast : month === 11 && sunday === 1;
  return usAutumn ? { skipped: [], repeated: [60] } : NO_CHANGE;
}
