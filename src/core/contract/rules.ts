import {
  ANY_NUMBER,
  checked,
  checkWord,
  InputError,
  NOT_NEGATIVE,
  POSITIVE,
  type Rule,
  SHARE,
  wholeNumber,
} from "../errors";
import { type Day, EARLIEST_DAY, isoDate, LATEST_DAY } from "../market/calendar";
import type { Change, ContractTerms } from "./terms";

type ContractType = "storage" | "swing";

interface TermRule {
  readonly label: string;
  /** The type of contract it belongs to, if not both. */
  readonly only?: ContractType;
  /** For numbers. */
  readonly rule?: Rule;
  readonly dated?: boolean;
  /** Where a change may take values that the term itself may not. */
  readonly changeRule?: Rule;
}

const INTEREST: Rule = { holds: (rate) => Math.abs(rate) <= 1, demand: "from -1 to 1, such as 0.05 or 5%" };

const storage = (label: string, rule?: Rule, dated = false): TermRule => ({ label, only: "storage", rule, dated });
const swing = (label: string, rule?: Rule, dated = false): TermRule => ({ label, only: "swing", rule, dated });
const DATED = true;

const RULES = {
  interestRate: { label: "Interest rate", rule: INTEREST },
  paymentDay: { label: "Payment day", rule: wholeNumber(1, 31) },
  capacity: { ...storage("Capacity", POSITIVE, DATED), changeRule: NOT_NEGATIVE },
  minInventory: storage("Min inventory", NOT_NEGATIVE, DATED),
  injectionRate: storage("Injection rate", NOT_NEGATIVE, DATED),
  // A withdrawal typed negative means its size.
  withdrawalRate: storage("Withdrawal rate", ANY_NUMBER, DATED),
  minInjection: storage("Min injection", NOT_NEGATIVE, DATED),
  minWithdrawal: storage("Min withdrawal", ANY_NUMBER, DATED),
  injectionCost: storage("Injection cost", ANY_NUMBER, DATED),
  withdrawalCost: storage("Withdrawal cost", ANY_NUMBER, DATED),
  injectionFuel: storage("Injection fuel", SHARE, DATED),
  withdrawalFuel: storage("Withdrawal fuel", SHARE, DATED),
  bidAskSpread: storage("Bid-ask spread", NOT_NEGATIVE, DATED),
  carryCost: storage("Carry cost", ANY_NUMBER, DATED),
  loss: storage("Loss", SHARE, DATED),
  startInventory: storage("Start inventory", NOT_NEGATIVE),
  endInventory: storage("End inventory", NOT_NEGATIVE),
  endPrice: storage("End price"),
  maxInjected: storage("Max injected", NOT_NEGATIVE),
  maxWithdrawn: storage("Max withdrawn", NOT_NEGATIVE),
  maxCycles: storage("Max cycles", NOT_NEGATIVE),
  ratchets: storage("Ratchets"),
  ratchetType: storage("Ratchet type"),
  strike: swing("Strike", ANY_NUMBER, DATED),
  dailyMin: swing("Daily min", NOT_NEGATIVE, DATED),
  dailyMax: swing("Daily max", NOT_NEGATIVE, DATED),
  totalMin: swing("Total min", NOT_NEGATIVE),
  totalMax: swing("Total max", NOT_NEGATIVE),
  takenSoFar: swing("Taken so far", NOT_NEGATIVE),
  side: swing("Side"),
  shortfallPenalty: swing("Shortfall penalty", NOT_NEGATIVE),
} satisfies { [Key in keyof ContractTerms]?: TermRule };

const UNRULED: (keyof ContractTerms)[] = [
  "type",
  "start",
  "end",
  "valuationDate",
  "step",
  "rateUnit",
  "discountFactors",
  "changes",
];

export const CONTRACT_FIELDS = [...Object.keys(RULES), ...UNRULED];

export type RuledTerm = keyof typeof RULES;

function ruleOf(term: string): TermRule | undefined {
  return Object.hasOwn(RULES, term) ? RULES[term as RuledTerm] : undefined;
}

export function labelOf(term: RuledTerm): string {
  return RULES[term].label;
}

/** Whether a term has a meaning for this type of contract. */
export function appliesTo(type: ContractType, term: string): boolean {
  return (ruleOf(term)?.only ?? type) === type;
}

export function checkedDay(label: string, day: Day | undefined): Day {
  if (day === undefined) throw new InputError(`${label} is missing. Add it, with a date such as 2026-04-01.`);
  if (Number.isInteger(day) && day >= EARLIEST_DAY && day <= LATEST_DAY) return day;
  throw new InputError(`${label} must be a day from ${isoDate(EARLIEST_DAY)} to ${isoDate(LATEST_DAY)}.`);
}

/** Checks each term that is given, and each change, on its own. */
export function checkTerms(terms: ContractTerms): void {
  const type = terms.type ?? "storage";
  checkWord("Type", type, ["storage", "swing"]);
  checkWord("Step", terms.step, ["day", "hour", "15 min"]);
  checkWord("Rate unit", terms.rateUnit, ["day", "hour"]);
  checkWord("Ratchet type", terms.ratchetType, ["step", "linear"]);
  checkWord("Side", terms.side, ["buy", "sell"]);
  const refuseForeign = ({ label, only }: TermRule): void => {
    if (!only || only === type) return;
    throw new InputError(`${label} is a term of ${only}, but Type is ${type}. Remove it, or set Type to ${only}.`);
  };
  for (const [term, value] of Object.entries(terms)) {
    const found = ruleOf(term);
    if (!found || value === undefined) continue;
    refuseForeign(found);
    if (found.rule) checked(found.label, value as number, found.rule);
  }
  for (const change of terms.changes ?? []) {
    const first = firstDateOf(change);
    const found = ruleOf(change.term);
    if (!found?.dated || !found.rule) {
      throw new InputError(
        `The change from ${first} is to a term that cannot change by date. Use a bound, rate, cost, fuel, loss or strike.`,
      );
    }
    refuseForeign(found);
    checkChange(found.label, change, found.changeRule ?? found.rule);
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
