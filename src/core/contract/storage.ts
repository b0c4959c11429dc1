import { ANY_NUMBER, checked, figure, InputError, POSITIVE } from "../errors";
import { isoDate } from "../market/calendar";
import type { Layout } from "./layout";
import type { RateBand } from "./problem";
import { type RatchetTable, ratchetTables, rateBands, type RateTerms } from "./ratchets";
import type { Impasse } from "./reach";
import type { ContractTerms, DatedStorageTerms } from "./terms";
import { byStep, type Timeline } from "./timeline";

type Dated = (term: keyof DatedStorageTerms, fallback?: number) => Float64Array;

export function storageLayout(terms: ContractTerms, timeline: Timeline): Layout {
  const { steps, stepDays, gasDiscount, costDiscount } = timeline;
  const capacity = checked("Capacity", terms.capacity, POSITIVE);
  const { endInventory, endPrice = 0 } = terms;
  if (terms.minInventory && terms.startInventory === undefined) {
    throw new InputError("Start inventory is missing. Add it: with a Min inventory the store cannot start empty.");
  }
  if (endInventory !== undefined && endPrice !== 0) {
    throw new InputError("End price applies to a free end, but End inventory fixes the end. Remove one of them.");
  }
  const dated: Dated = (term, fallback) => byStep(timeline, terms, term, fallback);
  const halfSpread = dated("bidAskSpread").map((spread) => spread / 2);
  const bought = dated("injectionFuel").map((fuel, t) => gasDiscount[t] * (1 + fuel));
  const sold = dated("withdrawalFuel").map((fuel, t) => gasDiscount[t] * (1 - fuel));
  const lastDiscount = gasDiscount[steps - 1] ?? 0;
  const layout: Layout["terms"] = {
    ...inventoryBounds(dated, timeline, endInventory),
    ...flowLimits(dated, timeline, ratchetTables(terms)),
    startInventory: terms.startInventory ?? 0,
    buy: {
      factor: bought,
      offset: dated("injectionCost").map((cost, t) => bought[t] * halfSpread[t] + costDiscount[t] * cost),
    },
    sell: {
      factor: sold,
      offset: dated("withdrawalCost").map((cost, t) => -sold[t] * halfSpread[t] - costDiscount[t] * cost),
    },
    carry: dated("carryCost").map((cost, t) => costDiscount[t] * cost * stepDays),
    retention: dated("loss").map((loss) => (1 - loss) ** stepDays),
    leftover: {
      factor: endPrice === "spot" ? lastDiscount : 0,
      offset: endPrice === "spot" ? 0 : lastDiscount * checked("End price", endPrice, ANY_NUMBER),
      penaltyAbove: Infinity,
      penalty: 0,
    },
    maxInjected: Math.min(terms.maxInjected ?? Infinity, (terms.maxCycles ?? Infinity) * capacity),
    maxWithdrawn: terms.maxWithdrawn ?? Infinity,
  };

  const explain = ({ step, limit, reachable }: Impasse): string => {
    const cannot = (label: string, volume: number): string =>
      `${label} of ${figure(volume)} cannot be met on ${isoDate(timeline.days[step])}`;
    const forced = layout.forcedFlow[step] / timeline.stepRateUnits;
    const forcing = forced > 0 ? "Min injection" : "Min withdrawal";
    if (limit === "flow") {
      return `${cannot(forcing, Math.abs(forced))}: the rate in force is lower. Lower it, or raise the rate.`;
    }
    const isEnd = step === steps - 1 && endInventory !== undefined;
    const label = isEnd ? "End inventory" : limit === "min" ? "Min inventory" : "Capacity";
    const against = (limit === "min" ? forced < 0 : forced > 0)
      ? `, with a ${forcing} of ${figure(Math.abs(forced))}`
      : "";
    return limit === "min"
      ? `${cannot(label, layout.minInventory[step])}${against}: at most ${figure(reachable)} is reachable. ` +
          "Lower it, or raise Start inventory or Injection rate."
      : `${cannot(label, layout.maxInventory[step])}${against}: no less than ${figure(reachable)} is reachable. ` +
          "Raise it or Withdrawal rate, or lower Start inventory.";
  };
  return { terms: layout, explain };
}

function inventoryBounds(
  dated: Dated,
  { steps, days }: Timeline,
  endInventory: number | undefined,
): Pick<Layout["terms"], "minInventory" | "maxInventory"> {
  const [minInventory, maxInventory] = [dated("minInventory"), dated("capacity")];
  const refuseAbove = (step: number, label: string, value: number, limitLabel: string, limit: number): void => {
    if (value <= limit) return;
    const clash = `${label} (${figure(value)}) is above ${limitLabel} (${figure(limit)})`;
    throw new InputError(`${clash} on ${isoDate(days[step])}. Correct one of them.`);
  };
  minInventory.forEach((floor, step) => refuseAbove(step, "Min inventory", floor, "Capacity", maxInventory[step]));
  const last = steps - 1;
  if (endInventory !== undefined && last >= 0) {
    refuseAbove(last, "End inventory", endInventory, "Capacity", maxInventory[last]);
    refuseAbove(last, "Min inventory", minInventory[last], "End inventory", endInventory);
    minInventory[last] = maxInventory[last] = endInventory;
  }
  return { minInventory, maxInventory };
}

function flowLimits(
  dated: Dated,
  { days, stepRateUnits }: Timeline,
  tables: RatchetTable[],
): Pick<Layout["terms"], "rates" | "forcedFlow"> {
  const injection = dated("injectionRate", Infinity);
  const withdrawal = dated("withdrawalRate", Infinity).map(Math.abs);
  const minWithdrawal = dated("minWithdrawal").map(Math.abs);
  const forced = dated("minInjection").map((minInjection, step) => {
    if (minInjection === 0 || minWithdrawal[step] === 0) return minInjection - minWithdrawal[step];
    throw new InputError(
      `Min injection and Min withdrawal both apply on ${isoDate(days[step])}, but a step flows one way. Remove one.`,
    );
  });
  const shared = new Map<string, RateBand[]>();
  const rates: RateBand[][] = [];
  for (let step = 0, inForce = -1; step < days.length; step++) {
    if (days[step] === days[step - 1]) {
      rates.push(rates[step - 1]);
      continue;
    }
    while (tables[inForce + 1]?.from <= days[step]) inForce++;
    const terms: RateTerms = { injection: injection[step], withdrawal: withdrawal[step], forced: forced[step] };
    const key = [inForce, terms.injection, terms.withdrawal, terms.forced].join();
    let bands = shared.get(key);
    if (!bands) {
      refuseMissingRates(tables[inForce], terms, tables.length > 0 ? days[step] : undefined);
      shared.set(key, (bands = rateBands(tables[inForce], terms, stepRateUnits)));
    }
    rates.push(bands);
  }
  return { rates, forcedFlow: forced.map((rate) => rate * stepRateUnits) };
}

function refuseMissingRates(table: RatchetTable | undefined, terms: RateTerms, day: number | undefined): void {
  for (const [way, label] of [
    ["injection", "Injection rate"],
    ["withdrawal", "Withdrawal rate"],
  ] as const) {
    if (terms[way] < Infinity || table?.[way]?.areFactors === false) continue;
    const why = day === undefined ? "" : `, and the ratchets give none for ${isoDate(day)}`;
    throw new InputError(`${label} is missing${why}. Add it: the most that can flow in a day.`);
  }
}
