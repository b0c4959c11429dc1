import { figure, InputError } from "../errors";
import { type Day, isoDate, monthEnd, monthStart, partsOf } from "../market/calendar";
import { buildCurve, describeDelivery, type Quote } from "../market/curve";
import { sum } from "../numbers";
import type { Work } from "../work";
import { inDateOrder, median, type TradedCurve } from "./history";

/** How the delivery months moved from one trade date to the next. Both arrays run from the front month on. */
export interface MonthlyMove {
  /** The calendar month, 1 to 12, of the nearest delivery that had not begun. */
  readonly frontMonth: number;
  /** Before the move. */
  readonly logPrices: readonly number[];
  readonly logReturns: readonly number[];
}

export interface MonthlyMoves {
  readonly moves: readonly MonthlyMove[];
  /** The mean number of days that a move spans: about 1.45 for a market that trades on weekdays. */
  readonly meanGap: number;
}

/** In days. A longer gap than this, or than twice the usual one, is a hole in the history and no move. */
const LONGEST_CLOSURE = 5;
/** In months after the trade date's. Futures expire up to two months before delivery. */
const FURTHEST_FRONT = 2;

/** The moves up to and including a trade date. Nothing is read of later ones. */
export function* monthlyMoves(history: readonly TradedCurve[], lastDay: Day): Work<MonthlyMoves> {
  const curves = inDateOrder(history.filter(({ day, quotes }) => day <= lastDay && quotes.length > 0));
  curves.forEach(refuseNonPositive);
  const gaps = curves.slice(1).map(({ day }, k) => day - curves[k].day);
  const longestGap = Math.max(LONGEST_CLOSURE, 2 * median(gaps));
  const moves: MonthlyMove[] = [];
  let days = 0;
  for (const [k, gap] of gaps.entries()) {
    const move = gap <= longestGap && moveBetween(curves[k], curves[k + 1]);
    if (!move) continue;
    moves.push(move);
    days += gap;
    yield;
  }
  return { moves, meanGap: days / moves.length };
}

function refuseNonPositive({ day, quotes }: TradedCurve): void {
  const low = quotes.find(({ price }) => !(price > 0 && price < Infinity));
  if (!low) return;
  throw new InputError(
    `The history has a price of ${figure(low.price)} on ${isoDate(day)}, for delivery ${describeDelivery(low)}, but ` +
      "HISTORICAL draws log returns and needs prices above 0. Correct it, or leave that trade date out.",
  );
}

/** Only products quoted on both dates count, so that neither an expiry nor a new listing is taken for a move. */
function moveBetween(before: TradedCurve, after: TradedCurve): MonthlyMove | undefined {
  const firstDay = monthStart(after.day, 1);
  const sharedWith = (own: TradedCurve, other: TradedCurve): Quote[] =>
    own.quotes.filter(
      ({ first, last }) => first >= firstDay && other.quotes.some((same) => same.first === first && same.last === last),
    );
  const quotes = [sharedWith(before, after), sharedWith(after, before)];
  if (quotes[0].length === 0) return undefined;
  const curves = quotes.map((shared) => buildCurve(shared));
  const front = monthStart(curves[0].firstDay - 1, 1);
  if (front > monthStart(after.day, FURTHEST_FRONT)) return undefined;
  const [logPrices, logReturns]: number[][] = [[], []];
  for (let first = front; ; first = monthEnd(first) + 1) {
    const [from, to] = [first - curves[0].firstDay, monthEnd(first) + 1 - curves[0].firstDay];
    const [old, moved] = curves.map(({ prices }) => Math.log(sum(prices, from, to) / (to - from)));
    if (!Number.isFinite(moved - old)) break;
    logPrices.push(old);
    logReturns.push(moved - old);
  }
  return logPrices.length > 0 ? { frontMonth: partsOf(front).month, logPrices, logReturns } : undefined;
}
