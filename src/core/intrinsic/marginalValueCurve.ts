/** The marginal value of inventory: `worth[k]` from `level[k]` to `level[k + 1]`, falling. Built from left to right. */
export class MarginalValueCurve {
  count = 0;
  level = new Float64Array(256);
  worth = new Float64Array(256);
  private ceiling = 0;

  constructor(
    private readonly volumeTolerance: number,
    private readonly priceTolerance: number,
  ) {}

  /** What is added beyond the ceiling is cut off. */
  open(floor: number, ceiling: number, mostSegments: number): void {
    if (mostSegments >= this.level.length)
      [this.level, this.worth] = [1, 2].map(() => new Float64Array(2 * mostSegments));
    this.count = 0;
    this.level[0] = floor;
    this.ceiling = ceiling;
  }

  extend(to: number, worth: number): void {
    const { level, count } = this;
    const end = to < this.ceiling ? to : this.ceiling;
    if (!(end > level[count])) return;
    if (
      count > 0 &&
      (end - level[count] <= this.volumeTolerance || this.worth[count - 1] - worth <= this.priceTolerance)
    ) {
      level[count] = end;
      return;
    }
    this.worth[count] = worth;
    level[(this.count = count + 1)] = end;
  }

  /** How many segments are worth more than a price. */
  above(price: number): number {
    let low = 0;
    for (let high = this.count; low < high;) {
      const middle = (low + high) >> 1;
      if (this.worth[middle] > price) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
