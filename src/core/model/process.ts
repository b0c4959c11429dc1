import type { Problem } from "../contract/problem";
import { firstWhere } from "../numbers";
import type { Random } from "../paths/random";
import { lowerRoot } from "../triangular";
import { bilinear, type PriceModel, stateCovariance } from "./factors";
import { levyLawOf } from "./levyKinds";
import type { LevyLaw } from "./levyLaw";

/** Moves a path's state on, in place. */
export type StepTransition = (state: Float64Array, random: Random) => void;

/** The forward curve at one time, as a function of a path's state then. It serves any number of paths. */
export interface ForwardCurve {
  /** The first step that does not lie before that time. Earlier steps have no price. */
  readonly firstStep: number;
  priceAt(step: number, state: Float64Array): number;
}

/** A price model as simulation sees it. Times are in years from today, and every forward is a martingale. */
export interface PriceProcess {
  initialState(): Float64Array;
  /** Exact, however long the interval. */
  transition(from: number, to: number): StepTransition;
  /** With `until`, only the steps before that one have a price. */
  curveAt(time: number, until?: number): ForwardCurve;
}

export type Deliveries = Pick<Problem, "steps" | "time" | "forward">;

function firstStepAt({ steps, time }: Deliveries, years: number): number {
  return firstWhere(steps, (step) => time[step] >= years);
}

/**
 * Ornstein–Uhlenbeck factors. The state holds the Gaussian ones, then any Lévy factor. With decorrelation each delivery
 * has Gaussian factors of its own, one delivery after another.
 */
export class FactorProcess implements PriceProcess {
  /** From one delivery's factors to the next one's in the state. */
  readonly stride: number;
  /** By factor and step: how much of a shock to the step's price is left in the next step's. */
  readonly persistence: readonly Float64Array[];
  readonly levy: LevyLaw | undefined;
  /** By step: the correlation of its shocks with those of the step before. */
  private readonly neighbourCorrelation: Float64Array;

  constructor(
    readonly deliveries: Deliveries,
    readonly model: PriceModel,
  ) {
    const { time } = deliveries;
    const { factors, decorrelation } = model;
    this.levy = levyLawOf(model);
    this.stride = decorrelation > 0 ? factors.length : 0;
    this.persistence = factors.map(({ meanReversion }) =>
      time.map((years, step) => Math.exp(-meanReversion * ((time[step + 1] ?? years) - years))),
    );
    this.neighbourCorrelation = time.map((years, step) =>
      Math.exp(-decorrelation * (years - (time[step - 1] ?? years))),
    );
  }

  initialState(): Float64Array {
    const { factors, levy } = this.model;
    return new Float64Array((this.stride * this.deliveries.steps || factors.length) + (levy ? 1 : 0));
  }

  transition(from: number, to: number): StepTransition {
    const { factors } = this.model;
    const { stride, neighbourCorrelation, levy } = this;
    const count = factors.length;
    const decay = factors.map(({ meanReversion }) => Math.exp(-meanReversion * (to - from)));
    const root = lowerRoot(stateCovariance(this.model, to - from));
    const first = stride > 0 ? firstStepAt(this.deliveries, to) : 0;
    const until = stride > 0 ? this.deliveries.steps : 1;
    const draws = decay.map(() => 0.5);
    return (state, random) => {
      // Along the curve the draws form a Markov chain, which gives exactly the correlation exp(−β × distance).
      for (let step = first; step < until; step++) {
        const kept = step > first ? neighbourCorrelation[step] : 0;
        for (let k = 0; k < count; k++) {
          draws[k] = kept > 0 ? kept * draws[k] + Math.sqrt(1 - kept * kept) * random.normal() : random.normal();
          const row = root[k];
          let factor = state[step * stride + k] * decay[k];
          for (let l = 0; l <= k; l++) factor += row[l] * draws[l];
          state[step * stride + k] = factor;
        }
      }
      if (levy) state[state.length - 1] = levy.after(state[state.length - 1], to - from, random);
    };
  }

