// The one place where each column of a table of prices gets its role. A column has one role at most, and the roles
// are given out in the order of how surely header and values show them: the user's Price column, the periods of a day,
// the trade date, the delivery, its time, and last the price.
import { InputError } from "../../../core/errors";
import { isBlankOrZero, quoted } from "../../cells";
import type { DeliveryStyle } from "./deliveries";
import { deliveryColumns } from "./deliveryColumns";
import { headerWords, SAYS } from "./headers";
import type { Layout } from "./layout";
import { chosenPrice, priceColumns, type PriceColumns } from "./priceColumns";
import { type Column, type Headed, isNumber, listed, preferring, sampled, survey, surveyColumn } from "./survey";
import { isUtc, periodColumns, timeColumns, type TimeColumns } from "./timeColumns";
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
  if (layout.name === "curve" && !clock) checkNoTradeDate(layout, delivery[0], free);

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

/** A delivery that is counted from the trade date, or a name that holds a date. */
const DELIVERY_IN_NAME = /\b(?:da|we|weekend|[dmq] ?\+ ?\d+|(?:day|month|week)[- ]?ahead)\b|\d\d[-/.]?\d\d/i;

/** Trade dates stand for deliveries only where no other column seems to give them. */
function checkNoTradeDate(layout: Layout, delivery: Headed, others: readonly Headed[]): void {
  const isTimed = delivery.deliveries.some(({ minute }) => minute);
  if (isTimed || !SAYS.otherDate.test(delivery.words) || SAYS.delivery.test(delivery.words)) return;
  for (const { words, place, name } of others) {
    if (![SAYS.product, SAYS.contract, SAYS.delivery].some((says) => says.test(words))) continue;
    const cells = sampled(layout.body).map(({ cells }) => cells[place]);
    const cell = cells.find((own) => !isNumber(own) && DELIVERY_IN_NAME.test(String(own).replaceAll("_", " ")));
    if (!cell) continue;
    throw new InputError(
      `${delivery.name} of the curve is no delivery, and ${quoted(cell)} in ${name} cannot be read as one. ` +
        `Add the deliveries, like 2026-04-01 or Apr-26, or head ${delivery.name} "Delivery" if it holds them.`,
    );
  }
  layout.notes.warn(`The curve's deliveries are from ${delivery.name}, its only dates, which may be days of trading.`);
}
