/** What a batch of paths earned above the intrinsic value. */
export interface Outcomes {
  /** Independent samples, whose mean is the time value. */
  readonly gains: Float64Array;
  /** By path, with its forward hedge in place. */
  readonly hedged: Float64Array;
  /** By sample: how much more the best policy might earn. NaN where that was not worked out. */
  readonly gaps?: Float64Array;
}

/** A mean and its standard error, by Welford's update, which does not cancel. The error needs two samples. */
export class Mean {
  count = 0;
  value = 0;
  private squares = 0;

  add(sample: number): void {
    const surprise = sample - this.value;
    this.value += surprise / ++this.count;
    this.squares += surprise * (sample - this.value);
  }

  get error(): number {
    return Math.sqrt(this.squares / (this.count - 1) / this.count);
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

  add({ gains, hedged, gaps }: Outcomes, sample: number): void {
    const paths = hedged.length / gains.length;
    for (let path = 0; path < paths; path++) this.hedged[this.paths++] = hedged[sample * paths + path];
    this.gain.add(gains[sample]);
    if (gaps && !Number.isNaN(gaps[sample])) this.gap.add(gaps[sample]);
  }

  /** Of the hedged gains, as Excel's PERCENTILE.INC. */
  percentiles(...shares: number[]): number[] {
    const sorted = this.hedged.slice(0, this.paths).sort();
    return shares.map((share) => {
      const place = share * (this.paths - 1);
      const below = Math.floor(place);
      return sorted[below] + (place - below) * (sorted[below + 1] - sorted[below]);
    });
  }
}
