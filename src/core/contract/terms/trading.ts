import { POSITIVE } from "../../errors";
import type { Day } from "../../market/calendar";
import { numberTerm, tableTerm, wordTerm } from "../../term";

/** A volume a day that is already bought for each day from `first` to `last`: negative if sold. */
export interface Position {
  readonly first: Day;
  readonly last: Day;
  readonly position: number;
}

/** How a plan is traded. */
export interface Trading {
  /** Each step apart, the default, or only in the products that the curve quotes. */
  readonly tradeIn?: "steps" | "quotes";
  /** Each trade in a product is a whole multiple of this volume a day. */
  readonly lotSize?: number;
  /** They are no part of any value: they only save, or call for, trades. */
  readonly positions?: readonly Position[];
}

export const TRADING_TERMS = {
  tradeIn: wordTerm(
    "Trade in",
    ["steps", "quotes"],
    "steps",
    "Trade each step apart, or only the products that the curve quotes.",
    {
      wordSynonyms: { steps: "step", quotes: "quote, products, quoted products" },
      isSpecialist: true,
    },
  ),
  lotSize: numberTerm("Lot size", "none", "Each trade in a product is a whole multiple of this volume a day.", {
    rule: POSITIVE,
    measure: "lot",
    synonyms: "lot, clip size",
    isSpecialist: true,
  }),
  positions: tableTerm("Positions", "Delivery and Position: volume a day already bought, negative if sold.", {
    isSpecialist: true,
  }),
};
