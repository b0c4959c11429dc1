import { NOT_NEGATIVE } from "../../errors";
import {
  type CalendarPeriod,
  numberTerm,
  type PerPeriod,
  perPeriodTerms,
  type RowOf,
  type TermDetails,
} from "../../term";

export type StorageLimit = keyof typeof STORAGE_LIMITS;
export type SwingLimit = keyof typeof SWING_LIMITS;

type UsedSoFar<Flow extends string> = `${Flow}This${Capitalize<Exclude<CalendarPeriod, "day">>}`;

/**
 * Limits on a store's flows. A plain one covers the remaining steps, and one such as `maxWithdrawnPerMonth` each period.
 * `maxCycles` is `maxInjected` in capacities. A net flow is that way's less the other's.
 */
export type StorageLimits = { readonly [Key in StorageLimit | PerPeriod<StorageLimit>]?: number };

/** A swing's takes: `totalMin` and `totalMax` cover the whole contract, `takenSoFar` included. */
export type SwingLimits = { readonly [Key in SwingLimit | PerPeriod<"minTaken" | "maxTaken">]?: number };

/** What has flowed in the period that the valuation date cuts, such as `withdrawnThisMonth`. */
export type UsedVolumes<Flow extends "injected" | "withdrawn" | "taken"> = {
  readonly [Key in UsedSoFar<Flow>]?: number;
};

const LIMIT: TermDetails = { rule: NOT_NEGATIVE, measure: "total", dated: true };
const BY_PERIOD = "It may be marked per day, week, month, quarter or year.";

const gross = (done: string, way: string): RowOf<"number"> =>
  numberTerm(`Max ${done}`, "none", `Limit on the total ${done} over the remaining steps. ${BY_PERIOD}`, {
    ...LIMIT,
    synonyms:
      `max total ${done}, max total ${way}, max ${done} volume, max cumulative ${way}, total ${way} limit, ` +
      `max monthly ${way}, max annual ${way}, monthly ${way} limit, annual ${way} limit`,
  });

const net = (edge: "Max" | "Min", done: string, way: string, other: string): RowOf<"number"> =>
  numberTerm(
    `${edge} net ${done}`,
    "none",
    `${edge === "Max" ? "Most" : "Least"} ${done} less ${other}. ${BY_PERIOD}`,
    {
      ...LIMIT,
      synonyms: `${edge.toLowerCase()} net ${way}`,
      isSpecialist: true,
    },
  );

const take = (edge: string): string =>
  `${edge} taken, ${edge} total take, ${edge} total volume, ${edge} annual, ${edge} annual take, ${edge} annual contract, ` +
  `${edge} acq, ${edge} monthly, ${edge} monthly take, ${edge} monthly contract, ${edge} mcq`;

const STORAGE_LIMITS = {
  maxInjected: gross("injected", "injection"),
  maxWithdrawn: gross("withdrawn", "withdrawal"),
  maxCycles: numberTerm("Max cycles", "none", `Max injected, in capacities. With both, the lower binds. ${BY_PERIOD}`, {
    ...LIMIT,
    measure: "cycles",
    synonyms: "cycles, cycle limit, max turns, max number cycles",
  }),
  maxNetInjected: net("Max", "injected", "injection", "withdrawn"),
  minNetInjected: net("Min", "injected", "injection", "withdrawn"),
  maxNetWithdrawn: net("Max", "withdrawn", "withdrawal", "injected"),
  minNetWithdrawn: net("Min", "withdrawn", "withdrawal", "injected"),
};

const SWING_LIMITS = {
  totalMin: numberTerm(
    "Total min",
    "0",
    `Swing: least to take in all, Taken so far included. As Min taken: ${BY_PERIOD.toLowerCase()}`,
    {
      ...LIMIT,
      synonyms: `${take("min")}, take or pay, min bill`,
    },
  ),
  totalMax: numberTerm(
    "Total max",
    "none",
    `Swing: most to take in all, Taken so far included. As Max taken: ${BY_PERIOD.toLowerCase()}`,
    {
      ...LIMIT,
      synonyms: `${take("max")}, annual contract, acq, monthly contract, mcq`,
    },
  ),
};

function usedSoFarTerms<Flow extends string>(flow: Flow, name: string): Record<UsedSoFar<Flow>, RowOf<"number">> {
  const rows = ["Week", "Month", "Quarter", "Year"].map((title) => {
    const period = title.toLowerCase();
    const help = `In the ${period} under way, before the valuation date. Required by a limit per ${period} that counts it.`;
    const synonyms = `${flow} so far this ${period}, ${flow} ${period} to date, ${flow} ${period[0]}td`;
    return [
      `${flow}This${title}`,
      numberTerm(`${name} this ${period}`, "none", help, {
        rule: NOT_NEGATIVE,
        measure: "volume",
        synonyms,
        isSpecialist: true,
      }),
    ];
  });
  return Object.fromEntries(rows);
}

export const STORAGE_LIMIT_TERMS = {
  ...STORAGE_LIMITS,
  ...(Object.assign({}, ...Object.entries(STORAGE_LIMITS).map(([key, row]) => perPeriodTerms(key, row, key))) as Record<
    PerPeriod<StorageLimit>,
    RowOf<"number">
  >),
  ...usedSoFarTerms("injected", "Injected"),
  ...usedSoFarTerms("withdrawn", "Withdrawn"),
};

export const SWING_LIMIT_TERMS = {
  ...SWING_LIMITS,
  ...perPeriodTerms("totalMin", SWING_LIMITS.totalMin, "minTaken", "Min taken"),
  ...perPeriodTerms("totalMax", SWING_LIMITS.totalMax, "maxTaken", "Max taken"),
  ...usedSoFarTerms("taken", "Taken"),
};
