import type { Cell } from "../../cells";
import { type DeliveryStyle, readDelivery } from "./deliveries";
import { deliveryColumns } from "./deliveryColumns";
import { SAYS } from "./headers";
import type { Layout } from "./layout";
import { cellsAt, deliveryCell, type Headed, preferring, sampled } from "./survey";

/** One of the two at most. */
interface TradeDates {
  /** Its dates price the same deliveries again and again: the history is one of curves. */
  readonly tradeDate?: Headed;
  /** Its dates have one price each, and date a series better than the product's name does. */
  readonly spotDate?: Headed;
}

/** On average a delivery of a curve history is priced on at least so many trade dates. */
const FEWEST_REPEATS = 1.5;

/** The trade dates of a history, where other columns give deliveries. */
export function tradeDateColumn(
  layout: Layout,
  dated: Headed[],
  columns: Headed[],
  options: DeliveryStyle & { readonly fewestDeliveries?: number },
): TradeDates {
  const { fewestDeliveries } = options;
  const plain = dated.filter(({ isPlainlyDeliveries, words }) => isPlainlyDeliveries || SAYS.period.test(words));
  if (fewestDeliveries === undefined || plain.length < 2) return {};
  const candidates = plain.filter(
    ({ words, deliveries }) =>
      deliveries.every(({ isDate, isInName, until }) => isDate && !isInName && !until) &&
      new Set(deliveries.map(({ minute }) => minute)).size <= 2 &&
      ![SAYS.start, SAYS.end, SAYS.delivery, /expir|notice/].some((says) => says.test(words)),
  );
  const distinct = (cells: Cell[]): number => new Set(cells).size;
  for (const column of preferring(candidates, ({ words }) => SAYS.otherDate.test(words))) {
    const lines = layout.body.filter(({ cells }) => cells[column.place] !== null);
    const days = cellsAt(lines, column.place);
    const isOneRowADay = distinct(days) === days.length;
    if (isOneRowADay && !SAYS.otherDate.test(column.words) && fewestDeliveries > 1) continue;
    const others = columns.filter((other) => other !== column);
    const { delivery, end } = deliveryColumns(layout, others, options);
    const sample = sampled(lines);
    const liesAhead = (dateOrder: "dmy" | "mdy"): boolean => {
      const style = { ...options, dateOrder: options.dateOrder ?? dateOrder };
      const ahead = sample.filter((line) => {
        const traded = readDelivery(line.cells[column.place], style);
        const own = traded && readDelivery(deliveryCell(line, delivery), style, traded.first);
        return own && own.first > traded.first;
      });
      return 2 * ahead.length > sample.length;
    };
    if (!liesAhead("dmy") && !liesAhead("mdy")) continue;
    const names = lines.map((line) => `${deliveryCell(line, delivery)} ${end ? line.cells[end.place] : ""}`);
    const pairs = distinct(names.map((name, k) => `${days[k]} ${name}`));
    const repeats = pairs >= FEWEST_REPEATS * distinct(names);
    if (repeats && pairs > (fewestDeliveries - 0.5) * distinct(days)) return { tradeDate: column };
    if (isOneRowADay && (repeats || delivery[0].deliveries[0]?.isInName)) return { spotDate: column };
  }
  return {};
}
