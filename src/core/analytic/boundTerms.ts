import { terminalPrice, linked, type PriceLink, type Problem } from "../contract/problem";
import type { PriceModel } from "../model/factors";
import { clamp, zeroArrays } from "../numbers";
import { normalCdf, normalDensity } from "./gaussian";

/** The Gaussian is tabulated up to where it is 0 or 1, finely enough that three terms give it to about 1e-10. */
const TAIL = 7;
const ENTRIES_PER_DEVIATION = 128;
let gaussianTable: Float64Array | undefined;

/** The distribution and its density in turns. */
function normalTable(): Float64Array {
  return (gaussianTable ??= new Float64Array(4 * TAIL * ENTRIES_PER_DEVIATION + 2).map((_, k) =>
    (k % 2 ? normalDensity : normalCdf)((k >> 1) / ENTRIES_PER_DEVIATION - TAIL),
  ));
}

export type Point = "means" | "trial";

/** Of the expected payoffs, in the mean of Z. */
interface PayoffDerivatives {
  readonly slope: Float64Array;
  readonly curvature: Float64Array;
  /**
   * The curvature of a parabola that lies above the payoff. Far from the kink the true one vanishes, and a step based on
   * it would fly past, so a share of this is added: the damping.
   */
  readonly ceiling: Float64Array;
}

/** A row of options, one a step, each paying volume × max(Z, 0) on a Gaussian Z. */
class OptionStrip {
  readonly volume: Float64Array;
  /** Of Z. */
  readonly variance: Float64Array;
  /** At the trigger's means, and at those on trial. */
  readonly derivatives: Record<Point, PayoffDerivatives>;
  /** What the next loadings will pay per unit of the variance of Z: the curvature, damped in some rounds. */
  readonly weight: Float64Array;
  /** The mean of Z is measured from this. */
  readonly strike: Float64Array;

  constructor(steps: number) {
    const arrays = zeroArrays(10, steps);
    const take = ([slope, curvature, ceiling] = arrays.splice(0, 3)): PayoffDerivatives => ({
      slope,
      curvature,
      ceiling,
    });
    this.derivatives = { means: take(), trial: take() };
    [this.volume, this.variance, this.weight, this.strike] = arrays;
  }

  /** Their sum by Bachelier's formula, with `smoothing` added to each variance. */
  price(levels: Float64Array, smoothing: number, { slope, curvature, ceiling }: PayoffDerivatives): number {
    const { volume, variance, strike } = this;
    const table = normalTable();
    let total = 0;
    for (let step = 0; step < volume.length; step++) {
      const size = volume[step];
      if (size === 0) continue;
      const mean = levels[step] - strike[step];
      const deviation = Math.sqrt(variance[step] + smoothing);
      ceiling[step] = (0.5 * size) / (Math.abs(mean) + deviation);
      if (!(Math.abs(mean) < TAIL * deviation)) {
        slope[step] = mean > 0 ? size : 0;
        curvature[step] = 0;
        if (mean > 0) total += size * mean;
        continue;
      }
      // A Taylor series about the table's nearest entry.
      const inverse = 1 / deviation;
      const entry = ((mean * inverse + TAIL) * ENTRIES_PER_DEVIATION + 0.5) | 0;
      const z = entry * (1 / ENTRIES_PER_DEVIATION) - TAIL;
      const d = mean * inverse - z;
      const first = -z * d;
      const second = (z * z - 1) * d * d;
      const third = first * (second - 2 * d * d);
      const height = table[(entry << 1) | 1];
      const chance = table[entry << 1] + height * d * (1 + first * (1 / 2) + second * (1 / 6));
      const density = height * (1 + first + second * (1 / 2) + third * (1 / 6));
      slope[step] = size * chance;
      curvature[step] = size * density * inverse;
      total += size * (mean * chance + deviation * density);
    }
    return total;
  }

