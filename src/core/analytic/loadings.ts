import type { Problem } from "../contract/problem";
import { bilinear, type PriceModel, stateCovariance } from "../market/factors";
import type { BoundTerms } from "./kinks";

/**
 * The random part of the trigger. Given a weight on the variance of every option, the best linear process solves a
 * linear-quadratic problem: stay near the prices at which flow switches, and pay for any expected move. O(steps × factors²).
 *
 * Going back, a scalar Riccati recursion finds each step's `aim`, the mix of states that the trigger would like to be,
 * and `pull`, the share of its distance from the next aim that it is expected to close. Shocks move it with the aim.
 */
export class TriggerLoadings {
  /** By step and factor: what is left of a state since the step before. */
  private readonly decay: number[][] = [];
  /** By step: the covariance of the states. */
  private readonly covariance: number[][][] = [];
  private readonly aim: number[][] = [];
  private readonly pull: Float64Array;

  constructor(
    private readonly problem: Problem,
    model: PriceModel,
    private readonly terms: BoundTerms,
  ) {
    problem.time.forEach((time, step) => {
      const years = time - (problem.time[step - 1] ?? 0);
      this.decay.push(model.factors.map(({ meanReversion }) => Math.exp(-meanReversion * years)));
      this.covariance.push(stateCovariance(model, time));
      this.aim.push(model.factors.map(() => 0));
    });
    this.pull = new Float64Array(problem.steps);
  }

  /** Refits to the options' present weights, and writes the variances that result. */
  refit(): void {
    this.aimBackward();
    this.varyForward();
  }

  /** The next step's aim, as expected in this one, per unit of each state. */
  private nextAim(step: number, factor: number): number {
    const { aim, decay, problem } = this;
    return step + 1 < problem.steps ? problem.retention[step + 1] * decay[step + 1][factor] * aim[step + 1][factor] : 0;
  }

  private aimBackward(): void {
    const { legs, holding } = this.terms;
    let stiffness = 0;
    for (let step = this.problem.steps - 1; step >= 0; step--) {
      const ahead = stiffness / (this.problem.retention[step + 1] ?? 1) ** 2;
      this.pull[step] = holding.weight[step] > 0 ? ahead / (ahead + holding.weight[step]) : 1;
      const carried = this.pull[step] * holding.weight[step];
      stiffness = carried;
      for (const leg of legs) stiffness += leg.weight[step];
      const aim = this.aim[step];
      for (let k = 0; k < aim.length; k++) {
        let total = carried * this.nextAim(step, k);
        for (const leg of legs) total += leg.weight[step] * leg.loadings[k][step];
        aim[k] = stiffness > 0 ? total / stiffness : this.nextAim(step, k);
      }
    }
  }

  private varyForward(): void {
    const { legs, holding } = this.terms;
    const { steps, retention } = this.problem;
    const count = this.aim[0].length;
    // The trigger is aim · states + lag. These are the lag's variance, and its covariance with each state.
    let lagVariance = 0;
    const lagCovariance = new Float64Array(count);
    const mix = new Float64Array(count);
    const varianceWithLag = (step: number): number => {
      let variance = lagVariance + bilinear(mix, this.covariance[step], mix);
      for (let k = 0; k < count; k++) variance += 2 * mix[k] * lagCovariance[k];
      return Math.max(0, variance);
    };
    for (let step = 0; step < steps; step++) {
      for (const leg of legs) {
        if (leg.volume[step] === 0) continue;
        for (let k = 0; k < count; k++) mix[k] = this.aim[step][k] - leg.loadings[k][step];
        leg.variance[step] = varianceWithLag(step);
      }
      if (step === steps - 1) break;
      for (let k = 0; k < count; k++) mix[k] = this.aim[step][k] - this.nextAim(step, k);
      const distance = varianceWithLag(step);
      const left = (1 - this.pull[step]) / retention[step + 1];
      holding.variance[step] = this.pull[step] ** 2 * distance;
      lagVariance = left ** 2 * distance;
      for (let k = 0; k < count; k++) {
        let covariance = lagCovariance[k];
        for (let l = 0; l < count; l++) covariance += this.covariance[step][k][l] * mix[l];
        lagCovariance[k] = left * this.decay[step + 1][k] * covariance;
      }
    }
  }
}
