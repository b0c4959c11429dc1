import { InputError } from "../core/errors";
import type { Work } from "../core/work";
import { type Cell, isPadding, type Range, type Result, unmarked } from "./cells";
import { argumentsOf, type Outcome, takes, takesPairs } from "./definition";
import { FUNCTION_IDS, type FunctionId, FUNCTIONS } from "./functions";
import type { Override } from "./grid";
import { type DateForm, Inputs, type Parameter } from "./inputs";
import { pairEntries, type Sheet } from "./read/entries";
import { readNumber } from "./read/numbers";
import { TERMS } from "./terms";

/** Everything that a result depends on. */
export interface Call {
  readonly id: FunctionId;
  /** The function's own arguments, then the pairs. */
  readonly args: Range[];
  readonly dates: DateForm;
  /** For a cell of a grid. */
  readonly overrides?: readonly Override[];
}

export function* evaluate(call: Call, inputs = readInputs(call)): Work<Outcome> {
  const answer = FUNCTIONS[call.id].evaluate(inputs);
  const outcome = "next" in answer ? yield* answer : answer;
  return "result" in outcome ? { result: presentable(outcome.result) } : outcome;
}

/** Undefined if the call is worth a worker. */
export function* evaluateIfInline(call: Call): Work<Outcome | undefined> {
  const inputs = readInputs(call);
  if (!FUNCTIONS[call.id].runsInline?.(inputs)) return undefined;
  // A thread's first call compiles the readers and then the planners, which together would hold it too long.
  yield;
  return yield* evaluate(call, inputs);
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

const ERROR_VALUE = /^#(?:[A-Z/0]+[!?]|N\/A)$/;

const ERROR_MENDS: Record<string, string> = {
  "#NAME?": "a name in it is not defined. Define that name, or correct its spelling. Text needs quotes.",
  "#REF!": "the cells that it referred to are gone. Select them again.",
};

/** A spreadsheet passes one error value for an argument that it cannot work out, however large a range was meant. */
function refuseError(argument: Range, subject: string): void {
  const cell = argument.length === 1 && argument[0].length === 1 ? String(argument[0][0]) : "";
  if (!ERROR_VALUE.test(cell)) return;
  const mend = ERROR_MENDS[cell] ?? "the formula or cell that gives it has failed. Mend that first.";
  throw new InputError(`${subject} is the error ${cell}, so ${mend}`);
}

/** Whether the cells in an optional model's place are the name of the first pair instead. */
export function startsPairs(cells: readonly Cell[]): boolean {
  return cells.length === 1 && typeof cells[0] === "string" && !ERROR_VALUE.test(cells[0]);
}

export function readInputs({ id, args, dates, overrides = [] }: Call): Inputs {
  const { parameters, modelIsOptional } = FUNCTIONS[id];
  const names = argumentsOf(FUNCTIONS[id]).map(({ name }) => name);
  const takesWords = !takesPairs(FUNCTIONS[id]);
  if (takesWords && (args.length > names.length || args.some((arg) => arg.flat().length > 1))) {
    throw new InputError(`${id} takes single values, and no pairs: ${id}(${names.join(", ")}).`);
  }
  const inModelsPlace = modelIsOptional ? (args[parameters.length - 1]?.flat() ?? []) : [];
  const given = startsPairs(inModelsPlace) ? names.slice(0, -1) : names;
  const argument = (name: string): Range => {
    const place = given.indexOf(name);
    refuseError(args[place] ?? [], `Argument ${place + 1} of ${id}, ${name},`);
    return args[place] ?? [];
  };
  const range = (name: Parameter): Range => {
    const place = given.indexOf(name);
    const { rows } = unmarked(argument(name));
    if (place < 0 || rows.length > 1 || rows[0]?.length > 1) return argument(name);
    if (name === "curve" ? readNumber(rows[0]?.[0]) : name === "model" && isPadding(rows[0] ?? []))
      return argument(name);
    const mend = name === "model" ? " To leave it out, keep its place with an empty argument." : "";
    throw new InputError(
      `Argument ${place + 1} of ${id} must be the ${name} range: ${id}(${names.join(", ")}).${mend}`,
    );
  };
  const pairArguments = args.slice(given.length);
  return new Inputs(
    { argument, range, pairArguments, pairs: () => usablePairs(id, pairArguments), overrides, dates },
    takesWords ? names.map((name) => argument(name)[0]?.[0] ?? null) : [],
  );
}

function usablePairs(id: FunctionId, args: Range[]): Sheet {
  args.forEach((arg, place) =>
    refuseError(arg, place % 2 ? `The value of ${args[place - 1][0]?.[0]}` : `The term of pair ${place / 2 + 1}`),
  );
  const pairs = pairEntries(args, takes(FUNCTIONS[id], "from"));
  for (const key of pairs.entries.keys()) {
    if (takes(FUNCTIONS[id], key)) continue;
    const users = FUNCTION_IDS.filter((other) => other !== "GRID" && takes(FUNCTIONS[other], key));
    throw new InputError(`${id} does not use ${TERMS[key].label}. Remove that pair, or call ${users.join(" or ")}.`);
  }
  return pairs;
}
