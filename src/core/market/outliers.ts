import { figure } from "../errors";
import { clockTime, isoDate } from "./calendar";
import { type Market, productName, type Quote } from "./curve";

/** A misplaced decimal mark makes a factor of 10, and true neighbours may differ by a factor of 2. */
const SLIP_FACTOR = 5;
const MOST_NAMED = 3;

/**
 * A quote far above or below both its neighbours in time. Within a day prices near 0 and short peaks are usual, so
 * there only a price far above all the day's others counts.
 */
export function outlierWarnings({ quotes, slots }: Market): string[] {
  const found: string[] = [];
  const middle = ({ first, last }: Quote): number => first + last;
  const sorted = quotes.filter(({ price, isCarried }) => price > 0 && !isCarried).sort((a, b) => middle(a) - middle(b));
  for (let k = 0; k < sorted.length && sorted.length >= 3; k++) {
    const { price } = sorted[k];
    const one = sorted[k > 0 ? k - 1 : 2].price;
    const other = sorted[k + 1 < sorted.length ? k + 1 : k - 2].price;
    if (price < SLIP_FACTOR * Math.max(one, other) && SLIP_FACTOR * price > Math.min(one, other)) continue;
    const name = productName(sorted[k]);
    const start = isoDate(sorted[k].first);
    const delivery = start.startsWith(name) || name.startsWith(start) ? name : `${name} (from ${start})`;
    found.push(`${delivery} is ${figure(price)}, and its neighbours' are ${figure(one)} and ${figure(other)}`);
  }
  for (const [day, own] of slots ?? []) {
    const highest = own.reduce((best, slot) => (slot.price > best.price ? slot : best));
    const next = own.reduce((most, slot) => (slot === highest ? most : Math.max(most, Math.abs(slot.price))), 0);
    if (own.length < 3 || next === 0 || highest.price < SLIP_FACTOR * next) continue;
    found.push(
      `${isoDate(day)} ${clockTime(highest.minute)} is ${figure(highest.price)}, and the day's others are at most ${figure(next)}`,
    );
  }
  const named = found.slice(0, MOST_NAMED).map((text) => `The price for ${text}. Check its decimal mark.`);
  return found.length > MOST_NAMED
    ? [...named, `Further prices far from their neighbours: ${found.length - MOST_NAMED}.`]
    : named;
}
