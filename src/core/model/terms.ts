import { NOT_NEGATIVE, type Rule } from "../errors";
import { numberTerm, tableTerm, wordTerm } from "../term";
import { LEVY_TERMS } from "./levyKinds";

export const CORRELATION: Rule = { holds: (value) => Math.abs(value) <= 1, demand: "from -1 to 1" };

/** The terms of the model range. Each key is the field of the typed model. */
export const MODEL_TERMS = {
  volatility: numberTerm("Volatility", "required", "Of the spot price, per year: 0.6 or 60%.", {
    rule: NOT_NEGATIVE,
    dated: true,
    measure: "volatility",
    synonyms: "vol, sigma, spot volatility, spot vol, short term volatility, short term vol",
  }),
  meanReversion: numberTerm("Mean reversion", "required", "Per year. A shock halves in 253 / this many days.", {
    rule: NOT_NEGATIVE,
    measure: "speed",
    synonyms:
      "mean reversion rate, mean reversion speed, reversion speed, reversion rate, short term mean reversion, kappa, alpha",
  }),
  longTermVolatility: numberTerm("Long-term volatility", "0", "Of a second factor, per year.", {
    rule: NOT_NEGATIVE,
    dated: true,
    measure: "volatility",
    synonyms: "long term vol, long run volatility, long volatility, lt volatility, lt vol",
  }),
  longTermMeanReversion: numberTerm("Long-term mean reversion", "0", "Of the second factor, per year.", {
    rule: NOT_NEGATIVE,
    measure: "speed",
    synonyms: "long term mean reversion rate, long term mean reversion speed, lt mean reversion",
  }),
  correlation: numberTerm("Correlation", "0", "Between the first factor and the second.", {
    rule: CORRELATION,
    measure: "ratio",
    synonyms: "factor correlation, rho",
  }),
  seasonalVolatility: numberTerm("Seasonal volatility", "0", "Of a factor that moves winter against summer.", {
    rule: NOT_NEGATIVE,
    dated: true,
    measure: "volatility",
    synonyms: "seasonal vol, winter summer volatility",
  }),
  decorrelation: numberTerm("Decorrelation", "0", "How fast, per year apart, two deliveries' shocks part.", {
    rule: NOT_NEGATIVE,
    measure: "speed",
    synonyms: "beta",
  }),
  distribution: wordTerm(
    "Distribution",
    ["lognormal", "normal"],
    "lognormal",
    "Normal allows negative prices, and has volatilities in price units.",
    { synonyms: "price distribution", wordSynonyms: { normal: "gaussian, bachelier" } },
  ),
  ...LEVY_TERMS,
  impliedVolatilities: tableTerm(
    "Implied volatilities",
    "Delivery, Implied volatility and perhaps Expiry: quotes to which all volatilities are scaled.",
    { isSpecialist: true },
  ),
  volatilityChanges: tableTerm("Volatility changes", "From, To, Term, Value: volatilities by delivery date."),
};
