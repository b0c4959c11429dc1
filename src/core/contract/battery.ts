import { InputError } from "../errors";
import { isGiven, labelOf } from "./rules";
import type { ContractTerms } from "./terms";
import { byStep, type Timeline } from "./timeline";

const HOURS_PER_DAY = 24;

/** The terms of each way of flow. Fuel is bought on top of an injection, and taken out of a withdrawal. */
const WAYS = {
  injection: { fuel: "injectionFuel", efficiency: "chargeEfficiency", rate: "injectionRate", power: "chargePower" },
  withdrawal: {
    fuel: "withdrawalFuel",
    efficiency: "dischargeEfficiency",
    rate: "withdrawalRate",
    power: "dischargePower",
  },
} as const;

export type Way = keyof typeof WAYS;

/** One way's fuel by step, as given or from an efficiency η: 1/η − 1 to charge, and 1 − η to discharge. */
export function fuelByStep(terms: ContractTerms, timeline: Timeline, way: Way, values?: Float64Array): Float64Array {
  const { fuel, efficiency } = WAYS[way];
  const [term = fuel, rival] = ([efficiency, "roundTripEfficiency", fuel] as const).filter((one) =>
    isGiven(terms, one),
  );
  if (rival) {
    throw new InputError(`${labelOf(term)} and ${labelOf(rival)} both set the ${way}'s losses. Remove one of them.`);
  }
  if (term === fuel) return byStep(timeline, terms, fuel, 0, values);
  return byStep(timeline, terms, term, 1, values).map((given) => {
    const oneWay = term === efficiency ? given : Math.sqrt(given);
    return way === "injection" ? 1 / oneWay - 1 : 1 - oneWay;
  });
}

/**
 * One way's rate by step, per `Rate unit`: the lowest of the rate term and what the power allows. Power is metered at the
 * grid, so less than it enters the store and more than it leaves. Infinity where neither is given.
 */
export function rateByStep(terms: ContractTerms, timeline: Timeline, way: Way, values?: Float64Array): Float64Array {
  const rates = byStep(timeline, terms, WAYS[way].rate, Infinity, values);
  for (const term of ["power", WAYS[way].power] as const) {
    if (!isGiven(terms, term)) continue;
    const hours = terms.rateUnit === "hour" ? 1 : HOURS_PER_DAY;
    const fuel = fuelByStep(terms, timeline, way);
    byStep(timeline, terms, term, Infinity).forEach((power, step) => {
      const meteredPerUnit = way === "injection" ? 1 + fuel[step] : 1 - fuel[step];
      rates[step] = Math.min(Math.abs(rates[step]), (hours * power) / meteredPerUnit);
    });
  }
  return rates;
}
