import { clamp } from "../numbers";

/** What a batch of paths earned above the intrinsic value. */
export interface Outcomes {
  /** Independent samples, whose mean is the time value. */
  readonly gains: Float64Array;
  /** By path, with its forward hedge in place. */
  readonly hedged: Float64Array;
  /** By sample: a control variate, whose mean is zero. */
  readonly controls?: Float64Array;
  /** By sample: how much more the best policy might earn. NaN where that was not worked out. */
  readonly gaps?: Float64Array;
}

/** The means of samples and their controls, and the sums of their squared and crossed deviations, by Welford's update. */
class Fold {
  count = 0;
  mean = 0;
  control = 0;
  squares = 0;
  crossed = 0;
  controlSquares = 0;

  add(sample: number, control: number): void {
    const deviation = sample - this.mean;
    const controlDeviation = control - this.control;
    this.mean += deviation / ++this.count;
    this.control += controlDeviation / this.count;
    this.squares += deviation * (sample - this.mean);
    this.crossed += deviation * (control - this.control);
    this.controlSquares += controlDeviation * (control - this.control);
  }

  /** How much of the control it would have been best to take off. A good one deserves 1, and a useless one 0. */
  get weight(): number {
    return this.controlSquares > 0 ? clamp(this.crossed / this.controlSquares, 0, MOST_WEIGHT) : 0;
  }

  meanLess(weight: number): number {
    return this.mean - weight * this.control;
  }

  /** The squared deviations from a centre, of the samples less so much of their controls. */
  squaresAbout(centre: number, weight: number): number {
    const own = Math.max(0, this.squares - weight * (2 * this.crossed - weight * this.controlSquares));
    return own + this.count * (this.meanLess(weight) - centre) ** 2;
  }
}

const MOST_WEIGHT = 1.5;

/**
 * A mean and its standard error, which needs two samples. Controls are taken off by cross-fitting: the odd samples are
 * given the weight that suits the even ones, and the reverse, so the weight brings no bias.
 */
export class Mean {
  count = 0;
  private readonly even = new Fold();
  private readonly odd = new Fold();

  add(sample: number, control = 0): void {
    (this.count++ % 2 ? this.odd : this.even).add(sample, control);
  }

  get value(): number {
    const { even, odd } = this;
    const first = even.meanLess(odd.weight);
    return odd.count > 0 ? first + (odd.meanLess(even.weight) - first) * (odd.count / this.count) : first;
  }

  get error(): number {
    const { even, odd, value, count } = this;
    return Math.sqrt(
      (even.squaresAbout(value, odd.weight) + odd.squaresAbout(value, even.weight)) / (count - 1) / count,
    );
  }
}

/** Collects outcomes. They are added one by one in their own order, so batches leave no trace in the digits. */
export class Tally {
  paths = 0;
  readonly gain = new Mean();
  readonly gap = new Mean();
  private readonly hedged: Float64Array;

  constructor(mostPaths: number) {
    this.hedged = new Float64Array(mostPaths);
  }

  add({ gains, hedged, controls, gaps }: Outcomes, sample: number): void {
    const paths = hedged.length / gains.length;
    for (let path = 0; path < paths; path++) this.hedged[this.paths++] = hedged[sample * paths + path];
    this.gain.add(gains[sample], controls?.[sample]);
    if (gaps && !Number.isNaN(gaps[sample])) this.gap.add(gaps[sample]);
  }

  /** Of the hedged gains, as Excel's PERCENTILE.INC. */
  percentiles(...shares: number[]): number[] {
    const hedged = this.hedged.slice(0, this.paths);
    return shares.map((share) => {
      const place = share * (this.paths - 1);
      const rank = Math.floor(place);
      const below = select(hedged, rank, 0);
      return place > rank ? below + (place - rank) * (select(hedged, rank + 1, rank + 1) - below) : below;
    });
  }
}

/** The value of a rank, by Hoare's selection, in O(n). It leaves the lesser ones before it; those before `low` are so already. */
function select(values: Float64Array, rank: number, low: number): number {
  for (let high = values.length - 1; low < high;) {
    const pivot = values[(low + high) >> 1];
    let left = low;
    let right = high;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const value = values[left];
      values[left++] = values[right];
      values[right--] = value;
    }
    if (right < rank) low = left;
    if (rank < left) high = right;
  }
  return values[rank];
}
