import type { Problem } from "../contract/problem";
import { type Factor, stateVariance } from "../market/model";

/** A time, in years, and the first step that does not lie before it. */
export interface Moment {
  readonly time: number;
  readonly step: number;
}

/** The factor's state after so many years, exactly, given a standard normal draw. */
export function nextState({ meanReversion }: Factor, state: number, years: number, draw: number): number {
  return state * Math.exp(-meanReversion * years) + Math.sqrt(stateVariance(meanReversion, years)) * draw;
}

/** The forward curve as it stands at a later moment. */
export class FutureCurve {
  private readonly prices: Float64Array;
  /** By step: how much of a shock to its price is left in the next step's. */
  private readonly decay: Float64Array;

  constructor(
    private readonly problem: Problem,
    private readonly factor: Factor,
  ) {
    const { time } = problem;
    this.prices = problem.forward.slice();
    this.decay = time.map((years, step) => Math.exp(-factor.meanReversion * ((time[step + 1] ?? years) - years)));
  }

  /** Prices by step, from the moment's on. They are overwritten by the next call. */
  at(moment: Moment, state: number): Float64Array {
    const { prices, decay } = this;
    const { steps, time, forward } = this.problem;
    const { meanReversion, volatility } = this.factor;
    const halfVariance = stateVariance(meanReversion, moment.time) / 2;
    let remaining = Math.exp(-meanReversion * (time[moment.step] - moment.time));
    for (let step = moment.step; step < steps; step++) {
      const loading = volatility[step] * remaining;
      prices[step] = forward[step] * Math.exp(loading * (state - loading * halfVariance));
      remaining *= decay[step];
    }
    return prices;
  }
}
