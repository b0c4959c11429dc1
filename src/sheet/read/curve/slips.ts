// Prices that are read as they stand, but look like slips.
import { figure } from "../../../core/errors";
import { clockTime, isoDate } from "../../../core/market/calendar";
import { type Market, productName, type Quote } from "../../../core/market/curve";
import type { Notes } from "../notes";

/** A misplaced decimal mark makes a factor of 10, and true neighbours may differ by a factor of 2. */
const SLIP_FACTOR = 5;
const MOST_NAMED = 3;

/** Older Excel passes a blank cell as 0. */
export function warnOfZeros(prices: readonly number[], describe: (index: number) => string, notes: Notes): void {
  const zeros = prices.filter((price) => price === 0).length;
  if (zeros === 0 || zeros === prices.length || prices.some((price) => price < 0)) return;
  const more = zeros > 1 ? `, as do ${zeros - 1} more` : "";
  notes.warn(
    `${describe(prices.indexOf(0))} has a price of 0 among positive ones${more}. ` +
      'If the cell is blank, type "-" in it: Excel may pass a blank as 0.',
  );
}

/**
 * A quote far above or below both its neighbours in time. Within a day prices near 0 and short peaks are usual, so
 * there only a price far above all the day's others counts.
 */
export function warnOfOutliers({ quotes, slots }: Market, notes: Notes): void {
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
  for (const text of found.slice(0, MOST_NAMED)) notes.warn(`The price for ${text}. Check its decimal mark.`);
  if (found.length > MOST_NAMED) notes.warn(`Further prices far from their neighbours: ${found.length - MOST_NAMED}.`);
}
