import type { Problem } from "../contract/problem";
import { type PriceModel, stateCovariance } from "../market/factors";
import { lowerRoot } from "../triangular";

/** A time in years, the first step that does not lie before it, and how the factors' states get there. */
export interface Moment {
  readonly time: number;
  readonly step: number;
  /** Since the moment before: what is left of each state, and a square root of the shocks' covariance. */
  readonly decay: readonly number[];
  readonly shocks: readonly (readonly number[])[];
  /** Of the states, as seen today. */
  readonly covariance: readonly (readonly number[])[];
}

export function momentAt(model: PriceModel, time: number, step: number, before: number): Moment {
  return {
    time,
    step,
    decay: model.factors.map(({ meanReversion }) => Math.exp(-meanReversion * (time - before))),
    shocks: lowerRoot(stateCovariance(model, time - before)),
    covariance: stateCovariance(model, time),
  };
}

/** Moves the states on from the moment before, exactly, however long that was. */
export function advance(states: Float64Array, { decay, shocks }: Moment, draw: () => number): void {
  for (let k = 0; k < states.length; k++) states[k] *= decay[k];
  for (let l = 0; l < states.length; l++) {
    const shock = draw();
    for (let k = l; k < states.length; k++) states[k] += shocks[k][l] * shock;
  }
}

/** The forward curve as it stands at a later moment. */
export class FutureCurve {
  private readonly prices: Float64Array;
  /** By factor and step: how much of a shock to the step's price is left in the next step's. */
  private readonly decay: Float64Array[];
  private readonly loadings: Float64Array[];

  constructor(
    private readonly problem: Problem,
    private readonly model: PriceModel,
  ) {
    const { time } = problem;
    this.prices = problem.forward.slice();
    this.decay = model.factors.map(({ meanReversion }) =>
      time.map((years, step) => Math.exp(-meanReversion * ((time[step + 1] ?? years) - years))),
    );
    this.loadings = model.factors.map(() => new Float64Array(problem.steps));
  }

  /** Starts a path. The result takes it to each moment in turn, and gives the prices there. */
  path(draw: () => number): (moment: Moment) => Float64Array {
    const { steps, time } = this.problem;
    const { factors, decorrelation } = this.model;
    const count = factors.length;
    // With decorrelation each delivery has states of its own.
    const states = new Float64Array(decorrelation > 0 ? steps * count : count);
    const shocks = new Float64Array(count);
    return (moment) => {
      if (decorrelation === 0) advance(states, moment, draw);
      for (let step = moment.step; decorrelation > 0 && step < steps; step++) {
        // Along the curve the shocks form a Markov chain, which gives exactly the correlation exp(−β × distance).
        const kept = step > moment.step ? Math.exp(-decorrelation * (time[step] - time[step - 1])) : 0;
        let factor = 0;
        const inherit = (): number => (shocks[factor] = kept * shocks[factor++] + Math.sqrt(1 - kept * kept) * draw());
        advance(states.subarray(step * count, (step + 1) * count), moment, inherit);
      }
      return this.at(moment, states);
    };
  }

  /** Prices by step, from the moment's on, for one set of states or one a step. The next call overwrites them. */
  at(moment: Moment, states: Float64Array): Float64Array {
    const { prices, loadings } = this;
    const { steps, time, forward } = this.problem;
    const { factors, isNormal } = this.model;
    const stride = states.length > factors.length ? factors.length : 0;
    // The moves are summed in place, a factor at a time, less half their variance where they are of logs.
    prices.fill(0, moment.step);
    for (let k = 0; k < factors.length; k++) {
      const { volatility, meanReversion } = factors[k];
      const [loading, decay] = [loadings[k], this.decay[k]];
      const halfVariance = isNormal ? 0 : moment.covariance[k][k] / 2;
      let remaining = Math.exp(-meanReversion * (time[moment.step] - moment.time));
      for (let step = moment.step; step < steps; step++) {
        loading[step] = volatility[step] * remaining;
        prices[step] += loading[step] * (states[step * stride + k] - loading[step] * halfVariance);
        remaining *= decay[step];
      }
      for (let l = 0; l < k && !isNormal; l++) {
        const [other, covariance] = [loadings[l], moment.covariance[k][l]];
        for (let step = moment.step; step < steps; step++) prices[step] -= loading[step] * covariance * other[step];
      }
    }
    for (let step = moment.step; step < steps; step++) {
      prices[step] = isNormal ? forward[step] + prices[step] : forward[step] * Math.exp(prices[step]);
    }
    return prices;
  }
}
