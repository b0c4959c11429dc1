import { InputError } from "../../../core/errors";
import { MINUTES_PER_DAY } from "../../../core/market/calendar";
import { isBlankOrZero } from "../../cells";
import { periodsOfDay, readClockCell } from "./clock";
import type { Delivery, DeliveryStyle } from "./deliveries";
import { type DeliveryColumns, sideBySide } from "./deliveryColumns";
import { priceRank, SAYS } from "./headers";
import type { Layout } from "./layout";
import { cellsAt, deliveryCell, type Headed, preferring, sampled } from "./survey";

/** The columns that together say when a row is delivered. */
export interface TimeColumns extends DeliveryColumns {
  /** Times or numbered periods beside the date. */
  readonly clock?: Headed;
  /** Numbered periods, or minutes, within the hours of `clock`. */
  readonly partOfHour?: Headed;
  /** The same moments in UTC. They settle a change of clocks, and give the time to a date that has no other. */
  readonly utc?: Headed;
}

const FEWEST_PERIODS = 23;
/** Local time lies from 12 hours behind UTC to 14 hours ahead. */
const [MOST_BEHIND, MOST_AHEAD] = [12 * 60, 14 * 60];

/** The columns whose values run through the periods of a day, each with the number of periods. */
export function periodColumns({ body }: Layout, columns: Headed[]): Map<Headed, number> {
  const periods = new Map<Headed, number>();
  if (body.length < FEWEST_PERIODS) return periods;
  const probes = [0, 1, 2, 3].map((k) => body[(k * body.length) >> 2].cells);
  for (const column of columns) {
    if (probes.filter((cells) => readClockCell(cells[column.place])).length < 3) continue;
    const cells = cellsAt(body, column.place);
    const count = 10 * cells.filter((cell) => cell === null).length < cells.length ? periodsOfDay(cells) : 0;
    if (count > 0) periods.set(column, count);
  }
  return periods;
}

/** Whether a column holds moments that run through their days. */
export function isStamps({ deliveries }: Headed): boolean {
  if (!deliveries.some(({ minute }) => minute)) return false;
  const minutes = new Set(deliveries.map(({ minute = 0 }) => minute)).size;
  // Whole days start at one time of the local clock, which is two of UTC.
  const distinct = (key: (delivery: Delivery) => number): number => new Set(deliveries.map(key)).size;
  const runs = minutes > 2 || (minutes === 2 && distinct(instant) > distinct(({ first }) => first));
  return runs && deliveries.every(({ isDate }) => isDate);
}

export function isUtc(column: Headed): boolean {
  const { words, deliveries } = column;
  const isTimed = deliveries.some(({ minute }) => minute);
  const isMarked = SAYS.utc.test(words) || (isTimed && deliveries.every(({ offset }) => offset === 0));
  return isMarked && deliveries.every(({ minute = 0 }) => minute % 5 === 0) && !SAYS.otherDate.test(words);
}

export const instant = ({ first, minute = 0 }: Delivery): number => first * MINUTES_PER_DAY + minute;

/** Whether one column's moments lie from `least` to `most` minutes after another's, in one of the date orders. */
function liesAfter(layout: Layout, one: Headed, other: Headed, [least, most]: number[], style: DeliveryStyle): boolean {
  return (["dmy", "mdy"] as const).some((order) => {
    const pairs = sideBySide(layout, one, other, { ...style, dateOrder: style.dateOrder ?? order });
    const gaps = pairs.map(([own, base]) => (own.isDate && base.isDate ? instant(own) - instant(base) : NaN));
    return gaps.length > 0 && gaps.every((gap) => gap >= least && gap <= most);
  });
}

/**
 * Of a UTC column and a local one, the local one gives the day. `choose` finds the delivery among the columns, but for
 * those that it is told to pass over.
 */
