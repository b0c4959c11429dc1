import type { Step } from "./records";

/**
 * Where a step's row of the future curve holds today's price, what its log loses so that its mean stays today's, and how
 * far a unit of the first factor's state moves it.
 */
export const FORWARD = 0;
export const DRAG = 1;
export const LOADINGS = 2;

/** A sum with this is rounded to a multiple of 1/256. */
const ROUNDER = 1.5 * 2 ** 44;
/** The exponentials of the multiples of 1/256 from −4 to 4. */
const POWERS = new Float64Array(2049);
const SPACING: number = 0.00390625;
for (let place = 0; place < POWERS.length; place++) POWERS[place] = Math.exp(SPACING * place - 4);

/** Math.exp to within rounding, without the call: the nearest of those, times a short series. */
function growth(move: number): number {
  if (!(Math.abs(move) < 4)) return Math.exp(move);
  const rounded = move + ROUNDER;
  const rest = move - (rounded - ROUNDER);
  const square = rest * rest;
  return (
    POWERS[(((rounded - ROUNDER) * 256) | 0) + 1024] * (1 + rest + square * (0.5 + rest * (1 / 6) + square * (1 / 24)))
  );
}

/** One path's prices at the present moment, each worked out when it is asked for. For up to three factors. */
export class PathCurve {
  state0: number = NaN;
  state1: number = NaN;
  state2: number = NaN;
  /** 1 or 0: numbers are quicker to tell apart than booleans. */
  private normal: number = 0;

  /** `rows` are the future curve's. */
  constructor(
    protected readonly steps: Step[],
    private readonly rows: Float64Array,
    private readonly factors: number,
    isNormal: boolean,
  ) {
    this.normal = isNormal ? 1 : 0;
  }

  /** Brings the steps, and the trends of their blocks, to the curve's present moment, whose first step this is. */
  update(from: number): void {
    const steps = this.steps;
    const rows = this.rows;
    const factors = this.factors;
    for (let index = from; index < steps.length; index++) {
      const step = steps[index];
      // The leftover is priced like the last delivery.
      const row = (index < steps.length - 1 ? index : index - 1) * (LOADINGS + factors);
      step.drag = rows[row + DRAG];
      step.loading0 = rows[row + LOADINGS];
      step.loading1 = factors > 1 ? rows[row + LOADINGS + 1] : 0;
      step.loading2 = factors > 2 ? rows[row + LOADINGS + 2] : 0;
      const trend = step.trend;
      if (trend && step.blockEnd === index) trend.update(from);
    }
  }

  select(states: Float64Array): void {
    this.state0 = states[0];
    this.state1 = this.factors > 1 ? states[1] : 0;
    this.state2 = this.factors > 2 ? states[2] : 0;
  }

  priceOf(step: Step): number {
    const move = step.loading0 * this.state0 + step.loading1 * this.state1 + step.loading2 * this.state2 - step.drag;
    return this.normal === 0 ? step.forward * growth(move) : step.forward + move;
  }
}
