// The one place where each column of a table of prices gets its role. A column has one role at most, and the roles
// are given out in the order of how surely header and values show them: the user's Price column, the periods of a day,
// the trade date, the delivery, its time, and last the price.
import { InputError } from "../../../core/errors";
import { isBlankOrZero, quoted } from "../../cells";
import { readMoment } from "../dates";
import type { DeliveryStyle } from "./deliveries";
import { deliveryColumns } from "./deliveryColumns";
import { headerWords, SAYS } from "./headers";
import type { Layout } from "./layout";
import { chosenPrice, priceColumns, type PriceColumns } from "./priceColumns";
import { type Column, type Headed, isNumber, listed, preferring, sampled, survey, surveyColumn } from "./survey";
import { isUtc, periodColumns, timeColumns, type TimeColumns } from "./timeColumns";
import { titleDates } from "./titles";
import { tradeDateColumn } from "./tradeDates";

export interface Roles extends TimeColumns, PriceColumns {
  /** In a history with a row for each trade date and delivery. */
  readonly tradeDate?: Headed;
  /** The products' names. */
  readonly product?: Headed;
}

export interface RoleOptions extends DeliveryStyle {
  readonly priceColumn?: string;
  /** For a history: with so many deliveries a trade date, it is one of curves. */
  readonly fewestDeliveries?: number;
}

export function rolesOf(layout: Layout, options: RoleOptions): Roles {
  // Titles and footers would blur what each column holds.
  const priced = preferring(sampled(layout.body), ({ cells }) => cells.some(isNumber));
  const columns = survey(priced, options).map((column) => headed(layout, column));
  const place =
    options.priceColumn === undefined ? undefined : chosenPrice(layout, columns, options.priceColumn, options);
  const chosen = place === undefined ? undefined : (columns[place] ?? headed(layout, surveyColumn([], place, options)));
  let free = columns.filter((column) => column !== chosen);
  const take = (...taken: (Headed | undefined)[]): Headed[] =>
    (free = free.filter((column) => !taken.includes(column)));

  const periods = periodColumns(layout, free);
  let dated = free.filter((column) => column.deliveries.length > 0 && !periods.has(column));
  const { tradeDate, spotDate } = tradeDateColumn(layout, dated, free, options);
  dated = spotDate ? [spotDate] : dated.filter((column) => column !== tradeDate);
  take(tradeDate);

  const utc = dated.filter(isUtc);
  const times = timeColumns(layout, free, periods, utc, options, (passedOver) =>
    deliveryColumns(
      layout,
      spotDate ? dated : free.filter((column) => !periods.has(column) && !passedOver.includes(column)),
      options,
    ),
  );
  const { delivery, end, clock, partOfHour } = times;
  take(...delivery, end, clock, partOfHour, times.utc);
  if (layout.name === "curve" && !clock && !end && delivery.length === 1)
    checkNoTradeDate(layout, delivery[0], free, options);

  const prices = priceColumns(layout, free, periods, (end ?? delivery[0]).place, chosen) ?? {
    price: headed(layout, surveyColumn([], (end ?? delivery[0]).place + 1, options)),
  };
  const product = end || delivery.length > 1 ? free.find(namesEachRow) : delivery[0];
  if (free.filter(({ filled }) => filled > 0).length + Number(!!chosen) > 1) {
    const dates = end ? `${delivery[0].name} and ${end.name}` : listed(clock ? [...delivery, clock] : delivery);
    layout.notes.assume(`Price column is ${priceSource(prices)}, and deliveries are from ${dates}.`);
  }
  return {
    delivery,
    end,
    clock,
    partOfHour,
    utc: times.utc,
    price: prices.price,
    sides: prices.sides,
    tradeDate,
    product,
  };
}

export function priceSource({ price, sides }: PriceColumns): string {
  return price?.name ?? `the middle of ${sides?.map(({ name }) => name).join(" and ")}`;
}

function headed(layout: Layout, column: Column): Headed {
  const { place } = column;
  const header = layout.headers[0]?.cells[place] ?? null;
  const name = layout.madeColumns?.[place] ?? (isBlankOrZero(header) ? `${layout.place} ${place + 1}` : quoted(header));
  return Object.assign(column, { header, words: headerWords(header), name });
}

function namesEachRow({ words, deliveries, distinct }: Headed): boolean {
  return SAYS.product.test(words) && distinct > 0 && deliveries.every(({ isDate }) => !isDate);
}

/** A delivery that is counted from the trade date. */
const RELATIVE_DELIVERY = /\b(?:da|we|weekend|[dmq] ?\+ ?\d+|(?:day|month|week)[- ]?ahead)\b/i;

/** Dates that may be days of trading stand for deliveries only where no product's name seems to give others. */
function checkNoTradeDate(layout: Layout, dates: Headed, others: readonly Headed[], style: DeliveryStyle): void {
  const isDays = dates.deliveries.every(({ isDate, isInName, minute }) => isDate && !isInName && !minute);
  if (!isDays || SAYS.delivery.test(dates.words) || SAYS.start.test(dates.words)) return;
  const isHeadedSo = SAYS.otherDate.test(dates.words);
  for (const { words, place, name } of others) {
    if (![SAYS.product, SAYS.contract, SAYS.delivery].some((says) => says.test(words))) continue;
    const line = sampled(layout.body).find(({ cells, number }) => {
      const cell = cells[place];
      if (typeof cell !== "string") return false;
      if (isHeadedSo && RELATIVE_DELIVERY.test(cell.replaceAll("_", " "))) return true;
      const [named] = titleDates([{ cells: [cell], number }], style);
      return named && readMoment(named.cell, style)?.day !== readMoment(cells[dates.place], style)?.day;
    });
    if (!line) continue;
    throw new InputError(
      `Either ${dates.name} of the curve gives the delivery, or ${name} does, but ${quoted(line.cells[place])} cannot ` +
        `be read as one. Head ${dates.name} "Delivery", or add the deliveries, like 2026-04-01 or Apr-26.`,
    );
  }
  if (isHeadedSo) layout.notes.warn(`The curve's deliveries are from ${dates.name}, which may be days of trading.`);
}
