import type { Validity } from "../../core/analytic/validity";
import { appliesTo } from "../../core/contract/rules";
import type { Turnover } from "../../core/contract/turnover";
import type { Diagnosis } from "../../core/diagnosis";
import { InputError, orRefusal } from "../../core/errors";
import type { Work } from "../../core/work";
import type { Table } from "../cells";
import type { Definition, Outcome } from "../definition";
import { loadedEngines } from "../engines";
import type { Inputs } from "../inputs";
import { TERM_KINDS } from "../kinds";
import { readNumber } from "../read/numbers";
import { ALL_TERM_KEYS, type Term, TERM_KEYS, type TermKey, TERMS, type Terms } from "../terms";

export function hasModel(terms: Terms): boolean {
  return TERM_KEYS.some((key) => TERMS[key].scope === "model" && terms[key] !== undefined);
}

/** Every term of this type of contract, and of the model if there is one, with defaults filled in. */
function termRows(inputs: Inputs): Table {
  const { terms } = inputs;
  const shown = (key: TermKey): boolean => {
    const { scope, isSpecialist } = TERMS[key];
    if (terms[key] !== undefined || isSpecialist) return terms[key] !== undefined;
    return scope === "contract" ? appliesTo(terms.type ?? "storage", key) : scope === "model" && hasModel(terms);
  };
  const write = (key: TermKey): string | number => {
    const term: Term = TERMS[key];
    const value = key === "valuationDate" ? (terms.valuationDate ?? terms.start) : terms[key];
    if (value === undefined)
      return term.default === "required" ? "not given" : (readNumber(term.default) ?? term.default);
    if (typeof value === "object") return value.length === 1 ? "1 row" : `${value.length} rows`;
    if (key === "withdrawalRate" || key === "minWithdrawal") return Math.abs(Number(value));
    return term.kind === "date" ? inputs.writeDate(Number(value)) : value;
  };
  return ALL_TERM_KEYS.filter(shown).map((key) => [TERMS[key].label, write(key)]);
}

function turnoverRows({ daysToFill, daysToEmpty, cyclesPossible }: Turnover): Table {
  const days = (count: number): number | string => (count < Infinity ? count : "never");
  return [
    ["Days to fill", days(daysToFill)],
    ["Days to empty", days(daysToEmpty)],
    ["Cycles possible", cyclesPossible],
  ];
}

function theoryRows({ shareOnBound, priceDispersion, failures, isRefused }: Validity, isModelled: boolean): Table {
  const verdict =
    failures.length === 0
      ? `The published formula holds${isModelled ? "" : ", if volatility is small"}: "triggertimes" should be close.`
      : `The published formula does not hold: ${failures.join("; ")}.${isRefused ? "" : ' Use "optimal", or "analytic" for an estimate.'}`;
  return [
    ["Time on a bound", shareOnBound],
    ["Price dispersion", priceDispersion ?? "no model"],
    ["Theory", verdict],
  ];
}

function spanRows(inputs: Inputs): Table {
  const { firstDay, prices } = inputs.curve;
  const priced = prices.filter(Number.isFinite);
  return [
    ["Curve from", inputs.writeDate(firstDay)],
    ["Curve to", inputs.writeDate(firstDay + prices.length - 1)],
    ["Lowest daily price", priced.reduce((lowest, price) => Math.min(lowest, price), priced[0] ?? 0)],
    ["Highest daily price", priced.reduce((highest, price) => Math.max(highest, price), priced[0] ?? 0)],
  ];
}

function* check(inputs: Inputs): Work<Outcome> {
  const { diagnose } = yield* loadedEngines();
  let [terms, span]: Table[] = [[], []];
  const contract = orRefusal(() => {
    terms = termRows(inputs);
    span = spanRows(inputs);
    return inputs.contract;
  });
  const { fault, warnings, steps, turnover, optimalEngine, theory }: Diagnosis =
    contract instanceof InputError
      ? { fault: contract.message, warnings: [] }
      : yield* diagnose(contract, inputs.curve, hasModel(inputs.terms) ? inputs.terms : undefined, inputs.terms);
  const result = [
    ["Status", fault ?? "OK"],
    ...terms,
    ...(steps === undefined ? [] : [["Steps", steps]]),
    ...(turnover ? turnoverRows(turnover) : []),
    ...(optimalEngine ? [["Optimal engine", optimalEngine]] : []),
    ...(theory ? theoryRows(theory, hasModel(inputs.terms)) : []),
    ...span,
    ...inputs.assumptions.map((assumption) => ["Assumption", assumption]),
    ...[...inputs.warnings, ...warnings].map((warning) => ["Warning", warning]),
    ...inputs.reading,
  ];
  return { result };
}

export const CHECK: Definition = {
  summary: "How the inputs were understood, with every default and warning. It reports a faulty input in words.",
  returns: "Rows of label and value: Status, every term, what follows from them, and each Assumption and Warning.",
  kinds: {
    rows: {
      ...TERM_KINDS,
      Steps: "count",
      "Time on a bound": "share",
      "Curve from": "date",
      "Curve to": "date",
      "Lowest daily price": "price",
      "Highest daily price": "price",
    },
    others: "number",
  },
  example: [],
  parameters: ["contract", "curve", "model"],
  modelIsOptional: true,
  options: ["accuracy", "paths", "rebalance"],
  evaluate: check,
};
