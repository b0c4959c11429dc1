import { clamp } from "../numbers";

/** By inventory node: the running totals from which the contract can be met, and those that need a value of their own. */
export interface TotalRanges {
  readonly least: readonly number[];
  readonly most: readonly number[];
  /** Beyond these a total cannot be reached, or no longer changes the value. */
  readonly low: readonly number[];
  readonly high: readonly number[];
}

/** A level within this share of the spacing of an end of its range is that end. */
const ROUNDING = 1e-6;

/**
 * The running total's grid. Each inventory node has the two ends of its range, and origin + k × spacing between them.
 * States are numbered node after node.
 */
export class TotalLevels {
  /** By node, and once more for the count of all: the number of its first state. */
  readonly first: number[] = [0];
  /** By node: the k of its second level. */
  private readonly firstInner: number[] = [];
  /** The result of `locate`: a total lies `share` of the way from `state` to the next. */
  state = 0;
  share = 0;
  /** How many spacings the total could rise and keep that share, with the state rising alike. */
  room = 0;

  constructor(
    readonly ranges: TotalRanges,
    private readonly origin: number,
    readonly spacing: number,
  ) {
    ranges.low.forEach((low, node) => {
      const [from, to] = [(low - origin) / spacing, (ranges.high[node] - origin) / spacing];
      const firstInner = Math.floor(from + ROUNDING) + 1;
      const inner = Math.max(0, Math.ceil(to - ROUNDING) - firstInner);
      this.firstInner.push(firstInner);
      this.first.push(this.first[node] + (to - from > ROUNDING ? inner + 2 : 1));
    });
  }

  count(node: number): number {
    return this.first[node + 1] - this.first[node];
  }

  total(node: number, level: number): number {
    if (level === 0) return this.ranges.low[node];
    if (level === this.count(node) - 1) return this.ranges.high[node];
    return this.origin + (this.firstInner[node] + level - 1) * this.spacing;
  }

  /** The last of a node's levels at or below a total, or else its first. */
  levelOf(node: number, total: number): number {
    if (total >= this.ranges.high[node] - ROUNDING * this.spacing) return this.count(node) - 1;
    const level = Math.floor((total - this.origin) / this.spacing + ROUNDING) - this.firstInner[node] + 1;
    return clamp(level, 0, Math.max(0, this.count(node) - 2));
  }

  within(node: number, total: number): number {
    return clamp(total, this.ranges.low[node], this.ranges.high[node]);
  }

  /** Takes a total outside the node's range at the nearer end. */
  locate(node: number, total: number): void {
    const level = this.levelOf(node, total);
    const last = this.count(node) - 1;
    const below = this.total(node, level);
    const isOnLevel = level === last || total - below <= ROUNDING * this.spacing;
    this.state = this.first[node] + level;
    this.share = isOnLevel ? 0 : (total - below) / (this.total(node, level + 1) - below);
    this.room = level === 0 ? 0 : Math.max(0, last - level - (isOnLevel ? 1 : 2));
  }
}
