import { InputError } from "../../core/errors";
import { isBlankOrZero, type Range } from "../cells";
import { TERMS } from "../terms";
import { findTerm } from "./labels";

const ROWS_TO_TRY = 30;

/** Whose terms a range holds, going by the labels in its first rows. */
function scopeOf(range: Range): string | undefined {
  const labels = range.slice(0, ROWS_TO_TRY).map((row) => row.find((cell) => !isBlankOrZero(cell)));
  const scopes = labels.flatMap((label) => findTerm(label)?.key ?? []).map((key) => TERMS[key].scope);
  const [contract, model] = ["contract", "model"].map((name) => scopes.filter((scope) => scope === name).length);
  return Math.max(contract, model) < 2 ? undefined : contract >= model ? "contract" : "model";
}

/** For a call that could not be read: refuses it in better words if its ranges, given by name, have changed places. */
export function refuseWrongOrder(ranges: readonly (readonly [name: string, range: Range])[]): void {
  const scopes = new Map(ranges.map(([name, range]) => [name, scopeOf(range)]));
  for (const [place, scope] of scopes) {
    if (!scope || scope === place || scopes.get(scope) === scope) continue;
    const order = [...scopes.keys()].join(", ");
    throw new InputError(
      `The ${scope} range stands where the ${place} should. ` +
        (scopes.has(scope) ? `Give the ranges in this order: ${order}.` : `The ranges are, in order: ${order}.`),
    );
  }
}
