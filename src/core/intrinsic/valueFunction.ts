import { terminalPrice, terminalValue, linked, type Problem, type RateBand } from "../contract/problem";
import { priceScale } from "../contract/shape";
import { clamp } from "../numbers";
import { Piecewise, type Precision, simplified, upperEnvelope } from "./piecewise";
import { keepWhereAtMost, type Plateau, skyline } from "./plateaus";
import { bandsInReach, type LagrangeMultipliers } from "./planner";

/** A step's terms: what a flow costs, and what holding does. */
interface FlowTerms {
  readonly price: number;
  readonly retention: number;
  readonly carry: number;
}

/** A closing inventory as a function of the opening one, q: offset + slope × q. */
interface Edge {
  readonly offset: number;
  readonly slope: number;
}

/**
 * Backward induction on the exact value of inventory for known prices. It needs no concavity, so it serves for any
 * rates. A step is linear in the number of knots.
 *
 * From a given opening inventory the best closing one is the forced flow, an end of the allowed window, or a peak of
 * (value − cost of getting there) inside it. Each of these is a piecewise-linear function of the opening inventory,
 * and the value is their upper envelope.
 */
export class ValueInduction {
  /** The value of the inventory that closes the step reached so far. It is overwritten by the next `stepBack`. */
  current: Piecewise;
  readonly precision: Precision;
  private best: Piecewise;
  private spare: Piecewise;
  private candidate: Piecewise;
  /** The error that last brought the knots within their limit. */
  private error = 0;

  constructor(
    private readonly problem: Problem,
    private readonly mostKnots: number,
  ) {
    const price = priceScale(problem);
    this.precision = { volume: problem.tolerance, value: (problem.tolerance * price) / 10_000, price };
    [this.current, this.best, this.spare, this.candidate] = [1, 2, 3, 4].map(() => new Piecewise(this.precision));
  }

  /** Whether knots were ever dropped, so that the value is no longer exact. */
  get hasThinned(): boolean {
    return this.error > 0;
  }

  /** Starts at the close of the last step. */
  start(lastPrice: number): void {
    const { problem, current } = this;
    const [low, high] = [problem.lowest[problem.steps - 1], problem.highest[problem.steps - 1]];
    const { penaltyAbove, penalty } = problem.terminal;
    const price = terminalPrice(problem, lastPrice);
    const worth = (held: number): number => terminalValue(problem, lastPrice, held);
    const kink = clamp(penaltyAbove, low, high);
    current.clear().add(low, worth(low), worth(low), price);
    current.add(kink, worth(kink), worth(kink), price - penalty);
    current.end(high, worth(high));
  }

  /** Goes on from a value found earlier. */
  resume(value: Piecewise): void {
    this.current = value.copy();
  }

  /** Moves from the close of a step to its opening. */
  stepBack(step: number, price: number, multipliers: LagrangeMultipliers): void {
    const { problem, candidate } = this;
    const retention = problem.retention[step];
    const carry = problem.carry[step];
    const forced = problem.forcedFlow[step];
    const buying = { price: linked(problem.buy, step, price) + multipliers.injected, retention, carry };
    const selling = { price: linked(problem.sell, step, price) - multipliers.withdrawn, retention, carry };
    const bands = bandsInReach(problem, step);
    const rest: Edge = { offset: forced, slope: retention };
    const fullest = (band: RateBand): Edge => ({ offset: band.maxFlow, slope: retention + band.maxFlowSlope });
    const emptiest = (band: RateBand): Edge => ({ offset: band.minFlow, slope: retention + band.minFlowSlope });
    const consider = (write: (band: RateBand) => void): void => {
      candidate.clear();
      bands.forEach(write);
      [this.best, this.spare] = [upperEnvelope(this.best, candidate.close(), this.spare), this.best];
    };

    this.best.clear();
    // The few peaks come first, while there is little to merge them with.
    if (forced >= 0) consider((band) => this.stopAtPeaks(band, rest, fullest(band), buying));
    if (forced <= 0) consider((band) => this.stopAtPeaks(band, emptiest(band), rest, selling));
    const [least, most] = [forced > 0 ? -Infinity : selling.price, forced < 0 ? Infinity : buying.price];
    consider((band) => this.follow(band, rest, forced > 0 ? buying : selling, least, most));
    if (forced <= 0) consider((band) => this.follow(band, emptiest(band), selling, -Infinity, least));
    if (forced >= 0) consider((band) => this.follow(band, fullest(band), buying, most, Infinity));
    [this.current, this.best] = [this.best, this.current];
    if (this.current.knots > this.mostKnots) this.thin();
  }