  /** Damped, each curvature is met half way, geometrically. That is slower, but stops the two searches chasing each other. */
  reweigh(damping: number, isDamped: boolean): void {
    const { weight } = this;
    const { curvature, ceiling } = this.derivatives.trial;
    for (let step = 0; step < weight.length; step++) {
      const wanted = curvature[step] + damping * ceiling[step];
      weight[step] = isDamped ? Math.sqrt(weight[step] * wanted) : wanted;
    }
  }
}

/** Options on the trigger against a price: Z = trigger − price. */
class PriceOptions extends OptionStrip {
  /** By factor: the price's loading on the state, in present value. */
  readonly loadings: Float64Array[];

  constructor({ steps, forward }: Problem, model: PriceModel, link: PriceLink, volume: (step: number) => number) {
    super(steps);
    for (let step = 0; step < steps; step++) {
      this.volume[step] = volume(step);
      this.strike[step] = linked(link, step, forward[step]);
    }
    // A lognormal price is replaced by its best linear fit in the states.
    this.loadings = zeroArrays(model.factors.length, steps);
    model.factors.forEach(({ volatility }, k) => {
      for (let t = 0; t < steps; t++)
        this.loadings[k][t] = volatility[t] * link.factor[t] * (model.isNormal ? 1 : forward[t]);
    });
  }
}

/** All the terms of the bound on a problem with fixed rates. */
export interface BoundTerms {
  readonly priceOptions: PriceOptions[];
  /** Options on the trigger's expected rise, net of carry and loss: holding most if it rises, and least if it falls. */
  readonly holding: OptionStrip;
  /** The rest of the bound is constant + Σ linear × the trigger's mean. */
  readonly constant: number;
  readonly linear: Float64Array;
}

export function boundTerms(problem: Problem, model: PriceModel): BoundTerms {
  const { steps, forward, forcedFlow, retention, carry, rates, terminal } = problem;
  const last = steps - 1;
  // Inventories from which the end can no longer be met are cut off too, which tightens the bound.
  const [low, high] = [problem.lowest.slice(), problem.highest.slice()];
  for (let step = last; step > 0; step--) {
    const floor = low[step - 1];
    low[step - 1] = clamp((low[step] - rates[step][0].maxFlow) / retention[step], floor, high[step - 1]);
    high[step - 1] = clamp((high[step] - rates[step][0].minFlow) / retention[step], floor, high[step - 1]);
  }
  const kink = clamp(terminal.penaltyAbove, low[last], high[last]);
  const atEnd = (penalty: number, volume: number): PriceOptions[] => {
    if (volume === 0) return [];
    const [factor, offset] = [terminal.factor, terminal.offset - penalty].map((value) =>
      new Float64Array(steps).fill(value),
    );
    return [new PriceOptions(problem, model, { factor, offset }, (step) => (step === last ? volume : 0))];
  };
  const priceOptions = [
    new PriceOptions(problem, model, problem.buy, (step) => rates[step][0].maxFlow - forcedFlow[step]),
    new PriceOptions(problem, model, problem.sell, (step) => forcedFlow[step] - rates[step][0].minFlow),
    ...atEnd(0, kink - low[last]),
    ...atEnd(terminal.penalty, high[last] - kink),
  ];

  // With every option unexercised the store withdraws flat out, holds the least, and leaves the most at the end.
  const holding = new OptionStrip(steps);
  const linear = new Float64Array(steps);
  const held = (step: number): number => (step < 0 ? problem.startInventory : step < last ? low[step] : high[step]);
  let constant =
    held(last) * terminalPrice(problem, forward[last]) -
    terminal.penalty * Math.max(0, held(last) - terminal.penaltyAbove);
  for (let step = 0; step < steps; step++) {
    const { minFlow } = rates[step][0];
    if (step < last) holding.volume[step] = high[step] - low[step];
    linear[step] = retention[step] * held(step - 1) + minFlow - held(step);
    constant -= minFlow * priceOptions[minFlow > 0 ? 0 : 1].strike[step] + carry[step] * held(step - 1);
  }
  return {
    priceOptions: priceOptions.filter((options) => options.volume.some((volume) => volume > 0)),
    holding,
    constant,
    linear,
  };
}
