import { InputError } from "../../../core/errors";
import {
  clockTime,
  type Day,
  isoDate,
  MINUTES_PER_DAY,
  monthEnd,
  monthStart,
  partsOf,
} from "../../../core/market/calendar";
import { describeDelivery, type Quote } from "../../../core/market/curve";
import { counted } from "../notes";
import type { Delivery } from "./deliveries";
import type { Source } from "./source";

/** A quote whose days are still to be settled. */
export interface Priced extends Pick<Quote, "price" | "name" | "bid" | "ask"> {
  readonly delivery: Delivery;
}

/** The days of a row, which the other rows may yet change. */
interface Span {
  first: Day;
  last: Day;
  /** From one date to another, the clock may show whether the second is included. */
  readonly endIsIncluded?: boolean;
}

/** A weekend with holidays. */
const LONGEST_GAP = 4;

/** Midnight in Europe is 21:00 to 23:00 UTC. */
const EARLIEST_MIDNIGHT = 21 * 60;

/** Turns deliveries of a day or more into quotes: one a row, in their order, and then those that fill gaps. */
export function dayQuotes(rows: readonly Priced[], source: Source): Quote[] {
  const [dates, periods, balances, stretches]: Span[][] = [[], [], [], []];
  const quotes = rows.map(({ delivery, price, name, bid, ask }) => {
    const { until, isDate, isBalance } = delivery;
    const first = dayOfStamp(delivery, source);
    const last = until?.isDate ? dayOfEnd(delivery, until, source) : (until?.last ?? (isDate ? first : delivery.last));
    const quote = { first, last, price, name, bid, ask };
    if (until?.isDate) stretches.push(Object.assign(quote, endByClock(until)));
    else (until ? periods : isDate ? dates : isBalance ? balances : periods).push(quote);
    return quote;
  });
  if (stretches.length > 0) settleEnds(stretches, source);
  if (standForMonths(dates, [...periods, ...stretches])) widenToMonths(dates, source);
  const days = quotes.filter(({ first, last }) => first === last).sort((a, b) => a.first - b.first);
  const carried = gapQuotes(days, quotes, source);
  startBalances(balances, days, source);
  return [...quotes, ...carried];
}

/** A gas day starts in the morning of its date. A midnight written in UTC falls on the evening before. */
function dayOfStamp({ first, minute = 0, offset }: Delivery, { name, notes }: Source): Day {
  if (minute === 0) return first;
  if (minute < EARLIEST_MIDNIGHT || minute % 60 !== 0 || minute === MINUTES_PER_DAY) {
    notes.assume(`The ${name}'s times of day are passed over: each delivery is of whole days.`);
    return first;
  }
  if (offset !== 0) {
    throw new InputError(
      `The ${name}'s delivery at ${isoDate(first)} ${clockTime(minute)} could be that day or the next. Write the date alone.`,
    );
  }
  notes.assume("Times late in the evening, UTC, are midnight in Europe: such a delivery is of the next day.");
  return first + 1;
}

function dayOfEnd(start: Delivery, until: Delivery, source: Source): Day {
  // From 00:00 to 23:00 names the first hour and the last.
  return !start.minute && until.minute === 23 * 60 && until.offset !== 0 ? until.first : dayOfStamp(until, source);
}

function endByClock({ minute = 0, offset }: Delivery): { endIsIncluded?: boolean } {
  if (minute === 0) return {};
  const isNextMidnight = offset === 0 && minute >= EARLIEST_MIDNIGHT && minute < MINUTES_PER_DAY && minute % 60 === 0;
  if (isNextMidnight) return {};
  return { endIsIncluded: minute > 12 * 60 };
}

