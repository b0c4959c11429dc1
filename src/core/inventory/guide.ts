import type { Problem } from "../contract/problem";
import { withoutMoney } from "../contract/shape";
import { NO_MULTIPLIERS } from "../intrinsic/planner";
import { ValueInduction } from "../intrinsic/valueFunction";
import type { UniformGrid } from "./grid";
import { around, knotsOf, type Nodes } from "./nodes";

const KNOTS_PER_NODE = 2;
/** Up to this many knots in all serve the problem's next grid too. */
const MOST_KEPT_KNOTS = 100_000;

const kept = new WeakMap<Problem, { readonly isExact: boolean; readonly knots: Nodes[]; readonly most: number }>();

/** The inventories at which the value has a kink at any prices: in the terminal payoff, or where a step's rates change. */
export function fixedKinks({ steps, rates, terminal, tolerance }: Problem, step: number, isExact: boolean): number[] {
  if (step === steps) return terminal.penalty > 0 ? [terminal.penaltyAbove] : [];
  return isExact || rates[step].length === 1 ? [] : rates[step].slice(1).flatMap(({ from }) => around(from, tolerance));
}

/**
 * The nodes that join the grid of a problem without a running total, from the close of the last step to the opening of the
 * first. They are the knots of today's intrinsic value of inventory: a nearly certain plan runs along them, and
 * interpolating across them would cost more than a small time value is worth. An exact grid needs only the feasible range.
 */
export function* guidingKnots(problem: Problem, { isExact, nodes }: UniformGrid): Generator<Nodes, void> {
  const { steps, forward } = problem;
  const mostKnots = isExact ? Infinity : KNOTS_PER_NODE * nodes;
  const known = kept.get(problem);
  if (known?.isExact === isExact && known.most <= mostKnots) return yield* known.knots;

  const guide = new ValueInduction(isExact ? withoutMoney(problem) : problem, mostKnots);
  guide.start(forward[steps - 1]);
  const all: Nodes[] = [];
  let [count, most] = [0, 0];
  for (let step = steps; step >= 0; step--) {
    if (step < steps) guide.stepBack(step, forward[step], NO_MULTIPLIERS);
    guide.current.rebase();
    const knots = knotsOf(guide.current, fixedKinks(problem, step, isExact));
    most = Math.max(most, guide.current.knots);
    if ((count += knots.inventory.length) <= MOST_KEPT_KNOTS) all.push(knots);
    if (step === 0 && count <= MOST_KEPT_KNOTS && !guide.hasThinned) kept.set(problem, { isExact, knots: all, most });
    yield knots;
  }
}
