import { resolveContract, type ResolvedContract } from "../core/contract/resolve";
import { InputError } from "../core/errors";
import { clockTime, type Day, isoDate, MINUTES_PER_DAY } from "../core/market/calendar";
import type { Curve } from "../core/market/curve";
import type { Cell, Range } from "./cells";
import { type Override, overrideSheet } from "./grid";
import { firstUncovered, readCurve } from "./read/curve";
import { serialOfDayZero } from "./read/dates";
import { rangeEntries, type Sheet } from "./read/entries";
import { type History, readHistory } from "./read/history";
import { Notes } from "./read/notes";
import { refuseWrongOrder } from "./read/rangeOrder";
import { readTerms } from "./read/terms";
import type { Terms } from "./terms";

export type Parameter = "contract" | "curve" | "model" | "history";

const RANGE_ORDER: readonly Parameter[] = ["contract", "curve", "model", "history"];

export type DateForm = "serial" | "iso";

/** A call's arguments as they were typed. */
export interface Given {
  readonly argument: (name: string) => Range;
  /** Refuses a single cell where a range is due. */
  readonly range: (name: Parameter) => Range;
  readonly pairArguments: Range[];
  readonly pairs: () => Sheet;
  readonly overrides: readonly Override[];
  readonly dates: DateForm;
}

/** A call's arguments. Each is read when first asked for, so that CHECK can report a fault and go on. */
export class Inputs {
  private readonly notes = new Notes();
  /** What reading took for granted. */
  readonly assumptions = this.notes.assumptions;
  /** Things that look like slips. */
  readonly warnings = this.notes.warnings;
  private readTerms?: Terms;
  private readCurve?: Curve;
  private resolved?: ResolvedContract;

  constructor(
    readonly given: Given,
    /** The arguments of a function that takes single values. */
    readonly words: readonly Cell[],
  ) {}

  /** From the ranges and the pairs together. */
  get terms(): Terms {
    const sheet = (name: "contract" | "model"): Sheet => rangeEntries(this.given.range(name), name, this.notes);
    const isCovered = (terms: Terms): boolean =>
      this.given.range("curve").length > 0 && firstUncovered(this.curveUnder(terms, new Notes()), terms) === undefined;
    return (this.readTerms ??= this.inOrder(() =>
      readTerms(
        [sheet("contract"), sheet("model"), this.given.pairs(), ...this.given.overrides.map(overrideSheet)],
        isCovered,
        this.notes,
      ),
    ));
  }

  get curve(): Curve {
    return (this.readCurve ??= this.inOrder(() => this.curveUnder(this.terms, this.notes)));
  }

  private curveUnder(terms: Terms, notes: Notes): Curve {
    const termCells = (): Cell[] => [...this.given.range("contract"), ...this.given.range("model")].flat();
    return readCurve(this.given.range("curve"), terms, notes, termCells);
  }

  /** How the curve or the history was read, as labels and texts. */
  get reading(): [string, string][] {
    return this.notes.reading?.() ?? [];
  }

  get contract(): ResolvedContract {
    return (this.resolved ??= resolveContract(this.terms, this.curve));
  }

  /** A history of curves if a header names so many deliveries, and else of spot prices. */
  history(fewestDeliveries: number): History {
    return readHistory(this.given.range("history"), this.terms, fewestDeliveries, this.notes);
  }

  /** Ranges that have changed places fail in some cell, which would be the wrong thing to name. */
  private inOrder<Value>(read: () => Value): Value {
    try {
      return read();
    } catch (error) {
      const ranges = RANGE_ORDER.map((name) => [name, this.given.argument(name)] as const);
      if (error instanceof InputError) refuseWrongOrder(ranges.filter(([, range]) => range.length > 0));
      throw error;
    }
  }

  /** A day, or a time on its clock, in the form that the host wants. */
  writeDate(day: Day, minute?: number): number | string {
    if (this.given.dates === "serial")
      return day + serialOfDayZero(this.terms.dateSystem) + (minute ?? 0) / MINUTES_PER_DAY;
    return minute === undefined ? isoDate(day) : `${isoDate(day)}T${clockTime(minute)}`;
  }
}
