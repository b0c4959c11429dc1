import type { ContractTerms } from "../core/contract/terms";
import type { Day } from "../core/market/calendar";
import type { Model } from "../core/market/model";
import { DEFAULT_PATHS } from "../core/paths/run";

/** Contract and model terms may stand in those ranges. Options are pairs only; those of the curve serve every function. */
export type Scope = "contract" | "model" | "curve" | "option";

export interface Term {
  readonly label: string;
  readonly scope: Scope;
  readonly kind: "date" | "number" | "word" | "text" | "table";
  /** The words it takes, alone or besides a number. */
  readonly words?: readonly string[];
  /** For people: the core applies it. */
  readonly default: string;
  readonly help: string;
}

const term = <const T extends Omit<Term, "scope">>(scope: Scope, row: T): T & { scope: Scope } => ({ ...row, scope });
const number = (scope: Scope, label: string, fallback: string, help: string): Term & { kind: "number" } =>
  term(scope, { label, kind: "number", default: fallback, help });
const date = (scope: Scope, label: string, fallback: string, help: string): Term & { kind: "date" } =>
  term(scope, { label, kind: "date", default: fallback, help });

const word = <const Word extends string>(
  scope: Scope,
  label: string,
  words: Word[],
  fallback: string,
  help: string,
): Term & { kind: "word"; words: Word[] } => ({ scope, label, kind: "word", words, default: fallback, help });
const text = (label: string, fallback: string, help: string): Term & { kind: "text" } =>
  term("curve", { label, kind: "text", default: fallback, help });
const table = (label: string, help: string, scope: Scope = "contract"): Term & { kind: "table" } =>
  term(scope, { label, kind: "table", default: "none", help });

