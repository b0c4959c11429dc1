import {
  carryToEnd,
  terminalPrice,
  linked,
  type Problem,
  survivalShares,
  usableMaxFlow,
  usableMinFlow,
} from "../contract/problem";
import type { PlanningState, Planner, LagrangeMultipliers } from "./planner";
import { clamp } from "../numbers";
import type { ScratchArena } from "../scratchArena";
import { Ranking } from "./ranking";
import { VolumeStack } from "./stack";

/** Rounds to about 11 digits (Veltkamp's split), so that prices equal on paper tie in doubles too. */
function rounded(value: number): number {
  const scaled = value * 65537;
  return scaled - (scaled - value);
}

/** Uses are numbered from the end, so that those still ahead of any step come first. A sale follows its purchase. */
const TERMINAL = 0;
const PENALISED_TERMINAL = 1;

function purchaseOf(step: number, steps: number): number {
  return 2 * (steps - step);
}

/**
 * The exact plan where rates do not depend on inventory. O(n log n).
 *
 * The value of inventory is then concave: a merit order of uses for a stored unit, each a price and a volume. A unit
 * can save a later purchase, make a later sale, or be left over. Going back in time, each step adds its purchase and
 * its sale to the order, and the bounds cut both ends: the best uses are served by inventory that must be held, and
 * the worst can never be served. What was served of a step's two uses is its flow.
 *
 * Volumes are counted in units that survive to the end, and prices net of carry to the end, so neither changes as the
 * pass moves back. Equal prices rank purchases (latest first), leftover, sales (earliest first): the plan then moves
 * least gas, and acts earliest.
 */
export class MeritOrderPlanner implements Planner {
  /** By step: the share of a closing unit that survives to the end, and the carry it pays on the way. */
  private readonly survival: Float64Array;
  private readonly carryAhead: Float64Array;
  private readonly minFlow: Float64Array;
  private readonly maxFlow: Float64Array;
  /** By use. */
  private readonly volume: Float64Array;
  private readonly ranking: Ranking;
  private readonly stack: VolumeStack;

  constructor(
    private readonly problem: Problem,
    arena: ScratchArena,
  ) {
    const { steps, lowest, highest, forcedFlow } = problem;
    const uses = 2 * steps + 2;
    this.survival = survivalShares(problem, arena.doubles(steps));
    this.carryAhead = carryToEnd(problem, arena.doubles(steps));
    this.minFlow = arena.doubles(steps);
    this.maxFlow = arena.doubles(steps);
    this.volume = arena.doubles(uses);
    const tieBreak = arena.integers(uses);
    this.ranking = new Ranking(tieBreak, arena);
    this.stack = new VolumeStack(uses, arena);
    const kink = clamp(problem.terminal.penaltyAbove, lowest[steps - 1], highest[steps - 1]);
    this.volume[TERMINAL] = kink - lowest[steps - 1];
    this.volume[PENALISED_TERMINAL] = highest[steps - 1] - kink;
    tieBreak[TERMINAL] = steps;
    tieBreak[PENALISED_TERMINAL] = steps + 1;
    for (let step = steps - 1; step >= 0; step--) {
      const forced = forcedFlow[step];
      this.minFlow[step] = usableMinFlow(problem, step, problem.rates[step][0]);
      this.maxFlow[step] = usableMaxFlow(problem, step, problem.rates[step][0]);
      const purchase = purchaseOf(step, steps);
      tieBreak[purchase] = steps - 1 - step;
      tieBreak[purchase + 1] = steps + 2 + step;
      this.volume[purchase] = (this.maxFlow[step] - forced) * this.survival[step];
      this.volume[purchase + 1] = (forced - this.minFlow[step]) * this.survival[step];
    }
  }

  /** Fails if its plan would buy and sell in one step, which only a crossed step can make pay. */
  solve(
    { step: from, inventory, prices }: PlanningState,
    multipliers: LagrangeMultipliers,
    flows: Float64Array,
  ): boolean {
    const { problem, survival, volume } = this;
    const { steps, forcedFlow } = problem;
    const { rank } = this.ranking;
    const served = this.stack.taken;
    this.rankUses(from, prices, multipliers);
    this.serveUses(from, inventory);
    for (let step = from; step < steps; step++) {
      const purchase = purchaseOf(step, steps);
      const bought = volume[purchase] - served[rank[purchase]];
      const sold = served[rank[purchase + 1]];
      if (Math.min(bought, sold) > problem.tolerance * survival[step]) return false;
      flows[step] = forcedFlow[step] + (bought - sold) / survival[step];
    }
    return true;
  }

  private serveUses(from: number, inventory: number): void {
    const { survival, minFlow, maxFlow, volume, stack } = this;
    const { steps, lowest, highest, retention } = this.problem;
    const { rank } = this.ranking;
    stack.clear();
    stack.put(rank[TERMINAL], volume[TERMINAL]);
    stack.put(rank[PENALISED_TERMINAL], volume[PENALISED_TERMINAL]);
    // The merit order spans the inventories from `low` to `high`.
    let low = lowest[steps - 1];
    let high = highest[steps - 1];
    for (let step = steps - 1; step >= from; step--) {
      const purchase = purchaseOf(step, steps);
      stack.put(rank[purchase], volume[purchase]);
      stack.put(rank[purchase + 1], volume[purchase + 1]);
      low -= maxFlow[step] * survival[step];
      high -= minFlow[step] * survival[step];
      const floor = (step > from ? lowest[step - 1] : inventory) * retention[step] * survival[step];
      const ceiling = step > from ? highest[step - 1] * survival[step - 1] : high;
      if (floor > low) {
        stack.takeTop(floor - low);
        low = floor;
      }
      if (ceiling < high) {
        stack.dropBottom(high - ceiling);
        high = ceiling;
      }
    }
  }

  private rankUses(from: number, prices: Float64Array, multipliers: LagrangeMultipliers): void {
    const { problem, survival, carryAhead } = this;
    const { steps, buy, sell } = problem;
    const { keys } = this.ranking;
    const endPrice = terminalPrice(problem, prices[steps - 1]);
    keys[TERMINAL] = rounded(endPrice);
    keys[PENALISED_TERMINAL] = rounded(endPrice - problem.terminal.penalty);
    for (let step = from; step < steps; step++) {
      const purchase = purchaseOf(step, steps);
      const scale = 1 / survival[step];
      keys[purchase] = rounded((linked(buy, step, prices[step]) + multipliers.injected + carryAhead[step]) * scale);
      keys[purchase + 1] = rounded(
        (linked(sell, step, prices[step]) - multipliers.withdrawn + carryAhead[step]) * scale,
      );
    }
    this.ranking.sort(purchaseOf(from, steps) + 2);
  }
}
