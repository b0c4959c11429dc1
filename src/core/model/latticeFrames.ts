import { largestSize } from "../numbers";
import { divideCovariance, divideTransposed, lowerRoot, type Matrix, multiply } from "../triangular";
import { type PriceModel, stateCovariance } from "./factors";
import type { AxisShape } from "./gaussianAxis";
import { levyLawOf } from "./levyKinds";

/** What an interval's length decides. The factors are `mixing` × the axes' positions, whose shocks are independent. */
export interface TimeStep {
  readonly years: number;
  readonly shocks: readonly number[];
  readonly mixing: Matrix;
  readonly decay: readonly number[];
}

/** A step's axes before they are given nodes: one a Gaussian factor, then any Lévy factor's. */
export interface Frame {
  /** Steps that follow alike share one. */
  readonly interval: TimeStep;
  /** By Gaussian axis. Undefined where nothing is uncertain yet. */
  readonly shapes: readonly (AxisShape | undefined)[];
  /** By axis: the move of the spot price, or of its log, per unit of position. */
  readonly slopes: readonly number[];
  /** By axis: its mean per unit of each position a step earlier, up to its own. */
  readonly pulls: Matrix;
}

/** The weights on the positions that give a weighted sum of the factors. */
function throughMixing(weights: readonly number[], mixing: Matrix): number[] {
  const mixed = weights.slice();
  for (let k = 1; k < weights.length; k++) for (let l = 0; l < k; l++) mixed[l] += weights[k] * mixing[k][l];
  return mixed;
}

function intervalOf(model: PriceModel, years: number): TimeStep {
  const root = lowerRoot(stateCovariance(model, years));
  return {
    years,
    shocks: root.map((row, k) => row[k]),
    mixing: root.map((row, k) => row.map((entry, l) => (l === k ? 1 : entry / (root[l][l] || 1)))),
    decay: model.factors.map(({ meanReversion }) => Math.exp(-meanReversion * years)),
  };
}

function pullsBetween(model: PriceModel, before: TimeStep, { mixing, decay, years }: TimeStep): Matrix {
  const pulls = decay.map((_, axis) => {
    const unmixing = divideTransposed(
      mixing,
      decay.map((_, l) => Number(l === axis)),
    ).slice(0, axis + 1);
    return throughMixing(
      unmixing.map((share, l) => share * decay[l]),
      before.mixing,
    );
  });
  const levy = levyLawOf(model);
  return levy ? [...pulls, [...decay.map(() => 0), Math.exp(-levy.reversion * years)]] : pulls;
}

const known = new WeakMap<PriceModel, readonly Frame[]>();

/** By step of the times that the model is laid out on. Lattices of any resolution share them. */
export function framesOf(time: Float64Array, model: PriceModel): readonly Frame[] {
  const kept = known.get(model);
  if (kept) return kept;
  const { factors, levy, isNormal } = model;
  const peaks = factors.map(({ volatility }) =>
    isNormal || volatility.some((size) => size < 0) ? 0 : largestSize(volatility),
  );
  const frames: Frame[] = [];
  let interval = intervalOf(model, time[0]);
  let steadyPulls = pullsBetween(model, interval, interval);
  time.forEach((now, step) => {
    const [before, years] = [interval, now - (step > 0 ? time[step - 1] : 0)];
    if (Math.abs(years - interval.years) > 1e-9 * years) {
      interval = intervalOf(model, years);
      steadyPulls = pullsBetween(model, interval, interval);
    }
    const { shocks, mixing } = interval;
    const ofFactors = stateCovariance(model, now);
    const covariance = factors.length > 1 ? divideCovariance(mixing, ofFactors) : ofFactors;
    const slopes = throughMixing(
      factors.map(({ volatility }) => volatility[step]),
      mixing,
    );
    const tilts = multiply(covariance, throughMixing(peaks, mixing));
    const shapes = shocks.map((shock, k) =>
      covariance[k][k] > 1e-10 * now
        ? { deviation: Math.sqrt(covariance[k][k]), shock, slope: isNormal ? 0 : slopes[k], tilt: tilts[k] }
        : undefined,
    );
    const pulls = interval === before ? steadyPulls : pullsBetween(model, before, interval);
    frames.push({ interval, shapes, slopes: levy ? [...slopes, 1] : slopes, pulls });
  });
  known.set(model, frames);
  return frames;
}