/** Every term. The keys of contract and model terms are the core's field names. */
export const TERMS = {
  type: word("contract", "Type", ["storage", "swing"], "storage", "The kind of contract."),
  start: date("contract", "Start", "required", "First day of flow."),
  end: date("contract", "End", "required", "Last day of flow."),
  valuationDate: date(
    "contract",
    "Valuation date",
    "Start",
    "Today: a day to decide on, at a known price. Earlier days are gone.",
  ),
  step: word("contract", "Step", ["day", "hour", "15 min"], "day", "How often flow can change."),
  rateUnit: word("contract", "Rate unit", ["day", "hour"], "day", "What every rate is per."),
  capacity: number("contract", "Capacity", "required", "Most inventory at the close of a step."),
  minInventory: number("contract", "Min inventory", "0", "Least inventory at the close of a step."),
  startInventory: number(
    "contract",
    "Start inventory",
    "0",
    "Held as the first remaining step opens, at no cost. Required with a Min inventory.",
  ),
  endInventory: number("contract", "End inventory", "free", "Inventory required at the close of End."),
  endPrice: term("contract", {
    label: "End price",
    kind: "number",
    words: ["spot"],
    default: "0",
    help: "With a free end, what a unit left over earns.",
  }),
  injectionRate: number(
    "contract",
    "Injection rate",
    "required",
    "Most that can be injected in a day. Ratchets may give it instead.",
  ),
  withdrawalRate: number(
    "contract",
    "Withdrawal rate",
    "required",
    "Most that can be withdrawn in a day. Ratchets may give it instead.",
  ),
  minInjection: number("contract", "Min injection", "0", "Rate of injection that must happen."),
  minWithdrawal: number("contract", "Min withdrawal", "0", "Rate of withdrawal that must happen."),
  injectionCost: number("contract", "Injection cost", "0", "Money per unit injected."),
  withdrawalCost: number("contract", "Withdrawal cost", "0", "Money per unit withdrawn."),
  injectionFuel: number("contract", "Injection fuel", "0", "Share bought on top of the volume injected."),
  withdrawalFuel: number("contract", "Withdrawal fuel", "0", "Share of the volume withdrawn that is not sold."),
  bidAskSpread: number("contract", "Bid-ask spread", "0", "Buy at half of it above the curve, sell at half below."),
  carryCost: number("contract", "Carry cost", "0", "Money per unit of opening inventory per day."),
  loss: number("contract", "Loss", "0", "Share of opening inventory lost per day."),
  maxInjected: number("contract", "Max injected", "none", "Limit on the total injected over the remaining steps."),
  maxWithdrawn: number("contract", "Max withdrawn", "none", "Limit on the total withdrawn over the remaining steps."),
  maxCycles: number("contract", "Max cycles", "none", "Max injected, in capacities. With both, the lower binds."),
  ratchetType: word(
    "contract",
    "Ratchet type",
    ["step", "linear"],
    "none",
    "How rates change between two levels. Required with ratchets.",
  ),
  ratchets: table("Ratchets", "Inventory or Fill against rates or factors, and From if they change by date."),
  strike: number("contract", "Strike", "required", "Swing: the contract price."),
  dailyMin: number("contract", "Daily min", "0", "Swing: least to take in a day."),
  dailyMax: number("contract", "Daily max", "required", "Swing: most to take in a day."),
  totalMin: number("contract", "Total min", "0", "Swing: least to take in all, Taken so far included."),
  totalMax: number("contract", "Total max", "none", "Swing: most to take in all, Taken so far included."),
  takenSoFar: number("contract", "Taken so far", "0", "Swing: taken before the first remaining step."),
  side: word(
    "contract",
    "Side",
    ["buy", "sell"],
    "buy",
    "Swing: a buyer earns price less strike, and a seller the opposite.",
  ),
  shortfallPenalty: number(
    "contract",
    "Shortfall penalty",
    "none",
    "Swing: money per unit under Total min, which is firm without it.",
  ),
  changes: table("Changes", "From, To, Term, Value: another value for a term on those days."),
  interestRate: number("contract", "Interest rate", "0", "Continuous, actual/365."),
  discountFactors: table("Discount factors", "Date and Discount factor, in place of Interest rate."),
  paymentDay: number(
    "contract",
    "Payment day",
    "day of flow",
    "Day of the following month on which gas and fuel are paid.",
  ),

  volatility: number("model", "Volatility", "required", "Of the spot price, per year: 0.6 or 60%."),
  meanReversion: number("model", "Mean reversion", "required", "Per year. A shock halves in 253 / this many days."),
  longTermVolatility: number("model", "Long-term volatility", "0", "Of a second factor, per year."),
  longTermMeanReversion: number("model", "Long-term mean reversion", "0", "Of the second factor, per year."),
  correlation: number("model", "Correlation", "0", "Between the first factor and the second."),
  seasonalVolatility: number("model", "Seasonal volatility", "0", "Of a factor that moves winter against summer."),
  decorrelation: number("model", "Decorrelation", "0", "How fast, per year apart, two deliveries' shocks part."),
  distribution: word(
    "model",
    "Distribution",
    ["lognormal", "normal"],
    "lognormal",
    "Normal allows negative prices, and has volatilities in price units.",
  ),
  volatilityChanges: table("Volatility changes", "From, To, Term, Value: volatilities by delivery date.", "model"),

  priceShift: number("curve", "Price shift", "0", "Added to every price, after the two scales."),
  priceScale: number("curve", "Price scale", "1", "Multiplies every price."),
  spreadScale: number("curve", "Spread scale", "1", "Stretches the curve about the mean of all its days."),
  shape: word("curve", "Shape", ["flat", "smooth"], "flat", "How a quote is spread over its days."),
  seasons: word("curve", "Seasons", ["europe", "us"], "europe", "Winter starts in October, or in November."),
  dateOrder: word("curve", "Date order", ["dmy", "mdy", "ymd"], "found", "For dates such as 01/04/26."),
  dateSystem: word("curve", "Date system", ["1900", "1904"], "1900", "The year from which serials count."),
  decimalMark: word("curve", "Decimal mark", ["point", "comma"], "found", "For numbers such as 1,835."),
  priceColumn: text("Price column", "found", "The header or the number of the curve's column of prices."),
  filter: text("Filter", "none", "Keeps the curve's rows that hold this text."),

  method: word(
    "option",
    "Method",
    ["optimal", "rolling", "lsmc", "analytic", "triggertimes"],
    "optimal",
    "How time value is found.",
  ),
  accuracy: word(
    "option",
    "Accuracy",
    ["fast", "normal", "fine"],
    "normal",
    "How fine the grids are, and how many the rounds and the default Paths.",
  ),
  paths: number("option", "Paths", String(DEFAULT_PATHS), "Paths to simulate. With Target error, the most to run."),
  seed: number("option", "Seed", "1", "Chooses the random paths."),
  targetError: number("option", "Target error", "none", "Stop at this standard error, as a share of the time value."),
  rebalance: number(
    "option",
    "Rebalance",
    "1",
    "Rolling intrinsic: days between new plans, counted from the valuation date.",
  ),
  on: date("option", "On", "first day", "The day whose trigger is wanted."),
  edge: word(
    "option",
    "Edge",
    ["inject", "withdraw", "take"],
    "none",
    "That edge of the dead zone, as a market price. Take is for swing.",
  ),
  by: word("option", "By", ["step", "month"], "step", "What a row covers."),
  ladder: word("option", "Ladder", ["true", "false"], "false", "Volume against price, in place of the decision."),
  crossGamma: word("option", "Cross gamma", ["true", "false"], "false", "The month-by-month matrix of gammas."),
  from: date("option", "From", "first date", "The first date of the history to use."),
  to: date("option", "To", "last date", "The last date of the history to use."),
} satisfies Record<string, Term>;

export type TermKey = keyof typeof TERMS;

/** The curve's options that apply to a history too. */
export const HISTORY_OPTIONS: readonly TermKey[] = [
  "priceShift",
  "priceScale",
  "seasons",
  "dateOrder",
  "dateSystem",
  "decimalMark",
  "filter",
];

export type TableKey = "ratchets" | "changes" | "discountFactors" | "volatilityChanges";

type WordOf<T> = T extends { words: readonly (infer Word)[] } ? Word : never;
type KindValue = { date: Day; number: number; word: never; text: string; table: never };

/** The terms that were given, read into their values. */
export type Terms = {
  [Key in Exclude<TermKey, TableKey>]?: KindValue[(typeof TERMS)[Key]["kind"]] | WordOf<(typeof TERMS)[Key]>;
} & Pick<ContractTerms & Model, TableKey>;

export const TERM_KEYS = Object.keys(TERMS) as TermKey[];
