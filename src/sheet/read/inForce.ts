// Which entry holds for each term, where ranges and pairs give more than one.
import { InputError } from "../../core/errors";
import { plainKey, type TermKey, TERMS } from "../terms";
import type { Entry, Sheet } from "./entries";
import type { Notes } from "./notes";

/** The entry in force for a term, and the one that it overrides. */
export interface Given extends Entry {
  readonly key: TermKey;
  readonly sheet: Sheet;
  /** Its sheet's place. A later sheet overrides an earlier one. */
  readonly rank: number;
  readonly overridden?: Entry;
}

export function entriesInForce(sheets: readonly Sheet[], notes: Notes): Given[] {
  const inForce = new Map<TermKey, Given>();
  sheets.forEach((sheet, rank) =>
    sheet.entries.forEach(({ typed, unit, isPeriodBeside }, named) => {
      const isNew = rank > 0 && !inForce.has(named);
      const otherForms = isNew
        ? [...inForce.values()].filter((old) => old.rank < rank && plainKey(old.key) === plainKey(named))
        : [];
      // A pair with the label of a row changes that row's number, and not the period written beside it.
      const sameLabel = named === plainKey(named) ? otherForms.filter((old) => old.isPeriodBeside) : [];
      if (sameLabel.length > 1) {
        throw new InputError(
          `${TERMS[named].label} stands in ${sameLabel[0].sheet.name} for several periods. Name one, as in "${TERMS[sameLabel[0].key].label}".`,
        );
      }
      const key = sameLabel[0]?.key ?? named;
      if (key !== named)
        notes.assume(
          `${TERMS[named].label} among ${sheet.name} is ${TERMS[key].label}, as in ${sameLabel[0].sheet.name}.`,
        );
      // Limits for different periods apply together, but a fee is one sum however it is marked.
      else if (plainKey(key) === "fixedFee") otherForms.forEach((old) => inForce.delete(old.key));
      inForce.set(key, {
        typed,
        unit,
        isPeriodBeside: isPeriodBeside || key !== named,
        key,
        sheet,
        rank,
        overridden: inForce.get(key),
      });
    }),
  );
  return [...inForce.values()];
}

/** For a contract of a year or less, on which a limit with an annual name such as ACQ is the total. */
export function withAnnualTotals(given: readonly Given[]): Given[] {
  const inForce = new Map<TermKey, Given>();
  for (const entry of given) {
    const isTotal = entry.unit.isAnnualName && plainKey(entry.key) !== "fixedFee";
    const key = isTotal ? plainKey(entry.key) : entry.key;
    const rival = inForce.get(key);
    if (rival?.rank === entry.rank && rival.typed !== null && entry.typed !== null && rival.typed !== entry.typed) {
      throw new InputError(
        `${TERMS[key].label} stands twice in ${entry.sheet.name}: on a contract of a year, an annual limit is the total. Keep one.`,
      );
    }
    const isKept = rival && (rival.rank > entry.rank || (rival.rank === entry.rank && entry.typed === null));
    if (!isKept) inForce.set(key, key === entry.key ? entry : { ...entry, key });
  }
  return [...inForce.values()];
}
