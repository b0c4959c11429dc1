import { flowCash, leftoverValue, type Problem } from "../../contract/problem";
import { exactPlanner, suitsMeritOrder } from "../../intrinsic/exactPlanner";
import { appraise, NO_SURCHARGE, today } from "../../intrinsic/planner";
import { bestFlow } from "../../lattice/bestFlow";
import { inventoryComb } from "../../lattice/inventoryGrid";
import type { PriceModel } from "../../market/factors";
import { clamp, firstWhere } from "../../numbers";
import { divide } from "../../triangular";
import type { Work } from "../../work";
import { normalDraws } from "../random";
import type { Outcomes } from "../tally";
import { Basis } from "./basis";
import { type Observer, observerOf } from "./observer";
import type { Fit, FittedPolicy } from "./train";

/** All that a thread needs to run any of the paths. */
export interface LsmcSetup {
  readonly kind: "lsmc";
  readonly problem: Problem;
  readonly model: PriceModel;
  /** None where prices are certain. */
  readonly policy?: FittedPolicy;
  readonly intrinsic: number;
  readonly seed: number;
}

/** An exact plan with ratchets takes a hundred paths' time, so only one pair in this many gets an upper bound. */
const PAIRS_PER_DEAR_BOUND = 8;

/** Runs antithetic pairs of fresh paths under the fitted policy. A sample is a pair's mean, so samples are independent. */
export function* lsmcOutcomes(setup: LsmcSetup, firstPair: number, pairs: number): Work<Outcomes> {
  const { problem, policy, intrinsic } = setup;
  const outcomes = {
    gains: new Float64Array(pairs),
    hedged: new Float64Array(2 * pairs),
    gaps: new Float64Array(pairs),
  };
  if (!policy) return outcomes;
  const follower = new Follower(problem, observerOf(problem, setup.model), policy);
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
  private readonly basis: Basis;
  /** Of the last path, by step. */
  private readonly prices: Float64Array;
  private readonly flows: Float64Array;
  private readonly triggerSurprises: Float64Array;
  /** The polynomials as the step before expected them, and their surprise. */
  private readonly expected: Float64Array;
  private readonly unexpected: Float64Array;
  private readonly coefficients: Float64Array;
  private readonly continuation: Float64Array;
  /** Half the span over which a slope in inventory is taken. */
  private readonly reach: number;

  constructor(
    private readonly problem: Problem,
    private readonly observer: Observer,
    private readonly policy: FittedPolicy,
  ) {
    this.basis = new Basis(observer.dimension);
    [this.prices, this.flows, this.triggerSurprises] = [1, 2, 3].map(() => new Float64Array(problem.steps));
    [this.expected, this.unexpected, this.coefficients] = [1, 2, 3].map(() => new Float64Array(this.basis.size));
    const sizes = [policy.lastNodes, ...policy.fits.map(({ nodes }) => nodes)].map(({ inventory }) => inventory.length);
    this.continuation = new Float64Array(sizes.reduce((most, size) => Math.max(most, size)) + 1);
    this.reach = inventoryComb(problem, 1).spacing;
  }

  /** One path's cash, the sum of the fitted value's surprises along it, and the part of them that forwards could hedge. */
  run(draw: () => number): { cash: number; surprises: number; hedge: number } {
    const { problem, observer, basis, expected, unexpected } = this;
    const { fits, lastNodes } = this.policy;
    const viewAt = observer.path(draw);
    let [cash, surprises, hedge, held] = [0, 0, 0, problem.startInventory];
    let foreseen = new Array<number>(observer.dimension).fill(0);
    basis.evaluate(foreseen, fits[0].foreseen, expected);
    for (let step = 0; step < problem.steps; step++) {
      const fit = fits[step];
      const view = viewAt(step);
      const price = (this.prices[step] = observer.spot(step, view));
      const seen = divide(fit.root, view.slice(0, observer.dimension));
      basis.evaluate(seen, fit.own, unexpected);
      for (let place = 0; place < basis.size; place++) unexpected[place] -= expected[place];
      const { inventory } = fit.nodes;
      const [low, high] = [
        Math.max(inventory[0], held - this.reach),
        Math.min(inventory[inventory.length - 1], held + this.reach),
      ];
      this.triggerSurprises[step] =
        high - low > this.reach / 1000 ? (this.surpriseAt(fit, high) - this.surpriseAt(fit, low)) / (high - low) : 0;
      surprises += this.surpriseAt(fit, held);
      hedge += basis.firstOrder(
        this.coefficients,
        expected,
        seen.map((value, k) => value - foreseen[k]),
      );

      const next: Fit | undefined = fits[step + 1];
      if (next) basis.evaluate((foreseen = divide(next.root, view.slice(observer.dimension))), next.foreseen, expected);
      const worthOf = (node: number): number =>
        next ? this.dot(next.coefficients, node, expected) : leftoverValue(problem, price, lastNodes.inventory[node]);
      const closing = { nodes: next?.nodes ?? lastNodes, values: this.continuation, worthOf };
      const flow = (this.flows[step] = bestFlow(problem, step, held, price, NO_SURCHARGE, closing));
      cash += flowCash(problem, step, flow, price) - problem.carry[step] * held;
      held = problem.retention[step] * held + flow;
    }
    return { cash: cash + leftoverValue(problem, this.prices[problem.steps - 1], held), surprises, hedge };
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

  /** Also leaves the coefficients at that inventory. */
  private surpriseAt({ nodes: { inventory }, coefficients }: Fit, held: number): number {
    const { size } = this.basis;
    const upper = firstWhere(inventory.length - 1, (node) => inventory[node] >= held);
    const lower = Math.max(0, upper - 1);
    const share = upper > lower ? clamp((held - inventory[lower]) / (inventory[upper] - inventory[lower]), 0, 1) : 0;
    let surprise = 0;
    for (let place = 0; place < size; place++) {
      const from = coefficients[lower * size + place];
      this.coefficients[place] = from + share * (coefficients[upper * size + place] - from);
      surprise += this.coefficients[place] * this.unexpected[place];
    }
    return surprise;
  }

  private dot(coefficients: Float32Array, node: number, polynomials: Float64Array): number {
    let total = 0;
    for (let place = 0; place < polynomials.length; place++)
      total += coefficients[node * polynomials.length + place] * polynomials[place];
    return total;
  }
}
