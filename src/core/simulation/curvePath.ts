import type { Problem } from "../contract/problem";
import { type Factor, stateVariance } from "../market/model";

/** The forward curve as it moves along one path. Its steps in time are exact, however long. */
export class CurvePath {
  /** By step. Only steps not yet delivered are kept up to date. */
  readonly prices: Float64Array;
  /** By step: how much of a shock to its price is left in the next step's. */
  private readonly decay: Float64Array;
  private now = 0;
  private state = 0;

  constructor(
    private readonly problem: Problem,
    private readonly factor: Factor,
  ) {
    const { time } = problem;
    this.prices = problem.forward.slice();
    this.decay = time.map((years, step) => Math.exp(-factor.meanReversion * ((time[step + 1] ?? years) - years)));
  }

  restart(): void {
    this.now = this.state = 0;
  }

  /** Moves on to a later time, in years, and prices the steps from `firstStep`, none of which lies before it. */
  advance(to: number, firstStep: number, draw: () => number): void {
    const { prices, decay } = this;
    const { steps, time, forward } = this.problem;
    const { meanReversion, volatility } = this.factor;
    const years = to - this.now;
    const state =
      this.state * Math.exp(-meanReversion * years) + Math.sqrt(stateVariance(meanReversion, years)) * draw();
    const halfVariance = stateVariance(meanReversion, to) / 2;
    let remaining = Math.exp(-meanReversion * (time[firstStep] - to));
    for (let step = firstStep; step < steps; step++) {
      const loading = volatility[step] * remaining;
      prices[step] = forward[step] * Math.exp(loading * (state - loading * halfVariance));
      remaining *= decay[step];
    }
    this.state = state;
    this.now = to;
  }
}
