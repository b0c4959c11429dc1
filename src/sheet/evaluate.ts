import { InputError } from "../core/errors";
import type { Work } from "../core/work";
import { isPadding, type Range, type Result, unmarked } from "./cells";
import type { Definition, Outcome, Parameter } from "./definition";
import { FUNCTION_IDS, type FunctionId, FUNCTIONS } from "./functions";
import { type DateForm, Inputs } from "./inputs";
import { pairEntries, type Sheet } from "./read/entries";
import { readNumber } from "./read/numbers";
import { type TermKey, TERMS } from "./terms";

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
  return options.includes(key) || (scope !== "option" && parameters.includes(scope));
}

function readInputs({ id, args, dates }: Call): Inputs {
  const { parameters, modelIsOptional, words } = FUNCTIONS[id];
  if (words && (args.length > words.length || args.some((arg) => arg.flat().length > 1))) {
    throw new InputError(`${id} takes single values, and no pairs: ${id}(${words.join(", ")}).`);
  }
  const inModelsPlace = modelIsOptional ? (args[parameters.length - 1]?.flat() ?? []) : [];
  const skipsModel = inModelsPlace.length === 1 && typeof inModelsPlace[0] === "string";
  const given = skipsModel ? parameters.slice(0, -1) : parameters;
  const range = (name: Parameter): Range => {
    const place = given.indexOf(name);
    const { rows } = unmarked(args[place] ?? []);
    const isOneCell = rows.length <= 1 && (rows[0]?.length ?? 0) <= 1;
    const isOnePrice = name === "curve" && !!readNumber(rows[0]?.[0]);
    if (place < 0 || !isOneCell || isOnePrice || (name === "model" && isPadding(rows[0] ?? [])))
      return args[place] ?? [];
    throw new InputError(`Argument ${place + 1} of ${id} must be the ${name} range: ${id}(${parameters.join(", ")}).`);
  };
  return new Inputs(
    range,
    () => usablePairs(id, args.slice(given.length)),
    dates,
    words ? args.map((arg) => arg[0]?.[0] ?? null) : [],
  );
}

function usablePairs(id: FunctionId, args: Range[]): Sheet {
  const pairs = pairEntries(args, takes(FUNCTIONS[id], "from"));
  for (const key of pairs.entries.keys()) {
    if (takes(FUNCTIONS[id], key)) continue;
    const users = FUNCTION_IDS.filter((other) => takes(FUNCTIONS[other], key));
    throw new InputError(`${id} does not use ${TERMS[key].label}. Remove that pair, or call ${users.join(" or ")}.`);
  }
  return pairs;
}
