import { InputError } from "../core/errors";
import { argumentsIn, storageFunction, Unsupported, valueOf, type Workbook } from "../examples/formula/expression";
import { closingOf, type Token, tokensOf } from "../examples/formula/tokens";
import { dateSystemOf, type StorageCall } from "./questions";

/** Within these a name may stand for something other than the workbook's range of that name. */
const BINDS_NAMES = /^(_xlfn\.)?(LET|LAMBDA)$/i;

/**
 * A formula's first STORAGE call with its arguments' values, or undefined if it has none. An argument that cannot be
 * worked out here gives an `InputError` that quotes it.
 */
export async function readCall(formula: string, workbook: Workbook): Promise<StorageCall | undefined> {
  if (!formula.startsWith("=")) return undefined;
  const tokens = tokensOf(formula);
  const isCalled = (place: number): boolean => tokens[place + 1]?.text === "(";
  const start = tokens.findIndex(({ text }, place) => isCalled(place) && storageFunction(text));
  const id = start < 0 ? undefined : storageFunction(tokens[start].text);
  if (!id) return undefined;
  const end = closingOf(tokens, start + 1);
  if (end < 0) throw new InputError(`The call of STORAGE.${id} lacks its closing bracket.`);
  const calls = (name: RegExp, before: number): boolean =>
    tokens.some(({ text }, place) => place < before && isCalled(place) && name.test(text));
  if (calls(BINDS_NAMES, start)) {
    throw new InputError("The pane cannot follow the names of LET or LAMBDA. Select a formula that has neither.");
  }
  const argumentValue = (argument: Token[], place: number): Promise<unknown> =>
    valueOf(argument, workbook).catch((error: unknown) => {
      if (!(error instanceof Unsupported)) throw error;
      const last = argument[argument.length - 1];
      const source = formula.slice(argument[0].at, last.at + last.text.length);
      throw new InputError(
        `The pane cannot work out argument ${place + 1}, ${source}. Put that in cells of its own, and refer to them.`,
      );
    });
  const call = { id, args: await Promise.all(argumentsIn(tokens.slice(start + 2, end)).map(argumentValue)) };
  if (calls(/^DATE$/i, end) && dateSystemOf(call) === "1904") {
    throw new InputError(
      "The pane cannot work out DATE in the 1904 date system. Put the date in a cell, and refer to it.",
    );
  }
  return call;
}
