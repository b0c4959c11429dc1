import { flowCash, terminalValue, maxFlowAt, minFlowAt, type Problem } from "../contract/problem";
import type { ResolvedContract } from "../contract/resolve";
import { hasFixedRates } from "../contract/shape";
import type { ContractTerms } from "../contract/terms";
import { InputError } from "../errors";
import { addTo, largestSize, powerOfTwoNear, sum, zeroArrays } from "../numbers";
import type { Work } from "../work";
import { sharedArena } from "../scratchArena";
import { type BestPlan, bestPlan } from "./bestPlan";
import { exactPlanner } from "./exactPlanner";
import { explainInfeasibility } from "./infeasibility";
import { NO_MULTIPLIERS, today } from "./planner";
import { shortfallCost } from "./windows";

/** The best plan on today's curve, by step. */
export interface Plan {
  /** The intrinsic value, net of fixed fees: the sum of `presentValue`. */
  readonly value: number;
  /** Positive into the store. */
  readonly flow: Float64Array;
  /** At the close of the step. */
  readonly inventory: Float64Array;
  /** The step's trades, costs, carry, fees and penalties. The last step also holds what the leftover earns. */
  readonly presentValue: Float64Array;
  /** By window: what one more unit of its limit is worth. Negative where the minimum binds. */
  readonly multipliers: Float64Array;
}

const NO_WINDOWS = new Float64Array(0);
const MOST_STEPS_WITH_RATCHETS = 20_000;

/** The best plan when each step is traded apart. Every method starts from it, so it refuses quotes for them all. */
export function* intrinsicPlan(contract: ResolvedContract): Work<Plan> {
  const { problem, terms } = contract;
  refuseQuotes(terms);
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
  if (!found) throw new InputError(yield* explainInfeasibility(contract));
  return planOf(problem, found);
}

export const QUOTES_REFUSAL =
  'Trade in "quotes" is honoured by INTRINSIC, SCHEDULE, HEDGE and BACKTEST. Every other result assumes that each ' +
  'step can be traded apart: add the pair "Trade in", "steps".';

function refuseQuotes({ tradeIn, lotSize }: ContractTerms): void {
  if (tradeIn === "quotes") throw new InputError(QUOTES_REFUSAL);
  if (lotSize !== undefined) {
    throw new InputError(
      'Lot size applies to trades in quoted products. Use HEDGE, or Trade in "quotes" in INTRINSIC, SCHEDULE or ' +
        "BACKTEST, and give Lot size to those alone, as a pair.",
    );
  }
}

/** A change in volume far above rounding, and far below the distance to the value's next kink. It adds exactly. */
export function bumpSize(problem: Problem, plan: Plan): number {
  return powerOfTwoNear(Math.max(1e-5 * largestSize(plan.flow), 1000 * problem.tolerance));
}

/** The best plan, leaving aside any limits on totals. */
export function planWithoutLimits(problem: Problem): Plan {
  const flows = new Float64Array(problem.steps);
  if (!exactPlanner(problem, sharedArena()).solve(today(problem), NO_MULTIPLIERS, flows)) {
    throw new InputError("The contract can be met only within a rounding error. Loosen its bounds a little.");
  }
  return planOf(hasLimits(problem) ? { ...problem, windows: [] } : problem, { flows, multipliers: NO_WINDOWS });
}

/** Sums leave rounding errors, as in 5999.9999999998; a schedule should show the limit itself. */
function snapped(volume: number, least: number, most: number, volumeTolerance: number): number {
  return Math.abs(volume - least) <= volumeTolerance
    ? least
    : Math.abs(volume - most) <= volumeTolerance
      ? most
      : volume;
}

/** Follows flows through the contract. */
export function planOf(problem: Problem, { flows: flow, multipliers }: BestPlan): Plan {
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
  if (problem.fixedFee) addTo(presentValue, problem.fixedFee, -1);
  for (const window of problem.windows) presentValue[window.to - 1] -= shortfallCost(window, flow);
  return { value: sum(presentValue), flow, inventory, presentValue, multipliers };
}

export function hasLimits(problem: Problem): boolean {
  return problem.windows.length > 0;
}
