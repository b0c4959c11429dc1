import { dayOf } from "../../core/market/calendar";
import { serialOfDayZero } from "../../sheet/read/dates";
import { FUNCTION_IDS, type FunctionId } from "../../sheet/functions";
import { closingOf, splitAt, type Token, tokensOf } from "./tokens";

/** Cells that a formula names. */
export interface Reference {
  /** Without its quotes. Absent for the formula's own sheet. */
  readonly sheet?: string;
  /** As written: `$A$1:B9`, `A:B`, a spill such as `E5#`, a defined name, or a table's part such as `Prices[#All]`. */
  readonly target: string;
}

/** What a formula needs from the workbook around it. */
export interface Workbook {
  /** The cells' values, by rows, as the STORAGE functions would get them. */
  read(reference: Reference): unknown[][] | Promise<unknown[][]>;
  /** The result of a STORAGE call that stands inside another. */
  call(id: FunctionId, args: unknown[]): Promise<unknown>;
}

/** An expression that only the spreadsheet itself can work out. */
export class Unsupported extends Error {}

const OPERATORS: readonly Record<string, (left: number, right: number) => number>[] = [
  { "+": (left, right) => left + right, "-": (left, right) => left - right },
  { "*": (left, right) => left * right, "/": (left, right) => left / right },
  { "^": (left, right) => left ** right },
];

const BUILT_IN: Record<string, (...numbers: number[]) => number> = {
  PI: () => Math.PI,
  SIN: Math.sin,
  // Excel counts earlier years from 1900.
  DATE: (year, month, day) => (year > 1900 ? dayOf(year, month, day) + serialOfDayZero("1900") : NaN),
};

/** The function that a name calls, as it is typed or as a workbook file stores it. */
export function storageFunction(name: string): FunctionId | undefined {
  const id = /^(?:STORAGE\.|_xldudf_STORAGE_)(\w+)$/i.exec(name)?.[1].toUpperCase();
  return FUNCTION_IDS.find((known) => known === id);
}

/** The function whose result a formula shows as it is, since the formula is that one call and nothing else. */
export function outermostCall(formula: string): FunctionId | undefined {
  const tokens = tokensOf(formula.replace(/^=\+?/, ""));
  const isOneCall = tokens[1]?.text === "(" && closingOf(tokens, 1) === tokens.length - 1;
  return isOneCall ? storageFunction(tokens[0].text) : undefined;
}

/** The arguments between a call's brackets. One that is left out has no tokens. */
export function argumentsIn(tokens: readonly Token[]): Token[][] {
  return tokens.length === 0 ? [] : splitAt(",", tokens);
}

/**
 * Works out constants, references, STORAGE calls and arithmetic on single numbers, with Excel's precedence. Whatever
 * would need Excel's coercions or its other functions is `Unsupported`.
 */
export async function valueOf(tokens: readonly Token[], workbook: Workbook): Promise<unknown> {
  if (tokens.length === 0) return null;
  const numberIn = async (part: readonly Token[]): Promise<number> => {
    const cells = [await valueOf(part, workbook)].flat(2);
    if (cells.length !== 1 || typeof cells[0] !== "number") throw new Unsupported();
    return cells[0];
  };
  for (const operators of OPERATORS) {
    const place = lastInfix(tokens, operators);
    if (place < 0) continue;
    const [left, right] = [await numberIn(tokens.slice(0, place)), await numberIn(tokens.slice(place + 1))];
    return finite(operators[tokens[place].text](left, right));
  }
  const [first, second] = tokens;
  const last = tokens.length - 1;
  if (last === 0) return singleValue(first, workbook);
  if (tokens[last].text === "%") return (await numberIn(tokens.slice(0, -1))) / 100;
  if (first.text === "-") return -(await numberIn(tokens.slice(1)));
  if (first.text === "+") return valueOf(tokens.slice(1), workbook);
  if (first.text === "(" && closingOf(tokens, 0) === last) return valueOf(tokens.slice(1, -1), workbook);
  const valuesOf = (parts: Token[][]): Promise<unknown[]> => Promise.all(parts.map((part) => valueOf(part, workbook)));
  if (first.text === "{" && closingOf(tokens, 0) === last) {
    return Promise.all(splitAt(";", tokens.slice(1, -1)).map((row) => valuesOf(splitAt(",", row))));
  }
  if (second.text !== "(" || closingOf(tokens, 1) !== last) throw new Unsupported();
  const parts = argumentsIn(tokens.slice(2, -1));
  const id = storageFunction(first.text);
  if (id) return workbook.call(id, await valuesOf(parts));
  const builtIn = BUILT_IN[first.text.toUpperCase()];
  if (builtIn?.length !== parts.length) throw new Unsupported();
  return finite(builtIn(...(await Promise.all(parts.map(numberIn)))));
}

function finite(value: number): number {
  if (!Number.isFinite(value)) throw new Unsupported();
  return value;
}

/** The place of the last of these operators that stands outside brackets and after an operand, or −1. */
function lastInfix(tokens: readonly Token[], operators: object): number {
  let found = -1;
  for (let place = 0; place < tokens.length; place++) {
    const { text } = tokens[place];
    const before = tokens[place - 1];
    if (text === "(" || text === "{") place = Math.max(place, closingOf(tokens, place));
    else if (Object.hasOwn(operators, text) && before && (before.kind !== "other" || ")}%".includes(before.text)))
      found = place;
  }
  return found;
}

function singleValue({ kind, text }: Token, workbook: Workbook): unknown {
  if (kind === "number") return Number(text);
  if (kind === "text") return text.slice(1, -1).replaceAll('""', '"');
  if (kind === "error") return text;
  if (kind === "other") throw new Unsupported();
  if (/^(true|false)$/i.test(text)) return text.toUpperCase() === "TRUE";
  const reference = referenceIn(text);
  // Another workbook, or the table row that the formula stands in.
  if (reference.target.startsWith("[") || reference.sheet?.includes("[")) throw new Unsupported();
  return workbook.read(reference);
}

/** Parts a reference's text at its sheet. */
export function referenceIn(text: string): Reference {
  const [, quoted, bare, target] = /^(?:'((?:[^']|'')+)'!|([^![]+)!)?(.*)$/s.exec(text) ?? [];
  const sheet = quoted?.replaceAll("''", "'") ?? bare;
  return sheet === undefined ? { target } : { sheet, target };
}
