import { ANY_NUMBER, NOT_NEGATIVE } from "../../errors";
import { numberTerm, wordTerm } from "../../term";
import type { Change, FixedFees, Timing } from "./common";
import { SWING_LIMIT_TERMS, type SwingLimits, type UsedVolumes } from "./limits";
import type { Trading } from "./trading";

/** The terms of a swing that may change by date. */
export interface DatedSwingTerms {
  /** "month-ahead" fixes each month's at the mean of its forwards on the day before it starts, plus `strikePremium`. */
  readonly strike: number | "month-ahead";
  readonly strikePremium?: number;
  readonly dailyMin?: number;
  readonly dailyMax: number;
}

export interface SwingContract extends Timing, DatedSwingTerms, SwingLimits, UsedVolumes<"taken">, FixedFees, Trading {
  readonly type: "swing";
  readonly takenSoFar?: number;
  /** A buyer, the default, earns price − strike; a seller the opposite. */
  readonly side?: "buy" | "sell";
  /** Per unit under each minimum take, which is firm without it. */
  readonly shortfallPenalty?: number;
  /** A change to a limit on takes limits the total over its days. */
  readonly changes?: readonly Change<keyof DatedSwingTerms | keyof SwingLimits>[];
}

export const SWING_TERMS = {
  strike: numberTerm("Strike", "required", "Swing: the contract price, or an index that is fixed each month.", {
    words: ["month-ahead"],
    wordSynonyms: { "month-ahead": "month ahead index, front month, first of month" },
    rule: ANY_NUMBER,
    dated: true,
    measure: "price",
    synonyms: "strike price, contract price, exercise price",
  }),
  strikePremium: numberTerm("Strike premium", "0", "Swing: added to a month-ahead strike.", {
    rule: ANY_NUMBER,
    dated: true,
    measure: "price",
    synonyms: "index premium, strike adder",
    isSpecialist: true,
  }),
  dailyMin: numberTerm("Daily min", "0", "Swing: least to take in a day.", {
    rule: NOT_NEGATIVE,
    dated: true,
    measure: "flow",
    synonyms: "min daily take, min daily volume, min daily contract, min dcq",
  }),
  dailyMax: numberTerm("Daily max", "required", "Swing: most to take in a day.", {
    rule: NOT_NEGATIVE,
    dated: true,
    measure: "flow",
    synonyms: "max daily take, max daily volume, max daily contract, max dcq, daily contract, dcq, mdq",
  }),
  ...SWING_LIMIT_TERMS,
  takenSoFar: numberTerm("Taken so far", "0", "Swing: taken before the first remaining step.", {
    rule: NOT_NEGATIVE,
    measure: "volume",
    synonyms: "taken, already taken, taken to date",
  }),
  side: wordTerm("Side", ["buy", "sell"], "buy", "Swing: a buyer earns price less strike, and a seller the opposite.", {
    synonyms: "buy sell, buy or sell",
    wordSynonyms: { buy: "buyer", sell: "seller" },
  }),
  shortfallPenalty: numberTerm(
    "Shortfall penalty",
    "none",
    "Swing: money per unit under each minimum take, which is firm without it.",
    { rule: NOT_NEGATIVE, measure: "price", synonyms: "penalty, take or pay penalty, deficiency penalty" },
  ),
};
