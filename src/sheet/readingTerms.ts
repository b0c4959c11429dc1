import { numberTerm, textTerm, wordTerm } from "../core/term";

/** Pairs that say how a curve, a history and typed cells are read. Every function takes them. */
export const READING_TERMS = {
  priceShift: numberTerm("Price shift", "0", "Added to every price, after the two scales.", { measure: "price" }),
  priceScale: numberTerm("Price scale", "1", "Multiplies every price.", { measure: "ratio" }),
  spreadScale: numberTerm("Spread scale", "1", "Stretches the curve about the mean of all its days.", {
    measure: "ratio",
  }),
  shape: wordTerm("Shape", ["flat", "smooth"], "flat", "How a quote is spread over its days."),
  seasons: wordTerm("Seasons", ["europe", "us"], "europe", "Winter starts in October, or in November.", {
    synonyms: "season",
    wordSynonyms: { europe: "eu, european, uk", us: "usa, american" },
  }),
  dateOrder: wordTerm("Date order", ["dmy", "mdy", "ymd"], "found", "For dates such as 01/04/26.", {
    wordSynonyms: {
      dmy: "day first, dd/mm, dd/mm/yy, dd/mm/yyyy",
      mdy: "month first, mm/dd, mm/dd/yy, mm/dd/yyyy, us",
      ymd: "year first, yy/mm/dd",
    },
  }),
  dateSystem: wordTerm("Date system", ["1900", "1904"], "1900", "The year from which serials count."),
  decimalMark: wordTerm("Decimal mark", ["point", "comma"], "found", "For numbers such as 1,835.", {
    synonyms: "decimal separator",
    wordSynonyms: { point: "., dot, period", comma: "," },
  }),
  stamps: wordTerm("Stamps", ["start", "end"], "found", "Whether a time of day starts its interval or ends it.", {
    synonyms: "timestamps, time stamps",
    wordSynonyms: { start: "starts, beginning", end: "ends, ending" },
  }),
  priceColumn: textTerm("Price column", "found", "The header or the number of the curve's column of prices."),
  filter: textTerm("Filter", "none", "Keeps the curve's rows that hold this text."),
};

/** The curve's options that apply to a history too. */
export const HISTORY_OPTIONS: readonly (keyof typeof READING_TERMS)[] = [
  "priceShift",
  "priceScale",
  "seasons",
  "dateOrder",
  "dateSystem",
  "decimalMark",
  "priceColumn",
  "filter",
];
