import { closedFormTimeValue, type OptionKind, phi } from "../../core/analytic/closedForm";
import { InputError } from "../../core/errors";
import { resolveModel } from "../../core/model/resolve";
import { type Cell, quoted } from "../cells";
import type { Argument, Definition } from "../definition";
import { loadedEngines } from "../engines";
import { readNumber } from "../read/numbers";

function numberIn(name: string, cell: Cell | undefined): number {
  const value = readNumber(cell);
  if (value === undefined) throw new InputError(`${name} is ${quoted(cell)}; it must be a number.`);
  return value;
}

function kindIn(cell: Cell | undefined): OptionKind {
  const word = String(cell).toLowerCase();
  if (word === "storage" || word === "swing") return word;
  throw new InputError(`The kind is ${quoted(cell)}; it must be "storage" or "swing".`);
}

const KIND: Argument = {
  name: "kind",
  kind: "word",
  help: 'The kind of contract: "storage" or "swing".',
  type: '"storage" | "swing"',
};

const numberArgument = (name: string, help: string): Argument => ({ name, kind: "word", help, type: "number" });

export const PHI: Definition = {
  summary: "The paper's shape of the time value, as a function of mean reversion times years.",
  returns: "One number.",
  kinds: "number",
  example: [5, "storage"],
  parameters: [],
  runsInline: () => true,
  signature: [
    numberArgument("x", "Mean reversion times the contract's length in years: 0 or more."),
    { ...KIND, help: 'The kind of contract: "storage", the default, or "swing".', optional: true },
  ],
  options: [],
  // A blank cell may arrive as 0.
  evaluate: ({ words: [x, kind] }) => ({ result: phi(numberIn("x", x), kindIn(kind || "storage")) }),
};

export const CLOSEDFORM: Definition = {
  summary: "The paper's time value on a sine curve, for a contract that never reaches a bound.",
  returns: "One number, in money.",
  kinds: "money",
  example: ["storage", 730, 20, 2, 0.2, 5, 1],
  parameters: [],
  runsInline: () => true,
  signature: [
    KIND,
    numberArgument("rateRange", "Injection rate plus withdrawal rate, in volume per year."),
    { ...numberArgument("meanPrice", "The middle of the sine curve. Unused for swing."), type: "number | null" },
    numberArgument("amplitude", "How far the curve swings from its middle."),
    numberArgument("volatility", "Per year: a share for storage, in price units for swing."),
    numberArgument("meanReversion", "Speed of mean reversion, per year."),
    numberArgument("years", "The contract's length in years."),
  ],
  options: [],
  evaluate({ words: [kind, rateRange, meanPrice, amplitude, volatility, meanReversion, years] }) {
    const isSwing = kindIn(kind) === "swing";
    const result = closedFormTimeValue({
      kind: kindIn(kind),
      rateRange: numberIn("Rate range", rateRange),
      meanPrice: isSwing ? 0 : numberIn("Mean price", meanPrice),
      amplitude: numberIn("Amplitude", amplitude),
      volatility: numberIn("Volatility", volatility),
      meanReversion: numberIn("Mean reversion", meanReversion),
      years: numberIn("Years", years),
    });
    return { result };
  },
};

const DRIFT_HEADER = ["Date", "Trigger times", "Trigger volatility", "Drift", "Time value"];
const SPLIT_HEADER = ["Short-term", "Long-term", "Cross"];

export const DRIFT: Definition = {
  summary: "The paper's theory day by day: trigger times ahead, the trigger's volatility, and the time value earned.",
  returns: "The columns Date, Trigger times, Trigger volatility, Drift, Time value, Short-term, Long-term, Cross.",
  kinds: {
    columns: { Date: "date", "Trigger times": "number", "Trigger volatility": "number", Drift: "money" },
    others: "money",
  },
  example: [],
  parameters: ["contract", "curve", "model"],
  options: [],
  *evaluate(inputs) {
    const { contract, terms } = inputs;
    const { driftRows } = yield* loadedEngines();
    const rows = (yield* driftRows(contract, resolveModel(terms, contract))).map((row) => [
      inputs.writeDate(row.day),
      row.triggerTimesAhead,
      row.triggerVolatility,
      row.drift,
      row.timeValue,
      row.shortTerm,
      row.longTerm,
      row.cross,
    ]);
    return { result: [[...DRIFT_HEADER, ...SPLIT_HEADER], ...rows] };
  },
};
