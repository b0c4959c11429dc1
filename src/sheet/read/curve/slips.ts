// Prices that are read as they stand, but look like slips.
import type { Notes } from "../notes";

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
