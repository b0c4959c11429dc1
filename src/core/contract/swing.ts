import { checked, figure, InputError, NOT_NEGATIVE } from "../errors";
import { isoDate } from "../market/calendar";
import type { Formulation } from "./formulation";
import type { RateBand } from "./problem";
import { rateBands } from "./ratchets";
import type { Infeasibility } from "./reach";
import { labelOf } from "./rules";
import { strikesOf } from "./strike";
import type { ContractTerms } from "./terms";
import { byStep, type Timeline } from "./timeline";

/**
 * A swing is a store that can only withdraw, and sells at the spread to the strike (Lesnik, "Swing option"). Its
 * inventory is minus the volume taken, so a unit in store is one more unit that may, and must, be taken.
 */
export function swingFormulation(terms: ContractTerms, timeline: Timeline): Formulation {
  const { steps, days, gasDiscount, stepRateUnits } = timeline;
  const { totalMin = 0, totalMax = Infinity, takenSoFar = 0, shortfallPenalty } = terms;
  const { strikes, fixings } = strikesOf(terms, timeline);
  checked("Daily max", terms.dailyMax, NOT_NEGATIVE);
  for (const [label, volume] of Object.entries({ "Total min": totalMin, "Taken so far": takenSoFar })) {
    if (volume <= totalMax) continue;
    throw new InputError(`${label} (${figure(volume)}) is above Total max (${figure(totalMax)}). Correct one of them.`);
  }
  for (const term of ["takenThisWeek", "takenThisMonth", "takenThisQuarter", "takenThisYear"] as const) {
    const taken = terms[term] ?? 0;
    if (taken <= takenSoFar || (terms.takenSoFar === undefined && totalMin === 0 && totalMax === Infinity)) continue;
    throw new InputError(
      `${labelOf(term)} (${figure(taken)}) is above Taken so far (${figure(takenSoFar)}), which includes it. Correct one of them.`,
    );
  }
  const side = terms.side === "sell" ? -1 : 1;
  const spread = {
    factor: gasDiscount.map((discount) => side * discount),
    offset: strikes.map((strike, step) => -side * strike * gasDiscount[step]),
  };
  const [least, most] = [byStep(timeline, terms, "dailyMin"), byStep(timeline, terms, "dailyMax")];
  const rates: RateBand[][] = [];
  for (let step = 0; step < steps; step++) {
    const unchanged = least[step] === least[step - 1] && most[step] === most[step - 1];
    const limits = { injection: 0, withdrawal: most[step], forced: -least[step] };
    rates.push(unchanged ? rates[step - 1] : rateBands(undefined, limits, stepRateUnits));
  }
  const isFirm = shortfallPenalty === undefined;
  const constant = (value: number): Float64Array => new Float64Array(steps).fill(value);

  const explain = ({ step, limit, reachable }: Infeasibility): string => {
    const day = isoDate(days[step]);
    if (limit === "flow") {
      return `Daily min (${figure(least[step])}) is above Daily max (${figure(most[step])}) on ${day}. Correct one of them.`;
    }
    return limit === "min"
      ? `Total max of ${figure(totalMax)} cannot be met on ${day}: Daily min makes the total at least ` +
          `${figure(-reachable)} by then. Raise it, or lower Daily min.`
      : `Total min of ${figure(totalMin)} cannot be met on ${day}: at most ${figure(-reachable)} is reachable. ` +
          "Lower it, raise Daily max, or add a Shortfall penalty.";
  };
  return {
    explain,
    terms: {
      startInventory: -takenSoFar,
      minInventory: constant(-totalMax),
      maxInventory: constant(Infinity).fill(isFirm && totalMin > 0 ? -totalMin : Infinity, -1),
      rates,
      forcedFlow: least.map((rate) => -rate * stepRateUnits),
      buy: spread,
      sell: spread,
      carry: constant(0),
      retention: constant(1),
      terminal: {
        factor: 0,
        offset: 0,
        penaltyAbove: isFirm || totalMin === 0 ? Infinity : -totalMin,
        penalty: (shortfallPenalty ?? 0) * (gasDiscount[steps - 1] ?? 0),
      },
      fixings,
    },
  };
}
