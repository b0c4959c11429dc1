import { flowCash, terminalValue, maxFlowAt, minFlowAt, type Problem } from "../contract/problem";
import type { ResolvedContract } from "../contract/resolve";
import { hasFixedRates } from "../contract/shape";
import { figure, InputError } from "../errors";
import { isoDate } from "../market/calendar";
import { firstWhere, sum, zeroArrays } from "../numbers";
import type { Work } from "../work";
import { sharedArena } from "../scratchArena";
import { bestPlan } from "./bestPlan";
import { exactPlanner } from "./exactPlanner";
import { allowanceOf, leastVolumePlan } from "./limited";
import { NO_MULTIPLIERS, today } from "./planner";
import { shortfallCost } from "./windows";

/** The best plan on today's curve, by step. */
export interface Plan {
  /** The intrinsic value: the sum of `presentValue`. */
  readonly value: number;
  /** Positive into the store. */
  readonly flow: Float64Array;
  /** At the close of the step. */
  readonly inventory: Float64Array;
  /** The step's trades, costs and carry. The last step also holds what the leftover earns. */
  readonly presentValue: Float64Array;
  /** By window: what one more unit of its limit is worth. Negative where the minimum binds. */
  readonly multipliers: Float64Array;
}

const NO_WINDOWS = new Float64Array(0);
const MOST_STEPS_WITH_RATCHETS = 20_000;

export function* intrinsicPlan(contract: ResolvedContract): Work<Plan> {
  const { problem } = contract;
  const { steps } = problem;
  if (steps === 0) {
    const none = new Float64Array(0);
    return { value: 0, flow: none, inventory: none, presentValue: none, multipliers: none };
  }
  if (steps > MOST_STEPS_WITH_RATCHETS && !hasFixedRates(problem)) {
    throw new InputError(
      `The contract has ${steps} steps; with ratchets the most is ${MOST_STEPS_WITH_RATCHETS}. Use a longer Step or an earlier End.`,
    );
  }
  if (!hasLimits(problem)) return planWithoutLimits(problem);
  const found = yield* bestPlan(problem);
  if (!found) throw new InputError(explainLimits(contract));
  return planOf(problem, found.flows, found.multipliers);
}

/** The best plan, leaving aside any limits on totals. */
export function planWithoutLimits(problem: Problem): Plan {
  const flows = new Float64Array(problem.steps);
  if (!exactPlanner(problem, sharedArena()).solve(today(problem), NO_MULTIPLIERS, flows)) {
    throw new InputError("The contract can be met only within a rounding error. Loosen its bounds a little.");
  }
  return planOf({ ...problem, windows: [] }, flows, NO_WINDOWS);
}

/** Sums leave rounding errors, as in 5999.9999999998; a schedule should show the limit itself. */
function snapped(volume: number, least: number, most: number, volumeTolerance: number): number {
  return Math.abs(volume - least) <= volumeTolerance
    ? least
    : Math.abs(volume - most) <= volumeTolerance
      ? most
      : volume;
}

function planOf(problem: Problem, flow: Float64Array, multipliers: Float64Array): Plan {
  const { steps, forward, tolerance } = problem;
  const [inventory, presentValue] = zeroArrays(2, steps);
  const volumeTolerance = tolerance / 100;
  let held = problem.startInventory;
  for (let step = 0; step < steps; step++) {
    const bands = problem.rates[step];
    flow[step] =
      Math.abs(flow[step]) <= volumeTolerance
        ? 0
        : snapped(flow[step], minFlowAt(bands, held, tolerance), maxFlowAt(bands, held, tolerance), volumeTolerance);
    presentValue[step] = flowCash(problem, step, flow[step], forward[step]) - problem.carry[step] * held;
    held = snapped(
      problem.retention[step] * held + flow[step],
      problem.minInventory[step],
      problem.maxInventory[step],
      volumeTolerance,
    );
    inventory[step] = held;
  }
  presentValue[steps - 1] += terminalValue(problem, forward[steps - 1], held);
  for (const window of problem.windows) presentValue[window.to - 1] -= shortfallCost(window, flow);
  return { value: sum(presentValue), flow, inventory, presentValue, multipliers };
}

export function hasLimits(problem: Problem): boolean {
  return problem.windows.length > 0;
}

/** Finds the first day by which the contract forces more to be moved than a limit allows. */
function explainLimits({ problem, terms, timeline }: ResolvedContract): string {
  for (const total of ["injected", "withdrawn"] as const) {
    const limit = allowanceOf(problem)[total];
    const neededBy = (step: number): number =>
      leastVolumePlan({ ...problem, steps: step + 1 }, { ...NO_MULTIPLIERS, [total]: 1 })?.[total] ?? 0;
    if (neededBy(problem.steps - 1) <= limit + problem.tolerance) continue;
    const step = firstWhere(problem.steps, (last) => neededBy(last) > limit + problem.tolerance);
    const label = total === "withdrawn" ? "Max withdrawn" : limit === terms.maxInjected ? "Max injected" : "Max cycles";
    const bound = total === "injected" ? "Min inventory" : "Capacity";
    const isEnd = step === problem.steps - 1 && terms.endInventory !== undefined;
    const isForced = problem.forcedFlow[step] * (total === "injected" ? 1 : -1) > 0;
    const forcing = total === "injected" ? "Min injection" : "Min withdrawal";
    const demand = isEnd ? "End inventory" : isForced ? forcing : bound;
    return (
      `${demand} cannot be met on ${isoDate(timeline.days[step])}: it needs ${figure(neededBy(step))} ${total} by then, ` +
      `and ${label} allows ${figure(limit)}. Raise ${label}, or ease ${demand}.`
    );
  }
  return "Max injected and Max withdrawn can each be met, but no plan was found that meets both. Raise one of them.";
}
