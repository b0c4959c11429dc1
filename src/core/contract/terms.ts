import { ANY_NUMBER, checked, InputError, NOT_NEGATIVE, POSITIVE, type Rule, SHARE, wholeNumber } from "../errors";
import { type Day, EARLIEST_DAY, isoDate, LATEST_DAY } from "../market/calendar";

/** A storage contract. Volumes and money are in any units, as long as prices are money per volume. */
export interface Contract {
  /** First and last day of flow, both included. */
  readonly start: Day;
  readonly end: Day;
  /** Today. Earlier days are gone. Default: `start`. */
  readonly valuationDate?: Day;
  readonly capacity: number;
  readonly minInventory?: number;
  /** Held at the opening of the first remaining day, at no cost. */
  readonly startInventory?: number;
  /** Without it the end is free. */
  readonly endInventory?: number;
  /** With a free end, what a unit left over earns. */
  readonly endPrice?: number | "spot";
  /** Volume per day. */
  readonly injectionRate: number;
  readonly withdrawalRate: number;
  /** Money per unit moved. */
  readonly injectionCost?: number;
  readonly withdrawalCost?: number;
  /** Share of the volume moved that is burnt. */
  readonly injectionFuel?: number;
  readonly withdrawalFuel?: number;
  readonly bidAskSpread?: number;
  /** Money per unit of opening inventory per day. */
  readonly carryCost?: number;
  /** Continuous, actual/365. */
  readonly interestRate?: number;
  /** Gas and fuel are paid on this day of the following month. Default: on the day of flow. */
  readonly paymentDay?: number;
}

type Undefaulted = "endInventory" | "paymentDay";

/** A contract that has been checked, with its defaults filled in. */
export type ValidContract = Required<Omit<Contract, Undefaulted>> & Pick<Contract, Undefaulted>;

const INTEREST: Rule = { holds: (rate) => Math.abs(rate) <= 1, demand: "from -1 to 1, such as 0.05 or 5%" };

function checkedDay(label: string, day: Day | undefined): Day {
  if (day === undefined) throw new InputError(`${label} is missing. Add it, with a date such as 2026-04-01.`);
  if (Number.isInteger(day) && day >= EARLIEST_DAY && day <= LATEST_DAY) return day;
  throw new InputError(`${label} must be a day from ${isoDate(EARLIEST_DAY)} to ${isoDate(LATEST_DAY)}.`);
}

function optional(label: string, value: number | undefined, rule: Rule): number | undefined {
  return value === undefined ? undefined : checked(label, value, rule);
}

export function validateContract(contract: Partial<Contract>): ValidContract {
  const start = checkedDay("Start", contract.start);
  const end = checkedDay("End", contract.end);
  if (start > end)
    throw new InputError(`Start (${isoDate(start)}) is after End (${isoDate(end)}). Correct one of them.`);
  const capacity = checked("Capacity", contract.capacity, POSITIVE);
  const minInventory = checked("Min inventory", contract.minInventory ?? 0, NOT_NEGATIVE);
  if (minInventory > 0 && contract.startInventory === undefined) {
    throw new InputError("Start inventory is missing. Add it: with a Min inventory the store cannot start empty.");
  }
  const endPrice = contract.endPrice ?? 0;
  if (contract.endInventory !== undefined && endPrice !== 0) {
    throw new InputError("End price applies to a free end, but End inventory fixes the end. Remove one of them.");
  }
  return {
    start,
    end,
    valuationDate: checkedDay("Valuation date", contract.valuationDate ?? start),
    capacity,
    minInventory,
    startInventory: checked("Start inventory", contract.startInventory ?? 0, NOT_NEGATIVE),
    endInventory: optional("End inventory", contract.endInventory, NOT_NEGATIVE),
    endPrice: endPrice === "spot" ? endPrice : checked("End price", endPrice, ANY_NUMBER),
    injectionRate: checked("Injection rate", contract.injectionRate, NOT_NEGATIVE),
    withdrawalRate: Math.abs(checked("Withdrawal rate", contract.withdrawalRate, ANY_NUMBER)),
    injectionCost: checked("Injection cost", contract.injectionCost ?? 0, NOT_NEGATIVE),
    withdrawalCost: checked("Withdrawal cost", contract.withdrawalCost ?? 0, NOT_NEGATIVE),
    injectionFuel: checked("Injection fuel", contract.injectionFuel ?? 0, SHARE),
    withdrawalFuel: checked("Withdrawal fuel", contract.withdrawalFuel ?? 0, SHARE),
    bidAskSpread: checked("Bid-ask spread", contract.bidAskSpread ?? 0, NOT_NEGATIVE),
    carryCost: checked("Carry cost", contract.carryCost ?? 0, ANY_NUMBER),
    interestRate: checked("Interest rate", contract.interestRate ?? 0, INTEREST),
    paymentDay: optional("Payment day", contract.paymentDay, wholeNumber(1, 31)),
  };
}
