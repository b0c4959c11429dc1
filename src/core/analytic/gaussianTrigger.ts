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
import { type BoundTerms, boundTerms, type Point } from "./boundTerms";
import { TriggerLoadings } from "./loadings";
import { checkTheory, withFixedRates } from "./simplify";

/** For a year of days. A shorter contract can afford up to three times as many. */
const ROUNDS = 18;
/** Over the rounds the smoothing's standard deviation falls from the first of these shares of the prices' own to the last. */
const FIRST_SMOOTHING = 0.03;
const LAST_SMOOTHING = 1e-6;
/** The weights are damped in the last rounds, and in every third of a long search. */
const LAST_DAMPED = 5;
const FIRST_UNDAMPED = 12;
/** Keeps every weight above 0, so that no step is singular. */
const LEAST_DAMPING = 1e-12;

/**
 * The time value with the inventory bounds kept, in O(steps).
 *
 * Relax the inventory balance with an adapted Lagrange multiplier Cₜ, the trigger. The problem separates into options:
 * each step trades against Cₜ, and holds the most or the least by its expected move. By weak duality their sum bounds the
 * value from above.
 *
 * With a Gaussian trigger each option is Bachelier's and their sum is convex, so it is minimised: the means by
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
  if (deviation === 0 || terms.priceOptions.length === 0) return 0;

  const means = new TriggerMeans(problem, terms, marginalValues(problem, plan));
  const loadings = new TriggerLoadings(problem, model, terms);
  const rounds = Math.round(ROUNDS * resolutionOf(accuracy) * clamp(Math.sqrt(DAYS_PER_YEAR / problem.steps), 1, 3));
  let least = Infinity;
  for (let round = 0; round <= rounds; round++) {
    const smoothed = means.improve(
      deviation * FIRST_SMOOTHING * (LAST_SMOOTHING / FIRST_SMOOTHING) ** (round / rounds),
    );
    const isDamped = rounds - round <= Math.min(LAST_DAMPED, rounds / 3) || (round > FIRST_UNDAMPED && round % 3 === 2);
    for (const strip of [...terms.priceOptions, terms.holding]) strip.reweigh(means.damping, isDamped);
    // Every round gives a true bound, once its variances belong to a process. A smoothing only raises it.
    if (round > 0) least = Math.min(least, smoothed);
    if (round === rounds) break;
    loadings.refit();
    yield;
  }
  return Math.max(0, Math.min(least, means.bound(0, "means")) - plan.value - fixedFees(problem));
}

/** The trigger's means, and the bound as a function of them. */
class TriggerMeans {
  /** The trigger's expected move is smoothed less than prices are, by the steps that it takes to cross the store. */
  private readonly holdingSmoothing: number;
  damping = 1;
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
    const flow = sum(terms.priceOptions.map(({ volume }) => sum(volume)));
    this.holdingSmoothing = flow / Math.max(flow, sum(terms.holding.volume));
    [this.trial, this.rises, this.stiffness, this.force] = zeroArrays(4, problem.steps);
  }

  /** Also leaves every option's slope and curvature at that point. */
  bound(smoothing: number, point: Point): number {
    const { steps, retention, carry } = this.problem;
    const { priceOptions, holding, linear } = this.terms;
    const { rises } = this;
    const means = this[point];
    let total = this.terms.constant;
    for (let step = 0; step < steps; step++) total += linear[step] * means[step];
    for (let step = 1; step < steps; step++)
      rises[step - 1] = retention[step] * means[step] - carry[step] - means[step - 1];
    for (const options of priceOptions) total += options.price(means, smoothing ** 2, options.derivatives[point]);
    return total + holding.price(rises, (smoothing * this.holdingSmoothing) ** 2, holding.derivatives[point]);
  }

  /** One Newton step, made damped more until it lowers the smoothed bound (Levenberg and Marquardt's rule). Returns that bound. */
  improve(smoothing: number): number {
    const before = this.bound(smoothing, "means");
    for (this.damping = Math.max(LEAST_DAMPING, this.damping / 3); ; this.damping *= 5) {
      this.tryNewtonMove();
      const after = this.bound(smoothing, "trial");
      if (after <= before) {
        [this.means, this.trial] = [this.trial, this.means];
        return after;
      }
      if (!(this.damping <= 1)) return before;
    }
  }

  /** The Hessian is tridiagonal, and is eliminated from the end in a form that cannot cancel. */
  private tryNewtonMove(): void {
    const { steps, retention } = this.problem;
    const { priceOptions, holding, linear } = this.terms;
    const { stiffness, force, means, trial, damping } = this;
    const { slope, curvature, ceiling } = holding.derivatives.means;
    stiffness.fill(0);
    for (let t = 0; t < steps; t++) force[t] = slope[t] - linear[t] - (t > 0 ? retention[t] * slope[t - 1] : 0);
    for (const options of priceOptions) {
      const own = options.derivatives.means;
      for (let step = 0; step < steps; step++) {
        force[step] -= own.slope[step];
        stiffness[step] += own.curvature[step] + damping * own.ceiling[step];
      }
    }
    for (let step = steps - 2; step >= 0; step--) {
      const link = curvature[step] + damping * ceiling[step];
      if (link === 0) continue;
      const kept = retention[step + 1];
      const share = link / (stiffness[step + 1] + link * kept * kept);
      stiffness[step] += share * stiffness[step + 1];
      force[step] += share * kept * force[step + 1];
    }
    for (let step = 0, move = 0; step < steps; step++) {
      const link = step > 0 ? (curvature[step - 1] + damping * ceiling[step - 1]) * retention[step] : 0;
      const total = stiffness[step] + link * retention[step];
      move = total > 0 ? (force[step] + link * move) * (1 / total) : 0;
      trial[step] = means[step] + move;
    }
  }
}
