import type { Problem, WindowTerm } from "../contract/problem";
import { type ResolvedContract, resolveOn } from "../contract/resolve";
import { labelOf, type RuledTerm } from "../contract/rules";
import { hasConcaveRates, isCrossed } from "../contract/shape";
import type { ContractTerms } from "../contract/terms";
import { timelineOf } from "../contract/timeline";
import { figure, InputError } from "../errors";
import type { Day } from "../market/calendar";
import { LARGEST_GAP } from "../lp/solver";
import { type Curve, describeDelivery } from "../market/curve";
import { sum } from "../numbers";
import type { Work } from "../work";
import { bumpSize, intrinsicPlan, type Plan } from "./plan";
import { PlanProgramme } from "./planProgramme";
import { windowTotal } from "./windows";

/** The slope of the intrinsic value in a term, or why that term cannot rise. */
export interface ShadowPrice {
  /** The contract's field. For "end" the slope is per step. */
  readonly term: string;
  readonly label: string;
  /** For a limit by period: the days for which alone it rises. */
  readonly first?: Day;
  readonly last?: Day;
  /** In money per unit of the term. Without it there is a reason. */
  readonly slope?: number;
  readonly reason?: string;
}

function priced(term: RuledTerm, slope: number | string): ShadowPrice {
  return { term, label: labelOf(term), ...(typeof slope === "number" ? { slope } : { reason: slope }) };
}

const STORAGE_TERMS = [
  "capacity",
  "injectionRate",
  "withdrawalRate",
  "startInventory",
  "endInventory",
  "maxInjected",
  "maxWithdrawn",
] as const satisfies RuledTerm[];
const SWING_TERMS = ["dailyMax", "dailyMin", "totalMax", "totalMin", "takenSoFar"] as const satisfies RuledTerm[];
/** These have a row only where they are given. */
const POWER_TERMS = ["power", "chargePower", "dischargePower"] as const satisfies RuledTerm[];

type Shadowed = (typeof STORAGE_TERMS | typeof SWING_TERMS | typeof POWER_TERMS)[number];

/**
 * The slopes of the intrinsic value as each limit rises, and the worth of one more step.
 *
 * Each is a multiplier of the plan (Lesnik, "Dependency on initial and terminal conditions"). But round volumes and
 * monthly prices leave a whole range of valid multipliers, and the slope for a rise lies at one end of it, a different
 * end for each term. The value is piecewise linear, so planning again a hair's breadth further finds that end exactly.
 */
export function* shadowPricesOf(contract: ResolvedContract, curve: Curve): Work<ShadowPrice[]> {
  const { terms, timeline, problem } = contract;
  const plan = yield* intrinsicPlan(contract);
  const bump = bumpSize(problem, plan);
  const noise = 1e-14 * sum(plan.presentValue.map(Math.abs));
  function* gainFrom(changed: ResolvedContract): Work<number> {
    return (yield* intrinsicPlan(changed)).value - plan.value;
  }
  const isConcave = hasConcaveRates(problem) && !problem.forward.some((price, step) => isCrossed(problem, step, price));
  function* slopeIn(term: Shadowed): Work<number | string> {
    const gains: number[] = [];
    // Without concavity the value can jump, and a search for it can stop a little short, so three points must line up.
    for (const bumps of isConcave ? [1] : [1, 2, 3]) {
      const raised = raise(terms, term, bumps * bump);
      if (!raised) return term === "endInventory" ? "The end is free." : 0;
      gains.push(yield* gainFrom(resolveOn(raised, timeline)));
    }
    if (isConcave) return roundTo(gains[0] / bump, noise / bump);
    const [first, second] = [gains[1] - gains[0], gains[2] - gains[1]];
    const linesUp = Math.abs(second - first) <= 1e-3 * Math.abs(first) + 1000 * noise;
    const jump = gains[0] - first;
    if (Math.abs(jump) > LARGEST_GAP * Math.abs(plan.value) + 1000 * noise) {
      return `There is no slope: the least rise changes the value by ${figure(roundTo(jump, 1e6 * noise))}.`;
    }
    return linesUp
      ? roundTo(first / bump, noise / bump)
      : "The slope could not be resolved. Compare two values instead.";
  }
  function* oneMoreStep(): Work<number> {
    return roundTo(yield* gainFrom(resolveOn(terms, timelineOf(terms, curve, true))), noise);
  }

  const prices: ShadowPrice[] = [];
  for (const term of terms.type === "swing" ? SWING_TERMS : STORAGE_TERMS) {
    prices.push(priced(term, yield* orWhyNot(slopeIn(term))));
  }
  prices.push(priced("end", yield* orWhyNot(oneMoreStep())));
  for (const term of POWER_TERMS) {
    if (terms[term] !== undefined) prices.push(priced(term, yield* orWhyNot(slopeIn(term))));
  }
  return [...prices, ...(yield* windowPrices(problem, plan, bump))];
}

