import { flowCash, terminalValue, type Problem } from "../../contract/problem";
import { exactPlanner, suitsMeritOrder } from "../../intrinsic/exactPlanner";
import { appraise, NO_SURCHARGE, today } from "../../intrinsic/planner";
import { bestFlow } from "../../lattice/bestFlow";
import { inventoryComb } from "../../lattice/inventoryGrid";
import type { PriceModel } from "../../model/factors";
import { divide } from "../../triangular";
import type { Work } from "../../work";
import { normalDraws } from "../../paths/random";
import type { Setup } from "../../paths/simulator";
import type { Outcomes } from "../../paths/tally";
import { type Fit, valueAt, valueOnNode } from "./fit";
import type { FittedPolicy } from "./train";

/** All that a thread needs to fit the policy and run any of the paths. */
export interface LsmcSetup extends Setup {
  readonly kind: "lsmc";
  readonly problem: Problem;
  readonly model: PriceModel;
  readonly intrinsic: number;
  readonly seed: number;
  readonly resolution: number;
}

/** An exact plan with ratchets takes a hundred paths' time, so only one pair in this many gets an upper bound. */
const PAIRS_PER_DEAR_BOUND = 8;

/**
 * Runs antithetic pairs of fresh paths under the fitted policy. A sample is a pair's mean, so samples are independent.
 * There is no policy where prices are certain.
 */
export function* lsmcOutcomes(
  setup: LsmcSetup,
  policy: FittedPolicy | undefined,
  firstPair: number,
  pairs: number,
): Work<Outcomes> {
  const { problem, intrinsic } = setup;
  const outcomes = {
    gains: new Float64Array(pairs),
    hedged: new Float64Array(2 * pairs),
    gaps: new Float64Array(pairs),
  };
  if (!policy) return outcomes;
  const follower = new Follower(problem, policy);
  const boundEvery = suitsMeritOrder(problem) ? 1 : PAIRS_PER_DEAR_BOUND;
  for (let pair = 0; pair < pairs; pair++) {
    for (const [half, sign] of [1, -1].entries()) {
      const draw = normalDraws(setup.seed, firstPair + pair);
      const { cash, surprises, hedge } = follower.run(() => sign * draw());
      outcomes.gains[pair] += (cash - surprises - intrinsic) / 2;
      outcomes.hedged[2 * pair + half] = cash - hedge - intrinsic;
      // The first two pairs always get one, so that the first estimate has an error.
      const isBounded = firstPair + pair < 2 || (firstPair + pair) % boundEvery === 0;
      outcomes.gaps[pair] += isBounded ? follower.foresightGain() / 2 : NaN;
      yield;
    }
  }
  return outcomes;
}

class Follower {
  /** Of the last path, by step. */
  private readonly prices: Float64Array;
  private readonly flows: Float64Array;
  private readonly triggerSurprises: Float64Array;
  /** A step's view, in whose halves the variables and what is foreseen of the next step's are then divided. */
  private readonly view: Float64Array;
  private readonly ahead: Float64Array;
  private readonly news: Float64Array;
  /** The polynomials as the step before expected them, their surprise, and the part of it that is linear in the news. */
  private readonly expected: Float64Array;
  private readonly unexpected: Float64Array;
  private readonly hedgeable: Float64Array;
  private readonly continuation: Float64Array;
  /** Half the span over which a slope in inventory is taken. */
  private readonly reach: number;

  constructor(
    private readonly problem: Problem,
    private readonly policy: FittedPolicy,
  ) {
    const { dimension, size } = policy.basis;
    [this.prices, this.flows, this.triggerSurprises] = [1, 2, 3].map(() => new Float64Array(problem.steps));
    [this.expected, this.unexpected, this.hedgeable] = [1, 2, 3].map(() => new Float64Array(size));
    this.view = new Float64Array(2 * dimension);
    this.ahead = this.view.subarray(dimension);
    this.news = new Float64Array(dimension);
    const sizes = [policy.lastNodes, ...policy.fits.map(({ nodes }) => nodes)].map(({ inventory }) => inventory.length);
    this.continuation = new Float64Array(sizes.reduce((most, size) => Math.max(most, size)) + 1);
    this.reach = inventoryComb(problem, 1).spacing;
  }

  /** One path's cash, the sum of the fitted value's surprises along it, and the part of them that forwards could hedge. */
  run(draw: () => number): { cash: number; surprises: number; hedge: number } {
    const { problem, view, ahead, news, expected, unexpected, hedgeable, prices } = this;
    const { observer, basis, fits, lastNodes } = this.policy;
    const look = observer.path(draw);
    let next: Fit | undefined = fits[0];
    const worthOf = (node: number): number =>
      next
        ? valueOnNode(next, node, expected)
        : terminalValue(problem, prices[problem.steps - 1], lastNodes.inventory[node]);
    const closing = { nodes: lastNodes, values: this.continuation, worthOf };
    let [cash, surprises, hedge, held] = [0, 0, 0, problem.startInventory];
    basis.evaluate(ahead.fill(0), next.foreseen, expected);
    for (let step = 0; step < problem.steps; step++) {
      const fit = fits[step];
      for (let k = 0; k < news.length; k++) news[k] = -ahead[k];
      look(step, view);
      const price = (prices[step] = observer.spot(step, view));
      basis.evaluate(divide(fit.root, view), fit.own, unexpected);
      for (let k = 0; k < news.length; k++) news[k] += view[k];
      for (let place = 0; place < basis.size; place++) unexpected[place] -= expected[place];
      basis.firstOrder(expected, news, hedgeable);
      this.triggerSurprises[step] = this.slopeOfSurprise(fit, held);
      surprises += valueAt(fit, held, unexpected);
      hedge += valueAt(fit, held, hedgeable);

      next = step + 1 < fits.length ? fits[step + 1] : undefined;
      if (next) basis.evaluate(divide(next.root, ahead), next.foreseen, expected);
      closing.nodes = next?.nodes ?? lastNodes;
      const flow = (this.flows[step] = bestFlow(problem, step, held, price, NO_SURCHARGE, closing));
      cash += flowCash(problem, step, flow, price) - problem.carry[step] * held;
      held = problem.retention[step] * held + flow;
    }
    return { cash: cash + terminalValue(problem, prices[problem.steps - 1], held), surprises, hedge };
  }

  /**
   * What foresight would have added to the last path, if charged for the trigger's surprises on what it holds. No
   * policy expects to pay anything for those, so this bounds the policy's shortfall.
   */
  foresightGain(): number {
    const { problem, prices, triggerSurprises } = this;
    const charged = {
      ...problem,
      forward: prices,
      carry: problem.carry.map((cost, step) => cost + triggerSurprises[step]),
    };
    const best = this.flows.slice();
    exactPlanner(charged).solve(today(charged), NO_SURCHARGE, best);
    return Math.max(
      0,
      appraise(charged, today(charged), best).value - appraise(charged, today(charged), this.flows).value,
    );
  }

  private slopeOfSurprise(fit: Fit, held: number): number {
    const { reach, unexpected } = this;
    const { inventory } = fit.nodes;
    const low = Math.max(inventory[0], held - reach);
    const high = Math.min(inventory[inventory.length - 1], held + reach);
    return high - low > reach / 1000
      ? (valueAt(fit, high, unexpected) - valueAt(fit, low, unexpected)) / (high - low)
      : 0;
  }
}
