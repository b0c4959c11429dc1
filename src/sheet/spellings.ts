import type { TermKey } from "./terms";

/** What a number measures, which decides the units that it may carry. */
export type Measure =
  "volume" | "total" | "flow" | "price" | "carry" | "fuel" | "loss" | "interest" | "volatility" | "speed" | "ratio";

/**
 * How people write a term. Synonyms are parted by commas, and need no variants for word order, for "maximum" or "fee"
 * and their like, or for units: the lexicon knows those.
 */
export interface Spelling {
  readonly measure?: Measure;
  readonly synonyms?: string;
  /** Other ways to write each of the words that it takes. */
  readonly words?: Readonly<Record<string, string>>;
}

const rates = (way: string, code: string): Spelling => ({
  measure: "flow",
  synonyms: `${way}, max ${way}, max ${way} rate, ${way} capacity, max ${way} capacity, ${way} limit, ${way} rights, ${code}`,
});
const costs = (way: string): Spelling => ({ measure: "price", synonyms: `${way} unit cost` });
const fuel = (way: string): Spelling => ({
  measure: "fuel",
  synonyms: `${way} fuel rate, ${way} fuel loss, ${way} fuel retention, ${way} fuel ratio, ${way} fuel kind`,
});
const limit = (done: string, way: string): Spelling => ({
  measure: "total",
  synonyms: `max total ${done}, max total ${way}, max ${done} volume, max cumulative ${way}, total ${way} limit`,
});
const level = (edge: string): Spelling => ({
  measure: "volume",
  synonyms: `${edge} volume, ${edge} fill, ${edge} inventory volume, ${edge} working, ${edge} store`,
});

const YES_OR_NO: Spelling = { words: { true: "yes, 1", false: "no" } };

export const SPELLINGS: Partial<Record<TermKey, Spelling>> = {
  type: {
    synonyms: "contract type, deal type",
    words: { storage: "store, gas storage", swing: "swing option, take or pay" },
  },
  start: {
    synonyms:
      "start date, start day, contract start, contract start date, delivery start, term start, first day, first date",
  },
  end: {
    synonyms: "end date, end day, contract end, contract end date, delivery end, term end, last day, last date",
  },
  to: { synonyms: "until" },
  valuationDate: { synonyms: "valuation, valuation day, value date, val date, pricing date, as of, as of date, today" },
  step: {
    synonyms: "time step, granularity, resolution",
    words: {
      day: "daily, d, 1d, 1 day, days",
      hour: "hourly, h, 1h, 1 hour, hours, 60 min",
      "15 min": "15 mins, 15 minutes, 15 minute, 15m, quarter hour, quarter hourly, qh",
    },
  },
  rateUnit: { synonyms: "rate units, rates per", words: { day: "daily, d, per day", hour: "hourly, h, per hour" } },
  capacity: {
    measure: "volume",
    synonyms:
      "max capacity, total capacity, working, working capacity, working volume, max working, max working volume, " +
      "max inventory, volume, size, space, wgv, msq, max storage quantity",
  },
  minInventory: { measure: "volume", synonyms: "min fill, min working, inventory floor" },
  startInventory: level("start"),
  endInventory: { ...level("end"), synonyms: `${level("end").synonyms}, target inventory` },
  endPrice: { measure: "price", synonyms: "residual price, salvage price" },
  injectionRate: rates("injection", "mdiq"),
  withdrawalRate: rates("withdrawal", "mdwq, deliverability, max deliverability"),
  minInjection: { measure: "flow", synonyms: "min injection rate" },
  minWithdrawal: { measure: "flow", synonyms: "min withdrawal rate" },
  injectionCost: costs("injection"),
  withdrawalCost: costs("withdrawal"),
  injectionFuel: fuel("injection"),
  withdrawalFuel: fuel("withdrawal"),
  bidAskSpread: { measure: "price", synonyms: "bid ask, bid offer, bid offer spread" },
  carryCost: { measure: "carry", synonyms: "carrying cost, holding cost, inventory cost" },
  loss: { measure: "loss", synonyms: "loss rate, inventory loss, leakage, boil off, self discharge" },
  maxInjected: limit("injected", "injection"),
  maxWithdrawn: limit("withdrawn", "withdrawal"),
  maxCycles: { measure: "ratio", synonyms: "cycles, cycle limit, max turns, max number cycles" },
  ratchetType: {
    synonyms: "ratchet interpolation",
    words: { step: "steps, stepped, stepwise", linear: "interpolated, piecewise linear" },
  },
  ratchets: { synonyms: "ratchet table" },
  strike: { measure: "price", synonyms: "strike price, contract price, exercise price" },
  dailyMin: { measure: "flow", synonyms: "min daily take, min daily volume, min daily contract, min dcq" },
  dailyMax: {
    measure: "flow",
    synonyms: "max daily take, max daily volume, max daily contract, max dcq, daily contract, dcq, mdq",
  },
  totalMin: {
    measure: "total",
    synonyms:
      "min total take, min total volume, min annual, min annual take, min annual contract, min acq, take or pay, min bill",
  },
  totalMax: {
    measure: "total",
    synonyms:
      "max total take, max total volume, max annual, max annual take, max annual contract, max acq, annual contract, acq",
  },
  takenSoFar: { measure: "volume", synonyms: "taken, already taken, taken to date" },
  side: { synonyms: "buy sell, buy or sell", words: { buy: "buyer", sell: "seller" } },
  shortfallPenalty: { measure: "price", synonyms: "penalty, take or pay penalty, deficiency penalty" },
  interestRate: { measure: "interest", synonyms: "interest, discount rate, risk free rate" },
  discountFactors: { synonyms: "discount curve" },
  paymentDay: { synonyms: "settlement day, pay day" },
  volatility: {
    measure: "volatility",
    synonyms: "vol, sigma, spot volatility, spot vol, short term volatility, short term vol",
  },
  meanReversion: {
    measure: "speed",
    synonyms:
      "mean reversion rate, mean reversion speed, reversion speed, reversion rate, short term mean reversion, kappa, alpha",
  },
  longTermVolatility: {
    measure: "volatility",
    synonyms: "long term vol, long run volatility, long volatility, lt volatility, lt vol",
  },
  longTermMeanReversion: {
    measure: "speed",
    synonyms: "long term mean reversion rate, long term mean reversion speed, lt mean reversion",
  },
  correlation: { measure: "ratio", synonyms: "factor correlation, rho" },
  seasonalVolatility: { measure: "volatility", synonyms: "seasonal vol, winter summer volatility" },
  decorrelation: { measure: "speed", synonyms: "beta" },
  distribution: { synonyms: "price distribution", words: { normal: "gaussian, bachelier" } },
  priceShift: { measure: "price" },
  priceScale: { measure: "ratio" },
  spreadScale: { measure: "ratio" },
  seasons: { synonyms: "season", words: { europe: "eu, european, uk", us: "usa, american" } },
  dateOrder: {
    words: {
      dmy: "day first, dd/mm, dd/mm/yy, dd/mm/yyyy",
      mdy: "month first, mm/dd, mm/dd/yy, mm/dd/yyyy, us",
      ymd: "year first, yy/mm/dd",
    },
  },
  decimalMark: { synonyms: "decimal separator", words: { point: "., dot, period", comma: "," } },
  ladder: YES_OR_NO,
  crossGamma: YES_OR_NO,
  targetError: { measure: "ratio" },
};
