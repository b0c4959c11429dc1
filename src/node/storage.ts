import type { OptionKind } from "../core";
import { Calculator } from "../jobs/calculator";
import type { Cell, Table } from "../sheet/cells";
import { FUNCTION_IDS, type FunctionId } from "../sheet/functions";
import { threads } from "./threads";

/** Rows of cells, as Excel passes a range. Dates are serials or text. */
export type Cells = readonly (readonly (Cell | undefined)[])[];

/** Term, value, term, value, … */
export type Pairs = readonly (Cell | Cells | undefined)[];

type OnCurve<T> = (contract: Cells, curve: Cells, ...pairs: Pairs) => Promise<T>;
type OnModel<T> = (contract: Cells, curve: Cells, model: Cells | null, ...pairs: Pairs) => Promise<T>;

/** The worksheet functions. A faulty input rejects with an `InputError`. */
export interface StorageFunctions {
  /** The present value of the best plan on today's curve. */
  readonly INTRINSIC: OnCurve<number>;
  /** What a unit in store is worth on the first day. */
  readonly TRIGGER: OnCurve<number>;
  /** The best plan: a header, then a row a step. */
  readonly SCHEDULE: OnCurve<Table>;
  /** The slopes of INTRINSIC: rows of label and value. */
  readonly SHADOW: OnCurve<Table>;
  /** The daily curve as the other functions see it: a header, then rows of date and price. */
  readonly CURVE: (curve: Cells, ...pairs: Pairs) => Promise<Table>;
  /** How the inputs were understood: rows of label and value. A faulty input is reported in the first. */
  readonly CHECK: (contract: Cells, curve: Cells, ...modelAndPairs: Pairs) => Promise<Table>;
  /** Intrinsic value plus time value. */
  readonly VALUE: OnModel<number>;
  readonly TIMEVALUE: OnModel<number>;
  /** Rolling intrinsic by Monte Carlo: the final rows of label and value. */
  readonly ROLLING: OnModel<Table>;
  /** Least-squares Monte Carlo: ROLLING's rows, then the upper bound and its error. */
  readonly LSMC: OnModel<Table>;
  /** The first step under the best policy: rows of label and value. */
  readonly DECISION: OnModel<Table>;
  /** A header, a row a delivery month, and the totals. */
  readonly GREEKS: OnModel<Table>;
  /** Expected flows and inventory: a header, then a row a step or month. */
  readonly PROFILE: OnModel<Table>;
  /** A measure as one or two terms vary, inside its axes. A cell that is refused holds the reason. */
  readonly GRID: (
    measure: "intrinsic" | "trigger" | "value" | "timevalue",
    contract: Cells,
    curve: Cells,
    model: Cells | null,
    rowTerm: string,
    rowValues: Cells | readonly Cell[],
    columnTerm?: string | null,
    columnValues?: Cells | readonly Cell[] | null,
    ...pairs: Pairs
  ) => Promise<Table>;
  /** The paper's theory: a header, then a row a day of observation. */
  readonly DRIFT: OnModel<Table>;
  /** The paper's shape of the time value in x = mean reversion × years. */
  readonly PHI: (x: number, kind?: OptionKind | null) => Promise<number>;
  /** The paper's time value on a sine curve. */
  readonly CLOSEDFORM: (
    kind: OptionKind,
    rateRange: number,
    meanPrice: number | null,
    amplitude: number,
    volatility: number,
    meanReversion: number,
    years: number,
  ) => Promise<number>;
  /** A model range fitted to spot prices or to curves, with standard errors and notes in further columns. */
  readonly CALIBRATE: (history: Cells, ...pairs: Pairs) => Promise<Table>;
  /** What rolling intrinsic would have earned: a header, then a row a trade date. */
  readonly BACKTEST: (contract: Cells, history: Cells, ...pairs: Pairs) => Promise<Table>;
}

const calculator = new Calculator(threads());

export const STORAGE = Object.freeze(
  Object.fromEntries(FUNCTION_IDS.map((id) => [id, (...args: unknown[]) => calculator.result(id, args)])),
) as { [Id in FunctionId]: StorageFunctions[Id] };
