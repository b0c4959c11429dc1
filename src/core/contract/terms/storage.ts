import { ANY_NUMBER, NOT_NEGATIVE, POSITIVE, SHARE } from "../../errors";
import type { Day } from "../../market/calendar";
import { numberTerm, tableTerm, type TermDetails, wordTerm } from "../../term";
import { BATTERY_TERMS, type BatteryTerms } from "./battery";
import type { Change, FixedFees, Timing } from "./common";
import { STORAGE_LIMIT_TERMS, type StorageLimits, type UsedVolumes } from "./limits";
import type { Trading } from "./trading";

/** Rates at one level of opening inventory. All rows must give the same fields. */
export interface Ratchet {
  /** Each date starts a new table. */
  readonly from?: Day;
  /** The level: a volume, or a share of `capacity`. */
  readonly inventory?: number;
  readonly fill?: number;
  /** Where a rate term is in force too, the lower binds. */
  readonly injectionRate?: number;
  readonly withdrawalRate?: number;
  /** These multiply the rate terms instead. */
  readonly injectionFactor?: number;
  readonly withdrawalFactor?: number;
}

/** The terms of a store that may change by date. */
export interface DatedStorageTerms extends BatteryTerms {
  /** Bounds on each step's closing inventory. */
  readonly capacity: number;
  readonly minInventory?: number;
  /** Required, unless ratchets or `power` give them. */
  readonly injectionRate?: number;
  readonly withdrawalRate?: number;
  /** Rates of flow that must happen. */
  readonly minInjection?: number;
  readonly minWithdrawal?: number;
  /** Money per unit moved. */
  readonly injectionCost?: number;
  readonly withdrawalCost?: number;
  /** Share of the volume moved that is burnt. */
  readonly injectionFuel?: number;
  readonly withdrawalFuel?: number;
  /** Buy at half of it above the curve, sell at half below. "curve" takes it from each delivery's bid and ask. */
  readonly bidAskSpread?: number | "curve";
  /** Money per unit of opening inventory per day. */
  readonly carryCost?: number;
  /** Share of opening inventory lost per day. */
  readonly loss?: number;
}

/** Volumes and money are in any units, as long as prices are money per volume. */
export interface StorageContract
  extends Timing, DatedStorageTerms, StorageLimits, UsedVolumes<"injected" | "withdrawn">, FixedFees, Trading {
  readonly type?: "storage";
  /** Held at the opening of the first remaining step, at no cost. */
  readonly startInventory?: number;
  /** Without it the end is free. */
  readonly endInventory?: number;
  /** With a free end, what a unit left over earns. */
  readonly endPrice?: number | "spot";
  readonly ratchets?: readonly Ratchet[];
  readonly ratchetType?: "step" | "linear";
  /** A change to a limit on flows limits the total over its days. */
  readonly changes?: readonly Change<keyof DatedStorageTerms | keyof StorageLimits>[];
}

const rates = (way: string, code: string): TermDetails => ({
  measure: "flow",
  synonyms: `${way}, max ${way}, max ${way} rate, ${way} capacity, max ${way} capacity, ${way} limit, ${way} rights, ${code}`,
});
const costs = (way: string): TermDetails => ({ measure: "price", synonyms: `${way} unit cost` });
const fuel = (way: string): TermDetails => ({
  measure: "fuel",
  synonyms: `${way} fuel rate, ${way} fuel loss, ${way} fuel retention, ${way} fuel ratio, ${way} fuel kind`,
});
const level = (edge: string): TermDetails => ({
  measure: "volume",
  synonyms: `${edge} volume, ${edge} fill, ${edge} inventory volume, ${edge} working, ${edge} store`,
});

