import { InputError } from "../../../core/errors";
import { clockTime, type Day, isoDate, MINUTES_PER_DAY } from "../../../core/market/calendar";
import { clockChangeOn } from "../../../core/market/clockChanges";
import type { Slot } from "../../../core/market/intraday";
import type { Priced } from "./days";
import type { Delivery } from "./deliveries";
import type { Source } from "./source";
import type { Stamps } from "./stamps";
import { instant } from "./timeColumns";

/** A day in UTC on which clocks go forward has 23 hours, and may be written to its last hour's start. */
const SHORTEST_DAY = 22 * 60;

/** The minutes that pass between two readings of a clock, which may have been changed if they are not `usual`. */
function elapsed(from: Delivery, to: Delivery, usual: number): number {
  const length = instant(to) - instant(from);
  if (length === usual) return length;
  if (from.offset !== undefined && to.offset !== undefined) return length + from.offset - to.offset;
  const { skipped, repeated } = clockChangeOn(from.first);
  const start = from.minute ?? 0;
  if (length <= 0 && repeated.includes(start + length)) return length + 60;
  return length === usual + 60 && skipped.includes(start + usual) ? usual : length;
}

/** In minutes. Undefined for a delivery of a day or more. */
function lengthOf(delivery: Delivery, usual: number, { name }: Source): number | undefined {
  const { first, minute, until } = delivery;
  if (!until?.isDate || (minute === undefined && until.minute === undefined)) return undefined;
  if (instant(until) - instant(delivery) >= SHORTEST_DAY) return undefined;
  const length = elapsed(delivery, until, usual);
  // One date twice, at midnight, is that day.
  if (length === 0 && !minute) return undefined;
  if (length > 0) return length % 5 === 4 ? length + 1 : length;
  throw new InputError(
    `The ${name}'s delivery at ${isoDate(first)} ${clockTime(minute ?? 0)} does not end after it starts. Correct its end.`,
  );
}

/** Parts the rows into slots, by day, and deliveries of a day or more. */
export function splitIntraday(
  deliveries: readonly Delivery[],
  prices: readonly Omit<Priced, "delivery">[],
  stamps: Stamps | undefined,
  source: Source,
): { slots: Map<Day, Slot[]>; rest: Priced[] } {
  const slots = new Map<Day, Slot[]>();
  const add = (day: Day, minute: number, length: number, k: number, offset: number | undefined): void => {
    if (minute < 0) return add(day - 1, minute + MINUTES_PER_DAY, length, k, offset);
    const today = Math.min(length, MINUTES_PER_DAY - minute);
    if (today > 0) {
      const { price, bid, ask } = prices[k];
      const own = slots.get(day) ?? [];
      if (own.length === 0) slots.set(day, own);
      own.push({ minute, length: today, price, spread: bid === undefined ? undefined : Number(ask) - bid, offset });
    }
    if (today < length) add(day + 1, 0, length - today, k, offset);
  };
  const back = deliveries.length > 1 && instant(deliveries[0]) > instant(deliveries[deliveries.length - 1]) ? 1 : -1;
  const rest: Priced[] = [];
  let usual = 60;
  deliveries.forEach((delivery, k) => {
    const { first, minute = 0, offset, isDate, until } = delivery;
    const length = until ? lengthOf(delivery, usual, source) : isDate ? stamps?.lengthAt(first, minute) : undefined;
    if (length === undefined) {
      const { price, name, bid, ask } = prices[k];
      return void rest.push({ delivery, price, name, bid, ask });
    }
    usual = length;
    if (until || !stamps?.areEnds) return add(first, minute, length, k, offset);
    // An interval starts where the one before it ended, on the clock of that time.
    const before = deliveries[k + back];
    if (before?.isDate && elapsed(before, delivery, length) === length) {
      add(before.first, before.minute ?? 0, length, k, before.offset);
    } else add(first, minute - length, length, k, offset);
  });
  return { slots, rest };
}
