import { largestSize } from "../numbers";
import type { Transition } from "../transition";
import { divideCovariance, divideTransposed, lowerRoot, type Matrix, multiply } from "../triangular";
import type { Work } from "../work";
import { type Axis, CERTAIN_AXIS, type Discretisation } from "./discretisation";
import { type PriceModel, stateCovariance } from "./factors";
import { GaussianAxis } from "./gaussianAxis";
import { JumpAxis } from "./jumpAxis";

const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;
/** Up to this many states in all, transitions are kept and not worked out again. */
const MOST_KEPT_STATES = 400_000;
/** A millisecond's work or so. */
const STATES_BETWEEN_PAUSES = 10_000;

/** What an interval's length decides. The factors are `mixing` × the axes' positions, whose shocks are independent. */
interface Interval {
  readonly years: number;
  readonly shocks: readonly number[];
  readonly mixing: Matrix;
  readonly decay: readonly number[];
  readonly jumpAxis?: JumpAxis;
}

/** A step's axes: one a factor, then the jump term's. The first runs fastest through the states. */
interface Layer {
  readonly interval: Interval;
  readonly axes: readonly Axis[];
  /** By axis: the move of the spot price, or of its log, per unit of position. */
  readonly slopes: readonly number[];
}

/** The weights on the positions that give a weighted sum of the factors. */
function throughMixing(weights: readonly number[], mixing: Matrix): number[] {
  const mixed = weights.slice();
  for (let k = 1; k < mixing.length && k < weights.length; k++)
    for (let l = 0; l < k; l++) mixed[l] += weights[k] * mixing[k][l];
  return mixed;
}

/** Σ weight × position, for every state of the axes that have a weight. */
function sumOverAxes(axes: readonly Axis[], weights: readonly number[]): number[] {
  let sums = [0];
  weights.forEach((weight, k) => {
    const next: number[] = [];
    for (const position of axes[k].positions) for (const sum of sums) next.push(sum + weight * position);
    sums = next;
  });
  return sums;
}

function statesOf(axes: readonly Axis[], from = 0, to = axes.length): number {
  let product = 1;
  for (let k = from; k < to; k++) product *= axes[k].positions.length;
  return product;
}

/**
 * A tensor grid of the factors and the jump term. Its expectation is taken an axis at a time, which works because each
 * axis's mean depends only on itself and the axes before it. The factors should come fastest first.
 */
export class FactorLattice implements Discretisation {
  readonly mostStates: number;
  private readonly layers: Layer[] = [];
  private readonly kept: Transition[][] = [];
  /** By step: the mean on this very grid of the price's move, or of its exponential. */
  private readonly means: number[] = [];

  private constructor(
    private readonly time: Float64Array,
    private readonly model: PriceModel,
    counts: readonly number[],
  ) {
    const { factors, jumps, isNormal } = model;
    this.mostStates = counts.reduce((product, count) => product * count, 1);
    const peaks = factors.map(({ volatility }) =>
      isNormal || volatility.some((size) => size < 0) ? 0 : largestSize(volatility),
    );
    let interval: Interval | undefined;
    time.forEach((now, step) => {
      const years = now - (step > 0 ? time[step - 1] : 0);
      if (!interval || Math.abs(years - interval.years) > 1e-9 * years) interval = this.intervalOf(years, counts);
      const { shocks, mixing, jumpAxis } = interval;
      const covariance = divideCovariance(mixing, stateCovariance(model, now));
      const slopes = throughMixing(
        factors.map(({ volatility }) => volatility[step]),
        mixing,
      );
      const tilts = multiply(covariance, throughMixing(peaks, mixing));
      // The nodes are shifted differently at each step, so that the error of a kink between two of them averages out.
      const axes = shocks.map((shock, k) => {
        const shape = {
          deviation: Math.sqrt(covariance[k][k]),
          shock,
          slope: isNormal ? 0 : slopes[k],
          tilt: tilts[k],
        };
        const offset = ((step * GOLDEN_SHARE ** (k + 1)) % 1) - 0.5;
        return covariance[k][k] > 1e-10 * now ? new GaussianAxis(shape, counts[k], offset) : CERTAIN_AXIS;
      });
      this.layers.push(
        jumps
          ? { interval, axes: [...axes, jumpAxis ?? CERTAIN_AXIS], slopes: [...slopes, 1] }
          : { interval, axes, slopes },
      );
    });
  }

  /** `counts` are the nodes of each axis. Spot prices are fitted so that their mean on the grid is the forward. */
  static *fitted(time: Float64Array, model: PriceModel, counts: readonly number[]): Work<FactorLattice> {
    const lattice = new FactorLattice(time, model, counts);
    const stepsAtOnce = Math.ceil(STATES_BETWEEN_PAUSES / lattice.mostStates);
    let probabilities = [1];
    for (let step = 0; step < time.length; step++) {
      probabilities = lattice.transitions(step).reduceRight(spread, probabilities);
      lattice.means.push(lattice.moves(step).reduce((mean, move, state) => mean + probabilities[state] * move, 0));
      if (step % stepsAtOnce === 0) yield;
    }
    return lattice;
  }

