import { DEFAULT_PATHS } from "../core/simulation/run";
import type { Day } from "../core/market/calendar";

/** Where a term may stand besides a pair: in the contract range, in the model range, or nowhere. */
export type Scope = "contract" | "model" | "option";

export interface Term {
  readonly label: string;
  readonly scope: Scope;
  readonly kind: "date" | "number" | "word";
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

/** Every term. The keys of contract and model terms are the core's field names. */
export const TERMS = {
  start: date("contract", "Start", "required", "First day of flow."),
  end: date("contract", "End", "required", "Last day of flow."),
  valuationDate: date("contract", "Valuation date", "Start", "Today. Earlier days are gone."),
  capacity: number("contract", "Capacity", "required", "Most inventory at the close of a day."),
  minInventory: number("contract", "Min inventory", "0", "Least inventory at the close of a day."),
  startInventory: number("contract", "Start inventory", "0", "Held as the first remaining day opens, at no cost."),
  endInventory: number("contract", "End inventory", "free", "Inventory required at the close of End."),
  endPrice: term("contract", {
    label: "End price",
    kind: "number",
    words: ["spot"],
    default: "0",
    help: "With a free end, what a unit left over earns.",
  }),
  injectionRate: number("contract", "Injection rate", "required", "Most that can be injected in a day."),
  withdrawalRate: number("contract", "Withdrawal rate", "required", "Most that can be withdrawn in a day."),
  injectionCost: number("contract", "Injection cost", "0", "Money per unit injected."),
  withdrawalCost: number("contract", "Withdrawal cost", "0", "Money per unit withdrawn."),
  injectionFuel: number("contract", "Injection fuel", "0", "Share bought on top of the volume injected."),
  withdrawalFuel: number("contract", "Withdrawal fuel", "0", "Share of the volume withdrawn that is not sold."),
  bidAskSpread: number("contract", "Bid-ask spread", "0", "Buy at half of it above the curve, sell at half below."),
  carryCost: number("contract", "Carry cost", "0", "Money per unit of opening inventory per day."),
  interestRate: number("contract", "Interest rate", "0", "Continuous, actual/365."),
  paymentDay: number("contract", "Payment day", "day of flow", "Day of the following month on which gas is paid."),

  volatility: number("model", "Volatility", "required", "Of the spot price, per year: 0.6 or 60%."),
  meanReversion: number("model", "Mean reversion", "required", "Per year. A shock halves in 253 / this many days."),

  method: term("option", {
    label: "Method",
    kind: "word",
    words: ["optimal", "rolling"],
    default: "optimal",
    help: "The best policy, or rolling intrinsic.",
  }),
  accuracy: term("option", {
    label: "Accuracy",
    kind: "word",
    words: ["fast", "normal", "fine"],
    default: "normal",
    help: "Halves or doubles the lattice's nodes; a quarter or four times the default Paths.",
  }),
  paths: number("option", "Paths", String(DEFAULT_PATHS), "Paths to simulate. With Target error, the most to run."),
  seed: number("option", "Seed", "1", "Chooses the random paths."),
  targetError: number("option", "Target error", "none", "Stop at this standard error, as a share of the time value."),
  rebalance: number("option", "Rebalance", "1", "Days between re-optimisations, counted from the valuation date."),
  on: date("option", "On", "first day", "The day whose trigger is wanted."),
  edge: term("option", {
    label: "Edge",
    kind: "word",
    words: ["inject", "withdraw"],
    default: "none",
    help: "That edge of the dead zone, in place of the trigger.",
  }),
  by: term("option", {
    label: "By",
    kind: "word",
    words: ["step", "month"],
    default: "step",
    help: "What a row of the schedule covers.",
  }),
} satisfies Record<string, Term>;

export type TermKey = keyof typeof TERMS;

type WordOf<T> = T extends { words: readonly (infer Word)[] } ? Word : never;
type KindValue = { date: Day; number: number; word: never };

/** The terms that were given, read into their values. */
export type Terms = { [Key in TermKey]?: KindValue[(typeof TERMS)[Key]["kind"]] | WordOf<(typeof TERMS)[Key]> };

export const TERM_KEYS = Object.keys(TERMS) as TermKey[];
