import { InputError } from "../../core/errors";
import { intrinsicPlan } from "../../core/intrinsic/plan";
import { resolveModel } from "../../core/market/model";
import { rollingRun } from "../../core/simulation/run";
import { valueBy } from "../../core/timeValue";
import type { Valuation } from "../../core/valuation";
import type { Work } from "../../core/work";
import type { Definition, Pending } from "../definition";
import type { Inputs } from "../inputs";
import type { TermKey } from "../terms";

const ENGINE_OPTIONS: TermKey[] = ["accuracy", "paths", "seed", "targetError", "rebalance"];

function* roll({ contract, terms }: Inputs): Work<Pending> {
  const plan = yield* intrinsicPlan(contract);
  return { run: rollingRun(contract.problem, resolveModel(terms, contract), plan, terms), intrinsic: plan.value };
}

function valueFunction(summary: string, measure: keyof Valuation): Definition {
  return {
    summary,
    parameters: ["contract", "curve", "model"],
    options: ["method", ...ENGINE_OPTIONS],
    *evaluate(inputs) {
      const { contract, terms } = inputs;
      const { method = "optimal", rebalance = 1 } = terms;
      if (method === "rolling") return yield* roll(inputs);
      if (rebalance !== 1) {
        throw new InputError(`Method "${method}" decides at every step and cannot honour Rebalance. Use "rolling".`);
      }
      return { result: (yield* valueBy(method, contract, terms, terms.accuracy))[measure] };
    },
    present: (estimate) => estimate[measure],
  };
}

export const VALUE = valueFunction("The full value: intrinsic value plus time value.", "value");

export const TIMEVALUE = valueFunction("What the right to react to prices adds to the intrinsic value.", "timeValue");

export const ROLLING: Definition = {
  summary: "Rolling intrinsic by Monte Carlo: value, standard error and percentiles of the hedged profit.",
  parameters: ["contract", "curve", "model"],
  options: ENGINE_OPTIONS,
  streams: true,
  evaluate: roll,
  present: (estimate, done) => [
    ["Value", estimate.value],
    ["Intrinsic", estimate.intrinsic],
    ["Time value", estimate.timeValue],
    ["Standard error", estimate.standardError],
    ["Paths", estimate.paths],
    ["Status", done ? "done" : "running"],
    ["P5", estimate.p5],
    ["P50", estimate.p50],
    ["P95", estimate.p95],
  ],
};
