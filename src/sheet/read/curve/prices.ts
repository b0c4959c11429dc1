import { InputError, LARGEST_NUMBER } from "../../../core/errors";
import { type Cell, quoted } from "../../cells";
import { type DecimalMark, decimalMarkOf, MarkEvidence, valueUnder } from "../numbers";
import type { Priced } from "./days";
import { type DeliveryStyle, readDelivery } from "./deliveries";
import type { Roles } from "./roles";
import { deliveryText } from "./rows";
import { refuseCell, type Source } from "./source";
import { type Headed, isNumber, type Line, priceNumeral, sampled } from "./survey";

export interface PriceClues {
  readonly decimalMark?: DecimalMark;
  /** Semicolons or dotted dates. */
  readonly commaSign?: string;
  /** The cells of the call's other ranges. */
  readonly otherCells?: () => readonly Cell[];
}

/** The prices at one place of the lines, under one decimal mark. Messages name a line's delivery by `deliveryOf`. */
export function readPrices<Priceable extends Line>(
  lines: readonly Priceable[],
  place: number,
  clues: PriceClues,
  source: Source,
  deliveryOf?: (line: Priceable) => string,
): number[] {
  const refuse = (line: Priceable, unit: string, mend: string): never =>
    refuseCell(source, line, line.cells[place], `a price${unit}${deliveryOf ? ` for ${deliveryOf(line)}` : ""}`, mend);
  const seen = new MarkEvidence();
  const units: Record<string, string | undefined> = {};
  const values = { point: [] as number[], comma: [] as number[] };
  for (const line of lines) {
    const cell = line.cells[place];
    const numeral = priceNumeral(cell);
    if (!numeral || numeral.unit?.percent || Math.abs(valueUnder(numeral, "point")) > LARGEST_NUMBER) {
      return refuse(line, "", "Type a number, or leave it blank for no quote.");
    }
    for (const part of numeral.unit ? (["currency", "perVolume"] as const) : []) {
      const own = numeral.unit?.[part];
      if (own && (units[part] ??= own) !== own) refuse(line, ` in ${units[part]}`, "Use one unit.");
    }
    seen.see(cell, numeral);
    values.point.push(valueUnder(numeral, "point"));
    values.comma.push(valueUnder(numeral, "comma"));
  }
  if (seen.either && !seen.decided && !clues.decimalMark) consultOtherCells(lines, clues, seen);
  if (seen.either && !seen.decided && !clues.decimalMark && clues.commaSign && !String(seen.either).includes(",")) {
    // Prices with three decimals are as common as these signs, and the two readings differ a thousandfold.
    throw new InputError(
      `The ${source.name}'s ${clues.commaSign} speak for a decimal comma, which would make the price ${quoted(seen.either)} ` +
        `${valueUnder(priceNumeral(seen.either) ?? {}, "comma")}. Set Decimal mark to "point" or "comma".`,
    );
  }
  const mark = decimalMarkOf(
    seen,
    { where: `the ${source.name}`, option: clues.decimalMark, commaSign: clues.commaSign },
    source.notes,
  );
  return values[mark];
}

/** They may be notes, so they count only if they agree. A term such as 0.02 shows that points are decimal. */
function consultOtherCells(lines: readonly Line[], { otherCells }: PriceClues, seen: MarkEvidence): void {
  const others = new MarkEvidence();
  // A month such as 04.2026 is no number.
  const see = (cell: Cell): void => others.see(readDelivery(cell, {}) ? null : cell);
  for (const { cells } of sampled(lines)) cells.forEach(see);
  if (!others.decided && !String(seen.either).includes(",")) {
    otherCells?.().forEach(see);
    if (others.comma) return;
  }
  if (!others.point || !others.comma) Object.assign(seen, { point: others.point, comma: others.comma });
}

/** Each line's price, with its product's name and its bid and ask. */
export function readQuoted(
  lines: readonly Line[],
  roles: Roles,
  clues: PriceClues & DeliveryStyle,
  source: Source,
): Omit<Priced, "delivery">[] {
  const { price, sides, product } = roles;
  const read = (some: readonly Line[], { place }: Headed): number[] =>
    readPrices(some, place, clues, source, (line) => deliveryText(line, roles, clues));
  const nameOf = ({ cells }: Line): string | undefined => {
    const cell = product && cells[product.place];
    return typeof cell === "string" ? cell : undefined;
  };
  const prices = price && read(lines, price);
  if (prices && !sides) return lines.map((line, k) => ({ price: prices[k], name: nameOf(line) }));
  const twoSided = lines.filter(({ cells }) => !price || sides?.every(({ place }) => isNumber(cells[place])));
  const [bids, asks] = sides?.map((side) => read(twoSided, side)) ?? [];
  let next = 0;
  return lines.map((line, k) => {
    const [bid, ask] = line === twoSided[next] ? [bids[next], asks[next++]] : [];
    const quote = { price: prices ? prices[k] : (Number(bid) + Number(ask)) / 2, name: nameOf(line), bid, ask };
    if (!prices && Number(bid) > Number(ask)) {
      source.notes.warn(`The ${source.name}'s bid for ${deliveryText(line, roles, clues)} is above its ask.`);
    }
    return quote;
  });
}
