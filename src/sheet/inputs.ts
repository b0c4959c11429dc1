import { resolveContract, type ResolvedContract } from "../core/contract/resolve";
import { type Day, isoDate, MINUTES_PER_DAY } from "../core/market/calendar";
import type { Curve } from "../core/market/curve";
import type { Range } from "./cells";
import type { Parameter } from "./definition";
import { readCurve } from "./read/curve";
import { SERIAL_OF_DAY_ZERO } from "./read/dates";
import { type Entries, rangeEntries, readTerms } from "./read/terms";
import type { Terms } from "./terms";

export type DateForm = "serial" | "iso";

/** A call's arguments. Each is read when first asked for, so that CHECK can report a fault and go on. */
export class Inputs {
  /** Assumptions made in reading, and things that look like slips. */
  readonly warnings: string[] = [];
  private readTerms?: Terms;
  private readCurve?: Curve;
  private resolved?: ResolvedContract;

  constructor(
    private readonly range: (name: Parameter) => Range,
    private readonly pairs: () => Entries,
    private readonly dates: DateForm,
  ) {}

  /** From the ranges and the pairs together. */
  get terms(): Terms {
    const fromRange = (name: "contract" | "model"): Entries => rangeEntries(this.range(name), name);
    return (this.readTerms ??= readTerms(new Map([...fromRange("contract"), ...fromRange("model"), ...this.pairs()])));
  }

  get curve(): Curve {
    return (this.readCurve ??= readCurve(this.range("curve")));
  }

  get contract(): ResolvedContract {
    return (this.resolved ??= resolveContract(this.terms, this.curve));
  }

  /** A day, or a time on its clock, in the form that the host wants. */
  writeDate(day: Day, minute?: number): number | string {
    if (this.dates === "serial") return day + SERIAL_OF_DAY_ZERO + (minute ?? 0) / MINUTES_PER_DAY;
    if (minute === undefined) return isoDate(day);
    const clock = [Math.floor(minute / 60), minute % 60].map((part) => String(part).padStart(2, "0"));
    return `${isoDate(day)}T${clock.join(":")}`;
  }
}
