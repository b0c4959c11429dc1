import { flowCash, leftoverPrice, maxFlowAt, minFlowAt } from "../contract/problem";
import type { ResolvedContract } from "../contract/resolve";
import { InputError } from "../errors";
import type { Work } from "../work";
import { sum } from "../numbers";
import { MeritOrderPlanner } from "./meritOrder";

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
}

export function* intrinsicPlan({ problem }: ResolvedContract): Work<Plan> {
  const { steps, forward, tolerance } = problem;
  const flow = new Float64Array(steps);
  const inventory = new Float64Array(steps);
  const presentValue = new Float64Array(steps);
  if (steps === 0) return { value: 0, flow, inventory, presentValue };

  const crossed = forward.some((price, t) => flowCash(problem, t, 1, price) + flowCash(problem, t, -1, price) > 0);
  const limited = Math.min(problem.maxInjected, problem.maxWithdrawn, problem.leftover.penaltyAbove) < Infinity;
  if (crossed || limited || problem.rates.some((bands) => bands.length > 1)) {
    throw new InputError("Ratchets, limits on totals, penalties and buying below the selling price cannot be valued.");
  }
  yield;
  new MeritOrderPlanner(problem).solve(0, problem.startInventory, forward, flow);
  // Sums leave dust such as 5999.9999999998; a schedule should show the limit itself.
  const snap = (volume: number, ...limits: number[]): number =>
    limits.find((limit) => Math.abs(volume - limit) <= tolerance / 100) ?? volume;
  let held = problem.startInventory;
  for (let step = 0; step < steps; step++) {
    const bands = problem.rates[step];
    flow[step] = snap(flow[step], 0, minFlowAt(bands, held, tolerance), maxFlowAt(bands, held, tolerance));
    presentValue[step] = flowCash(problem, step, flow[step], forward[step]) - problem.carry[step] * held;
    held = snap(problem.retention[step] * held + flow[step], problem.minInventory[step], problem.maxInventory[step]);
    inventory[step] = held;
  }
  presentValue[steps - 1] += held * leftoverPrice(problem, forward[steps - 1]);
  return { value: sum(presentValue), flow, inventory, presentValue };
}
