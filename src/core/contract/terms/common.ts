import { ANY_NUMBER, wholeNumber } from "../../errors";
import type { Day } from "../../market/calendar";
import { type DiscountFactor, INTEREST, type ZeroRate } from "../../market/discounting";
import { dateTerm, numberTerm, type PerPeriod, perPeriodTerms, tableTerm, wordTerm } from "../../term";

export type Step = "day" | "hour" | "30 min" | "15 min" | "5 min";

/** A term takes another value from one day to another, both included. A later change wins. */
export interface Change<Term extends string> {
  readonly from: Day;
  readonly to: Day;
  readonly term: Term;
  readonly value: number;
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
  readonly discountFactors?: readonly (DiscountFactor | ZeroRate)[];
  /** Gas and fuel are paid on this day of the following month. Default: on the day of flow. */
  readonly paymentDay?: number;
}

/** Money for the whole contract, or as in `fixedFeePerMonth` for each period. It accrues, and is paid, daily. */
export type FixedFees = { readonly [Key in "fixedFee" | PerPeriod<"fixedFee">]?: number };

export const TIMING_TERMS = {
  type: wordTerm("Type", ["storage", "swing"], "storage", "The kind of contract.", {
    synonyms: "contract type, deal type",
    wordSynonyms: { storage: "store, gas storage", swing: "swing option, take or pay" },
  }),
  start: dateTerm("Start", "required", "First day of flow.", {
    synonyms:
      "start date, start day, contract start, contract start date, delivery start, term start, first day, first date",
  }),
  end: dateTerm("End", "required", "Last day of flow.", {
    synonyms: "end date, end day, contract end, contract end date, delivery end, term end, last day, last date",
  }),
  valuationDate: dateTerm(
    "Valuation date",
    "Start",
    "Today: a day to decide on, at a known price. Earlier days are gone.",
    { synonyms: "valuation, valuation day, value date, val date, pricing date, as of, as of date, today" },
  ),
  step: wordTerm("Step", ["day", "hour", "30 min", "15 min", "5 min"], "day", "How often flow can change.", {
    synonyms: "time step, granularity, resolution",
    wordSynonyms: {
      day: "daily, d, 1d, 1 day, days",
      hour: "hourly, h, 1h, 1 hour, hours, 60 min",
      "30 min": "30 mins, 30 minutes, 30 minute, 30m, half hour, half hourly, hh",
      "15 min": "15 mins, 15 minutes, 15 minute, 15m, quarter hour, quarter hourly, qh",
      "5 min": "5 mins, 5 minutes, 5 minute, 5m",
    },
  }),
  rateUnit: wordTerm("Rate unit", ["day", "hour"], "day", "What every rate is per.", {
    synonyms: "rate units, rates per",
    wordSynonyms: { day: "daily, d, per day", hour: "hourly, h, per hour" },
  }),
};

const FIXED_FEE = numberTerm(
  "Fixed fee",
  "0",
  "Money for the whole contract, paid evenly by the day. It may be marked per day, week, month, quarter or year.",
  {
    rule: ANY_NUMBER,
    measure: "money",
    synonyms: "demand charge, reservation charge, capacity charge",
    isSpecialist: true,
  },
);

export const COMMON_TERMS = {
  fixedFee: FIXED_FEE,
  ...perPeriodTerms("fixedFee", FIXED_FEE, "fixedFee"),
  changes: tableTerm("Changes", "From, To, Term, Value: another value for a term on those days."),
  interestRate: numberTerm("Interest rate", "0", "Continuous, actual/365.", {
    rule: INTEREST,
    measure: "interest",
    synonyms: "interest, discount rate, risk free rate",
  }),
  discountFactors: tableTerm(
    "Discount factors",
    "Date and Discount factor, or Date and Interest rate for zero rates. In place of the Interest rate term.",
    {
      synonyms: "discount curve, zero rates, zero curve",
    },
  ),
  paymentDay: numberTerm("Payment day", "day of flow", "Day of the following month on which gas and fuel are paid.", {
    rule: wholeNumber(1, 31),
    synonyms: "settlement day, pay day",
  }),
};
