import type { PriceModel } from "../../market/factors";
import type { FutureCurve } from "../futureCurve";
import type { Step } from "./steps";

/** Whether three states, the same for every delivery, give all prices. Every model of the worksheet without decorrelation. */
export function hasFewStates({ factors, decorrelation }: PriceModel): boolean {
  return factors.length <= 3 && decorrelation === 0;
}

/** The exponentials of the multiples of 1/256 from −4 to 4. */
const POWERS = Float64Array.from({ length: 2049 }, (_, place) => Math.exp(place / 256 - 4));

/** Math.exp to within rounding, without the call: the nearest of those, times a short series. */
function growth(move: number): number {
  if (!(move > -4 && move < 4)) return Math.exp(move);
  const place = (move * 256 + 1024.5) | 0;
  const rest = move - (place / 256 - 4);
  const square = rest * rest;
  return POWERS[place] * (1 + rest + square * (0.5 + rest * (1 / 6) + square * (1 / 24)));
}

/** How a price is found. Numbers are quicker to tell apart than booleans. */
const LOGNORMAL = 0;
const NORMAL = 1;
const GENERAL = 2;

/** One path's prices at the present moment, each worked out when it is asked for. */
export class PathCurve {
  state0 = NaN;
  state1 = NaN;
  state2 = NaN;
  private states: Float64Array;
  private readonly factors: number;
  private readonly kind: number;

  constructor(
    private readonly steps: readonly Step[],
    model: PriceModel,
    private readonly curve: FutureCurve,
  ) {
    this.states = curve.firstStates();
    this.factors = model.factors.length;
    this.kind = !hasFewStates(model) ? GENERAL : model.isNormal ? NORMAL : LOGNORMAL;
  }

  /** Brings the steps, and the trends of their blocks, to the curve's present moment, whose first step this is. */
  update(from: number): void {
    const { steps, curve, factors } = this;
    if (this.kind === GENERAL) return;
    for (let index = from; index < steps.length; index++) {
      const step = steps[index];
      const delivery = Math.min(index, steps.length - 2);
      step.drag = curve.dragAt(delivery);
      step.loading0 = curve.loadingAt(delivery, 0);
      step.loading1 = factors > 1 ? curve.loadingAt(delivery, 1) : 0;
      step.loading2 = factors > 2 ? curve.loadingAt(delivery, 2) : 0;
      if (step.blockEnd === index) step.trend?.update(from);
    }
  }

  select(states: Float64Array): void {
    this.states = states;
    this.state0 = states[0];
    this.state1 = this.factors > 1 ? states[1] : 0;
    this.state2 = this.factors > 2 ? states[2] : 0;
  }

  priceOf(step: Step): number {
    const move = step.loading0 * this.state0 + step.loading1 * this.state1 + step.loading2 * this.state2 - step.drag;
    return this.kind === LOGNORMAL ? step.forward * growth(move) : this.otherPrice(step, move);
  }

  private otherPrice({ index, forward }: Step, move: number): number {
    return this.kind === NORMAL
      ? forward + move
      : this.curve.priceAt(Math.min(index, this.steps.length - 2), this.states);
  }
}