export const STORAGE_TERMS = {
  capacity: numberTerm("Capacity", "required", "Most inventory at the close of a step.", {
    rule: POSITIVE,
    dated: true,
    changeRule: NOT_NEGATIVE,
    measure: "volume",
    synonyms:
      "max capacity, total capacity, working, working capacity, working volume, max working, max working volume, " +
      "max inventory, volume, size, space, wgv, msq, max storage quantity, energy capacity",
  }),
  minInventory: numberTerm("Min inventory", "0", "Least inventory at the close of a step.", {
    rule: NOT_NEGATIVE,
    dated: true,
    measure: "volume",
    synonyms: "min fill, min working, inventory floor",
  }),
  startInventory: numberTerm(
    "Start inventory",
    "0",
    "Held as the first remaining step opens, at no cost. Required with a Min inventory.",
    { rule: NOT_NEGATIVE, ...level("start") },
  ),
  endInventory: numberTerm("End inventory", "free", "Inventory required at the close of End.", {
    rule: NOT_NEGATIVE,
    ...level("end"),
    synonyms: `${level("end").synonyms}, target inventory`,
  }),
  endPrice: numberTerm("End price", "0", "With a free end, what a unit left over earns.", {
    words: ["spot"],
    measure: "price",
    rule: ANY_NUMBER,
    synonyms: "residual price, salvage price",
  }),
  injectionRate: numberTerm(
    "Injection rate",
    "required",
    "Most that can be injected in a day. Ratchets may give it instead.",
    { rule: NOT_NEGATIVE, dated: true, ...rates("injection", "mdiq") },
  ),
  // A withdrawal typed negative means its size.
  withdrawalRate: numberTerm(
    "Withdrawal rate",
    "required",
    "Most that can be withdrawn in a day. Ratchets may give it instead.",
    { rule: ANY_NUMBER, dated: true, ...rates("withdrawal", "mdwq, deliverability, max deliverability") },
  ),
  minInjection: numberTerm("Min injection", "0", "Rate of injection that must happen.", {
    rule: NOT_NEGATIVE,
    dated: true,
    measure: "flow",
    synonyms: "min injection rate",
  }),
  minWithdrawal: numberTerm("Min withdrawal", "0", "Rate of withdrawal that must happen.", {
    rule: ANY_NUMBER,
    dated: true,
    measure: "flow",
    synonyms: "min withdrawal rate",
  }),
  injectionCost: numberTerm("Injection cost", "0", "Money per unit injected.", {
    rule: ANY_NUMBER,
    dated: true,
    ...costs("injection"),
  }),
  withdrawalCost: numberTerm("Withdrawal cost", "0", "Money per unit withdrawn.", {
    rule: ANY_NUMBER,
    dated: true,
    ...costs("withdrawal"),
  }),
  injectionFuel: numberTerm("Injection fuel", "0", "Share bought on top of the volume injected.", {
    rule: SHARE,
    dated: true,
    ...fuel("injection"),
  }),
  withdrawalFuel: numberTerm("Withdrawal fuel", "0", "Share of the volume withdrawn that is not sold.", {
    rule: SHARE,
    dated: true,
    ...fuel("withdrawal"),
  }),
  bidAskSpread: numberTerm("Bid-ask spread", "0", "Buy at half of it above the curve, sell at half below.", {
    words: ["curve"],
    rule: NOT_NEGATIVE,
    dated: true,
    measure: "price",
    synonyms: "bid ask, bid offer, bid offer spread",
  }),
  carryCost: numberTerm("Carry cost", "0", "Money per unit of opening inventory per day.", {
    rule: ANY_NUMBER,
    dated: true,
    measure: "carry",
    synonyms: "carrying cost, holding cost, inventory cost",
  }),
  loss: numberTerm("Loss", "0", "Share of opening inventory lost per day.", {
    rule: SHARE,
    dated: true,
    measure: "loss",
    synonyms: "loss rate, inventory loss, leakage, boil off, self discharge",
  }),
  ...STORAGE_LIMIT_TERMS,
  ...BATTERY_TERMS,
  ratchetType: wordTerm(
    "Ratchet type",
    ["step", "linear"],
    "none",
    "How rates change between two levels. Required with ratchets.",
    {
      synonyms: "ratchet interpolation",
      wordSynonyms: { step: "steps, stepped, stepwise", linear: "interpolated, piecewise linear" },
    },
  ),
  ratchets: tableTerm("Ratchets", "Inventory or Fill against rates or factors, and From if they change by date.", {
    synonyms: "ratchet table",
  }),
};