  curveAt(time: number, until = this.deliveries.steps): FactorCurve {
    return new FactorCurve(this, time, until);
  }

  /** The rise in a step's spot price, or in its log, for one unit of vega, given the state at that step. */
  vegaShock(step: number): (state: ArrayLike<number>) => number {
    const { factors, isNormal } = this.model;
    const shifts = factors.map(({ vegaShift }) => vegaShift?.[step] ?? 0);
    const volatilities = factors.map(({ volatility }) => volatility[step]);
    // More volatility also lowers the median of a lognormal price, so that its mean holds.
    const correction = isNormal
      ? 0
      : bilinear(shifts, stateCovariance(this.model, this.deliveries.time[step]), volatilities);
    return (state) => shifts.reduce((shock, shift, k) => shock + shift * state[step * this.stride + k], -correction);
  }
}

/** F(t, T) = F(0, T) exp(Σ loading × state − convexity correction). The normal model adds the exponent instead. */
export class FactorCurve implements ForwardCurve {
  readonly firstStep: number;
  /** Today's prices. */
  readonly forward: Float64Array;
  /** A row a step: the convexity correction, then each factor's loading. */
  private readonly rows: Float64Array;
  private readonly rowLength: number;
  private readonly factorCount: number;
  private readonly stride: number;
  private readonly isNormal: boolean;

  constructor({ deliveries, model, persistence, stride, levy }: FactorProcess, now: number, until: number) {
    const { time } = deliveries;
    const { factors, isNormal } = model;
    const first = (this.firstStep = firstStepAt(deliveries, now));
    const rowLength = (this.rowLength = 1 + factors.length + (levy ? 1 : 0));
    const rows = (this.rows = new Float64Array(Math.max(0, until - first) * rowLength));
    [this.factorCount, this.stride, this.forward, this.isNormal] = [
      factors.length,
      stride,
      deliveries.forward,
      isNormal,
    ];
    const covariance = stateCovariance(model, now);
    factors.forEach(({ volatility, meanReversion }, k) => {
      let remaining = Math.exp(-meanReversion * (time[first] - now));
      for (let step = first, row = 0; step < until; step++, row += rowLength) {
        const loading = (rows[row + 1 + k] = volatility[step] * remaining);
        remaining *= persistence[k][step];
        if (isNormal) continue;
        let shared = (loading * covariance[k][k]) / 2;
        for (let l = 0; l < k; l++) shared += rows[row + 1 + l] * covariance[k][l];
        rows[row] += loading * shared;
      }
    });
    for (let step = first, row = 0; levy && step < until; step++, row += rowLength) {
      rows[row] += levy.compensator(time[step]) - levy.compensator(time[step] - now);
      rows[row + rowLength - 1] = Math.exp(-levy.reversion * (time[step] - now));
    }
  }

  /** Whether every step's log price is linear in the same few factors. */
  get isLogLinear(): boolean {
    return !this.isNormal && this.stride === 0;
  }

  /** The change in a step's price, or in its log, per unit of a factor. */
  loading(step: number, factor: number): number {
    return this.rows[(step - this.firstStep) * this.rowLength + 1 + factor];
  }

  convexityCorrection(step: number): number {
    return this.rows[(step - this.firstStep) * this.rowLength];
  }

  priceAt(step: number, state: ArrayLike<number>): number {
    const { rows, rowLength, factorCount } = this;
    const row = (step - this.firstStep) * rowLength;
    let move = -rows[row];
    for (let k = 0, own = step * this.stride; k < factorCount; k++) move += rows[row + 1 + k] * state[own + k];
    if (rowLength > 1 + factorCount) move += rows[row + rowLength - 1] * state[state.length - 1];
    return this.isNormal ? this.forward[step] + move : this.forward[step] * Math.exp(move);
  }
}
