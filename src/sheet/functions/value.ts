import type { Method } from "../../core/timeValue";
import type { SimulatedValuation, Valuation } from "../../core/valuation";
import type { Work } from "../../core/work";
import type { Table } from "../cells";
import type { Definition, Outcome } from "../definition";
import { loadedEngines } from "../engines";
import type { Inputs } from "../inputs";
import type { TermKey } from "../terms";
import { VERSION } from "../version";

const SIMULATION_OPTIONS: TermKey[] = ["accuracy", "paths", "seed", "targetError"];

function* outcomeBy(method: Method, { contract, terms }: Inputs, measure: keyof Valuation): Work<Outcome> {
  const { valueBy } = yield* loadedEngines();
  const found = yield* valueBy(method, contract, terms, terms);
  return "setup" in found ? { run: found } : { result: found[measure] };
}

function valueFunction(
  measure: keyof Valuation,
  words: Pick<Definition, "summary" | "returns" | "example">,
): Definition {
  return {
    ...words,
    kinds: "money",
    parameters: ["contract", "curve", "model"],
    options: ["method", ...SIMULATION_OPTIONS, "rebalance"],
    evaluate: (inputs) => outcomeBy(inputs.terms.method ?? "optimal", inputs, measure),
    present: (estimate) => estimate[measure],
  };
}

export const VALUE = valueFunction("value", {
  summary: "The full value: intrinsic value plus time value.",
  returns: "One final number, in money, however long the run.",
  example: [],
});

export const TIMEVALUE = valueFunction("timeValue", {
  summary: "What the right to react to prices adds to the intrinsic value.",
  returns: "One final number, in money: VALUE less INTRINSIC.",
  example: ["Volatility", 0.6],
});

export const SUMMARY: Definition = {
  summary: "The value with its numerical error, its value per unit, and the fixed fee at which it breaks even.",
  returns:
    "The rows Value, Intrinsic, Time value, Numerical error, Value per unit, Fixed fees, Break-even fee, Engine, Version.",
  kinds: { rows: { "Value per unit": "price" }, others: "money" },
  example: [],
  parameters: VALUE.parameters,
  options: VALUE.options,
  *evaluate({ contract, terms }) {
    const { summaryOf } = yield* loadedEngines();
    const summary = yield* summaryOf(terms.method ?? "optimal", contract, terms, terms);
    const result = [
      ["Value", summary.value],
      ["Intrinsic", summary.intrinsic],
      ["Time value", summary.timeValue],
      ["Numerical error", summary.numericalError],
      ["Value per unit", summary.valuePerUnit ?? ""],
      ["Fixed fees", summary.fixedFees],
      ["Break-even fee", summary.breakEvenFee ?? ""],
      ["Engine", summary.engine],
      ["Version", VERSION],
    ];
    return { result };
  },
};

const ESTIMATE_ROWS = "Value, Intrinsic, Time value, Standard error, Paths, Status, P5, P50, P95";
const ESTIMATE_KINDS: Definition["kinds"] = { rows: { Paths: "count" }, others: "money" };

function estimateRows(estimate: SimulatedValuation, done: boolean): Table {
  const { upperBound, upperBoundError = 0 } = estimate;
  const bounds =
    upperBound === undefined ? [] : Object.entries({ "Upper bound": upperBound, "Upper bound error": upperBoundError });
  return [
    ["Value", estimate.value],
    ["Intrinsic", estimate.intrinsic],
    ["Time value", estimate.timeValue],
    ["Standard error", estimate.standardError],
    ["Paths", estimate.paths],
    ["Status", done ? "done" : "running"],
    ["P5", estimate.p5],
    ["P50", estimate.p50],
    ["P95", estimate.p95],
    ...bounds,
  ];
}

export const ROLLING: Definition = {
  summary: "Rolling intrinsic by Monte Carlo: value, standard error and percentiles of the hedged profit.",
  returns: `The rows ${ESTIMATE_ROWS}.`,
  kinds: ESTIMATE_KINDS,
  example: ["Paths", 500],
  parameters: ["contract", "curve", "model"],
  options: [...SIMULATION_OPTIONS, "rebalance"],
  streams: true,
  startsQuickly: true,
  evaluate: (inputs) => outcomeBy("rolling", inputs, "value"),
  present: estimateRows,
};

export const LSMC: Definition = {
  summary: "Least-squares Monte Carlo: the value of a fitted policy, and an upper bound on that of the best.",
  returns: `The rows ${ESTIMATE_ROWS}, Upper bound, Upper bound error.`,
  kinds: ESTIMATE_KINDS,
  example: ["Accuracy", "fast"],
  parameters: ["contract", "curve", "model"],
  options: SIMULATION_OPTIONS,
  streams: true,
  evaluate: (inputs) => outcomeBy("lsmc", inputs, "value"),
  present: estimateRows,
};
