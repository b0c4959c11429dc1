import type { Problem } from "../contract/problem";
import { type ResolvedContract, resolveOn } from "../contract/resolve";
import { labelOf, type RuledTerm } from "../contract/rules";
import { hasConcaveRates, isCrossed } from "../contract/shape";
import type { ContractTerms } from "../contract/terms";
import { timelineOf } from "../contract/timeline";
import { figure, InputError } from "../errors";
import type { Curve } from "../market/curve";
import { largestSize, powerOfTwoNear, sum } from "../numbers";
import type { Work } from "../work";
import { LARGEST_GAP } from "../lp/solver";
import { intrinsicPlan, type Plan } from "./plan";

/** The slope of the intrinsic value in a term, or why that term cannot rise. */
export type ShadowPrice = [label: string, slope: number | string];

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

type Shadowed = (typeof STORAGE_TERMS | typeof SWING_TERMS)[number];

/** A change in volume far above rounding, and far below the distance to the value's next kink. It adds exactly. */
export function bumpSize(problem: Problem, plan: Plan): number {
  return powerOfTwoNear(Math.max(1e-5 * largestSize(plan.flow), 1000 * problem.tolerance));
}

/**
 * The slopes of the intrinsic value as each limit rises, and the worth of one more step.
 *
 * Each is a multiplier of the plan (Lesnik, "Dependency on initial and terminal conditions"). But round volumes and
 * monthly prices leave a whole range of valid multipliers, and the slope for a rise lies at one end of it, a different
 * end for each term. The value is piecewise linear, so planning again a hair's breadth further finds that end exactly.
 */
export function* shadowPrices(contract: ResolvedContract, curve: Curve): Work<ShadowPrice[]> {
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
      const raised = raise(contract, term, bumps * bump);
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
    prices.push([labelOf(term), yield* orWhyNot(slopeIn(term))]);
  }
  prices.push(["End", yield* orWhyNot(oneMoreStep())]);
  return prices;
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
function raise({ terms, problem }: ResolvedContract, term: Shadowed, by: number): ContractTerms | undefined {
  if (term === "maxInjected") {
    const limit = problem.maxInjected;
    return limit < Infinity ? { ...terms, maxInjected: limit + by, maxCycles: undefined } : undefined;
  }
  const value = terms[term];
  if (value !== undefined) return { ...terms, [term]: Math.abs(value) + by };
  if (term === "injectionRate" || term === "withdrawalRate") {
    return { ...terms, ratchets: terms.ratchets?.map((row) => ({ ...row, [term]: Math.abs(row[term] ?? 0) + by })) };
  }
  return ["endInventory", "maxWithdrawn", "totalMax"].includes(term) ? undefined : { ...terms, [term]: by };
}
