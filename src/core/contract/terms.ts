import type { Day } from "../market/calendar";
import type { DiscountFactor } from "../market/discounting";

export type Step = "day" | "hour" | "15 min";

/** A term takes another value from one day to another, both included. A later change wins. */
export interface Change<Term extends string> {
  readonly from: Day;
  readonly to: Day;
  readonly term: Term;
  readonly value: number;
}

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

/** What storage and swing have in common. */
export interface Timing {
  /** First and last day of flow, both included. */
  readonly start: Day;
  readonly end: Day;
  /** Today. Earlier days are gone. Default: `start`. */
  readonly valuationDate?: Day;
  /** Default: day. */
  readonly step?: Step;
  /** What every rate is per. Default: day. */
  readonly rateUnit?: "day" | "hour";
  /** Continuous, actual/365. */
  readonly interestRate?: number;
  /** In place of `interestRate`. */
  readonly discountFactors?: readonly DiscountFactor[];
  /** Gas and fuel are paid on this day of the following month. Default: on the day of flow. */
  readonly paymentDay?: number;
}

/** The terms of a store that may change by date. */
export interface DatedStorageTerms {
  /** Bounds on each step's closing inventory. */
  readonly capacity: number;
  readonly minInventory?: number;
  /** Required, unless ratchets give them. */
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
  readonly bidAskSpread?: number;
  /** Money per unit of opening inventory per day. */
  readonly carryCost?: number;
  /** Share of opening inventory lost per day. */
  readonly loss?: number;
}

/** Volumes and money are in any units, as long as prices are money per volume. */
export interface StorageContract extends Timing, DatedStorageTerms {
  readonly type?: "storage";
  /** Held at the opening of the first remaining step, at no cost. */
  readonly startInventory?: number;
  /** Without it the end is free. */
  readonly endInventory?: number;
  /** With a free end, what a unit left over earns. */
  readonly endPrice?: number | "spot";
  /** Limits on the totals over the remaining steps. `maxCycles` is `maxInjected` in capacities. */
  readonly maxInjected?: number;
  readonly maxWithdrawn?: number;
  readonly maxCycles?: number;
  readonly ratchets?: readonly Ratchet[];
  readonly ratchetType?: "step" | "linear";
  readonly changes?: readonly Change<keyof DatedStorageTerms>[];
}

/** The terms of a swing that may change by date. */
export interface DatedSwingTerms {
  readonly strike: number;
  readonly dailyMin?: number;
  readonly dailyMax: number;
}

export interface SwingContract extends Timing, DatedSwingTerms {
  readonly type: "swing";
  /** Over the whole contract, `takenSoFar` included. */
  readonly totalMin?: number;
  readonly totalMax?: number;
  readonly takenSoFar?: number;
  /** A buyer, the default, earns price − strike; a seller the opposite. */
  readonly side?: "buy" | "sell";
  /** Per unit under `totalMin`, which is firm without it. */
  readonly shortfallPenalty?: number;
  readonly changes?: readonly Change<keyof DatedSwingTerms>[];
}

export type Contract = StorageContract | SwingContract;

/** Terms before they are checked: any may be missing, or belong to the other type of contract. */
export type ContractTerms = Partial<
  Omit<StorageContract, "type" | "changes"> & Omit<SwingContract, "type" | "changes">
> & {
  readonly type?: "storage" | "swing";
  readonly changes?: readonly Change<string>[];
};