/** End dates are included, unless they are where the next delivery starts. */
function settleEnds(stretches: Span[], { name, notes }: Source): void {
  const open = stretches.filter(({ endIsIncluded }) => endIsIncluded === undefined);
  const starts = new Set(stretches.map(({ first }) => first));
  const isMonthStart = (day: Day): boolean => day === monthStart(day);
  const surelyIn = open.find(
    ({ first, last }) => first === last || (isMonthStart(first) && isMonthStart(last + 1) && !starts.has(last)),
  );
  const surelyOut = open.find(
    ({ first, last }) => first < last && isMonthStart(first) && isMonthStart(last) && !starts.has(last + 1),
  );
  const touching = open.filter(({ last }) => starts.has(last)).length;
  const adjoining = open.filter(({ last }) => starts.has(last + 1) && !starts.has(last)).length;
  if (surelyIn && surelyOut) {
    throw new InputError(
      `The ${name}'s delivery ${describeDelivery(surelyIn)} includes its end date, but ${describeDelivery(surelyOut)} ` +
        "seems not to. End each on its last day of delivery.",
    );
  }
  const areIncluded = !surelyOut && (!!surelyIn || touching <= adjoining);
  const cut = stretches.filter(({ first, last, endIsIncluded = areIncluded }) => !endIsIncluded && last > first);
  for (const stretch of cut) stretch.last--;
  if (cut.length > 0) {
    notes.assume(`The ${name}'s end dates are not included: the first such delivery is ${describeDelivery(cut[0])}.`);
  }
}

/** Beside months in words, a lone date is a day, and so is one whose month has its own quote. */
function standForMonths(dates: Span[], others: Span[]): boolean {
  const all = (edge: (day: Day) => Day): boolean => dates.every(({ first }) => first === edge(first));
  if (dates.length === 0 || !(all(monthStart) || all(monthEnd))) return false;
  const months = new Set(
    others
      .filter(({ first, last }) => first === monthStart(last) && last === monthEnd(first))
      .map(({ first }) => first),
  );
  return months.size === 0 || (dates.length > 1 && !dates.some(({ first }) => months.has(monthStart(first))));
}

function widenToMonths(dates: Span[], { name, notes }: Source): void {
  notes.assume(`The ${name}'s dates are all first days, or all last days, of months, and stand for those months.`);
  for (const date of dates) [date.first, date.last] = [monthStart(date.first), monthEnd(date.first)];
}

/** The balance of a month has no days before those that are still quoted. */
function startBalances(balances: Span[], days: Span[], { notes }: Source): void {
  const firstByMonth = new Map(
    balances.length > 0 ? days.map(({ first }) => [monthStart(first), first] as const).reverse() : [],
  );
  for (const balance of balances) {
    balance.first = firstByMonth.get(balance.first) ?? balance.first;
    notes.assume(`The balance of the month has no start, and is taken as ${describeDelivery(balance)}.`);
  }
}

/** A short gap between days keeps the last price, except on the days of a weekend's own quote. */
function gapQuotes(days: Quote[], quotes: Quote[], { notes }: Source): Quote[] {
  const quoted = new Set<Day>();
  for (const { first, last } of quotes) {
    if (first < last && last - first <= LONGEST_GAP) for (let day = first; day <= last; day++) quoted.add(day);
  }
  const filled: Quote[] = [];
  days.forEach(({ last, price, bid, ask }, k) => {
    const next = days[k + 1]?.first ?? Infinity;
    if (next - last - 1 > LONGEST_GAP) return;
    for (let day = last + 1; day < next; day++)
      if (!quoted.has(day)) filled.push({ first: day, last: day, price, bid, ask, isCarried: true });
  });
  if (filled.length > 0) {
    notes.assume(
      `Weekends and short gaps keep the last price: ${counted(filled.length, "day")}, the first ${isoDate(filled[0].first)}.`,
    );
  }
  return filled;
}

/** Why dates on the same day of successive months leave the days between them without a price. */
export function sameDayHint(rows: readonly Priced[]): string | undefined {
  const dates = rows.filter(({ delivery }) => delivery.isDate && !delivery.until).slice(0, 36);
  const parts = dates.map(({ delivery }) => partsOf(delivery.first));
  const follows = parts.slice(1).every(({ month, dayOfMonth }, k) => {
    const before = parts[k];
    return (
      month === (before.month % 12) + 1 &&
      dayOfMonth === before.dayOfMonth + Number(month === 1 && parts[k + 1].year === before.year)
    );
  });
  if (parts.length < 2 || !follows || parts[0].dayOfMonth === 1) return undefined;
  return (
    `Its dates are all day ${parts[0].dayOfMonth} of a month. Excel turns a typed Apr-26 into 26 April of this year: ` +
    "type months as 2026-04-01. If the dates are right, check Date system."
  );
}
