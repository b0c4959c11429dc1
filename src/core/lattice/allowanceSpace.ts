import { flowCash, terminalValue, type Problem } from "../contract/problem";
import { withoutMoney } from "../contract/shape";
import { InputError } from "../errors";
import { allowanceOf } from "../intrinsic/limited";
import type { Piecewise } from "../intrinsic/piecewise";
import { NO_SURCHARGE } from "../intrinsic/planner";
import type { Allowance } from "../intrinsic/totals";
import { ValueInduction } from "../intrinsic/valueFunction";
import { DAYS_PER_YEAR } from "../market/calendar";
import { clamp } from "../numbers";
import { Levels, type Move } from "./allowanceLevels";
import { Decision } from "./decision";
import { type Comb, inventoryComb, inventoryNodes, typicalRates } from "./inventoryGrid";
import type { Stage, StateSpace } from "./stateSpace";

type Total = keyof Allowance;

/** Nodes across inventory, and across the allowance, for a daily year at normal accuracy. */
const FEWEST_NODES = 32;
const MOST_NODES = 250;

/** By step, and once more for the end: minus the least of the counted flow that the contract will still demand. */
function demands(problem: Problem, totals: Total[]): Piecewise[] {
  let bare = withoutMoney(problem);
  if (totals.length > 1) {
    if (problem.retention.some((share) => share < 1)) {
      throw new InputError(
        'Method "optimal" cannot honour Max injected, Max withdrawn and Loss together. Use "rolling".',
      );
    }
    // Without loss, what is withdrawn follows from what is injected and what is left, so one count serves both limits:
    // each unit by which the leftover is below this level calls for one unit of the injection limit to stay unused.
    const level = problem.startInventory + problem.maxInjected - problem.maxWithdrawn;
    bare = { ...bare, terminal: { factor: 0, offset: 1, penaltyAbove: level, penalty: 1 } };
  }
  const induction = new ValueInduction(bare, Infinity);
  induction.start(0, totals.length > 1 ? -bare.terminal.penaltyAbove : 0);
  const backward = [induction.current.copy()];
  for (let step = problem.steps - 1; step >= 0; step--) {
    induction.stepBack(step, 0, { ...NO_SURCHARGE, [totals[0]]: 1 });
    backward.push(induction.current.copy());
  }
  return backward.reverse();
}

/**
 * Inventory and a running total. The second state is the spare allowance: what is left of the limit beyond what the
 * contract's bounds will still demand. Any spare of 0 or more is then feasible, so the grid is a rectangle. Both
 * spacings divide the counted rate, so that a full step's flow lands on a node.
 */
export function allowanceSpace(problem: Problem, totals: Total[], resolution: number): StateSpace {
  const { steps, startInventory, tolerance } = problem;
  const [total] = totals;
  const demand = demands(problem, totals);
  const needed = (step: number, held: number): number => -demand[step].valueAt(held, 2 * tolerance);
  const spare = Math.max(0, allowanceOf(problem)[total] - needed(0, startInventory));

  const plain = inventoryComb(problem, 1);
  const width = plain.teeth * plain.spacing;
  const rates = typicalRates(problem);
  const rate = Math.min(rates[total], width) || width;
  // The work grows with the cube of the nodes, so a short contract can afford more.
  const fewest = FEWEST_NODES * clamp(Math.cbrt(DAYS_PER_YEAR / steps), 0.5, 3);
  const spacingOver = (range: number): number => {
    const parts = Math.ceil(resolution * clamp((fewest * rate) / range, 1, fewest));
    return Math.max(rate / parts, range / (MOST_NODES * resolution));
  };
  const spacing = spacingOver(width);
  const comb: Comb = { origin: startInventory, spacing, teeth: width / spacing };
  const gap = spacingOver(spare);
  const levels = new Levels(spare / gap);

  function movesOf({ opening, closing, fullest, rest, emptiest }: Decision, step: number): Move[][] {
    return Array.from(opening.inventory, (held, node) => {
      const idle = problem.retention[step] * held;
      const moves: Move[] = [];
      const add = (flow: number, cell: number, share: number): void => {
        if (Number.isNaN(share) || moves.some((move) => Math.abs(move.flow - flow) <= tolerance)) return;
        const counted = Math.max(0, total === "injected" ? flow : -flow);
        const uses = Math.max(0, counted + needed(step + 1, idle + flow) - needed(step, held)) / gap;
        moves.push({ flow, cell, share, uses: Math.abs(uses - Math.round(uses)) < 1e-6 ? Math.round(uses) : uses });
      };
      for (const { flow, cell, share } of [rest, fullest, emptiest]) add(flow[node], cell[node], share[node]);
      for (let cell = emptiest.cell[node]; cell <= fullest.cell[node]; cell++) {
        const flow = closing.inventory[cell] - idle;
        if (flow > emptiest.flow[node] && flow < fullest.flow[node]) add(flow, cell, 0);
      }
      return moves.sort((a, b) => a.flow - b.flow);
    });
  }

  function* stages(): Iterable<Stage> {
    const { count } = levels;
    let nodes = inventoryNodes(comb, demand[steps]);
    for (let step = steps - 1; step >= 0; step--) {
      const closing = nodes.inventory;
      const decision = new Decision(
        problem,
        step,
        inventoryNodes(comb, demand[step], problem.rates[step]),
        nodes,
        "any",
      );
      const opening = (nodes = decision.opening).inventory;
      const moves = movesOf(decision, step);
      const cash = new Float64Array(closing.length + 3);
      yield {
        openingSize: opening.length * count,
        closingSize: closing.length * count,
        settle(price, values) {
          closing.forEach((held, node) =>
            values.fill(terminalValue(problem, price, held), node * count, (node + 1) * count),
          );
        },
        choose(price, continuation, values) {
          moves.forEach((options, node) => {
            const carry = problem.carry[step] * opening[node];
            for (let k = 0; k < options.length; k++) cash[k] = flowCash(problem, step, options[k].flow, price) - carry;
            levels.choose(options, cash, continuation, values, node);
          });
        },
      };
    }
  }
  const movesPerNode = 3 + Math.min(comb.teeth, (rates.injected + rates.withdrawn) / spacing);
  return { size: (comb.teeth + 4) * levels.count, effort: movesPerNode / 3, stages };
}
