import { ANY_NUMBER, checked, figure, InputError, POSITIVE } from "../errors";
import { isoDate } from "../market/calendar";
import { zeroArrays } from "../numbers";
import { sharedArena } from "../scratchArena";
import type { Layout } from "./layout";
import type { RateBand, VolumeWindow } from "./problem";
import { type RatchetTable, ratchetTables, rateBands, type RateTerms } from "./ratchets";
import type { Infeasibility } from "./reach";
import type { ContractTerms, DatedStorageTerms } from "./terms";
import { byStep, type Timeline } from "./timeline";

type Dated = (term: keyof DatedStorageTerms, fallback?: number) => Float64Array;

/** Of the terms that may change by date: those that the problem does not keep an array for, and how many it does. */
const PASSING_TERMS = ["bidAskSpread", "injectionRate", "withdrawalRate", "minWithdrawal"];
const KEPT_TERMS = 9;

export function storageLayout(terms: ContractTerms, timeline: Timeline): Layout {
  const { steps, gasDiscount } = timeline;
  const capacity = checked("Capacity", terms.capacity, POSITIVE);
  const { endInventory, endPrice = 0 } = terms;
  if (terms.minInventory && terms.startInventory === undefined) {
    throw new InputError("Start inventory is missing. Add it: with a Min inventory the store cannot start empty.");
  }
  if (endInventory !== undefined && endPrice !== 0) {
    throw new InputError("End price applies to a free end, but End inventory fixes the end. Remove one of them.");
  }
  const spare = zeroArrays(KEPT_TERMS, steps);
  const workspace = sharedArena();
  const dated: Dated = (term, fallback) =>
    byStep(timeline, terms, term, fallback, PASSING_TERMS.includes(term) ? workspace.doubles(steps) : spare.pop());
  const lastDiscount = gasDiscount[steps - 1] ?? 0;
  const { minInventory, maxInventory } = inventoryBounds(dated, timeline, endInventory);
  const { rates, forcedFlow } = flowLimits(dated, timeline, ratchetTables(terms));
  const { buy, sell, carry, retention } = stepPrices(dated, timeline);
  const maxInjected = Math.min(terms.maxInjected ?? Infinity, (terms.maxCycles ?? Infinity) * capacity);
  const maxWithdrawn = terms.maxWithdrawn ?? Infinity;
  const totals: VolumeWindow[] = [
    {
      from: 0,
      to: steps,
      injectionWeight: 1,
      withdrawalWeight: 0,
      min: -Infinity,
      max: maxInjected,
      penalty: Infinity,
    },
    {
      from: 0,
      to: steps,
      injectionWeight: 0,
      withdrawalWeight: 1,
      min: -Infinity,
      max: maxWithdrawn,
      penalty: Infinity,
    },
  ];
  const layout: Layout["terms"] = {
    startInventory: terms.startInventory ?? 0,
    minInventory,
    maxInventory,
    rates,
    forcedFlow,
    buy,
    sell,
    carry,
    retention,
    terminal: {
      factor: endPrice === "spot" ? lastDiscount : 0,
      offset: endPrice === "spot" ? 0 : lastDiscount * checked("End price", endPrice, ANY_NUMBER),
      penaltyAbove: Infinity,
      penalty: 0,
    },
    maxInjected,
    maxWithdrawn,
    windows: totals.filter(({ max }) => max < Infinity && steps > 0),
    fixings: [],
  };

  const explain = ({ step, limit, reachable }: Infeasibility): string => {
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

/** Each term's array is turned, in place, into what the engines need of it. */
function stepPrices(
  dated: Dated,
  { steps, stepDays, gasDiscount, costDiscount }: Timeline,
): Pick<Layout["terms"], "buy" | "sell" | "carry" | "retention"> {
  const [spread, carry, retention] = [dated("bidAskSpread"), dated("carryCost"), dated("loss")];
  const buy = { factor: dated("injectionFuel"), offset: dated("injectionCost") };
  const sell = { factor: dated("withdrawalFuel"), offset: dated("withdrawalCost") };
  for (let t = 0; t < steps; t++) {
    buy.factor[t] = gasDiscount[t] * (1 + buy.factor[t]);
    sell.factor[t] = gasDiscount[t] * (1 - sell.factor[t]);
    buy.offset[t] = buy.factor[t] * (spread[t] / 2) + costDiscount[t] * buy.offset[t];
    sell.offset[t] = -sell.factor[t] * (spread[t] / 2) - costDiscount[t] * sell.offset[t];
    carry[t] = costDiscount[t] * carry[t] * stepDays;
    retention[t] = retention[t] === 0 ? 1 : (1 - retention[t]) ** stepDays;
  }
  return { buy, sell, carry, retention };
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
  for (let step = 0; step < steps; step++)
    refuseAbove(step, "Min inventory", minInventory[step], "Capacity", maxInventory[step]);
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
  const [injection, withdrawal] = [dated("injectionRate", Infinity), dated("withdrawalRate", Infinity)];
  const [forced, minWithdrawal] = [dated("minInjection"), dated("minWithdrawal")];
  for (let step = 0; step < days.length; step++) {
    if (forced[step] !== 0 && minWithdrawal[step] !== 0) {
      throw new InputError(
        `Min injection and Min withdrawal both apply on ${isoDate(days[step])}, but a step flows one way. Remove one.`,
      );
    }
    forced[step] -= Math.abs(minWithdrawal[step]);
  }
  const shared = new Map<string, RateBand[]>();
  const rates: RateBand[][] = [];
  for (let step = 0, inForce = -1; step < days.length; step++) {
    const before = inForce;
    while (inForce + 1 < tables.length && tables[inForce + 1].from <= days[step]) inForce++;
    const isSame = step > 0 && inForce === before && forced[step] === forced[step - 1];
    if (isSame && injection[step] === injection[step - 1] && withdrawal[step] === withdrawal[step - 1]) {
      rates.push(rates[step - 1]);
      continue;
    }
    const terms: RateTerms = {
      injection: injection[step],
      withdrawal: Math.abs(withdrawal[step]),
      forced: forced[step],
    };
    const key = [inForce, terms.injection, terms.withdrawal, terms.forced].join();
    let bands = shared.get(key);
    if (!bands) {
      refuseMissingRates(tables[inForce], terms, tables.length > 0 ? days[step] : undefined);
      shared.set(key, (bands = rateBands(tables[inForce], terms, stepRateUnits)));
    }
    rates.push(bands);
  }
  for (let step = 0; step < days.length; step++) forced[step] *= stepRateUnits;
  return { rates, forcedFlow: forced };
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
