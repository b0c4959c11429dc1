import { InputError } from "../../core/errors";
import { type Cell, quoted } from "../cells";
import type { DateOrder } from "./dates";
import { Notes } from "./notes";
import { folded, LONGEST_TEXT } from "./text";

/** Day and month as numbers, with a year after them or, unless parted by hyphens, none. */
const DAY_AND_MONTH = /(?:^|[ _-](?<!\d-))(\d\d?)(?:([-/.]) ?(\d\d?)\2 ?\d\d|([/.])(\d\d?)(?![\d/]))/g;

const ORDER_WORDS: Record<DateOrder, string> = { dmy: "day first", mdy: "month first", ymd: "year first" };

/** The first cell that can only be day first, that can only be month first, and that can be either. */
export class OrderEvidence {
  dmy?: Cell;
  mdy?: Cell;
  either?: Cell;
  hasDots = false;

  constructor(cells: Iterable<Cell | undefined>) {
    let date = "";
    for (const cell of cells) {
      if (typeof cell !== "string" || cell.length > LONGEST_TEXT || /^\d{4}/.test(cell)) continue;
      // The hours of one day tell nothing new.
      if (date && cell.startsWith(date)) continue;
      date = /^\S+ (?=\d\d?:)/.exec(cell)?.[0] ?? "";
      const text = folded(cell);
      DAY_AND_MONTH.lastIndex = 0;
      for (let parts; (parts = DAY_AND_MONTH.exec(text));) {
        const [one, other] = [Number(parts[1]), Number(parts[3] ?? parts[5])];
        this.hasDots ||= (parts[2] ?? parts[4]) === ".";
        if (one > 12 && other <= 12) this.dmy ??= cell;
        else if (other > 12 && one <= 12) this.mdy ??= cell;
        else if (one !== other && one <= 12) this.either ??= cell;
      }
    }
  }

  /** The orders still possible: both, if neither the cells nor the option decide. */
  orders(where: string, option: DateOrder | undefined, notes: Notes): (DateOrder | undefined)[] {
    const { dmy, mdy, either } = this;
    if (!either || option === "ymd") return [option];
    if (dmy && mdy) {
      throw new InputError(
        `${quoted(dmy)} in ${where} is day first and ${quoted(mdy)} month first, which leaves ${quoted(either)} in ` +
          "doubt whatever the Date order. Write the dates one way, such as 2026-04-01.",
      );
    }
    const decided = dmy ? "dmy" : mdy ? "mdy" : undefined;
    if (option && decided && option !== decided) {
      throw new InputError(
        `Date order is "${option}", but ${quoted(dmy ?? mdy)} in ${where} is ${ORDER_WORDS[decided]}, which leaves ` +
          `${quoted(either)} in doubt. Write the dates of ${where} like 2026-04-01.`,
      );
    }
    if (option) return [option];
    if (!decided && !this.hasDots) return ["dmy", "mdy"];
    noteOrder(notes, where, decided ?? "dmy", decided ? `as in ${quoted(dmy ?? mdy)}` : "as dotted dates are");
    return [decided ?? "dmy"];
  }
}

export function noteOrder(notes: Notes, where: string, order: DateOrder, reason: string): void {
  notes.assume(`Date order is ${ORDER_WORDS[order]} in ${where}, ${reason}.`);
}

export function refuseOpenOrder(cell: Cell | undefined, where: string, finding = ""): never {
  throw new InputError(
    `${quoted(cell)} in ${where} can be read day first or month first${finding}. ` +
      'Set Date order to "dmy" or "mdy", or write dates like 2026-04-01.',
  );
}

export interface Reading<T> {
  readonly order: DateOrder;
  readonly value: T;
  readonly notes: Notes;
}

/** Reads day first and month first, and keeps what is not refused. If both are, the first refusal stands. */
export function inEachOrder<T>(read: (order: DateOrder, notes: Notes) => T): Reading<T>[] {
  const refusals: InputError[] = [];
  const readings = (["dmy", "mdy"] as const).flatMap((order) => {
    const notes = new Notes();
    try {
      return [{ order, value: read(order, notes), notes }];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusals.push(error);
      return [];
    }
  });
  if (readings.length === 0) throw refusals[0];
  return readings;
}
