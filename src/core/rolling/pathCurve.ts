import { FactorCurve, type ForwardCurve } from "../model/process";

/** A step's price on the selected path, and its terms on the selected curve if that has few factors. */
class StepPrice {
  price = NaN;
  /** The selection for which it is known. */
  knownFor = 0;
  forward = NaN;
  convexityCorrection = NaN;
  firstLoading = NaN;
  secondLoading = NaN;
  thirdLoading = NaN;
}

/** Selections are counted round within the integers that JavaScript engines keep unboxed. */
const SELECTIONS = 2 ** 30;

/**
 * One path's forward curve at one date. A price is worked out when it is first asked for. Up to three lognormal factors
 * have a fast path with the digits of `FactorCurve.priceAt`, whose loop and typed arrays cost more than its exponential.
 */
export class PathCurve {
  state: Float64Array = new Float64Array(0);
  private curve: ForwardCurve = { firstStep: 0, priceAt: () => NaN };
  private readonly steps: readonly StepPrice[];
  private readonly all: Float64Array;
  private selection = 0;
  /** How many factors the fast path has, or 0 if it does not suit the curve. */
  private factors = 0;
  private firstFactor = NaN;
  private secondFactor = NaN;
  private thirdFactor = NaN;

  constructor(steps: number) {
    this.steps = Array.from({ length: steps }, () => new StepPrice());
    this.all = new Float64Array(steps);
  }

  select(curve: ForwardCurve, state: Float64Array): this {
    if (curve !== this.curve) this.load(curve, state.length);
    this.state = state;
    this.firstFactor = this.factors > 0 ? state[0] : 0;
    this.secondFactor = this.factors > 1 ? state[1] : 0;
    this.thirdFactor = this.factors > 2 ? state[2] : 0;
    this.selection = (this.selection + 1) & (SELECTIONS - 1);
    return this;
  }

  priceAt(step: number): number {
    const own = this.steps[step];
    if (own.knownFor === this.selection) return own.price;
    own.knownFor = this.selection;
    if (this.factors === 0) return (own.price = this.curve.priceAt(step, this.state));
    const first = own.firstLoading * this.firstFactor - own.convexityCorrection;
    const move = first + own.secondLoading * this.secondFactor + own.thirdLoading * this.thirdFactor;
    return (own.price = own.forward * Math.exp(move));
  }

  /** By step, from the curve's first on. The next call overwrites them. */
  prices(): Float64Array {
    for (let step = this.curve.firstStep; step < this.all.length; step++) this.all[step] = this.priceAt(step);
    return this.all;
  }

  private load(curve: ForwardCurve, factors: number): void {
    this.curve = curve;
    this.factors = 0;
    if (!(curve instanceof FactorCurve) || !curve.isLogLinear || factors > 3) return;
    this.factors = factors;
    for (let step = curve.firstStep; step < this.steps.length; step++) {
      const own = this.steps[step];
      own.forward = curve.forward[step];
      own.convexityCorrection = curve.convexityCorrection(step);
      own.firstLoading = curve.loading(step, 0);
      own.secondLoading = factors > 1 ? curve.loading(step, 1) : 0;
      own.thirdLoading = factors > 2 ? curve.loading(step, 2) : 0;
    }
  }
}