  /** Drops the knots that matter least. Those at the ends of gaps stay, however many they are. */
  private thin(): void {
    let error = Math.max(this.error / 4, this.precision.value);
    const fits = (): boolean => simplified(this.current, error, this.spare).knots <= 0.8 * this.mostKnots;
    while (!fits() && error < 1e12 * this.precision.value) error *= 2;
    this.error = error;
    [this.current, this.spare] = [this.spare, this.current];
  }

  /**
   * Writes the value of closing on an edge, where the marginal value there lies from `least` to `most`. Elsewhere a
   * flow a little larger or smaller does better, and another candidate holds it.
   */
  private follow({ from, to }: RateBand, { offset, slope }: Edge, terms: FlowTerms, least: number, most: number): void {
    const { current, candidate } = this;
    const { volume } = this.precision;
    const cashSlope = terms.price * (terms.retention - slope) - terms.carry;
    const cashOffset = -terms.price * offset;
    const first = offset + slope * from;
    const last = offset + slope * to;
    const [cashFrom, cashTo] = [cashOffset + cashSlope * from, cashOffset + cashSlope * to];
    if (Math.abs(last - first) <= 2 * volume) {
      const value = Math.max(current.valueAt(first), current.valueAt(last));
      candidate.add(from, value + cashFrom, value + cashFrom, cashSlope);
      candidate.end(to, value + cashTo);
      return;
    }
    // The knots strictly between the two ends, met in rising order of the opening inventory.
    const lowKnot = current.firstFrom(Math.min(first, last) + volume);
    const highKnot = current.firstFrom(Math.max(first, last) - volume) - 1;
    const rising = slope > 0;
    // The first and last lines stay, since a peak that rounding hides at an end would otherwise leave a gap.
    let isOpen = true;
    for (let count = -1; count <= highKnot - lowKnot; count++) {
      const knot = rising ? lowKnot + count : highKnot - count;
      const line = rising ? knot : knot - 1;
      const marginal = line < 0 ? 0 : current.slope(line);
      const counts =
        line >= 0 && ((marginal >= least && marginal <= most) || count < 0 || count === highKnot - lowKnot);
      if (!counts && !isOpen) continue;
      isOpen = counts;
      const closing = count < 0 ? first : current.x(knot);
      const q = count < 0 ? from : (closing - offset) / slope;
      const cash = cashOffset + cashSlope * q;
      const at = (count < 0 ? current.valueAt(first) : current.at(knot)) + cash;
      candidate.add(
        q,
        at,
        counts ? current.line(line, closing) + cash : -Infinity,
        counts ? marginal * slope + cashSlope : 0,
      );
    }
    candidate.end(to, current.valueAt(last) + cashTo);
  }

  /** Writes the value of closing on the best peak that lies between two edges. */
  private stopAtPeaks(band: RateBand, lower: Edge, upper: Edge, terms: FlowTerms): void {
    const { current, candidate } = this;
    const { value } = this.precision;
    const { price } = terms;
    const plateaus: Plateau[] = [];
    const reachFrom = lower.offset + Math.min(lower.slope * band.from, lower.slope * band.to);
    const reachTo = upper.offset + Math.max(upper.slope * band.from, upper.slope * band.to);
    for (let knot = current.firstFrom(reachFrom); knot < current.knots && current.x(knot) <= reachTo; knot++) {
      const at = current.at(knot);
      const fallsAfter = at > current.after(knot) + value || current.slope(knot) <= price;
      if (!fallsAfter || !(at > current.before(knot) + value || current.slope(knot - 1) >= price)) continue;
      const closing = current.x(knot);
      const plateau = { from: band.from, to: band.to, height: at - price * closing };
      keepWhereAtMost(plateau, lower.slope, closing - lower.offset);
      keepWhereAtMost(plateau, -upper.slope, upper.offset - closing);
      if (plateau.from <= plateau.to) plateaus.push(plateau);
    }
    if (lower.slope <= 0 || upper.slope <= 0) plateaus.sort((a, b) => a.from - b.from || a.to - b.to);
    const slope = price * terms.retention - terms.carry;
    for (const { from, to, height } of skyline(plateaus)) {
      candidate.add(from, height + slope * from, height + slope * from, slope);
      candidate.end(to, height + slope * to);
    }
  }
}