/**
 * A row for each limit over a period whose rise changes the value: the slope in its term, for that period alone. One
 * programme serves them all, since a solve from the last basis takes a pivot or two.
 */
function* windowPrices(problem: Problem, plan: Plan, bump: number): Work<ShadowPrice[]> {
  const reached = problem.windows.flatMap((window, place) => {
    const total = windowTotal(window, plan.flow);
    const sides = [
      { place, side: "min", term: window.minTerm, room: total - window.min },
      { place, side: "max", term: window.maxTerm, room: window.max - total },
    ] as const;
    return sides.flatMap(({ term, ...rest }) =>
      term && !hasOwnRow(term) && rest.room < bump ? { term, ...rest } : [],
    );
  });
  if (reached.length === 0) return [];
  const programme = new PlanProgramme(problem);
  const { volumeUnit, priceUnit, windowRows } = programme;
  return yield* programme.withSolver(function* (solver) {
    yield* solver.maximise();
    const prices: ShadowPrice[] = [];
    for (const { place, side, term } of reached) {
      const limit = {
        term: term.term,
        label: `${term.label}, ${describeDelivery(term)}`,
        first: term.first,
        last: term.last,
      };
      const slope = solver.slopeInRow(windowRows[place][side] ?? NaN, (term.sign * bump) / volumeUnit);
      const price = roundTo((slope ?? 0) * priceUnit * term.sign * term.scale, 1e-11 * priceUnit * term.scale);
      if (slope === undefined) prices.push({ ...limit, reason: "A rise cannot be met." });
      else if (price !== 0) prices.push({ ...limit, slope: price });
      yield;
    }
    return prices;
  });
}

function hasOwnRow({ term, change }: WindowTerm): boolean {
  return change === undefined && ["maxInjected", "maxCycles", "maxWithdrawn"].includes(term);
}

function* orWhyNot(rise: Work<number | string>): Work<number | string> {
  try {
    return yield* rise;
  } catch (error) {
    if (error instanceof InputError) return `A rise cannot be met. ${error.message}`;
    throw error;
  }
}

/** Drops the digits below a given size of noise. */
function roundTo(value: number, noise: number): number {
  const digits = Math.floor(-Math.log10(noise));
  return digits >= 0 && digits <= 100 ? Number(value.toFixed(digits)) : value;
}

/** The terms with one of them raised, or undefined if it is a limit that the contract does not have. */
function raise(terms: ContractTerms, term: Shadowed, by: number): ContractTerms | undefined {
  if (term === "maxInjected") {
    const limit = Math.min(terms.maxInjected ?? Infinity, (terms.maxCycles ?? Infinity) * (terms.capacity ?? 1));
    return limit < Infinity ? { ...terms, maxInjected: limit + by, maxCycles: undefined } : undefined;
  }
  const value = terms[term];
  if (value !== undefined) return { ...terms, [term]: Math.abs(value) + by };
  if (term === "injectionRate" || term === "withdrawalRate") {
    if (!terms.ratchets?.some((row) => row[term] !== undefined)) return undefined;
    return { ...terms, ratchets: terms.ratchets.map((row) => ({ ...row, [term]: Math.abs(row[term] ?? 0) + by })) };
  }
  return ["endInventory", "maxWithdrawn", "totalMax"].includes(term) ? undefined : { ...terms, [term]: by };
}
