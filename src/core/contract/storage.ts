import { ANY_NUMBER, checked, figure, InputError, POSITIVE } from "../errors";
import { isoDate } from "../market/calendar";
import { zeroArrays } from "../numbers";
import { type ScratchArena, sharedArena } from "../scratchArena";
import { fuelByStep, rateByStep } from "./battery";
import type { Formulation } from "./formulation";
import type { RateBand } from "./problem";
import { type RatchetTable, ratchetTables, rateBands, type RateTerms } from "./ratchets";
import type { Infeasibility } from "./reach";
import type { ContractTerms } from "./terms";
import { byStep, type Timeline } from "./timeline";

export function storageFormulation(terms: ContractTerms, timeline: Timeline): Formulation {
  const { steps, gasDiscount } = timeline;
  checked("Capacity", terms.capacity, POSITIVE);
  const { endInventory, endPrice = 0 } = terms;
  if (terms.minInventory && terms.startInventory === undefined) {
    throw new InputError("Start inventory is missing. Add it: with a Min inventory the store cannot start empty.");
  }
  if (endInventory !== undefined && endPrice !== 0) {
    throw new InputError("End price applies to a free end, but End inventory fixes the end. Remove one of them.");
  }
  const scratch = sharedArena();
  const lastDiscount = gasDiscount[steps - 1] ?? 0;
  const { minInventory, maxInventory } = inventoryBounds(terms, timeline);
  const { rates, forcedFlow } = flowLimits(terms, timeline, scratch);
  const { buy, sell, carry, retention } = stepPrices(terms, timeline, scratch);
  const parts: Formulation["terms"] = {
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
    fixings: [],
  };

  const explain = ({ step, limit, reachable }: Infeasibility): string => {
    const cannot = (label: string, volume: number): string =>
      `${label} of ${figure(volume)} cannot be met on ${isoDate(timeline.days[step])}`;
    const forced = parts.forcedFlow[step] / timeline.stepRateUnits;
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
      ? `${cannot(label, parts.minInventory[step])}${against}: at most ${figure(reachable)} is reachable. ` +
          "Lower it, or raise Start inventory or Injection rate."
      : `${cannot(label, parts.maxInventory[step])}${against}: no less than ${figure(reachable)} is reachable. ` +
          "Raise it or Withdrawal rate, or lower Start inventory.";
  };
  return { terms: parts, explain };
}

/** buy = DF × (1 + fuel) × (price + spread / 2) + DF′ × cost, and sell likewise with the signs reversed. DF′ is for the day of flow. */
function stepPrices(
  terms: ContractTerms,
  timeline: Timeline,
  scratch: ScratchArena,
): Pick<Formulation["terms"], "buy" | "sell" | "carry" | "retention"> {
  const { steps, stepDays, gasDiscount, costDiscount, quotedSpread } = timeline;
  const kept = zeroArrays(6, steps);
  const dated = (term: keyof ContractTerms): Float64Array => byStep(timeline, terms, term, 0, kept.pop());
  const spread = byStep(timeline, terms, "bidAskSpread", quotedSpread, scratch.doubles(steps));
  const [carry, retention] = [dated("carryCost"), dated("loss")];
  const buy = { factor: fuelByStep(terms, timeline, "injection", kept.pop()), offset: dated("injectionCost") };
  const sell = { factor: fuelByStep(terms, timeline, "withdrawal", kept.pop()), offset: dated("withdrawalCost") };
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
  terms: ContractTerms,
  timeline: Timeline,
): Pick<Formulation["terms"], "minInventory" | "maxInventory"> {
  const [{ steps, days }, { endInventory }] = [timeline, terms];
  const [minInventory, maxInventory] = zeroArrays(2, steps);
  byStep(timeline, terms, "minInventory", 0, minInventory);
  byStep(timeline, terms, "capacity", 0, maxInventory);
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
  terms: ContractTerms,
  timeline: Timeline,
  scratch: ScratchArena,
): Pick<Formulation["terms"], "rates" | "forcedFlow"> {
  const { steps, days, stepRateUnits } = timeline;
  const tables = ratchetTables(terms);
  const injection = rateByStep(terms, timeline, "injection", scratch.doubles(steps));
  const withdrawal = rateByStep(terms, timeline, "withdrawal", scratch.doubles(steps));
  const forced = byStep(timeline, terms, "minInjection");
  const minWithdrawal = byStep(timeline, terms, "minWithdrawal", 0, scratch.doubles(steps));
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
    const rateTerms: RateTerms = {
      injection: injection[step],
      withdrawal: Math.abs(withdrawal[step]),
      forced: forced[step],
    };
    const key = [inForce, rateTerms.injection, rateTerms.withdrawal, rateTerms.forced].join();
    let bands = shared.get(key);
    if (!bands) {
      refuseMissingRates(tables[inForce], rateTerms, tables.length > 0 ? days[step] : undefined);
      shared.set(key, (bands = rateBands(tables[inForce], rateTerms, stepRateUnits)));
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
    throw new InputError(
      `${label} is missing${why}. Add it: the most that can flow in a day. A battery may give Power instead.`,
    );
  }
}
