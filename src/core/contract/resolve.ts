import { figure, InputError } from "../errors";
import { type Day, DAYS_PER_YEAR, isoDate } from "../market/calendar";
import { type Curve, priceOn } from "../market/curve";
import { flatDiscounting, paymentDate } from "../market/discounting";
import { linked, type Problem, type RateBand } from "./problem";
import { type Impasse, reach } from "./reach";
import { type Contract, validateContract, type ValidContract } from "./terms";

/** A contract on a curve: the problem for the engines, and the dates that give its steps their meaning. */
export interface ResolvedContract {
  readonly terms: ValidContract;
  readonly days: readonly Day[];
  readonly problem: Problem;
}

/** Validates a contract and lays it out by step. Refuses one that cannot be met or that the curve does not cover. */
export function resolveContract(contract: Partial<Contract>, curve: Curve): ResolvedContract {
  const terms = validateContract(contract);
  const firstDay = Math.max(terms.start, terms.valuationDate);
  const steps = Math.max(0, terms.end - firstDay + 1);
  const days = Array.from({ length: steps }, (_, step) => firstDay + step);
  const byStep = (value: (day: Day, step: number) => number): Float64Array => Float64Array.from(days, value);
  const constant = (value: number): Float64Array => new Float64Array(steps).fill(value);

  const discount = flatDiscounting(terms.valuationDate, terms.interestRate);
  const costDiscount = byStep(discount);
  const gasDiscount = byStep((day) => discount(paymentDate(day, terms.paymentDay)));
  const bought = gasDiscount.map((factor) => factor * (1 + terms.injectionFuel));
  const sold = gasDiscount.map((factor) => factor * (1 - terms.withdrawalFuel));
  const halfSpread = terms.bidAskSpread / 2;
  const lastDiscount = gasDiscount[steps - 1] ?? 0;

  const band: RateBand = {
    from: -Infinity,
    to: Infinity,
    minFlow: -terms.withdrawalRate,
    minFlowSlope: 0,
    maxFlow: terms.injectionRate,
    maxFlowSlope: 0,
  };
  const limits = {
    steps,
    startInventory: terms.startInventory,
    retention: constant(1),
    rates: new Array<RateBand[]>(steps).fill([band]),
    minInventory: constant(terms.minInventory),
    maxInventory: constant(terms.capacity),
  };
  refuseCrossedBounds(terms);
  if (terms.endInventory !== undefined && steps > 0) {
    limits.minInventory[steps - 1] = limits.maxInventory[steps - 1] = terms.endInventory;
  }
  const reached = reach(limits);
  if ("limit" in reached) throw new InputError(explain(reached, terms, days[reached.step]));

  const problem: Problem = {
    ...limits,
    ...reached,
    forcedFlow: constant(0),
    time: byStep((day) => (day - terms.valuationDate) / DAYS_PER_YEAR),
    forward: byStep((day) => priceOn(curve, day)),
    gasDiscount,
    buy: { factor: bought, offset: byStep((_, t) => bought[t] * halfSpread + costDiscount[t] * terms.injectionCost) },
    sell: { factor: sold, offset: byStep((_, t) => -sold[t] * halfSpread - costDiscount[t] * terms.withdrawalCost) },
    carry: costDiscount.map((factor) => factor * terms.carryCost),
    leftover:
      terms.endPrice === "spot"
        ? { factor: lastDiscount, offset: 0 }
        : { factor: 0, offset: lastDiscount * terms.endPrice },
  };
  const crossed = days.findIndex(
    (_, step) => linked(problem.buy, step, problem.forward[step]) < linked(problem.sell, step, problem.forward[step]),
  );
  if (crossed >= 0) {
    throw new InputError(
      `The price for ${isoDate(days[crossed])} is ${figure(problem.forward[crossed])}, so low that burning fuel would ` +
        `pay, which cannot be valued. Enter the fuel as a cost instead.`,
    );
  }
  return { terms, days, problem };
}

function refuseCrossedBounds({ capacity, minInventory, endInventory }: ValidContract): void {
  const refuseAbove = (label: string, value: number, limitLabel: string, limit: number): void => {
    if (value <= limit) return;
    throw new InputError(`${label} (${figure(value)}) is above ${limitLabel} (${figure(limit)}). Correct one of them.`);
  };
  refuseAbove("Min inventory", minInventory, "Capacity", capacity);
  if (endInventory === undefined) return;
  refuseAbove("End inventory", endInventory, "Capacity", capacity);
  refuseAbove("Min inventory", minInventory, "End inventory", endInventory);
}

function explain({ limit, reachable }: Impasse, terms: ValidContract, day: Day): string {
  const bound = limit === "min" ? ["Min inventory", terms.minInventory] : ["Capacity", terms.capacity];
  const [label, volume] =
    day === terms.end && terms.endInventory !== undefined ? ["End inventory", terms.endInventory] : bound;
  const rest =
    limit === "min"
      ? `at most ${figure(reachable)} is reachable. Lower it, or raise Start inventory or Injection rate.`
      : `no less than ${figure(reachable)} is reachable. Raise it or Withdrawal rate, or lower Start inventory.`;
  return `${label} of ${figure(Number(volume))} cannot be met on ${isoDate(day)}: ${rest}`;
}
