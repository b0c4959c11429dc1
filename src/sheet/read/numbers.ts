import { InputError } from "../../core/errors";
import { type Cell, quoted } from "../cells";
import type { Notes } from "./notes";
import { folded, LONGEST_TEXT } from "./text";
import { splitUnit, type Unit } from "./units";

export type DecimalMark = "point" | "comma";

/** A number as it was typed: its value under each decimal mark that can read it, and the unit typed with it. */
export interface Numeral {
  readonly point?: number;
  readonly comma?: number;
  readonly unit?: Unit;
}

/** Most cells: digits, with decimals that cannot be a group of thousands. */
const BARE = /^-?\d+(?:[.,](?:\d\d?|\d{4,}))?$/;
/** Most other cells: words, and dates with hyphens. */
const NO_NUMBER = /^[a-z ]*$|^\d+-\d/i;
const DECORATED = /^([+-]?) ?([a-z]{0,3}[$€£¥]?) ?([+-]?)([.,]?\d(?:[\d.,' ]*\d)?\.?)(?:e([+-]?\d+))?(-?) ?(.*)$/;

const SPELLINGS = {
  point: { grouped: /^[1-9]\d{0,2}(?:([,' ])\d{3}(?:\1\d{3})*|(?:,\d\d)+,\d{3})$/, mark: ".", other: "," },
  comma: { grouped: /^[1-9]\d{0,2}([.' ])\d{3}(?:\1\d{3})*$/, mark: ",", other: "." },
};

/** "m" and "mm" are left out: the gas trade reads M as a thousand, and others as a million. */
const POWERS: Record<string, number> = { k: 3, thousand: 3, mn: 6, mio: 6, million: 6, bn: 9, billion: 9 };

/** Undefined for a cell that is no number under either mark. */
export function numeralIn(cell: Cell | undefined): Numeral | undefined {
  if (typeof cell === "number") return { point: cell, comma: cell };
  if (typeof cell !== "string" || cell.length > LONGEST_TEXT) return undefined;
  if (BARE.test(cell)) {
    const value = Number(cell.replace(",", "."));
    return { point: cell.includes(",") ? undefined : value, comma: cell.includes(".") ? undefined : value };
  }
  if (NO_NUMBER.test(cell)) return undefined;
  const text = folded(cell).replace(/^([$€£]?) ?\(([^()+-]+)\)/, "-$1$2");
  const [, early, prefix, late, digits, exponent, last, suffix] = DECORATED.exec(text) ?? [];
  if (!digits || (early + late + last).length > 1 || (last && suffix)) return undefined;
  const unit = prefix || suffix ? unitAround(prefix, suffix) : undefined;
  if ((prefix || suffix) && !unit) return undefined;
  const sign = early + late + last === "-" ? "-" : "";
  const power = Number(exponent ?? 0) + (unit?.percent ? -2 : 0) + (POWERS[unit?.multiple ?? ""] ?? 0);
  const under = (name: DecimalMark): number | undefined => {
    const { grouped, mark, other } = SPELLINGS[name];
    const [whole, decimals = "", excess] = digits.split(mark);
    if (excess !== undefined || /\D/.test(decimals)) return undefined;
    // Nobody marks thousands in a percentage or before an exponent.
    if ((exponent || unit?.percent) && whole.includes(other)) return undefined;
    if (/\D/.test(whole) && !grouped.test(whole)) return undefined;
    const value = Number(`${sign}${whole.replace(/\D/g, "")}.${decimals}0e${power}`);
    return Number.isFinite(value) ? value : undefined;
  };
  const [point, comma] = [under("point"), under("comma")];
  return point === undefined && comma === undefined
    ? undefined
    : { point, comma, unit: unit && { ...unit, multiple: undefined } };
}

function unitAround(prefix: string, suffix: string): Unit | undefined {
  if (prefix && (prefix === "p" || !splitUnit(prefix).unit.currency)) return undefined;
  if (/[^a-z3%/$€£¥. ]|^[./]$|%.*%/.test(suffix)) return undefined;
  const { unit, words } = splitUnit(`${prefix} ${suffix}`);
  const isKnown = words.length === 0 && !unit.fraction && (!unit.multiple || unit.multiple in POWERS);
  return isKnown ? unit : undefined;
}

/** Where only one mark can read the numeral, that is its value. */
export function valueUnder(numeral: Numeral, mark: DecimalMark): number {
  return numeral[mark] ?? numeral.point ?? numeral.comma ?? NaN;
}

export function readNumber(cell: Cell | undefined, mark: DecimalMark = "point"): number | undefined {
  const numeral = numeralIn(cell);
  return numeral && valueUnder(numeral, mark);
}

/** The first cell that only a decimal point can read, that only a comma can, and that they read differently. */
export class MarkEvidence {
  point?: Cell;
  comma?: Cell;
  either?: Cell;

  see(cell: Cell, numeral = numeralIn(cell)): void {
    if (!numeral || numeral.point === numeral.comma) return;
    if (numeral.comma === undefined) this.point ??= cell;
    else if (numeral.point === undefined) this.comma ??= cell;
    else this.either ??= cell;
  }

  get decided(): DecimalMark | undefined {
    return this.point ? "point" : this.comma ? "comma" : undefined;
  }
}

export interface MarkClues {
  /** Completes "in …". */
  readonly where: string;
  readonly option?: DecimalMark;
  /** Why a comma is likely, when no cell decides: semicolons or dotted dates. */
  readonly commaSign?: string;
}

/** What speaks for a decimal comma, in the words of a message. */
export function commaSignOf(hasSemicolons: boolean | undefined, hasDottedDates = false): string | undefined {
  return hasSemicolons ? "semicolons" : hasDottedDates ? "dotted dates" : undefined;
}

/** One mark for a range: the one its cells decide, else the option, else a comma where there is a sign of it. */
export function decimalMarkOf(seen: MarkEvidence, { where, option, commaSign }: MarkClues, notes: Notes): DecimalMark {
  if (seen.point && seen.comma && (seen.either || !option)) {
    throw new InputError(
      `${quoted(seen.point)} in ${where} has a decimal point, but ${quoted(seen.comma)} a decimal comma. Use one decimal mark.`,
    );
  }
  const { decided, either } = seen;
  if (!either) {
    if (decided === "comma") notes.assume(`Decimal mark is a comma in ${where}, as in ${quoted(seen.comma)}.`);
    return decided ?? "point";
  }
  if (decided && option && decided !== option) {
    throw new InputError(
      `Decimal mark is "${option}", but ${quoted(seen[decided])} in ${where} has a decimal ${decided}, which leaves ` +
        `${quoted(either)} in doubt. Retype one of them.`,
    );
  }
  const mark = decided ?? option ?? (commaSign ? "comma" : "point");
  if (!option && (mark === "comma" || !decided || String(either).includes(","))) {
    const reason = decided ? `, as in ${quoted(seen[decided])}` : commaSign ? `, going by its ${commaSign}` : "";
    const thousands = mark === "point" ? "a comma" : "a point";
    notes.assume(
      `Decimal mark is a ${mark} in ${where}${reason}, and ${thousands} marks thousands: ${quoted(either)} is ${readNumber(either, mark)}.`,
    );
  }
  return mark;
}
