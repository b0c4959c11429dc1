import { maxFlowAt, type Problem, type RateBand } from "../contract/problem";
import { isCrossed, priceScale, withoutMoney } from "../contract/shape";
import { figure, InputError } from "../errors";
import { CLOSE_ENOUGH, LARGEST_GAP } from "../lp/solver";
import { firstWhere } from "../numbers";
import type { Work } from "../work";
import { exactPlanner } from "./exactPlanner";
import {
  type Appraisal,
  appraise,
  firstBreach,
  NO_MULTIPLIERS,
  openings,
  type LagrangeMultipliers,
  today,
} from "./planner";
import { type Allowance, planningWith, searchMultipliers, type ConvexCombination, keepsTo } from "./multiplierSearch";
import { wholeTermMaximum } from "./windows";

type Rates = Problem["rates"];

/** The best plan found within the limits on totals. */
export interface LimitedPlan {
  readonly flows: Float64Array;
  readonly multipliers: LagrangeMultipliers;
}

const MOST_BRANCHES = 100;

/** The whole-term maxima of a problem. */
export function allowanceOf(problem: Problem): Allowance {
  const limitOn = (total: keyof Allowance): number => wholeTermMaximum(problem, total)?.max ?? Infinity;
  return { injected: limitOn("injected"), withdrawn: limitOn("withdrawn") };
}

/** The plan that moves least, counting a unit each way at the given weights. */
export function leastVolumePlan(problem: Problem, weights: LagrangeMultipliers): Appraisal | undefined {
  const flows = new Float64Array(problem.steps);
  const found = exactPlanner(withoutMoney(problem)).solve(today(problem), weights, flows);
  return found ? appraise(problem, today(problem), flows) : undefined;
}

/** Any plan within the limits. Moving least one way usually moves least the other way too, but not with all ratchets. */
function feasiblePlan(problem: Problem): Appraisal | undefined {
  for (const injected of [0.5, 1, 0]) {
    const plan = leastVolumePlan(problem, { injected, withdrawn: 1 - injected });
    if (!plan || keepsTo(plan, allowanceOf(problem), problem.tolerance)) return plan;
  }
  return undefined;
}

/**
 * The best plan within the limits on totals, or undefined if there is none. The search's convex combination is that plan
 * unless it mixes rates that jump, or directions on a crossed step. Then this is branch and bound on that step.
 */
export function* limitedPlan(problem: Problem): Work<LimitedPlan | undefined> {
  const state = today(problem);
  let best: (Appraisal & { multipliers: LagrangeMultipliers }) | undefined;
  function* relax(rates: Rates, guess: LagrangeMultipliers): Work<ConvexCombination | undefined> {
    const part = { ...problem, rates };
    const feasible = feasiblePlan(part);
    if (!feasible) return undefined;
    const planAt = planningWith(part, exactPlanner(part), state);
    const combination = yield* searchMultipliers(planAt, allowanceOf(problem), feasible, guess, {
      volume: problem.tolerance,
    });
    for (const { flows } of [{ flows: earliest(problem, combination) }, combination, ...combination.parts, feasible]) {
      const plan = appraise(problem, state, flows);
      const isBetter = !best || plan.value > best.value + 1e-11 * Math.abs(best.value);
      if (
        isBetter &&
        keepsTo(plan, allowanceOf(problem), 10 * problem.tolerance) &&
        firstBreach(problem, state, flows) < 0
      ) {
        best = { ...plan, multipliers: combination.multipliers };
      }
    }
    return combination;
  }

  const root = yield* relax(problem.rates, NO_MULTIPLIERS);
  if (!root || !best) return undefined;
  const rounding = 100 * problem.tolerance * priceScale(problem);
  const beats = (bound: number, share = CLOSE_ENOUGH): boolean =>
    bound - (best?.value ?? -Infinity) > share * Math.abs(bound) + rounding;
  const open = [{ rates: problem.rates, combination: root }];
  let unsplit = -Infinity;
  for (let branches = 0; branches < MOST_BRANCHES && open.length > 0 && beats(open[0].combination.value); branches++) {
    const [{ rates, combination }] = open.splice(0, 1);
    // Holding a plan to its own bands and directions leaves a concave problem, whose combination is a plan.
    for (const { flows } of [combination, ...combination.parts]) {
      if (beats(combination.value)) yield* relax(pinned({ ...problem, rates }, flows), combination.multipliers);
    }
    const halves = beats(combination.value) ? split({ ...problem, rates }, combination) : [];
    if (halves.length === 0) unsplit = Math.max(unsplit, combination.value);
    for (const half of halves) {
      const bound = yield* relax(half, combination.multipliers);
      if (bound) open.push({ rates: half, combination: bound });
    }
    open.sort((a, b) => b.combination.value - a.combination.value);
  }
  const bound = Math.max(unsplit, open[0]?.combination.value ?? -Infinity, best.value);
  if (beats(bound, LARGEST_GAP)) {
    throw new InputError(
      `With this limit on a total the intrinsic value could only be placed between ${figure(best.value)} and ` +
        `${figure(bound)}. Round the limit or the ratchets, or remove one of them.`,
    );
  }
  return best;
}

