import { toRange } from "../../src/sheet/cells";
import { Inputs } from "../../src/sheet/inputs";
import { pairEntries } from "../../src/sheet/read/entries";
import { curve } from "../support/henryHub";

/** The terms that a contract range and pairs are read into. */
export function termsOf(rows, ...pairs) {
  const ranges = { contract: toRange(rows), curve: toRange(curve), model: [] };
  const range = (name) => ranges[name] ?? [];
  const given = { range, argument: range, pairs: () => pairEntries(pairs.map(toRange)), overrides: [] };
  return new Inputs(given).terms;
}
