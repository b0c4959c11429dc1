import { resolveContract } from "../core/contract/resolve";
import { InputError } from "../core/errors";
import { isoDate } from "../core/market/calendar";
import type { Work } from "../core/work";
import type { Range, Result } from "./cells";
import type { Definition, Inputs, Outcome } from "./definition";
import { FUNCTION_IDS, type FunctionId, FUNCTIONS } from "./functions";
import { readCurve } from "./read/curve";
import { SERIAL_OF_DAY_ZERO } from "./read/dates";
import { pairEntries, rangeEntries, readTerms } from "./read/terms";
import { type TermKey, TERMS } from "./terms";

export type DateForm = "serial" | "iso";

/** Everything that a result depends on. */
export interface Call {
  readonly id: FunctionId;
  /** The function's own arguments, then the pairs. */
  readonly args: Range[];
  readonly dates: DateForm;
}

export function* evaluate(call: Call): Work<Outcome> {
  const answer = FUNCTIONS[call.id].evaluate(readInputs(call));
  const outcome = "next" in answer ? yield* answer : answer;
  return "result" in outcome ? { result: presentable(outcome.result) } : outcome;
}

/** Excel would show NaN and infinity as a successful 0. Adding 0 turns −0 into 0. */
export function presentable(result: Result): Result {
  const finite = (value: number): number => {
    if (Number.isFinite(value)) return value + 0;
    throw new InputError("The result is too large to compute. Check the sizes of the prices, volumes and rates.");
  };
  if (typeof result === "number") return finite(result);
  return result.map((row) => row.map((cell) => (typeof cell === "number" ? finite(cell) : cell)));
}

export function takes({ parameters, options }: Definition, key: TermKey): boolean {
  const { scope } = TERMS[key];
  return scope === "option" ? options.includes(key) : parameters.includes(scope);
}

function readInputs({ id, args, dates }: Call): Inputs {
  const { parameters } = FUNCTIONS[id];
  const [contract, curve, model] = parameters.map((name, place) => {
    const range = args[place] ?? [];
    const cells = range.flat();
    if (cells.length > 1 || (name === "model" && (cells[0] ?? null) === null)) return range;
    throw new InputError(`Argument ${place + 1} of ${id} must be the ${name} range: ${id}(${parameters.join(", ")}).`);
  });
  const pairs = pairEntries(args.slice(parameters.length));
  for (const key of pairs.keys()) {
    if (takes(FUNCTIONS[id], key)) continue;
    const users = FUNCTION_IDS.filter((other) => takes(FUNCTIONS[other], key));
    throw new InputError(`${id} does not use ${TERMS[key].label}. Remove that pair, or call ${users.join(" or ")}.`);
  }
  const terms = readTerms(
    new Map([...rangeEntries(contract, "contract"), ...rangeEntries(model ?? [], "model"), ...pairs]),
  );
  return {
    terms,
    contract: resolveContract(terms, readCurve(curve)),
    writeDate: (day) => (dates === "iso" ? isoDate(day) : day + SERIAL_OF_DAY_ZERO),
  };
}