  states(step: number): number {
    return statesOf(this.layers[step].axes);
  }

  transitions(step: number): Transition[] {
    if (this.kept[step]) return this.kept[step];
    const { axes, interval } = this.layers[step];
    const before = this.layers[step - 1] ?? { interval, axes: axes.map(() => CERTAIN_AXIS) };
    const transitions = axes.map((axis, k): Transition => {
      const pulls = this.pulls(before.interval, interval, k);
      const stride = statesOf(before.axes, 0, k);
      const isCoupled = pulls.some((pull, l) => l < k && pull !== 0);
      const means = isCoupled ? sumOverAxes(before.axes, pulls) : sumOverAxes([before.axes[k]], [pulls[k]]);
      const own = axis.weigh(means);
      const { width } = own;
      const sourceRows = stride * axis.positions.length;
      if (stride === 1) return { first: own.first, weights: own.weights, width, stride, sourceRows };
      const [first, weights]: number[][] = [[], isCoupled ? own.weights : []];
      for (let row = 0; row < stride * before.axes[k].positions.length; row++) {
        const mean = isCoupled ? row : Math.floor(row / stride);
        first.push((row % stride) + stride * own.first[mean]);
        for (let m = 0; m < width && !isCoupled; m++) weights.push(own.weights[mean * width + m]);
      }
      return { first, weights, width, stride, sourceRows };
    });
    if (this.mostStates * this.time.length <= MOST_KEPT_STATES) this.kept[step] = transitions;
    return transitions;
  }

  prices(step: number, forward: Float64Array): number[] {
    return this.spots(step, forward[step]);
  }

  /** By state: the market price, given its forward. */
  spots(step: number, forward: number): number[] {
    const { isNormal } = this.model;
    const spots = this.moves(step);
    const fit = isNormal ? forward - this.means[step] : forward / this.means[step];
    for (let state = 0; state < spots.length; state++)
      spots[state] = isNormal ? fit + spots[state] : fit * spots[state];
    return spots;
  }

  /** A state as `FactorProcess` has it. */
  stateAt(step: number, state: number): Float64Array {
    const { axes, interval } = this.layers[step];
    const positions = axes.map(
      ({ positions }, k) => positions[Math.floor(state / statesOf(axes, 0, k)) % positions.length],
    );
    return Float64Array.from([...multiply(interval.mixing, positions), ...positions.slice(interval.mixing.length)]);
  }

  /** By state: the spot price's move, as a factor or a sum, before it is fitted. */
  private moves(step: number): number[] {
    const { axes, slopes } = this.layers[step];
    if (this.model.isNormal) return sumOverAxes(axes, slopes);
    let products = [1];
    axes.forEach(({ positions }, k) => {
      const next: number[] = [];
      for (const position of positions) {
        const factor = Math.exp(slopes[k] * position);
        for (const product of products) next.push(product * factor);
      }
      products = next;
    });
    return products;
  }

  private intervalOf(years: number, counts: readonly number[]): Interval {
    const { factors, jumps, isNormal } = this.model;
    const root = lowerRoot(stateCovariance(this.model, years));
    const horizon = this.time[this.time.length - 1];
    return {
      years,
      shocks: root.map((row, k) => row[k]),
      mixing: root.map((row, k) => row.map((entry, l) => (l === k ? 1 : entry / (root[l][l] || 1)))),
      decay: factors.map(({ meanReversion }) => Math.exp(-meanReversion * years)),
      jumpAxis: jumps && years > 0 ? new JumpAxis(jumps, isNormal, counts[factors.length], horizon, years) : undefined,
    };
  }

  /** An axis's mean per unit of each position a step earlier, up to its own. */
  private pulls(before: Interval, { mixing, decay, years }: Interval, axis: number): number[] {
    if (axis === decay.length) return [...decay.map(() => 0), Math.exp(-(this.model.jumps?.reversion ?? 0) * years)];
    if (axis === 0) return [decay[0]];
    const unmixing = divideTransposed(
      mixing,
      decay.map((_, l) => Number(l === axis)),
    ).slice(0, axis + 1);
    return throughMixing(
      unmixing.map((share, l) => share * decay[l]),
      before.mixing,
    );
  }
}

/** Carries probabilities forward through a transition. */
function spread(probabilities: number[], { first, weights, width, stride, sourceRows }: Transition): number[] {
  const rows = first.length;
  const next = new Array<number>((probabilities.length / rows) * sourceRows).fill(0);
  for (let from = 0, to = 0; from < probabilities.length; from += rows, to += sourceRows) {
    for (let row = 0; row < rows; row++) {
      const probability = probabilities[from + row];
      for (let m = 0; m < width; m++) next[to + first[row] + m * stride] += weights[row * width + m] * probability;
    }
  }
  return next;
}
