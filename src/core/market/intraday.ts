import { figure, InputError } from "../errors";
import { clockTime, type Day, isoDate, MINUTES_PER_DAY } from "./calendar";
import { clockChangeOn } from "./clockChanges";

/** The price of delivery for `length` minutes, from a minute of the day's clock. */
export interface Slot {
  readonly minute: number;
  readonly length: number;
  readonly price: number;
  /** Ask less bid, where both are quoted. */
  readonly spread?: number;
  /** Minutes ahead of UTC, where known. It tells the two passes of a repeated hour apart. */
  readonly offset?: number;
}

export function refuseTwoPrices(delivery: string, one: number, other: number): never {
  throw new InputError(
    `The curve has two prices for ${delivery}: ${figure(one)} and ${figure(other)}. ` +
      "Keep one, or choose a product or trade date with Filter.",
  );
}

/** A day's slots in the order of delivery, or why they do not make up a whole day. */
export function wholeDay(day: Day, listed: readonly Slot[], dayBefore: readonly Slot[] = []): Slot[] | string {
  if (listed[0].offset === undefined) return byClock(day, listed);
  const offsets = new Set([...listed, ...dayBefore.filter(isDayEnd)].map(({ offset }) => offset));
  return offsets.size > 1 && !offsets.has(undefined) ? byOffsets(day, listed, dayBefore) : byClock(day, listed);
}

const isDayEnd = ({ minute, length }: Slot): boolean => minute + length === MINUTES_PER_DAY;

/** Offsets from UTC settle a change of clocks anywhere, even one that skips the day's first hour. */
function byOffsets(day: Day, listed: readonly Slot[], dayBefore: readonly Slot[]): Slot[] | string {
  const utc = ({ minute, offset = 0 }: Slot): number => minute - offset;
  const slots = [...listed]
    .sort((a, b) => utc(a) - utc(b))
    .filter((slot, k, sorted) => {
      const before = sorted[k - 1];
      if (!before || utc(before) !== utc(slot)) return true;
      if (before.price === slot.price && before.length === slot.length) return false;
      return refuseTwoPrices(`${isoDate(day)} ${clockTime(slot.minute)}`, before.price, slot.price);
    });
  const ends = dayBefore.filter(isDayEnd).map((slot) => utc(slot) + slot.length - MINUTES_PER_DAY);
  let [time, clock] = [slots[0].minute === 0 ? utc(slots[0]) : Math.max(...ends), 0];
  for (const slot of slots) {
    if (utc(slot) < time) return `its deliveries overlap at ${clockTime(slot.minute)}`;
    if (utc(slot) > time) return `the delivery at ${clockTime(clock)} is missing`;
    [time, clock] = [time + slot.length, slot.minute + slot.length];
  }
  return clock === MINUTES_PER_DAY ? slots : `the delivery at ${clockTime(clock)} is missing`;
}

/** Without offsets, an hour may be skipped or repeated only when and where some market changes its clocks. */
function byClock(day: Day, listed: readonly Slot[]): Slot[] | string {
  const { skipped, repeated } = clockChangeOn(day);
  const isBackwards = listed[0].minute > listed[listed.length - 1].minute;
  const sorted = (isBackwards ? [...listed].reverse() : [...listed]).sort(
    (a, b) => a.minute - b.minute || (b.offset ?? 0) - (a.offset ?? 0),
  );
  const isAgain = (slot: Slot, k: number): boolean => k > 0 && slot.minute === sorted[k - 1].minute;
  const again = sorted.filter(isAgain);
  const repeatedHour = repeated.find(
    (hour) =>
      again.length > 0 &&
      again.every(
        ({ minute, length }, k) => minute >= (k > 0 ? again[k - 1].minute + 1 : hour) && minute + length <= hour + 60,
      ),
  );
  const slots = sorted.filter((slot, k) => {
    if (!isAgain(slot, k)) return true;
    const before = sorted[k - 1];
    if (repeatedHour !== undefined || (before.price === slot.price && before.length === slot.length)) return false;
    return refuseTwoPrices(`${isoDate(day)} ${clockTime(slot.minute)}`, before.price, slot.price);
  });
  const secondPass = repeatedHour === undefined ? -1 : slots.filter(({ minute }) => minute < repeatedHour + 60).length;
  if (secondPass >= 0) slots.splice(secondPass, 0, ...again);

  let clock = 0;
  let maySkip = true;
  for (const [k, { minute, length }] of slots.entries()) {
    if (k === secondPass) clock -= 60;
    if (maySkip && minute === clock + 60 && skipped.includes(clock)) [clock, maySkip] = [minute, false];
    if (minute < clock) return `its deliveries overlap at ${clockTime(minute)}`;
    if (minute > clock) break;
    clock += length;
  }
  return clock === MINUTES_PER_DAY ? slots : `the delivery at ${clockTime(clock)} is missing`;
}

/** Successive slots as one, weighted by time. Equal prices give exactly that price. */
export function averaged(slots: readonly Slot[]): Slot {
  const { minute, price: first } = slots[0];
  let [excess, spreads, minutes] = [0, 0, 0];
  for (const { length, price, spread = NaN } of slots) {
    excess += length * (price - first);
    spreads += length * spread;
    minutes += length;
  }
  const spread = Number.isNaN(spreads) ? undefined : spreads / minutes;
  return { minute, length: minutes, price: first + excess / minutes, spread };
}

/** Averages a whole day's slots that are shorter than a step, and repeats those that are longer. */
export function resample(slots: readonly Slot[], stepMinutes: number): Slot[] {
  const steps: Slot[][] = [];
  for (const { minute, length, price, spread } of slots) {
    for (let from = minute; from < minute + length;) {
      const to = Math.min(minute + length, from - (from % stepMinutes) + stepMinutes);
      if (from % stepMinutes === 0) steps.push([]);
      steps[steps.length - 1].push({ minute: from, length: to - from, price, spread });
      from = to;
    }
  }
  return steps.map(averaged);
}
