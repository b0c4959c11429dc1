import { ANY_NUMBER, checked, checkWord, InputError, type Rule } from "../errors";
import { type Day, EARLIEST_DAY, isoDate, LATEST_DAY } from "../market/calendar";
import { type Change, CONTRACT_TERMS, type ContractRow, type ContractTerms } from "./terms";

export type RuledTerm = keyof ContractTerms;

function rowOf(term: string): ContractRow | undefined {
  return Object.hasOwn(CONTRACT_TERMS, term) ? CONTRACT_TERMS[term as RuledTerm] : undefined;
}

export function labelOf(term: RuledTerm): string {
  return CONTRACT_TERMS[term].label;
}

/** Whether a term has a meaning for this type of contract. */
export function appliesTo(type: "storage" | "swing", term: string): boolean {
  return (rowOf(term)?.only ?? type) === type;
}

/** Whether a term is given, for all days or by a change. */
export function isGiven(terms: ContractTerms, term: RuledTerm): boolean {
  return terms[term] !== undefined || (terms.changes?.some((change) => change.term === term) ?? false);
}

export function checkedDay(label: string, day: Day | undefined): Day {
  if (day === undefined) throw new InputError(`${label} is missing. Add it, with a date such as 2026-04-01.`);
  if (Number.isInteger(day) && day >= EARLIEST_DAY && day <= LATEST_DAY) return day;
  throw new InputError(`${label} must be a day from ${isoDate(EARLIEST_DAY)} to ${isoDate(LATEST_DAY)}.`);
}

/** Checks each term that is given, and each change, on its own. */
export function checkTerms(terms: ContractTerms): void {
  const type = terms.type ?? "storage";
  checkWord("Type", type, CONTRACT_TERMS.type.words ?? []);
  const refuseForeign = ({ label, only }: ContractRow): void => {
    if (!only || only === type) return;
    throw new InputError(`${label} is a term of ${only}, but Type is ${type}. Remove it, or set Type to ${only}.`);
  };
  for (const [term, value] of Object.entries(terms)) {
    const found = rowOf(term);
    if (!found || value === undefined) continue;
    refuseForeign(found);
    if (found.kind === "word") checkWord(found.label, value as string, found.words ?? []);
    else if (found.rule && !found.words?.includes(value as string)) checked(found.label, value as number, found.rule);
  }
  for (const change of terms.changes ?? []) {
    const first = firstDateOf(change);
    const found = rowOf(change.term);
    if (!found?.dated || !found.rule) {
      throw new InputError(
        `The change from ${first} is to a term that cannot change by date. Use a bound, limit, rate, cost, fuel, loss or strike.`,
      );
    }
    refuseForeign(found);
    checkChange(found.label, change, found.changeRule ?? found.rule);
  }
  for (const { first, last, position } of terms.positions ?? []) {
    const name = `The position from ${isoDate(checkedDay("A position's first day", first))}`;
    checked(name, position, ANY_NUMBER);
    if (checkedDay("A position's last day", last) < first) {
      throw new InputError(`${name} ends earlier, on ${isoDate(last)}. Swap the dates.`);
    }
  }
}

/** Messages name a change by this date. */
export function firstDateOf({ from }: Change<string>): string {
  return isoDate(checkedDay("A change's From", from));
}

/** Checks the value and the dates of a change to the term with this label. */
export function checkChange(label: string, change: Change<string>, rule: Rule): void {
  const { from, to, value } = change;
  const name = `${label} from ${firstDateOf(change)}`;
  checked(name, value, rule);
  if (checkedDay("A change's To", to) < from) {
    throw new InputError(`The change to ${name} ends earlier, on ${isoDate(to)}. Swap the dates.`);
  }
}