export function timeColumns(
  layout: Layout,
  free: Headed[],
  periods: ReadonlyMap<Headed, number>,
  utcColumns: Headed[],
  style: DeliveryStyle,
  choose: (passedOver: Headed[]) => DeliveryColumns,
): TimeColumns {
  const utc = preferring(utcColumns, ({ words }) => !SAYS.clockEnd.test(words)).at(0);
  const others = free.filter((column) => column.deliveries.length > 0 && !utcColumns.includes(column));
  const isIntraday = !!utc && isStamps(utc);
  const isLocal = (column: Headed): boolean => {
    if (!utc || (!isIntraday && SAYS.otherDate.test(column.words))) return false;
    // A date alone stands for all the moments of its day.
    const isUntimed = ({ deliveries }: Headed): boolean => deliveries.every(({ minute }) => !minute);
    const behind = MOST_BEHIND + ((isIntraday || isUntimed(utc)) && !isStamps(column) ? MINUTES_PER_DAY : 60);
    return liesAfter(layout, utc, column, [-MOST_AHEAD - (isUntimed(utc) ? MINUTES_PER_DAY : 60), behind], style);
  };
  const locals = others.filter(isLocal);
  const hasLocal = locals.length >= (isIntraday ? 1 : Math.max(utcColumns.length, 1));
  const { delivery, end } = choose(
    hasLocal ? [...utcColumns, ...others.filter((column) => !locals.includes(column))] : [],
  );
  const found = { delivery, end, utc: hasLocal && isIntraday ? utc : undefined };
  const [dates] = delivery;
  if (end) {
    refuseTwoClocks(layout, dates, end);
    // A pair of dates may stand beside the hours of the first.
    if (isStamps(dates) || !sideBySide(layout, dates, end, style).every(([from, to]) => from.first === to.first))
      return found;
  }
  const repeats =
    delivery.length === 3 ||
    (dates.distinct < dates.deliveries.length && dates.deliveries.every(({ isDate }) => isDate));
  if (!repeats || isStamps(dates)) return found;
  const rest = free.filter((column) => !delivery.includes(column) && column !== end);
  const clock = clockColumn(layout, rest, periods, delivery);
  if (clock) {
    const isHours = (periods.get(clock) ?? 24) === 24;
    const partOfHour = isHours ? rest.find((column) => column !== clock && partsHours(layout, column)) : undefined;
    return { delivery, utc: found.utc, clock, partOfHour };
  }
  const isWithinDay = (column: Headed): boolean =>
    isStamps(column) &&
    !SAYS.otherDate.test(column.words) &&
    liesAfter(layout, column, dates, [0, MINUTES_PER_DAY], style);
  const stamps = others.filter((column) => rest.includes(column) && isWithinDay(column));
  if (stamps.length === 0) return found;
  return { delivery: preferring(stamps, ({ words }) => !SAYS.clockEnd.test(words)).slice(0, 1), utc: found.utc };
}

/** One moment on two clocks is not a start and an end. */
function refuseTwoClocks({ name }: Layout, one: Headed, other: Headed): void {
  const [zone, otherZone] = [one, other].map(({ words }) => SAYS.localTime.exec(words)?.[0].trim());
  if (zone === otherZone || !isStamps(one) || SAYS.start.test(one.words) || SAYS.end.test(other.words)) return;
  throw new InputError(
    `${one.name} and ${other.name} of the ${name} could be a start and an end, or one time on two clocks. ` +
      'Head them "Start" and "End", or remove the clock that is not wanted.',
  );
}

/** The finest column of times or numbered periods. Its values show it by filling a day, or else its header does. */
function clockColumn(
  layout: Layout,
  columns: Headed[],
  periods: ReadonlyMap<Headed, number>,
  delivery: Headed[],
): Headed | undefined {
  // A count that runs on through the days is the row's number.
  const startsAnew = ({ place }: Headed): boolean =>
    new Set(cellsAt(layout.body, place)).size < 0.9 * layout.body.length ||
    new Set(layout.body.filter(({ cells }) => readClockCell(cells[place])).map((line) => deliveryCell(line, delivery)))
      .size === 1;
  const isNamed = ({ words }: Headed): boolean => SAYS.clock.test(words) && priceRank(words) === Infinity;
  const hasOtherNumbers = (column: Headed): boolean => columns.some((other) => other !== column && other.numbers > 0);
  let clocks = columns.filter((column) => {
    const { words, place } = column;
    if (periods.has(column) && !SAYS.price.test(words) && hasOtherNumbers(column) && startsAnew(column)) return true;
    const cells = cellsAt(sampled(layout.body), place).filter((cell) => !isBlankOrZero(cell));
    const mayCount = isNamed(column) && !SAYS.otherDate.test(words);
    const times = cells.filter((cell) => (mayCount || String(cell).includes(":")) && readClockCell(cell));
    return new Set(times).size > 1 && 2 * times.length > cells.length;
  });
  clocks = preferring(clocks, ({ words }) => !SAYS.utc.test(words));
  // A row's number, or a rank, may fill a day too.
  clocks = preferring(clocks, (column) => isNamed(column) || column.numbers === 0);
  const finest = Math.max(...clocks.map((column) => periods.get(column) ?? 0));
  clocks = clocks.filter((column) => (periods.get(column) ?? 0) === finest);
  return preferring(clocks, ({ words }) => !SAYS.clockEnd.test(words))[0];
}

/** A column's numbers in rising order. */
export function distinctCounts({ body }: Pick<Layout, "body">, { place }: Headed): number[] {
  const counts = [...new Set(cellsAt(body, place))].flatMap((cell) => readClockCell(cell)?.count ?? []);
  return [...new Set(counts)].sort((a, b) => a - b);
}

/** Two, four or twelve evenly spaced numbers, such as 1 to 4 or 0 to 45, under a header that says so. */
function partsHours(layout: Layout, column: Headed): boolean {
  if (!SAYS.partOfHour.test(column.words)) return false;
  const counts = distinctCounts(layout, column);
  const step = counts[1] - counts[0];
  return (
    [2, 4, 12].includes(counts.length) &&
    [1, 60 / counts.length].includes(step) &&
    counts.every((count, k) => count === counts[0] + k * step)
  );
}
