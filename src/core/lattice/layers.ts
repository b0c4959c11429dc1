import type { Problem } from "../contract/problem";
import { type PriceModel, stateCovariance, stateVariance } from "../model/factors";
import { clamp, largestSize } from "../numbers";
import { divideCovariance, divideTransposed, lowerRoot, type Matrix } from "../triangular";
import { type Axis, CERTAIN, EvenAxis, PolynomialAxis } from "./axes";

const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;

/** A step's axes. The factors' states are `mixing` × the positions, chosen so that the axes' shocks are independent. */
export interface Layer {
  readonly axes: readonly Axis[];
  readonly mixing: Matrix;
  /** By axis: its mean per unit of each position in the step before. Only itself and the axes before it count. */
  readonly pulls: Matrix;
}

/** What a step's length decides. */
interface Stride {
  readonly years: number;
  readonly shocks: readonly number[];
  readonly mixing: Matrix;
  readonly decay: readonly number[];
}

function strideOver(model: PriceModel, years: number): Stride {
  const root = lowerRoot(stateCovariance(model, years));
  return {
    years,
    shocks: root.map((row, k) => row[k]),
    mixing: root.map((row, k) => row.map((entry, l) => (l === k ? 1 : entry / (root[l][l] || 1)))),
    decay: model.factors.map(({ meanReversion }) => Math.exp(-meanReversion * years)),
  };
}

/** The weights on the positions that give a weighted sum of the factors' states. */
export function throughMixing(weights: readonly number[], mixing: Matrix): number[] {
  const mixed = weights.slice();
  for (let k = 1; k < weights.length; k++) for (let l = 0; l < k; l++) mixed[l] += weights[k] * mixing[k][l];
  return mixed;
}

function pullsBetween(before: Stride, { mixing, decay }: Stride): Matrix {
  return decay.map((_, k) => {
    const unit = decay.map((_, l) => Number(l === k));
    const unmixing = divideTransposed(mixing, unit).slice(0, k + 1);
    return throughMixing(
      unmixing.map((share, l) => share * decay[l]),
      before.mixing,
    );
  });
}

/**
 * By step. The first factor gets a fine axis, whose nodes are shifted differently at each step, so that the error of a
 * kink between two nodes averages out. Each further factor gets a few nodes. `resolution` scales their numbers.
 */
export function layersOf({ steps, time }: Problem, model: PriceModel, resolution: number): Layer[] {
  const { factors, isNormal } = model;
  const sizes = factors.map(({ volatility }) => largestSize(volatility));
  const tilt = isNormal ? 0 : sizes.reduce((sum, size, k) => sum + size * Math.max(0, model.correlation[0][k]), 0);
  // A short contract has few steps to average over, and can afford more states.
  const perDeviation = resolution * Math.max(3, 60 / Math.sqrt(steps));
  // The more a factor outweighs the first, the less that one smooths the value in it.
  const weights = factors.map(
    ({ meanReversion }, k) => sizes[k] * Math.sqrt(stateVariance(meanReversion, time[steps - 1])),
  );
  const nodes = weights.map((weight) =>
    Math.round(Math.sqrt(resolution) * clamp(3 + (3 * weight) / weights[0], 3, 13)),
  );
  const layers: Layer[] = [];
  let stride = strideOver(model, time[0]);
  let steadyPulls = pullsBetween(stride, stride);
  for (let step = 0; step < steps; step++) {
    const years = time[step] - (step > 0 ? time[step - 1] : 0);
    const before = stride;
    if (Math.abs(years - stride.years) > 1e-9 * years) {
      stride = strideOver(model, years);
      steadyPulls = pullsBetween(stride, stride);
    }
    const { shocks, mixing } = stride;
    const states = stateCovariance(model, time[step]);
    const covariance = factors.length > 1 ? divideCovariance(mixing, states) : states;
    const axes: Axis[] = [];
    for (let k = 0; k < shocks.length; k++) {
      const spread = { deviation: Math.sqrt(covariance[k][k]), shock: shocks[k] };
      if (!(covariance[k][k] > 1e-10 * time[step])) axes.push(CERTAIN);
      else if (k === 0) axes.push(new EvenAxis(spread, perDeviation, (step * GOLDEN_SHARE) % 1, tilt));
      // Odd and even counts err in opposite directions at a kink, so they take turns.
      else axes.push(new PolynomialAxis(spread, nodes[k] + (step % 2)));
    }
    layers.push({ axes, mixing, pulls: stride === before ? steadyPulls : pullsBetween(before, stride) });
  }
  return layers;
}
