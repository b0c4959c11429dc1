import { InputError } from "../../../core/errors";
import { type Cell, quoted } from "../../cells";
import { type DateStyle, momentInText, readMoment } from "../dates";
import { folded } from "../text";
import { headerWords, SAYS } from "./headers";
import type { Source } from "./source";
import { type Line, preferring } from "./survey";

/** A date in a title, with the words that stand before it. */
interface TitleDate {
  readonly cell: Cell;
  readonly words: string;
}

const LONGEST_TITLE = 300;
/** As in "15 de abril de 2026". */
const MOST_WORDS = 5;
const MOST_TITLES = 30;

function datesInText(text: string, label: string, style: DateStyle): TitleDate[] {
  const words = folded(text.slice(0, LONGEST_TITLE)).split(/[ ;()=_]+|:(?!\d)|(?<=[a-z]):/);
  const dates: TitleDate[] = [];
  for (let from = 0, start = 0; from < words.length; from++) {
    for (let to = Math.min(from + MOST_WORDS, words.length); to > from; to--) {
      const cell = words.slice(from, to).join(" ").replace(/[,.]$/, "");
      const moment = /^\d{5,6}(?:[.,]\d+)?$/.test(cell) ? undefined : momentInText(cell, style);
      if (!moment) continue;
      // A time of day says when the file was made.
      const made = moment.minute ? " created" : "";
      dates.push({ cell, words: (headerWords(words.slice(start, from).join(" ")) || label) + made });
      [from, start] = [to - 1, to];
      break;
    }
  }
  return dates;
}

export function titleDates(titles: readonly Line[], style: DateStyle): TitleDate[] {
  return titles.slice(-MOST_TITLES).flatMap((title) => {
    const cells = title.cells.slice(0, MOST_TITLES);
    const dates = cells.flatMap((cell, place) => {
      const label = headerWords(cells[place - 1]);
      if (typeof cell === "string") return /\d\d/.test(cell) ? datesInText(cell, label, style) : [];
      return Number.isInteger(cell) && readMoment(cell, style) ? [{ cell, words: label }] : [];
    });
    // In a file parted by commas, "April 15, 2026" is two cells.
    return dates.length > 0 || cells.length < 2 ? dates : datesInText(cells.join(" "), "", style);
  });
}

/** The day of delivery that titles give, as a cell. A day of trading or of publication is none. */
export function deliveryDayIn(titles: readonly Line[], style: DateStyle, { name }: Source): Cell | undefined {
  const all = titleDates(titles, style);
  const delivered = preferring(all, ({ words }) => SAYS.delivery.test(words));
  const dates = delivered.filter(({ words }) => SAYS.delivery.test(words) || !SAYS.otherDate.test(words));
  const dayOf = ({ cell }: TitleDate): number | undefined => readMoment(cell, style)?.day;
  const other = dates.find((date) => dayOf(date) !== dayOf(dates[0]));
  if (!other) return dates[0]?.cell;
  throw new InputError(
    `The ${name}'s hours could be those of ${quoted(dates[0].cell)} or of ${quoted(other.cell)} in its title. ` +
      'Write "Delivery day" before the right one, or add a column of dates.',
  );
}
