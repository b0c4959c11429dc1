import type { Problem, StrikeFixing } from "../contract/problem";
import type { ForwardCurve, PriceProcess, StepTransition } from "../model/process";

/** How far the mean of a month's forwards, and so its strike, has moved since today. */
export function strikeChange(
  { from, to }: StrikeFixing,
  forward: Float64Array,
  priceAt: (step: number) => number,
): number {
  let total = 0;
  for (let step = from; step < to; step++) total += priceAt(step) - forward[step];
  return total / (to - from);
}

/**
 * Prices as a swing with month-ahead strikes sees them: each forward less the change in its strike. A strike follows its
 * month's forwards until it is fixed and then stays, so these are martingales too.
 *
 * The state holds those prices by step, the changes by fixing, and then the market's own state.
 */
export class FloatingStrikeProcess implements PriceProcess {
  constructor(
    private readonly problem: Problem,
    private readonly market: PriceProcess,
  ) {}

  initialState(): Float64Array {
    const { forward, fixings } = this.problem;
    return Float64Array.from([...forward, ...fixings.map(() => 0), ...this.market.initialState()]);
  }

  /** The market stops at each fixing on the way, whether or not anyone re-optimises then. */
  transition(from: number, to: number): StepTransition {
    const { steps, forward, fixings } = this.problem;
    const fixingTimes = fixings.map(({ time }) => time).filter((time) => time > from && time < to);
    const stops = [...fixingTimes, to].map((time, k, times) => ({
      time,
      move: this.market.transition(times[k - 1] ?? from, time),
      curve: this.market.curveAt(time),
    }));
    const { curve: last } = stops[stops.length - 1];
    return (state, random) => {
      const market = state.subarray(steps + fixings.length);
      for (const { time, move, curve } of stops) {
        move(market, random);
        for (let step = curve.firstStep; step < steps; step++) state[step] = curve.priceAt(step, market);
        fixings.forEach((fixing, k) => {
          if (fixing.time >= time) state[steps + k] = strikeChange(fixing, forward, (step) => state[step]);
        });
      }
      fixings.forEach((fixing, k) => {
        for (let step = Math.max(fixing.from, last.firstStep); step < fixing.to; step++)
          state[step] -= state[steps + k];
      });
    };
  }

  curveAt(time: number): ForwardCurve {
    return { firstStep: this.market.curveAt(time, 0).firstStep, priceAt: (step, state) => state[step] };
  }
}