/** A combination spreads its share over all the tied steps. This packs the same volumes into the earliest of them. */
function earliest(problem: Problem, { flows, parts }: ConvexCombination): Float64Array {
  if (parts.length !== 2) return flows;
  const [over, under] = parts.map((part) => part.flows);
  const packed = under.slice();
  for (const sign of [1, -1]) {
    let left = flows.reduce((sum, flow, step) => sum + Math.max(0, sign * (flow - under[step])), 0);
    for (let step = 0; step < problem.steps && left > 0; step++) {
      const moved = Math.min(left, Math.max(0, sign * (over[step] - under[step])));
      packed[step] += sign * moved;
      left -= moved;
    }
  }
  return packed;
}

function oneWay(bands: readonly RateBand[], direction: number): RateBand[] {
  return bands.map((band) =>
    direction > 0 ? { ...band, minFlow: 0, minFlowSlope: 0 } : { ...band, maxFlow: 0, maxFlowSlope: 0 },
  );
}

function pinned(problem: Problem, flows: Float64Array): Rates {
  const held = openings(problem, today(problem), flows);
  const slack = 10 * problem.tolerance;
  return problem.rates.map((bands, step) => {
    const room = (band: RateBand): number =>
      flows[step] > 0 ? maxFlowAt([band], held[step], slack) : -band.minFlow - band.minFlowSlope * held[step];
    const holding = bands.filter((band) => maxFlowAt([band], held[step], slack) > -Infinity);
    const own = holding.sort((a, b) => room(b) - room(a)).slice(0, 1);
    const isFree = problem.forcedFlow[step] === 0;
    return isFree && isCrossed(problem, step, problem.forward[step]) ? oneWay(own, flows[step]) : own;
  });
}

/** Two sets of rates that between them allow every plan, but not this combination. */
function split(problem: Problem, { flows, parts }: ConvexCombination): Rates[] {
  const { rates, tolerance, forward } = problem;
  const replacing = (step: number, choices: RateBand[][]): Rates[] =>
    choices.map((choice) => rates.map((bands, t) => (t === step ? choice : bands)));
  const breach = firstBreach(problem, today(problem), flows);
  if (breach >= 0) {
    const bands = rates[breach];
    const held = openings(problem, today(problem), flows)[breach];
    const highest = Math.max(...parts.map((part) => openings(problem, today(problem), part.flows)[breach]));
    // Cut at an end of the combination's own band, on a side where one of the parts lies.
    const own = firstWhere(bands.length, (k) => bands[k].to >= held);
    const cut =
      bands[own]?.from <= held && own + 1 < bands.length && highest >= bands[own + 1].from - tolerance ? own + 1 : own;
    return cut > 0 && cut < bands.length ? replacing(breach, [bands.slice(0, cut), bands.slice(cut)]) : [];
  }
  const goes = (step: number, sign: number): boolean => parts.some((part) => sign * part.flows[step] > tolerance);
  const mixed = forward.findIndex((price, step) => isCrossed(problem, step, price) && goes(step, 1) && goes(step, -1));
  return mixed < 0 ? [] : replacing(mixed, [oneWay(rates[mixed], 1), oneWay(rates[mixed], -1)]);
}
