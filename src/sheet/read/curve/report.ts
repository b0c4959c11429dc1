import { DAYS_PER_YEAR, monthEnd, monthStart } from "../../../core/market/calendar";
import type { Market, Quote } from "../../../core/market/curve";
import { counted } from "../notes";
import { priceSource, type Roles } from "./roles";
import type { PriceTable } from "./rows";
import type { Stamps } from "./stamps";
import { type Line, listed } from "./survey";

/** How a table was read, as far as reading it has come. */
export function describeReading(
  { layout, roles, lines, isFiltered }: PriceTable,
  market?: Market,
  stamps?: Stamps,
): [label: string, text: string][] {
  const line = layout.line.toLowerCase();
  const numbered = (some: readonly Line[]): string => {
    const numbers = [...new Set(some.map(({ number }) => number))].sort((a, b) => a - b);
    const list = listed(numbers.map((number) => ({ name: String(number) })));
    return `${line}${numbers.length > 1 ? "s" : ""} ${list}${list.endsWith("…") ? ` (${numbers.length} in all)` : ""}`;
  };
  const others = [...layout.titles, ...lines.others];
  const leftOut = [
    others.length > 0 && `titles, totals or notes: ${numbered(others)}`,
    lines.unpriced.length > 0 && `no price: ${numbered(lines.unpriced)}`,
    isFiltered && "those without the text of Filter",
  ].filter(Boolean);
  const { delivery, end, clock, partOfHour, utc, tradeDate } = roles;
  const deliveries = [
    end ? `${delivery[0].name} to ${end.name}` : listed([...delivery, clock ?? [], partOfHour ?? []].flat()),
    ...(utc ? [`with UTC in ${utc.name}`] : []),
    ...(tradeDate ? [`traded on ${tradeDate.name}`] : []),
  ];
  const facts = {
    header: layout.headers.length > 0 ? numbered(layout.headers) : "none",
    deliveries: deliveries.join(", "),
    prices: priceSource(roles) + (roles.price && roles.sides ? `, with ${listed(roles.sides)}` : ""),
    step: market && stepsIn(market),
    stamps: market && stampsText(market, roles, stamps),
    "rows left out": leftOut.join("; ") || "none",
  };
  const name = layout.name === "curve" ? "Curve" : "History";
  return Object.entries(facts).flatMap(([label, text]) => (text ? [[`${name} ${label}`, text]] : []));
}

function stampsText({ slots }: Market, { clock, utc }: Roles, stamps: Stamps | undefined): string {
  if (stamps) return `${stamps.areEnds ? "ends" : "starts"}, ${stamps.reason}`;
  if (!slots?.size) return "none: whole days";
  return clock || utc ? "none: each period has its number, or its start and end" : "a start and an end for each row";
}

const MONTHS_IN: Readonly<Record<number, string>> = { 1: "month", 3: "quarter", 12: "year" };

function lengthText({ first, last }: Pick<Quote, "first" | "last">): string {
  const days = last - first + 1;
  if (first !== monthStart(first) || last !== monthEnd(last)) return days === 1 ? "day" : counted(days, "day");
  const months = Math.round(days / (DAYS_PER_YEAR / 12));
  return MONTHS_IN[months] ?? counted(months, "month");
}

/** The lengths of the deliveries, the shortest first. */
function stepsIn({ slots, quotes }: Market): string {
  const minutes = new Set([...(slots?.values() ?? [])].flatMap((own) => own.map(({ length }) => length)));
  const longer = quotes.filter(({ isCarried }) => !isCarried).sort((a, b) => a.last - a.first - (b.last - b.first));
  const names = new Set([
    ...[...minutes].sort((a, b) => a - b).map((length) => (length === 60 ? "hour" : `${length} min`)),
    ...longer.map(lengthText),
  ]);
  return listed([...names].map((name) => ({ name })));
}
