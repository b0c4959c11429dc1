// The further calls that explain a formula: other functions of the same ranges and pairs.
import { type Cell, toRange } from "../sheet/cells";
import { argumentsOf, takes } from "../sheet/definition";
import { startsPairs } from "../sheet/evaluate";
import { type FunctionId, FUNCTIONS } from "../sheet/functions";
import { keyOfPair } from "../sheet/read/entries";
import { findTerm } from "../sheet/read/labels";
import { type TermKey, TERMS } from "../sheet/terms";

export interface StorageCall {
  readonly id: FunctionId;
  /** The arguments' values, as the calculator takes them. */
  readonly args: unknown[];
}

/** Options in place of the formula's own. Undefined leaves one at its default. */
export type Settings = Partial<Record<TermKey, Cell | undefined>>;

interface Pair {
  /** Undefined for an unknown label, which the formula's own call refuses. */
  readonly key: TermKey | undefined;
  readonly args: unknown[];
}

function onlyCell(argument: unknown): Cell | undefined {
  const isLong = Array.isArray(argument) && argument.length > 1;
  const cells = isLong ? [] : toRange(argument).flat();
  return cells.length === 1 ? cells[0] : undefined;
}

/** The names of the arguments before the pairs, and the pairs. */
export function partsOf({ id, args }: StorageCall): { names: string[]; pairs: Pair[] } {
  const names = argumentsOf(FUNCTIONS[id]).map(({ name }) => name);
  if (FUNCTIONS[id].modelIsOptional && startsPairs([onlyCell(args[names.length - 1]) ?? null])) names.pop();
  const rest = args.slice(names.length);
  const pairs = Array.from({ length: Math.ceil(rest.length / 2) }, (_, k) => {
    const named = findTerm(onlyCell(rest[2 * k]))?.key;
    return { key: named && keyOfPair(named, rest[2 * k + 1]), args: rest.slice(2 * k, 2 * k + 2) };
  });
  return { names, pairs };
}

/** A function of the call's ranges, with those of its pairs that the function takes. */
export function relatedCall(call: StorageCall, id: FunctionId, settings: Settings = {}): StorageCall {
  const { names, pairs } = partsOf(call);
  const ranges = argumentsOf(FUNCTIONS[id]).map(({ name }) => call.args[names.indexOf(name)] ?? null);
  const kept = pairs.filter(({ key }) => !key || (takes(FUNCTIONS[id], key) && !(key in settings)));
  const set = Object.entries(settings).flatMap(([key, value]) =>
    value === undefined ? [] : [TERMS[key as TermKey].label, value],
  );
  return { id, args: [...ranges, ...kept.flatMap(({ args }) => args), ...set] };
}

/** CHECK of the same inputs, for a function of a contract on a curve. */
export function checkOf(call: StorageCall): StorageCall | undefined {
  const { parameters } = FUNCTIONS[call.id];
  if (!parameters.includes("contract") || !parameters.includes("curve")) return undefined;
  return call.id === "CHECK" ? call : relatedCall(call, "CHECK");
}

/** The serial of 1970-01-01 in a call's results depends on this pair. */
export function dateSystemOf({ args }: StorageCall): "1900" | "1904" {
  const place = args.findIndex((argument) => findTerm(onlyCell(argument))?.key === "dateSystem");
  return place >= 0 && String(onlyCell(args[place + 1])) === "1904" ? "1904" : "1900";
}
