import { DEFAULT_PATHS } from "../core/paths/run";
import { dateTerm, numberTerm, type TermDetails, wordTerm } from "../core/term";

const YES_OR_NO: TermDetails = { wordSynonyms: { true: "yes, 1", false: "no" } };

/** Pairs that only some functions take. Each function's definition lists its own. */
export const OPTION_TERMS = {
  method: wordTerm(
    "Method",
    ["optimal", "rolling", "lsmc", "analytic", "triggertimes"],
    "optimal",
    "How time value is found.",
  ),
  accuracy: wordTerm(
    "Accuracy",
    ["fast", "normal", "fine"],
    "normal",
    "How fine the grids are, and how many the rounds and the default Paths.",
  ),
  paths: numberTerm("Paths", String(DEFAULT_PATHS), "Paths to simulate. With Target error, the most to run."),
  seed: numberTerm("Seed", "1", "Chooses the random paths."),
  targetError: numberTerm("Target error", "none", "Stop at this standard error, as a share of the time value.", {
    measure: "ratio",
  }),
  rebalance: numberTerm(
    "Rebalance",
    "1",
    "Rolling intrinsic: days between new plans, counted from the valuation date. It may be a fraction.",
    { words: ["hour"], wordSynonyms: { hour: "hourly, 1 hour, 1h, every hour" } },
  ),
  on: dateTerm("On", "first day", "The day whose trigger is wanted."),
  edge: wordTerm(
    "Edge",
    ["inject", "withdraw", "take"],
    "none",
    "That edge of the dead zone, as a market price. Take is for swing.",
  ),
  by: wordTerm("By", ["step", "month"], "step", "What a row covers."),
  ladder: wordTerm("Ladder", ["true", "false"], "false", "Volume against price, in place of the decision.", YES_OR_NO),
  crossGamma: wordTerm("Cross gamma", ["true", "false"], "false", "The month-by-month matrix of gammas.", YES_OR_NO),
  spikes: wordTerm(
    "Spikes",
    ["omit", "fit"],
    "omit",
    "Calibration to spot prices: leave spikes out, or fit them as jumps.",
    {
      wordSynonyms: { omit: "leave out, drop, exclude", fit: "jumps" },
    },
  ),
  from: dateTerm("From", "first date", "The first date of the history to use."),
  to: dateTerm("To", "last date", "The last date of the history to use.", { synonyms: "until" }),
};
