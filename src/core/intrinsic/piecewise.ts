/** Inventories, and values, closer than these are taken as equal. */
export interface Precision {
  readonly volume: number;
  readonly value: number;
  /** The size of the slopes. */
  readonly price: number;
}

/** Offsets within a knot's record. */
const X = 0;
const AT = 1;
const AFTER = 2;
const SLOPE = 3;
const RECORD = 4;

/**
 * A piecewise-linear value of inventory that may jump and may have gaps, where it is −Infinity. Each knot holds the
 * value at its own inventory, which is never below its neighbourhood, and the line that runs on to the next knot.
 * It is built from left to right with `add`, then `close`.
 */
export class Piecewise {
  knots = 0;

  constructor(
    readonly precision: Precision,
    private data = new Float64Array(16 * RECORD),
  ) {}

  x(knot: number): number {
    return this.data[knot * RECORD + X];
  }

  at(knot: number): number {
    return this.data[knot * RECORD + AT];
  }

  /** The value just to the right of a knot. */
  after(knot: number): number {
    return this.data[knot * RECORD + AFTER];
  }

  slope(knot: number): number {
    return this.data[knot * RECORD + SLOPE];
  }

  /** The value just to the left of a knot. */
  before(knot: number): number {
    return knot === 0 ? -Infinity : this.line(knot - 1, this.x(knot));
  }

  /** The line that leaves a knot, read at `x`. */
  line(knot: number, x: number): number {
    return this.after(knot) + this.slope(knot) * (x - this.x(knot));
  }

