import { type Cell, toRange } from "../sheet/cells";
import { argumentsOf, takes } from "../sheet/definition";
import { type FunctionId, FUNCTIONS } from "../sheet/functions";
import { keyOfPair } from "../sheet/read/entries";
import { findTerm } from "../sheet/read/labels";
import { type TermKey, TERMS } from "../sheet/terms";
import type { StorageCall } from "./call";

/** The calls that explain a formula. */
export interface Questions {
  /** Gives the table to draw. */
  readonly plot: StorageCall;
  readonly check?: StorageCall;
  /** What CHECK would let through, but the formula's own function refuses. */
  readonly faults: readonly string[];
}

interface Pair {
  /** Undefined for an unknown label, which is passed on so that CHECK reports it. */
  readonly key: TermKey | undefined;
  readonly args: unknown[];
}

function onlyCell(argument: unknown): Cell | undefined {
  const cells = toRange(argument).flat();
  return cells.length === 1 ? cells[0] : undefined;
}

function pairsIn(args: unknown[]): Pair[] {
  return Array.from({ length: Math.ceil(args.length / 2) }, (_, k) => {
    const named = findTerm(onlyCell(args[2 * k]))?.key;
    const pair = args.slice(2 * k, 2 * k + 2);
    return { key: named && keyOfPair(named, pair[1]), args: pair };
  });
}

/** Undefined for a function without a curve, which has nothing to draw. */
export function questionsAbout({ id, args }: StorageCall): Questions | undefined {
  const definition = FUNCTIONS[id];
  if (!definition.parameters.includes("curve")) return undefined;
  if (!definition.parameters.includes("contract")) return { plot: { id: "CURVE", args }, faults: [] };
  const skipsModel = definition.modelIsOptional && typeof onlyCell(args[2]) === "string";
  const names = argumentsOf(definition)
    .map(({ name }) => name)
    .filter((name) => !(skipsModel && name === "model"));
  const [contract, curve, model] = ["contract", "curve", "model"].map((name) => args[names.indexOf(name)] ?? null);
  const pairs = pairsIn(args.slice(names.length));
  const isUsedBy = (user: FunctionId, { key }: Pair): boolean => !key || takes(FUNCTIONS[user], key);
  const pairsFor = (user: FunctionId): unknown[] =>
    pairs.filter((pair) => pair.key !== "by" && isUsedBy(user, pair)).flatMap((pair) => pair.args);
  // Text in the model's place would start CHECK's pairs, and hide the slip.
  const isMisplaced = typeof onlyCell(model) === "string";
  const misplaced = `Argument ${names.indexOf("model") + 1} of ${id} must be the model range, but it is text.`;
  const idle = pairs.flatMap((pair) =>
    pair.key && !isUsedBy(id, pair) ? [`${id} does not use ${TERMS[pair.key].label}. Remove that pair.`] : [],
  );
  return {
    plot: { id: "SCHEDULE", args: [contract, curve, ...pairsFor("SCHEDULE")] },
    check: { id: "CHECK", args: [contract, curve, isMisplaced ? null : model, ...pairsFor("CHECK")] },
    faults: isMisplaced ? [misplaced] : idle,
  };
}

/** The serial of 1970-01-01 in a call's results depends on this pair. */
export function dateSystemOf({ args }: StorageCall): "1900" | "1904" {
  const place = args.findIndex((argument) => findTerm(onlyCell(argument))?.key === "dateSystem");
  return place >= 0 && String(onlyCell(args[place + 1])) === "1904" ? "1904" : "1900";
}
