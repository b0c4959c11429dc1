// The steps that a curve and a history share, from a range to the deliveries and prices of its rows.
import { InputError } from "../../../core/errors";
import { type Day, isoDate } from "../../../core/market/calendar";
import type { Slot } from "../../../core/market/intraday";
import type { Range } from "../../cells";
import type { Terms } from "../../terms";
import { Notes } from "../notes";
import type { Priced } from "./days";
import { dayTableOf, withDatesJoined } from "./dayTables";
import { type DeliveryStyle, readDelivery } from "./deliveries";
import { SAYS } from "./headers";
import { type Layout, layoutOf } from "./layout";
import { withTimes } from "./periodTimes";
import { type PriceClues, readQuoted } from "./prices";
import { describeReading } from "./report";
import { type RoleOptions, rolesOf } from "./roles";
import { readDeliveries, type PriceTable, sortLines } from "./rows";
import { splitIntraday } from "./slots";
import { warnOfZeros } from "./slips";
import type { Source } from "./source";
import { type Stamps, stampsOf } from "./stamps";
import { deliveryCell, isNumber, type Line, linesOf } from "./survey";
import { isStamps } from "./timeColumns";

export function priceLayoutOf(range: Range, name: Source["name"], terms: Terms, notes: Notes): Layout {
  const rows = withDatesJoined(range);
  const [lines, source] = [linesOf(rows), { name, notes, line: "Row" } as const];
  return dayTableOf(lines, source, terms) ?? layoutOf(rows, lines, source, terms);
}

export function priceTableOf(layout: Layout, options: RoleOptions & Terms): PriceTable {
  const roles = rolesOf(layout, options);
  const table = { layout, roles, lines: sortLines(layout, roles, options), isFiltered: options.filter !== undefined };
  layout.notes.reading = () => describeReading(table);
  return table;
}

/** Whether a range holds deliveries with prices, and for parts of days. It tells a workbook's sheets apart. */
export function kindOfPrices(range: Range): "intraday" | "other" | undefined {
  let layout: Layout | undefined;
  try {
    layout = priceLayoutOf(range, "curve", {}, new Notes());
    const { clock, delivery } = rolesOf(layout, {});
    if (clock || isStamps(delivery[0])) return "intraday";
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  const isQuote = ({ cells }: Line): boolean =>
    cells.some((cell, place) => readDelivery(cell, {}) && cells.some((other, own) => own !== place && isNumber(other)));
  return layout && layout.body.filter(isQuote).length > 1 ? "other" : undefined;
}

/** The rows' prices: those for parts of days, by day, and the rest. */
export function readRows(
  table: PriceTable,
  style: Terms,
  clues: PriceClues & DeliveryStyle,
  notes: Notes,
  today?: Day,
): { slots: Map<Day, Slot[]>; rest: Priced[]; stamps?: Stamps } {
  const { roles, lines } = table;
  const layout = notes === table.layout.notes ? table.layout : { ...table.layout, notes };
  const { quotes } = lines;
  const deliveries = withTimes(readDeliveries(quotes, layout, roles, style, today), quotes, layout, roles, style);
  const prices = readQuoted(quotes, roles, clues, layout);
  if (layout.name === "curve" || style.distribution !== "lognormal") {
    const describe = (k: number): string =>
      `${layout.line} ${quotes[k].number} of the ${layout.name} (${isoDate(deliveries[k].first)})`;
    warnOfZeros(
      prices.map(({ price }) => price),
      describe,
      notes,
    );
  }
  const blanks = lines.unpriced.flatMap((line) => readDelivery(deliveryCell(line, roles.delivery), style) ?? []);
  const unpriced = !roles.end && blanks.some(({ minute }) => minute) ? blanks : [];
  const { words } = roles.clock ?? roles.delivery[0];
  const stamps = stampsOf(deliveries, { option: style.stamps, words, unpriced }, layout);
  if (style.stamps && !stamps) {
    notes.warn(`Stamps has no effect: the ${layout.name} has no times of day that could be starts or ends.`);
  }
  const { slots, rest } = splitIntraday(deliveries, prices, stamps, layout);
  const isUtc =
    slots.size > 0 && !roles.utc && (SAYS.utc.test(words) || deliveries.every(({ offset }) => offset === 0));
  if (isUtc) notes.assume(`The ${layout.name}'s days are those of UTC.`);
  return { slots, rest, stamps };
}
