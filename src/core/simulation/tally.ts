/** What the paths so far say of a profit above the intrinsic value. */
export interface Estimate {
  readonly mean: number;
  /** Of the mean. The paths are independent. */
  readonly standardError: number;
  readonly paths: number;
  readonly p5: number;
  readonly p50: number;
  readonly p95: number;
}

/** Collects the paths' outcomes. They are summed one by one in path order, so batches leave no trace in the digits. */
export class Tally {
  paths = 0;
  mean = 0;
  private squares = 0;
  private readonly outcomes: Float64Array;

  constructor(mostPaths: number) {
    this.outcomes = new Float64Array(mostPaths);
  }

  /** Welford's update, which does not cancel. */
  add(outcome: number): void {
    this.outcomes[this.paths++] = outcome;
    const surprise = outcome - this.mean;
    this.mean += surprise / this.paths;
    this.squares += surprise * (outcome - this.mean);
  }

  /** Needs two paths. */
  get standardError(): number {
    return Math.sqrt(this.squares / (this.paths - 1) / this.paths);
  }

  estimate(): Estimate {
    const { mean, standardError, paths } = this;
    const sorted = this.outcomes.slice(0, paths).sort();
    // As Excel's PERCENTILE.INC.
    const percentile = (share: number): number => {
      const place = share * (paths - 1);
      const below = Math.floor(place);
      return sorted[below] + (place - below) * (sorted[below + 1] - sorted[below]);
    };
    return { mean, standardError, paths, p5: percentile(0.05), p50: percentile(0.5), p95: percentile(0.95) };
  }
}
