import { figure, InputError } from "../../core/errors";
import { type Cell, quoted } from "../cells";
import { CALENDAR_PERIODS, type Measure } from "../../core/term";
import type { Notes } from "./notes";
import { type DecimalMark, numeralIn, valueUnder } from "./numbers";
import { joinUnits, type Period, type Unit, unitsClash } from "./units";

interface MeasureRule {
  /** Completes "it must be …". */
  readonly is: string;
  readonly per?: readonly Period[];
  /**
   * For shares. Beside a label that says %, a cell may hold 1.5 or, formatted by Excel, 0.015. Below the first figure it
   * is taken for the second kind, from the second on for the first, and between them it could be either.
   */
  readonly percentBetween?: readonly [number, number];
  /** From here on a bare number is surely a percentage, and from the lower figure perhaps. */
  readonly slipFrom?: readonly [perhaps: number, surely: number];
}

const IN_ALL_OR_BY_PERIOD = "in all, or per day, week, month, quarter or year";

const RULES: Record<Measure, MeasureRule> = {
  volume: { is: "a volume" },
  total: { is: `a volume ${IN_ALL_OR_BY_PERIOD}`, per: CALENDAR_PERIODS },
  cycles: { is: `a number of cycles ${IN_ALL_OR_BY_PERIOD}`, per: CALENDAR_PERIODS, percentBetween: [2, 5] },
  money: { is: `a sum of money ${IN_ALL_OR_BY_PERIOD}`, per: CALENDAR_PERIODS },
  power: { is: "a volume per hour, such as MW", per: ["hour"] },
  lot: { is: "a volume per day or per hour", per: ["day", "hour"] },
  efficiency: { is: "a share of the volume", percentBetween: [1.000001, 1.000001], slipFrom: [1.000001, 1.000001] },
  flow: { is: "a volume per day or per hour", per: ["day", "hour"] },
  price: { is: "money per unit, in the curve's units" },
  carry: { is: "money per unit per day, in the curve's units", per: ["day"] },
  fuel: { is: "a share of the volume", percentBetween: [0.05, 0.2], slipFrom: [0.3, 1] },
  loss: { is: "a share per day", per: ["day"], percentBetween: [0.001, 0.05], slipFrom: [0.1, 1] },
  interest: { is: "a share per year", per: ["year"], percentBetween: [0.1, 0.25], slipFrom: [0.5, 1.000001] },
  volatility: { is: "a share per year", per: ["year"], percentBetween: [3, 5] },
  speed: { is: "a speed per year", per: ["year"], percentBetween: [0, Infinity] },
  ratio: { is: "a plain ratio", per: ["year"], percentBetween: [2, 5] },
};

const HOURS_PER_DAY = 24;

/** One number to read: the cell, what it is for, and the unit in its label. */
export interface Typed {
  readonly name: string;
  readonly cell: Cell;
  readonly measure?: Measure;
  readonly unit: Unit;
  /** What a rate is per if neither label nor cell says, or why that is in doubt. */
  readonly unmarked?: Period | { readonly doubt: string };
}

/** Reads the numbers of one call into the core's units, and sees that their units agree. */
export class Quantities {
  private firstVolume?: { name: string; size: string };
  private firstBare?: string;
  private firstMultiple?: { name: string; multiple: string };
  private firstPrice?: { name: string; size: string };

  constructor(
    private readonly rateUnit: "day" | "hour",
    private readonly notes: Notes,
  ) {}