  /** The first knot at or beyond `x`. */
  firstFrom(x: number): number {
    let low = 0;
    for (let high = this.knots; low < high;) {
      const middle = (low + high) >> 1;
      if (this.x(middle) < x) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The value at `x`, or at a knot within `slack` of it. */
  valueAt(x: number, slack = this.precision.volume): number {
    let knot = this.firstFrom(x - slack);
    if (knot === this.knots || this.x(knot) > x + slack) return knot === 0 ? -Infinity : this.line(knot - 1, x);
    let value = -Infinity;
    for (; knot < this.knots && this.x(knot) <= x + slack; knot++) value = Math.max(value, this.at(knot));
    return value;
  }

  clear(): this {
    this.knots = 0;
    return this;
  }

  /** Appends a knot. One that coincides with the last joins it; one that bends nothing is dropped later. */
  add(x: number, at: number, after: number, slope: number): void {
    let last = this.knots - 1;
    if (last >= 0 && x - this.x(last) <= this.precision.volume) {
      at = Math.max(at, this.at(last));
      x = this.x(last);
    } else {
      if (last < 0 || !this.isNeedless(last, x)) last++;
      if ((last + 1) * RECORD > this.data.length) this.grow();
    }
    const record = last * RECORD;
    this.data[record + X] = x;
    this.data[record + AT] = Math.max(at, after);
    this.data[record + AFTER] = after;
    this.data[record + SLOPE] = slope;
    this.knots = last + 1;
  }

  /** Appends a knot beyond which the function is undefined, until another is added. */
  end(x: number, at: number): void {
    this.add(x, at, -Infinity, 0);
  }

  close(): this {
    if (this.knots > 0 && this.at(this.knots - 1) === -Infinity) this.knots--;
    return this;
  }

  /** A copy that takes no more memory than it needs. */
  copy(): Piecewise {
    const copy = new Piecewise(this.precision, this.data.slice(0, this.knots * RECORD));
    copy.knots = this.knots;
    return copy;
  }

  /** Subtracts its first value throughout. Choices depend on differences alone, which a large total would blur. */
  rebase(): void {
    const { data } = this;
    const base = data[AT];
    for (let record = 0; record < this.knots * RECORD; record += RECORD) {
      data[record + AT] -= base;
      data[record + AFTER] -= base;
    }
  }

  /** Writes its knots to a stack of doubles from a position on, followed by their count. Returns the position after. */
  pushTo(stack: Float64Array, position: number): number {
    const length = this.knots * RECORD;
    for (let k = 0; k < length; k++) stack[position + k] = this.data[k];
    stack[position + length] = this.knots;
    return position + length + 1;
  }

  /** Becomes the function pushed just before a position, and returns where that began. */
  popFrom(stack: Float64Array, position: number): number {
    this.knots = stack[position - 1];
    const length = this.knots * RECORD;
    while (length > this.data.length) this.grow();
    for (let k = 0; k < length; k++) this.data[k] = stack[position - 1 - length + k];
    return position - 1 - length;
  }

  get stackSpace(): number {
    return this.knots * RECORD + 1;
  }

  /** Whether the line before a knot would serve as well at the knot and on to `nextX`. */
  private isNeedless(knot: number, nextX: number): boolean {
    const before = this.before(knot);
    if (before === -Infinity) return this.at(knot) === -Infinity;
    const { value } = this.precision;
    return (
      Math.abs(this.at(knot) - before) <= value &&
      Math.abs(this.after(knot) - before) <= value &&
      Math.abs(this.line(knot, nextX) - this.line(knot - 1, nextX)) <= value
    );
  }

  private grow(): void {
    const larger = new Float64Array(2 * this.data.length + RECORD);
    larger.set(this.data);
    this.data = larger;
  }
}

/** Writes the larger of two functions, point by point, to `out`. Linear in their knots. */
export function upperEnvelope(a: Piecewise, b: Piecewise, out: Piecewise): Piecewise {
  const { volume, value } = out.precision;
  out.clear();
  let i = 0;
  let j = 0;
  const nextX = (): number => Math.min(i < a.knots ? a.x(i) : Infinity, j < b.knots ? b.x(j) : Infinity);
  for (let x = nextX(); x < Infinity;) {
    let at = -Infinity;
    while (i < a.knots && a.x(i) <= x + volume) at = Math.max(at, a.at(i++));
    while (j < b.knots && b.x(j) <= x + volume) at = Math.max(at, b.at(j++));
    const fromA = i > 0 ? a.line(i - 1, x) : -Infinity;
    const fromB = j > 0 ? b.line(j - 1, x) : -Infinity;
    const next = nextX();
    if (fromB === -Infinity) {
      out.add(x, at, fromA, i > 0 ? a.slope(i - 1) : 0);
    } else if (fromA === -Infinity) {
      out.add(x, at, fromB, b.slope(j - 1));
    } else {
      const slopeA = a.slope(i - 1);
      const slopeB = b.slope(j - 1);
      const lead = fromA - fromB;
      const leadAtNext = lead + (slopeA - slopeB) * (next - x);
      const crosses = Math.min(lead, leadAtNext) < -value && Math.max(lead, leadAtNext) > value;
      const aFirst = crosses ? lead > 0 : lead + leadAtNext >= 0;
      out.add(x, at, aFirst ? fromA : fromB, aFirst ? slopeA : slopeB);
      if (crosses) {
        const width = lead / (slopeB - slopeA);
        const level = fromA + slopeA * width;
        out.add(x + width, level, level, aFirst ? slopeB : slopeA);
      }
    }
    x = next;
  }
  return out.close();
}

/**
 * Writes a function with fewer knots that stays within `error` of another and has the same gaps. Each new line is a
 * chord, drawn as far as the knots that it passes allow.
 */
export function simplified(source: Piecewise, error: number, out: Piecewise): Piecewise {
  out.clear();
  for (let start = 0, end = 1; start < source.knots; start = end++) {
    const x = source.x(start);
    const level = source.after(start);
    let slope = source.slope(start);
    let flattest = -Infinity;
    let steepest = Infinity;
    for (; level > -Infinity && source.after(end) > -Infinity; end++) {
      const width = source.x(end) - x;
      flattest = Math.max(flattest, (source.at(end) - error - level) / width);
      steepest = Math.min(steepest, (Math.min(source.before(end), source.after(end)) + error - level) / width);
      const chord = (source.before(end + 1) - level) / (source.x(end + 1) - x);
      if (chord < flattest || chord > steepest) break;
      slope = chord;
    }
    out.add(x, source.at(start), level, slope);
  }
  return out.close();
}
