import type { Problem } from "../contract/problem";
import { type PriceModel, stateCovariance } from "../model/factors";
import { lowerRoot } from "../triangular";

/** Where a step's row holds today's price, the convexity correction and the first factor's loading. */
const [FORWARD, DRAG, LOADINGS] = [0, 1, 2];

/** A time in years, the first step that does not lie before it, and how the factors' states get there. */
export interface Moment {
  readonly time: number;
  readonly step: number;
  /** Since the moment before: what is left of each state, and the rows of a square root of the shocks' covariance. */
  readonly decay: Float64Array;
  readonly shocks: Float64Array;
  /** Of the states, as seen today. */
  readonly covariance: readonly (readonly number[])[];
}

export function momentAt(model: PriceModel, time: number, step: number, before: number): Moment {
  return {
    time,
    step,
    decay: Float64Array.from(model.factors, ({ meanReversion }) => Math.exp(-meanReversion * (time - before))),
    shocks: Float64Array.from(lowerRoot(stateCovariance(model, time - before)).flat()),
    covariance: stateCovariance(model, time),
  };
}

/** Moves the states on from the moment before, exactly, however long that was. */
export function advance(states: Float64Array, { decay, shocks }: Moment, draw: () => number): void {
  const count = states.length;
  for (let l = 0; l < count; l++) {
    const shock = draw();
    for (let k = l, entry = (l * (l + 3)) >> 1; k < count; entry += ++k) {
      states[k] = (l === 0 ? states[k] * decay[k] : states[k]) + shocks[entry] * shock;
    }
  }
}

/** The forward curve as it stands at a later moment. What all paths share is worked out once, and a price on demand. */
export class FutureCurve {
  /** For the present moment, a row a step. */
  readonly rows: Float64Array;
  private readonly rowLength: number;
  private moment: Moment | undefined;
  private readonly prices: Float64Array;
  /** By factor and step: how much of a shock to the step's price is left in the next step's. */
  private readonly decay: Float64Array[];
  /** With decorrelation each delivery has states of its own, and inherits a share of the draws of the one before. */
  private readonly stride: number;
  private readonly inherited: Float64Array;
  private readonly isNormal: boolean;

  constructor(
    private readonly problem: Problem,
    private readonly model: PriceModel,
  ) {
    const { time, forward } = problem;
    const { factors, decorrelation } = model;
    this.rowLength = LOADINGS + factors.length;
    this.rows = new Float64Array(problem.steps * this.rowLength);
    forward.forEach((price, step) => (this.rows[step * this.rowLength + FORWARD] = price));
    this.prices = forward.slice();
    this.decay = factors.map(({ meanReversion }) =>
      time.map((years, step) => Math.exp(-meanReversion * ((time[step + 1] ?? years) - years))),
    );
    this.stride = decorrelation > 0 ? factors.length : 0;
    this.inherited = time.map((years, step) => Math.exp(-decorrelation * (years - (time[step - 1] ?? years))));
    this.isNormal = model.isNormal;
  }

  /** A path's states today. */
  firstStates(): Float64Array {
    return new Float64Array(this.stride * this.problem.steps || this.model.factors.length);
  }

  /** Takes a path's states on from the moment before. */
  advance(states: Float64Array, moment: Moment, draw: () => number): void {
    const { stride, inherited } = this;
    if (stride === 0) return advance(states, moment, draw);
    // Along the curve the draws form a Markov chain, which gives exactly the correlation exp(−β × distance).
    const chain = new Array<number>(stride).fill(0);
    for (let step = moment.step; step < inherited.length; step++) {
      const kept = step > moment.step ? inherited[step] : 0;
      for (let k = 0; k < stride; k++) {
        chain[k] = kept * chain[k] + Math.sqrt(1 - kept * kept) * draw();
        let state = states[step * stride + k] * moment.decay[k];
        for (let l = 0; l <= k; l++) state += moment.shocks[((k * (k + 1)) >> 1) + l] * chain[l];
        states[step * stride + k] = state;
      }
    }
  }

  /** Starts a path. The result takes it to each moment in turn, and gives the prices there. */
  path(draw: () => number): (moment: Moment) => Float64Array {
    const states = this.firstStates();
    return (moment) => {
      this.advance(states, moment, draw);
      return this.at(moment, states);
    };
  }

  /** Prices by step, from the moment's on. The next call overwrites them. */
  at(moment: Moment, states: Float64Array): Float64Array {
    const { prices } = this;
    this.moveTo(moment);
    for (let step = moment.step; step < prices.length; step++) prices[step] = this.priceAt(step, states);
    return prices;
  }

  moveTo(moment: Moment): void {
    if (moment === this.moment) return;
    this.moment = moment;
    const { rows, rowLength } = this;
    const { steps, time } = this.problem;
    this.model.factors.forEach(({ volatility, meanReversion }, k) => {
      const [decay, covariances] = [this.decay[k], moment.covariance[k]];
      let remaining = Math.exp(-meanReversion * (time[moment.step] - moment.time));
      for (let step = moment.step, row = step * rowLength; step < steps; step++, row += rowLength) {
        const loading = (rows[row + LOADINGS + k] = volatility[step] * remaining);
        remaining *= decay[step];
        if (this.isNormal) continue;
        let shared = (loading * covariances[k]) / 2;
        for (let l = 0; l < k; l++) shared += rows[row + LOADINGS + l] * covariances[l];
        rows[row + DRAG] = (k > 0 ? rows[row + DRAG] : 0) + loading * shared;
      }
    });
  }

  /** One step's price at the present moment. */
  priceAt(step: number, states: Float64Array): number {
    const { rows, rowLength } = this;
    const row = step * rowLength;
    const own = step * this.stride - LOADINGS;
    let move = rows[row + LOADINGS] * states[own + LOADINGS] - rows[row + DRAG];
    for (let k = LOADINGS + 1; k < rowLength; k++) move += rows[row + k] * states[own + k];
    return this.isNormal ? rows[row + FORWARD] + move : rows[row + FORWARD] * Math.exp(move);
  }
}
