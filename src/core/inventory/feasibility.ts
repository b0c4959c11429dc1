import type { Problem } from "../contract/problem";
import { withoutMoney } from "../contract/shape";
import { InputError } from "../errors";
import { Piecewise } from "../intrinsic/piecewise";
import { ValueInduction } from "../intrinsic/valueFunction";
import { clamp } from "../numbers";
import { around } from "./nodes";
import type { CountedWindow } from "./runningTotal";

type Interval = readonly [from: number, to: number];

/**
 * The states from which the contract can still be met, found exactly, going back step by step. Within a window two
 * inductions without money give, by inventory, the highest running total that its maximum allows and the lowest that a
 * firm minimum does.
 */
export class Feasibility {
  /** Its value is the highest total. It also holds the feasible inventories where there is no maximum or no window. */
  private readonly upper: ValueInduction;
  /** Its value is minus the lowest total. */
  private readonly lower: ValueInduction;
  private window?: CountedWindow;
  private hasMax = false;
  private hasMin = false;

  constructor(private readonly problem: Problem) {
    const free = withoutMoney(problem);
    [this.upper, this.lower] = [new ValueInduction(free, Infinity), new ValueInduction(free, Infinity)];
    this.upper.start(0);
  }

  /** Defined on the feasible inventories. */
  get current(): Piecewise {
    return this.upper.current;
  }

  /** Goes back into a window, at the close of its last step. */
  enter(window: CountedWindow): void {
    const { min, max, penalty, maxLessInventory = Infinity } = window;
    const feasible = whereNotNegative(this.current);
    this.window = window;
    this.hasMax = Math.min(max, maxLessInventory) < Infinity;
    this.hasMin = min > -Infinity && penalty === Infinity;
    if (this.hasMax) this.upper.resume(this.capped(feasible, max, maxLessInventory));
    if (this.hasMin) this.lower.resume(this.capped(feasible, -min));
  }

  stepBack(step: number): void {
    const charge = (sign: number): { injected: number; withdrawn: number } => ({
      injected: sign * (this.window?.injectionWeight ?? 0),
      withdrawn: sign * (this.window?.withdrawalWeight ?? 0),
    });
    this.upper.stepBack(step, 0, charge(this.hasMax ? 1 : 0));
    if (this.hasMin) this.lower.stepBack(step, 0, charge(-1));
  }

  /** Goes back out of the window. It opens with a total of 0, so only the inventories that allow that are left. */
  leave(): void {
    const byMax = whereNotNegative(this.current);
    const feasible = this.hasMin ? intersection(byMax, whereNotNegative(this.lower.current)) : byMax;
    if (feasible.length === 0) {
      throw new InputError("The contract's limits can be met only within a rounding error. Loosen them a little.");
    }
    this.upper.resume(this.capped(feasible, 0));
    [this.window, this.hasMax, this.hasMin] = [undefined, false, false];
  }

  highestTotal(inventory: number): number {
    return this.hasMax ? this.current.valueAt(inventory, 2 * this.problem.tolerance) : Infinity;
  }

  lowestTotal(inventory: number): number {
    return this.hasMin ? -this.lower.current.valueAt(inventory, 2 * this.problem.tolerance) : -Infinity;
  }

  /** Where the lowest total bends, and either side of where it jumps, so that it is linear between nodes. */
  furtherKnots(): number[] {
    const { current } = this.lower;
    const { tolerance } = this.problem;
    return Array.from({ length: this.hasMin ? current.knots : 0 }, (_, knot) => {
      const drops = [current.before(knot), current.after(knot)].map((side) => current.at(knot) - side);
      const jumps = drops.some((drop) => drop > 1000 * tolerance && drop < Infinity);
      return jumps ? around(current.x(knot), tolerance) : [current.x(knot)];
    }).flat();
  }

  /** min(cap, offset + inventory) on some intervals of inventory. */
  private capped(intervals: Interval[], cap: number, offset = Infinity): Piecewise {
    const out = new Piecewise(this.upper.precision);
    const at = (inventory: number): number => Math.min(cap, offset + inventory);
    for (const [from, to] of intervals) {
      const kink = clamp(cap - offset, from, to);
      out.add(from, at(from), at(from), 1);
      out.add(kink, at(kink), at(kink), 0);
      out.end(to, at(to));
    }
    return out;
  }
}

/** The intervals on which a function is 0 or more, up to rounding. */
function whereNotNegative(piecewise: Piecewise): Interval[] {
  const { volume } = piecewise.precision;
  const intervals: [number, number][] = [];
  const add = (from: number, to: number): void => {
    const last = intervals.at(-1);
    if (last && from <= last[1] + volume) last[1] = Math.max(last[1], to);
    else intervals.push([from, to]);
  };
  for (let knot = 0; knot < piecewise.knots; knot++) {
    const from = piecewise.x(knot);
    if (piecewise.at(knot) >= -2 * volume) add(from, from);
    if (piecewise.after(knot) === -Infinity) continue;
    const to = piecewise.x(knot + 1);
    const [startsIn, endsIn] = [piecewise.after(knot) >= -2 * volume, piecewise.before(knot + 1) >= -2 * volume];
    const root = clamp(from - piecewise.after(knot) / piecewise.slope(knot), from, to);
    if (startsIn || endsIn) add(startsIn ? from : root, endsIn ? to : root);
  }
  return intervals;
}

function intersection(these: Interval[], those: Interval[]): Interval[] {
  const overlaps = these.flatMap((a) => those.map((b): Interval => [Math.max(a[0], b[0]), Math.min(a[1], b[1])]));
  return overlaps
    .filter(([from, to]) => from <= to + 1e-9 * Math.abs(to))
    .map(([from, to]) => [from, Math.max(from, to)]);
}
