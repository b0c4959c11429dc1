import { type Accuracy, resolutionOf } from "../accuracy";
import { fixedFees } from "../contract/fees";
import type { Problem } from "../contract/problem";
import { hasFixedRates } from "../contract/shape";
import { hasLimits, type Plan, planWithoutLimits } from "../intrinsic/plan";
import { marginalValues } from "../intrinsic/triggers";
import { DAYS_PER_YEAR } from "../market/calendar";
import { type PriceModel, spotDeviations } from "../model/factors";
import { clamp, largestSize, sum, zeroArrays } from "../numbers";
import type { Work } from "../work";
import { type BoundTerms, boundTerms, type Point } from "./kinks";
import { TriggerLoadings } from "./loadings";
import { checkTheory, withFixedRates } from "./simplify";

/** For a year of days. A shorter contract can afford up to three times as many. */
const ROUNDS = 18;
/** Over the rounds the blur's standard deviation falls from the first of these shares of the prices' own to the last. */
const FIRST_BLUR = 0.03;
const LAST_BLUR = 1e-6;
/** The weights are damped in the last rounds, and in every third of a long search. */
const LAST_DAMPED = 5;
const FIRST_UNDAMPED = 12;
/** Keeps every weight above 0, so that no step is singular. */
const LEAST_CAUTION = 1e-12;

/**
 * The time value with the inventory bounds kept, in O(steps).
 *
 * Whatever process is taken for the trigger, pricing inventory at it splits the contract into options that together
 * are worth at least as much: each step trades against the trigger, and holds the most or the least by its expected
 * move. With a Gaussian trigger each option is Bachelier's and their sum is convex, so it is minimised: the means by
 * Newton's method, the random part by reweighted least squares, in turns. Far from the bounds the best trigger is a
 * martingale, and this is the paper's result.
 */
export function* analyticTimeValue(
  contract: Problem,
  today: Plan,
  model: PriceModel,
  accuracy?: Accuracy,
): Work<number> {
  checkTheory("analytic", contract, model);
  const problem = withFixedRates(contract, today);
  const { forward, time, buy } = problem;
  const plan = hasFixedRates(contract) && !hasLimits(contract) ? today : planWithoutLimits(problem);
  const terms = boundTerms(problem, model);
  const deviation = largestSize(
    spotDeviations(model, time).map((size, t) => size * buy.factor[t] * (model.isNormal ? 1 : forward[t])),
  );
  if (deviation === 0 || terms.legs.length === 0) return 0;

  const means = new TriggerMeans(problem, terms, marginalValues(problem, plan));
  const loadings = new TriggerLoadings(problem, model, terms);
  const rounds = Math.round(ROUNDS * resolutionOf(accuracy) * clamp(Math.sqrt(DAYS_PER_YEAR / problem.steps), 1, 3));
  let least = Infinity;
  for (let round = 0; round <= rounds; round++) {
    const blurred = means.improve(deviation * FIRST_BLUR * (LAST_BLUR / FIRST_BLUR) ** (round / rounds));
    const isDamped = rounds - round <= Math.min(LAST_DAMPED, rounds / 3) || (round > FIRST_UNDAMPED && round % 3 === 2);
    for (const kinks of [...terms.legs, terms.holding]) kinks.reweigh(means.caution, isDamped);
    // Every round gives a true bound, once its variances belong to a process. A blur only raises it.
    if (round > 0) least = Math.min(least, blurred);
    if (round === rounds) break;
    loadings.refit();
    yield;
  }
  return Math.max(0, Math.min(least, means.bound(0, "means")) - plan.value - fixedFees(problem));
}

/** The trigger's means, and the bound as a function of them. */
class TriggerMeans {
  /** The trigger's expected move is blurred less than prices are, by the steps that it takes to cross the store. */
  private readonly holdingBlur: number;
  caution = 1;
  private trial: Float64Array;
  /** Room to work in. */
  private readonly rises: Float64Array;
  private readonly stiffness: Float64Array;
  private readonly force: Float64Array;

  constructor(
    private readonly problem: Problem,
    private readonly terms: BoundTerms,
    private means: Float64Array,
  ) {
    const flow = sum(terms.legs.map(({ volume }) => sum(volume)));
    this.holdingBlur = flow / Math.max(flow, sum(terms.holding.volume));
    [this.trial, this.rises, this.stiffness, this.force] = zeroArrays(4, problem.steps);
  }

  /** Also leaves every option's slope and curvature at that point. */
  bound(blur: number, point: Point): number {
    const { steps, retention, carry } = this.problem;
    const { legs, holding, linear } = this.terms;
    const { rises } = this;
    const means = this[point];
    let total = this.terms.constant;
    for (let step = 0; step < steps; step++) total += linear[step] * means[step];
    for (let step = 1; step < steps; step++)
      rises[step - 1] = retention[step] * means[step] - carry[step] - means[step - 1];
    for (const leg of legs) total += leg.price(means, blur ** 2, leg.derivatives[point]);
    return total + holding.price(rises, (blur * this.holdingBlur) ** 2, holding.derivatives[point]);
  }

  /** One Newton step, made more cautious until it lowers the blurred bound (Levenberg and Marquardt's rule). Returns that bound. */
  improve(blur: number): number {
    const before = this.bound(blur, "means");
    for (this.caution = Math.max(LEAST_CAUTION, this.caution / 3); ; this.caution *= 5) {
      this.tryNewtonMove();
      const after = this.bound(blur, "trial");
      if (after <= before) {
        [this.means, this.trial] = [this.trial, this.means];
        return after;
      }
      if (!(this.caution <= 1)) return before;
    }
  }

  /** The Hessian is tridiagonal, and is eliminated from the end in a form that cannot cancel. */
  private tryNewtonMove(): void {
    const { steps, retention } = this.problem;
    const { legs, holding, linear } = this.terms;
    const { stiffness, force, means, trial, caution } = this;
    const { slope, curvature, ceiling } = holding.derivatives.means;
    stiffness.fill(0);
    for (let t = 0; t < steps; t++) force[t] = slope[t] - linear[t] - (t > 0 ? retention[t] * slope[t - 1] : 0);
    for (const leg of legs) {
      const own = leg.derivatives.means;
      for (let step = 0; step < steps; step++) {
        force[step] -= own.slope[step];
        stiffness[step] += own.curvature[step] + caution * own.ceiling[step];
      }
    }
    for (let step = steps - 2; step >= 0; step--) {
      const link = curvature[step] + caution * ceiling[step];
      if (link === 0) continue;
      const kept = retention[step + 1];
      const share = link / (stiffness[step + 1] + link * kept * kept);
      stiffness[step] += share * stiffness[step + 1];
      force[step] += share * kept * force[step + 1];
    }
    for (let step = 0, move = 0; step < steps; step++) {
      const link = step > 0 ? (curvature[step - 1] + caution * ceiling[step - 1]) * retention[step] : 0;
      const total = stiffness[step] + link * retention[step];
      move = total > 0 ? (force[step] + link * move) * (1 / total) : 0;
      trial[step] = means[step] + move;
    }
  }
}
