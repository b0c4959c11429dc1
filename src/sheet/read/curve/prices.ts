import { InputError, LARGEST_NUMBER } from "../../../core/errors";
import { type Cell, quoted } from "../../cells";
import type { Notes } from "../notes";
import { type DecimalMark, decimalMarkOf, MarkEvidence, valueUnder } from "../numbers";
import type { Places } from "./columns";
import type { Priced } from "./days";
import { isNumber, type Line, priceNumeral, sampled } from "./survey";

export interface PriceClues {
  readonly decimalMark?: DecimalMark;
  /** Semicolons or dotted dates. */
  readonly commaSign?: string;
}

export type Refusal = (line: Line, cell: Cell | undefined, wanted: string, mend: string) => never;

export function refuser(lineName: string): Refusal {
  return ({ number }, cell, wanted, mend) => {
    throw new InputError(`${lineName} ${number} of the curve holds ${quoted(cell)} where ${wanted} should be. ${mend}`);
  };
}

/** The prices at one place of the lines, under one decimal mark. */
export function readPrices(
  lines: readonly Line[],
  place: number,
  clues: PriceClues,
  refuse: Refusal,
  notes: Notes,
): number[] {
  const seen = new MarkEvidence();
  const units: Record<string, string | undefined> = {};
  const values = { point: [] as number[], comma: [] as number[] };
  for (const line of lines) {
    const cell = line.cells[place];
    const numeral = priceNumeral(cell);
    if (!numeral || numeral.unit?.percent || Math.abs(valueUnder(numeral, "point")) > LARGEST_NUMBER) {
      return refuse(line, cell, "a price", "Type a number, or leave it blank for no quote.");
    }
    for (const part of numeral.unit ? (["currency", "perVolume"] as const) : []) {
      const own = numeral.unit?.[part];
      if (own && (units[part] ??= own) !== own) refuse(line, cell, `a price in ${units[part]}`, "Use one unit.");
    }
    seen.see(cell, numeral);
    values.point.push(valueUnder(numeral, "point"));
    values.comma.push(valueUnder(numeral, "comma"));
  }
  if (seen.either && !seen.decided && !clues.decimalMark) consultOtherColumns(lines, seen);
  if (seen.either && !seen.decided && !clues.decimalMark && clues.commaSign && !String(seen.either).includes(",")) {
    // Prices with three decimals are as common as these signs, and the two readings differ a thousandfold.
    throw new InputError(
      `The curve's ${clues.commaSign} speak for a decimal comma, which would make the price ${quoted(seen.either)} ` +
        `${valueUnder(priceNumeral(seen.either) ?? {}, "comma")}. Set Decimal mark to "point" or "comma".`,
    );
  }
  const mark = decimalMarkOf(
    seen,
    { where: "the curve", option: clues.decimalMark, commaSign: clues.commaSign },
    notes,
  );
  return values[mark];
}

/** Each line's price, with its product's name and its bid and ask. */
export function readQuoted(
  lines: readonly Line[],
  places: Places,
  clues: PriceClues,
  refuse: Refusal,
  notes: Notes,
): Omit<Priced, "delivery">[] {
  const { price: place, sides, delivery, end } = places;
  const nameOf = ({ cells }: Line): string | undefined => {
    const cell = cells[delivery[0]];
    return typeof cell === "string" && delivery.length === 1 && end === undefined ? cell : undefined;
  };
  const prices = readPrices(lines, place, clues, refuse, notes);
  if (!sides) return lines.map((line, k) => ({ price: prices[k], name: nameOf(line) }));
  const isMid = place === sides.bid;
  const twoSided = lines.filter(({ cells }) => isMid || (isNumber(cells[sides.bid]) && isNumber(cells[sides.ask])));
  const [bids, asks] = [sides.bid, sides.ask].map((side) => readPrices(twoSided, side, clues, refuse, notes));
  let next = 0;
  return lines.map((line, k) => {
    if (line !== twoSided[next]) return { price: prices[k], name: nameOf(line) };
    const [bid, ask] = [bids[next], asks[next++]];
    return { price: isMid ? (bid + ask) / 2 : prices[k], name: nameOf(line), bid, ask };
  });
}

/** They may be notes, so they count only if they agree. */
function consultOtherColumns(lines: readonly Line[], seen: MarkEvidence): void {
  const others = new MarkEvidence();
  for (const { cells } of sampled(lines)) cells.forEach((cell) => others.see(cell));
  if (!others.point || !others.comma) Object.assign(seen, { point: others.point, comma: others.comma });
}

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