  /** Undefined if the cell is no number. */
  read({ name, cell, measure, unit: labelled, unmarked }: Typed, mark: DecimalMark): number | undefined {
    const numeral = numeralIn(cell);
    if (!numeral) return undefined;
    const value = valueUnder(numeral, mark);
    const own = numeral.unit ?? {};
    const refuse = (fault: string, mend: string): never => {
      throw new InputError(`${name} is ${quoted(cell)}${fault}. ${mend}`);
    };
    if (value === 0) return 0;
    const unit = joinUnits(labelled, own);
    if (!measure) {
      if (unit.percent) refuse(", a percentage", "Type a plain number.");
      if (unit.multiple) refuse(`, marked "${unit.multiple}"`, "Type it in full.");
      return !unit.per || unit.per === "year"
        ? value
        : refuse(`, marked per ${unit.per}`, "Convert it, and correct the unit.");
    }
    if (unitsClash(own, labelled)) refuse(", but its label has another unit", "Keep one.");
    const rule = RULES[measure];
    const foreign = foreignUnit(unit, measure, rule);
    if (foreign) refuse(`, marked ${foreign}; it must be ${rule.is}`, "Convert it, and correct the unit.");
    if (rule.percentBetween) return own.percent ? value : this.share(name, value, rule, !!labelled.percent, refuse);
    if (measure === "price" || measure === "carry") {
      if (unit.perVolume) this.firstPrice ??= { name, size: unit.perVolume };
      return value;
    }
    if (measure === "money") return value;
    this.compareVolume(name, unit);
    if (measure !== "flow" && measure !== "lot") return value;
    const wanted = measure === "lot" ? "day" : this.rateUnit;
    const per = unit.per ?? unmarked ?? wanted;
    if (typeof per === "object")
      return refuse(`, and ${per.doubt}`, 'Add "per hour" or "per day" to its label, or set Rate unit.');
    if (per === wanted) return value;
    const converted = per === "hour" ? value * HOURS_PER_DAY : value / HOURS_PER_DAY;
    this.notes.assume(`${name} is ${figure(value)} per ${per}, which is ${figure(converted)} per ${wanted}.`);
    return converted;
  }

  /** For when every number has been read. */
  checkUnits(): void {
    const { firstMultiple, firstBare, firstVolume, firstPrice } = this;
    if (firstMultiple && firstBare) {
      throw new InputError(
        `${firstMultiple.name} is marked "${firstMultiple.multiple}", but ${firstBare} is not. Type every volume in full.`,
      );
    }
    if (firstVolume && (firstMultiple || (firstPrice && firstPrice.size !== firstVolume.size))) {
      this.notes.warn(
        `${firstVolume.name} is in ${firstVolume.size}. Units are not converted: results are volume times price as typed.`,
      );
    }
  }

  private compareVolume(name: string, { volume, multiple }: Unit): void {
    if (multiple) this.firstMultiple ??= { name, multiple };
    else this.firstBare ??= name;
    const size = [multiple, volume].filter(Boolean).join(" ");
    if (!size) return;
    const first = (this.firstVolume ??= { name, size });
    if (first.size === size) return;
    throw new InputError(
      `${first.name} is in ${first.size}, but ${name} is in ${size}. Give all volumes and rates in one unit.`,
    );
  }

  private share(
    name: string,
    value: number,
    rule: MeasureRule,
    saysPercent: boolean,
    refuse: (fault: string, mend: string) => never,
  ): number {
    const size = Math.abs(value);
    const [asPercent, asShare] = [`${figure(value)}%`, `${figure(100 * value)}%`];
    if (saysPercent && rule.percentBetween) {
      const [low, high] = rule.percentBetween;
      if (size >= high) {
        this.notes.assume(`${name} is ${asPercent}, as its label says %.`);
        return Number(figure(value / 100));
      }
      if (size >= low) {
        refuse(
          ` beside a label with %, which could mean ${asPercent} or ${asShare}`,
          `Drop the % from the label, and type one of those.`,
        );
      }
      this.notes.warn(
        `${name} is taken as ${asShare}, a cell formatted in per cent. If you meant ${asPercent}, type that.`,
      );
    } else if (rule.slipFrom && size >= rule.slipFrom[0] && size <= 100) {
      const mend = `If you meant ${asPercent}, type that or ${figure(value / 100)}.`;
      if (size >= rule.slipFrom[1]) throw new InputError(`${name} is ${figure(value)}, which is ${asShare}. ${mend}`);
      this.notes.warn(`${name} is ${asShare}. ${mend}`);
    }
    return value;
  }
}

/** The part of a unit that this measure cannot have, in words. */
function foreignUnit(unit: Unit, measure: Measure, { per, percentBetween }: MeasureRule): string | undefined {
  const isMoney = measure === "price" || measure === "carry" || measure === "money";
  if (measure === "money" && (unit.volume || unit.perVolume || unit.perUnit)) return "per unit of volume or power";
  if (unit.per && !per?.includes(unit.per)) return `per ${unit.per}`;
  if (unit.percent && !percentBetween) return "in per cent";
  if (unit.fraction) return `"${unit.fraction}"`;
  if (unit.currency && !isMoney) return `in ${unit.currency}`;
  if (unit.multiple && (isMoney || percentBetween)) return `"${unit.multiple}"`;
  return unit.volume && percentBetween && !unit.percent && !unit.perVolume ? `in ${unit.volume}` : undefined;
}
