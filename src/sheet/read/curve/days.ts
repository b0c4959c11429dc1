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
import { counted, type Notes } from "../notes";
import type { Delivery } from "./deliveries";

export interface Priced {
  readonly delivery: Delivery;
  readonly price: number;
}

/** A weekend with holidays. */
const LONGEST_GAP = 4;

/** Midnight in Europe is 21:00 to 23:00 UTC. */
const EARLIEST_MIDNIGHT = 21 * 60;

/** Turns deliveries of a day or more into quotes. */
export function dayQuotes(rows: readonly Priced[], notes: Notes): Quote[] {
  const dates: Quote[] = [];
  const periods: Quote[] = [];
  const balances: Quote[] = [];
  const stretches: Stretch[] = [];
  for (const { delivery, price } of rows) {
    const { until, isDate, isBalance, last } = delivery;
    const first = dayOfStamp(delivery, notes);
    if (until?.isDate) stretches.push({ first, last: dayOfEnd(delivery, until, notes), price, ...endByClock(until) });
    else if (until) periods.push({ first, last: until.last, price });
    else if (isDate) dates.push({ first, last: first, price });
    else (isBalance ? balances : periods).push({ first, last, price });
  }
  const others = [...periods, ...withEnds(stretches, notes)];
  const quotes = [...(standForMonths(dates, others) ? asMonths(dates, notes) : dates), ...others];
  const days = quotes.filter(({ first, last }) => first === last).sort((a, b) => a.first - b.first);
  return [...quotes, ...fromFirstQuotedDay(balances, days, notes), ...gapQuotes(days, quotes, notes)];
}

/** A gas day starts in the morning of its date. A midnight written in UTC falls on the evening before. */
function dayOfStamp({ first, minute = 0, offset }: Delivery, notes: Notes): Day {
  if (minute === 0) return first;
  if (minute < EARLIEST_MIDNIGHT || minute % 60 !== 0 || minute === MINUTES_PER_DAY) {
    notes.assume("The curve's times of day are passed over: each delivery is of whole days.");
    return first;
  }
  if (offset !== 0) {
    throw new InputError(
      `The curve's delivery at ${isoDate(first)} ${clockTime(minute)} could be that day or the next. Write the date alone.`,
    );
  }
  notes.assume("Times late in the evening, UTC, are midnight in Europe: such a delivery is of the next day.");
  return first + 1;
}

/** From one date to another, which the clock may show to be included or not. */
interface Stretch extends Quote {
  readonly endIsIncluded?: boolean;
}

function dayOfEnd(start: Delivery, until: Delivery, notes: Notes): Day {
  // From 00:00 to 23:00 names the first hour and the last.
  return !start.minute && until.minute === 23 * 60 && until.offset !== 0 ? until.first : dayOfStamp(until, notes);
}

function endByClock({ minute = 0, offset }: Delivery): { endIsIncluded?: boolean } {
  if (minute === 0) return {};
  const isNextMidnight = offset === 0 && minute >= EARLIEST_MIDNIGHT && minute < MINUTES_PER_DAY && minute % 60 === 0;
  if (isNextMidnight) return {};
  return { endIsIncluded: minute > 12 * 60 };
}

/** End dates are included, unless they are where the next delivery starts. */
function withEnds(stretches: Stretch[], notes: Notes): Quote[] {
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
      `The curve's delivery ${describeDelivery(surelyIn)} includes its end date, but ${describeDelivery(surelyOut)} ` +
        "seems not to. End each on its last day of delivery.",
    );
  }
  const areIncluded = !surelyOut && (!!surelyIn || touching <= adjoining);
  const quotes = stretches.map(({ first, last, price, endIsIncluded = areIncluded }) => ({
    first,
    last: endIsIncluded || last <= first ? last : last - 1,
    price,
  }));
  const cut = quotes.findIndex(({ last }, k) => last !== stretches[k].last);
  if (cut >= 0)
    notes.assume(
      `The curve's end dates are not included: the first such delivery is ${describeDelivery(quotes[cut])}.`,
    );
  return quotes;
}

/** Beside months in words, a lone date is a day, and so is one whose month has its own quote. */
function standForMonths(dates: Quote[], others: Quote[]): boolean {
  const all = (edge: (day: Day) => Day): boolean => dates.every(({ first }) => first === edge(first));
  if (dates.length === 0 || !(all(monthStart) || all(monthEnd))) return false;
  const months = new Set(
    others
      .filter(({ first, last }) => first === monthStart(last) && last === monthEnd(first))
      .map(({ first }) => first),
  );
  return months.size === 0 || (dates.length > 1 && !dates.some(({ first }) => months.has(monthStart(first))));
}

function asMonths(dates: Quote[], notes: Notes): Quote[] {
  notes.assume("The curve's dates are all first days, or all last days, of months, and stand for those months.");
  return dates.map(({ first, price }) => ({ first: monthStart(first), last: monthEnd(first), price }));
}

/** The balance of a month has no days before those that are still quoted. */
function fromFirstQuotedDay(balances: Quote[], days: Quote[], notes: Notes): Quote[] {
  const firstByMonth = new Map(
    balances.length > 0 ? days.map(({ first }) => [monthStart(first), first] as const).reverse() : [],
  );
  return balances.map((balance) => {
    const quote = { ...balance, first: firstByMonth.get(balance.first) ?? balance.first };
    notes.assume(`The balance of the month has no start, and is taken as ${describeDelivery(quote)}.`);
    return quote;
  });
}

/** A short gap between days keeps the last price, except on the days of a weekend's own quote. */
function gapQuotes(days: Quote[], quotes: Quote[], notes: Notes): Quote[] {
  const quoted = new Set<Day>();
  for (const { first, last } of quotes) {
    if (first < last && last - first <= LONGEST_GAP) for (let day = first; day <= last; day++) quoted.add(day);
  }
  const filled: Quote[] = [];
  days.forEach(({ last, price }, k) => {
    const next = days[k + 1]?.first ?? Infinity;
    if (next - last - 1 > LONGEST_GAP) return;
    for (let day = last + 1; day < next; day++) if (!quoted.has(day)) filled.push({ first: day, last: day, price });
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
