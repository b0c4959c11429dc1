import { leftoverPrice, linked, type PriceLink, type Problem } from "../contract/problem";
import type { PriceModel } from "../market/factors";
import { clamp } from "../numbers";
import { normalCdf, normalDensity } from "./gaussian";

/** A row of options, one a step, each paying volume × max(Z, 0) on a Gaussian Z. */
class Kinks {
  readonly volume: Float64Array;
  /** Of Z. */
  readonly variance: Float64Array;
  /** The first two derivatives of the expected payoff in the mean of Z, as last priced. */
  readonly slope: Float64Array;
  readonly curvature: Float64Array;
  /** What the next loadings will pay per unit of the variance of Z: the curvature, damped over the rounds. */
  readonly weight: Float64Array;

  constructor(steps: number) {
    [this.volume, this.variance, this.slope, this.curvature, this.weight] = [1, 2, 3, 4, 5].map(
      () => new Float64Array(steps),
    );
  }

  /**
   * Bachelier's formula, with `blur` added to the variance. Far from the kink the true curvature vanishes, and a step
   * based on it would fly past. So `caution` adds that share of the curvature of a parabola that lies above the payoff.
   */
  price(step: number, mean: number, blur: number, caution: number): number {
    const volume = this.volume[step];
    if (volume === 0) return 0;
    const deviation = Math.sqrt(this.variance[step] + blur) || Number.MIN_VALUE;
    const density = normalDensity(mean / deviation);
    this.slope[step] = volume * normalCdf(mean / deviation, density);
    this.curvature[step] = volume * (density / deviation + caution / 2 / (Math.abs(mean) + deviation));
    return mean * this.slope[step] + volume * deviation * density;
  }
}

/** Options on the trigger against a price: Z = trigger − price. */
class Leg extends Kinks {
  /** The price's mean, and by factor its loading on the state, in present value. */
  readonly strike: Float64Array;
  readonly loadings: Float64Array[];

  constructor({ steps, forward }: Problem, model: PriceModel, link: PriceLink, volume: (step: number) => number) {
    super(steps);
    this.volume.set(forward.map((_, step) => volume(step)));
    this.strike = forward.map((price, step) => linked(link, step, price));
    // A lognormal price is replaced by its best linear fit in the states.
    this.loadings = model.factors.map(({ volatility }) =>
      volatility.map((size, step) => size * link.factor[step] * (model.isNormal ? 1 : forward[step])),
    );
  }
}

/** All the terms of the bound on a problem with fixed rates. */
export interface BoundTerms {
  readonly legs: Leg[];
  /** Options on the trigger's expected rise, net of carry and loss: holding most if it rises, and least if it falls. */
  readonly holding: Kinks;
  /** The rest of the bound is constant + Σ linear × the trigger's mean. */
  readonly constant: number;
  readonly linear: Float64Array;
}

export function boundTerms(problem: Problem, model: PriceModel): BoundTerms {
  const { steps, forward, forcedFlow, retention, carry, rates, leftover } = problem;
  const last = steps - 1;
  // Inventories from which the end can no longer be met are cut off too, which tightens the bound.
  const [low, high] = [problem.lowest.slice(), problem.highest.slice()];
  for (let step = last; step > 0; step--) {
    const within = (level: number): number => clamp(level / retention[step], low[step - 1], high[step - 1]);
    [low[step - 1], high[step - 1]] = [
      within(low[step] - rates[step][0].maxFlow),
      within(high[step] - rates[step][0].minFlow),
    ];
  }
  const kink = clamp(leftover.penaltyAbove, low[last], high[last]);
  const atEnd = (penalty: number, volume: number): Leg => {
    const [factor, offset] = [leftover.factor, leftover.offset - penalty].map((value) =>
      new Float64Array(steps).fill(value),
    );
    return new Leg(problem, model, { factor, offset }, (step) => (step === last ? volume : 0));
  };
  const legs = [
    new Leg(problem, model, problem.buy, (step) => rates[step][0].maxFlow - forcedFlow[step]),
    new Leg(problem, model, problem.sell, (step) => forcedFlow[step] - rates[step][0].minFlow),
    atEnd(0, kink - low[last]),
    atEnd(leftover.penalty, high[last] - kink),
  ];

  // With every option unexercised the store withdraws flat out, holds the least, and leaves the most at the end.
  const holding = new Kinks(steps);
  const linear = new Float64Array(steps);
  const held = (step: number): number => (step < 0 ? problem.startInventory : step < last ? low[step] : high[step]);
  let constant =
    held(last) * leftoverPrice(problem, forward[last]) -
    leftover.penalty * Math.max(0, held(last) - leftover.penaltyAbove);
  for (let step = 0; step < steps; step++) {
    const { minFlow } = rates[step][0];
    if (step < last) holding.volume[step] = high[step] - low[step];
    linear[step] = retention[step] * held(step - 1) + minFlow - held(step);
    constant -= minFlow * legs[minFlow > 0 ? 0 : 1].strike[step] + carry[step] * held(step - 1);
  }
  return { legs: legs.filter((leg) => leg.volume.some((volume) => volume > 0)), holding, constant, linear };
}
