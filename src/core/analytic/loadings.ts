import type { Problem } from "../contract/problem";
import { covariancesByStep, type PriceModel, remainingShare } from "../model/factors";
import { addTo, zeroArrays } from "../numbers";
import type { BoundTerms } from "./boundTerms";

/**
 * The random part of the trigger. Given a weight on the variance of every option, the best linear process solves a
 * linear-quadratic problem: stay near the prices at which flow switches, and pay for any expected move. O(steps × factors²).
 *
 * Going back, a scalar Riccati recursion finds each step's `target`, the mix of states that the trigger would like to be,
 * and `pull`, the share of its distance from the next target that it is expected to close. Shocks move it with the target.
 */
export class TriggerLoadings {
  /** By factor and step: the next step's target that is expected in this one, per unit of that target. */
  private readonly nextTarget: Float64Array[];
  /** By two factors and step: the covariance of the states. */
  private readonly covariance: Float64Array[][];
  private readonly decay: Float64Array[];
  private readonly target: Float64Array[];
  /** The trigger is target · states + lag. These are the lag's covariance with each state, and its variance. */
  private readonly lagCovariance: Float64Array[];
  private readonly lagVariance: Float64Array;
  private readonly pull: Float64Array;
  /** The weight on the target from this step's options and, carried back, from later ones. */
  private readonly stiffness: Float64Array;
  /** By factor: the loadings of the option in hand. */
  private readonly mix: Float64Array[];

  constructor(
    private readonly problem: Problem,
    model: PriceModel,
    private readonly terms: BoundTerms,
  ) {
    const { factors } = model;
    const { steps, time, retention } = problem;
    const byFactor = (): Float64Array[] => zeroArrays(factors.length, steps);
    [this.nextTarget, this.decay, this.target, this.lagCovariance, this.mix] = [1, 2, 3, 4, 5].map(byFactor);
    [this.lagVariance, this.pull, this.stiffness] = zeroArrays(3, steps);
    this.covariance = covariancesByStep(model, time);
    factors.forEach((factor, k) => {
      for (let step = 1; step < steps; step++) {
        this.decay[k][step] = remainingShare(factor, time[step] - time[step - 1]);
        this.nextTarget[k][step - 1] = retention[step] * this.decay[k][step];
      }
    });
  }

  /** Refits to the options' present weights, and writes the variances that result. */
  refit(): void {
    this.pullBackward();
    for (let k = 0; k < this.target.length; k++) this.targetBackward(k);
    this.lagForward();
    for (const options of this.terms.priceOptions) {
      for (let k = 0; k < this.target.length; k++) {
        this.mix[k].set(this.target[k]);
        addTo(this.mix[k], options.loadings[k], -1);
      }
      const { variance } = options;
      variance.set(this.lagVariance);
      this.addMixVariance(variance);
      for (let step = 0; step < variance.length; step++) if (variance[step] < 0) variance[step] = 0;
    }
  }

  private pullBackward(): void {
    const { stiffness, pull } = this;
    const { steps, retention } = this.problem;
    const { weight } = this.terms.holding;
    stiffness.fill(0);
    for (const options of this.terms.priceOptions) addTo(stiffness, options.weight, 1);
    pull[steps - 1] = 1;
    for (let step = steps - 2; step >= 0; step--) {
      const later = stiffness[step + 1];
      pull[step] = weight[step] > 0 ? later / (later + weight[step] * retention[step + 1] * retention[step + 1]) : 1;
      stiffness[step] += pull[step] * weight[step];
    }
  }

  /** Also leaves in `mix` the target's distance from the next. */
  private targetBackward(factor: number): void {
    const { stiffness, pull } = this;
    const [target, nextTarget, mix] = [this.target[factor], this.nextTarget[factor], this.mix[factor]];
    const holding = this.terms.holding.weight;
    target.fill(0);
    for (const { weight, loadings } of this.terms.priceOptions) {
      const loading = loadings[factor];
      for (let step = 0; step < target.length; step++) target[step] += weight[step] * loading[step];
    }
    for (let step = target.length - 1, latest = 0; step >= 0; step--) {
      const next = nextTarget[step] * latest;
      latest = stiffness[step] > 0 ? (target[step] + pull[step] * holding[step] * next) * (1 / stiffness[step]) : next;
      target[step] = latest;
      mix[step] = latest - next;
    }
  }

  private lagForward(): void {
    const { pull, mix, lagVariance } = this;
    const { steps, retention } = this.problem;
    const { variance } = this.terms.holding;
    for (let k = 0; k < mix.length; k++) {
      const [lag, decay] = [this.lagCovariance[k], this.decay[k]];
      lag.fill(0);
      for (let l = 0; l < mix.length; l++) {
        const [covariance, distance] = [this.covariance[k][l], mix[l]];
        for (let step = 1; step < steps; step++) lag[step] += covariance[step - 1] * distance[step - 1];
      }
      for (let step = 1; step < steps; step++) {
        lag[step] = ((1 - pull[step - 1]) / retention[step]) * decay[step] * (lag[step - 1] + lag[step]);
      }
    }
    variance.fill(0);
    this.addMixVariance(variance);
    for (let step = 0; step < steps - 1; step++) {
      const distance = Math.max(0, lagVariance[step] + variance[step]);
      const left = (1 - pull[step]) / retention[step + 1];
      variance[step] = pull[step] * pull[step] * distance;
      lagVariance[step + 1] = left * left * distance;
    }
  }

  /** Adds the variance of mix · states + lag, less the lag's own. */
  private addMixVariance(variance: Float64Array): void {
    const { mix } = this;
    for (let k = 0; k < mix.length; k++) {
      const [own, lag, square] = [mix[k], this.lagCovariance[k], this.covariance[k][k]];
      for (let t = 0; t < variance.length; t++) variance[t] += own[t] * (square[t] * own[t] + 2 * lag[t]);
      for (let l = 0; l < k; l++) {
        const [other, covariance] = [mix[l], this.covariance[k][l]];
        for (let t = 0; t < variance.length; t++) variance[t] += 2 * own[t] * covariance[t] * other[t];
      }
    }
  }
}
