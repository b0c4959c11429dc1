import { ANY_NUMBER, NOT_NEGATIVE } from "../../errors";
import { numberTerm, wordTerm } from "../../term";
import type { Change, Timing } from "./common";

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

export const SWING_TERMS = {
  strike: numberTerm("Strike", "required", "Swing: the contract price.", {
    rule: ANY_NUMBER,
    dated: true,
    measure: "price",
    synonyms: "strike price, contract price, exercise price",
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
  totalMin: numberTerm("Total min", "0", "Swing: least to take in all, Taken so far included.", {
    rule: NOT_NEGATIVE,
    measure: "total",
    synonyms:
      "min total take, min total volume, min annual, min annual take, min annual contract, min acq, take or pay, min bill",
  }),
  totalMax: numberTerm("Total max", "none", "Swing: most to take in all, Taken so far included.", {
    rule: NOT_NEGATIVE,
    measure: "total",
    synonyms:
      "max total take, max total volume, max annual, max annual take, max annual contract, max acq, annual contract, acq",
  }),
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
    "Swing: money per unit under Total min, which is firm without it.",
    { rule: NOT_NEGATIVE, measure: "price", synonyms: "penalty, take or pay penalty, deficiency penalty" },
  ),
};
