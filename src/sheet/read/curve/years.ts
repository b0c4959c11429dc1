import { type Day, isoDate, monthEnd, monthStart } from "../../../core/market/calendar";
import type { Notes } from "../notes";
import type { Delivery } from "./deliveries";

type Reread = (index: number, near: Day) => Delivery;
type RefuseAt = (index: number, mend: string) => never;

/** Excel shows a typed Apr-26 as 26-Apr, and saves it so. Such days, a month apart, are months. */
function asMonths(deliveries: Delivery[]): Delivery[] | undefined {
  const open = deliveries.filter(({ lacksYear, asMonth }) => lacksYear || asMonth !== undefined);
  const months = open.flatMap(({ asMonth }) => asMonth ?? []);
  const sorted = [...new Set(months)].sort((a, b) => a - b);
  const successive = sorted.filter((month, k) => sorted[k + 1] === monthStart(month, 1)).length;
  if (months.length < open.length || successive === 0 || 2 * successive < sorted.length - 1) return undefined;
  return deliveries.map((delivery) => {
    const { asMonth } = delivery;
    return asMonth === undefined ? delivery : { first: asMonth, last: monthEnd(asMonth) };
  });
}

/** Gives a year to the deliveries that lack one. `today` supplies the decade of codes such as NGJ6. */
export function withYears(
  listed: Delivery[],
  reread: Reread,
  refuseAt: RefuseAt,
  { today, titleDay }: { readonly today?: Day; readonly titleDay?: Day },
  notes: Notes,
): Delivery[] {
  const months = asMonths(listed);
  if (months) notes.assume("Deliveries such as 26-Apr or 04/26 are months, with the number as their year.");
  const deliveries = months ?? [...listed];
  const isOpen = ({ lacksYear, lacksDecade }: Delivery): boolean => !!(lacksYear || lacksDecade);
  const earliest = deliveries.reduce((day, next) => (isOpen(next) ? day : Math.min(day, next.first)), Infinity);
  const settle = (index: number, near: Day): void => {
    deliveries[index] = { ...reread(index, near), lacksYear: false, lacksDecade: false };
  };
  const example = deliveries.findIndex(isOpen);
  // A day takes its year from a day beside it, and a month from a month. Other days are the curve's first.
  const follow = (index: number, beside: Delivery | undefined): void => {
    const own = deliveries[index];
    if (own.lacksYear && beside && !isOpen(beside) && !own.isDate === !beside.isDate) settle(index, beside.first);
  };
  deliveries.forEach((_, index) => follow(index, deliveries[index - 1]));
  for (let index = deliveries.length - 1; index >= 0; index--) follow(index, deliveries[index + 1]);
  deliveries.forEach((_, index) => {
    follow(index, deliveries[index - 1]);
    if (!isOpen(deliveries[index])) return;
    const front = earliest < Infinity ? earliest : (titleDay ?? Infinity);
    const near = deliveries[index].lacksDecade ? (today ?? front) : front;
    if (near === Infinity) refuseAt(index, "Nothing near it gives the year: write it like 2026-04-01 or NGJ26.");
    settle(index, near);
  });
  if (example >= 0) {
    notes.assume(
      `Deliveries without a full year take it from the dates near them: the first is ${isoDate(deliveries[example].first)}.`,
    );
  }
  return deliveries;
}
