import { type Step, takenBy, type Use } from "./records";

/** A step's mark: the bounds that it closes on, which of its uses could give or take flow, and where its spell ends. */
const FULL = 1;
const EMPTY = 2;
const MAY_SELL = 4;
const SELLS = 8;
const MAY_BUY = 16;
const BUYS = 32;
const FLOW = MAY_SELL | SELLS | MAY_BUY | BUYS;
const STATE = FLOW | FULL | EMPTY;
const STATE_BITS = 6;

export function isFull(mark: number): boolean {
  return (mark & FULL) !== 0;
}

export function isEmpty(mark: number): boolean {
  return (mark & EMPTY) !== 0;
}

export function mayFlowLess(mark: number): boolean {
  return (mark & (BUYS | MAY_SELL)) !== 0;
}

export function mayFlowMore(mark: number): boolean {
  return (mark & (SELLS | MAY_BUY)) !== 0;
}

/** Whether any of a use is taken, and so could be given up. */
export function mayGive(mark: number, use: Use): boolean {
  return (mark & (use.sign < 0 ? MAY_SELL : BUYS)) !== 0;
}

export function mayTake(mark: number, use: Use): boolean {
  return (mark & (use.sign < 0 ? SELLS : MAY_BUY)) !== 0;
}

/** What a unit less of flow would save, where the flow may be less. */
export function savingOn(step: Step, mark: number, price: number): number {
  const use = mark & BUYS ? step.purchase : step.sale;
  return use.factor * price + use.rankedOffset;
}

/** What a unit more would cost, where the flow may be more. */
export function costOn(step: Step, mark: number, price: number): number {
  const use = mark & SELLS ? step.sale : step.purchase;
  return use.factor * price + use.rankedOffset;
}

/** The last step of the spell: the steps of a block that flow alike and close on the same bounds. */
export function spellEndOf(mark: number): number {
  return mark >> STATE_BITS;
}

/** A plan for a contract with fixed rates, in the form in which it can be repaired. */
export class HeldPlan {
  /** By step: what it opens with, in units that survive to the end. The leftover's step closes with nothing. */
  readonly levels: Float64Array;
  readonly marks: Int32Array;
  /** A volume so small that it is rounding. */
  private volumeTolerance: number = NaN;

  constructor(
    private readonly steps: Step[],
    volumeTolerance: number,
  ) {
    this.levels = new Float64Array(steps.length + 1);
    this.marks = new Int32Array(steps.length);
    this.volumeTolerance = volumeTolerance;
  }

  flowAt(step: number): number {
    return (this.levels[step + 1] - this.levels[step]) / this.steps[step].survival;
  }

  /** `kept` is what is left of the start inventory after the first step's loss. */
  setFlows(kept: number, flows: Float64Array): void {
    const levels = this.levels;
    const steps = this.steps;
    levels[0] = kept * steps[0].survival;
    for (let step = 0; step < flows.length; step++)
      levels[step + 1] = levels[step] + flows[step] * steps[step].survival;
    this.markFrom(0);
  }

  copy(other: HeldPlan): void {
    this.levels.set(other.levels);
    this.marks.set(other.marks);
  }

  /** Marks the steps from this one on, after any change to their levels. */
  markFrom(first: number): void {
    for (let step = this.marks.length - 1; step >= first; step--) this.markFlow(step);
  }

  /** Marks a step whose flow has changed. Marks are set from later steps to earlier ones. */
  markFlow(index: number): void {
    const volumeTolerance = this.volumeTolerance;
    const levels = this.levels;
    const step = this.steps[index];
    const sale = step.sale;
    const purchase = step.purchase;
    const closing = levels[index + 1];
    const flow = closing - levels[index];
    const unsold = takenBy(sale, flow);
    const bought = takenBy(purchase, flow);
    const selling = (unsold > volumeTolerance ? MAY_SELL : 0) | (unsold < sale.volume - volumeTolerance ? SELLS : 0);
    const buying = (bought > volumeTolerance ? BUYS : 0) | (bought < purchase.volume - volumeTolerance ? MAY_BUY : 0);
    // Two flows that stop short of a limit need not be equal, so each is a spell of its own.
    const isPartial = selling === (MAY_SELL | SELLS) || buying === (MAY_BUY | BUYS);
    const state = selling | buying | this.touchOf(step, closing);
    const next = step.blockEnd > index && !isPartial ? this.marks[index + 1] : -1;
    this.marks[index] = (next & STATE) === state && next >= 0 ? next : state | (index << STATE_BITS);
  }

  /** Adds to what these steps open with, as has been added to what the last closes with. Their flows stay. */
  shift(first: number, last: number, shift: number): void {
    const levels = this.levels;
    const marks = this.marks;
    const steps = this.steps;
    let firstTouch = last + 1;
    let lastTouch = -1;
    if (Math.abs(shift) > this.volumeTolerance / 1000) {
      for (let step = first; step <= last; step++) levels[step] += shift;
      // The room in the store runs one way through a spell, so only its ends can be the first to touch a bound.
      for (let step = first; step <= last;) {
        const mark = marks[step];
        const end = spellEndOf(mark) < last ? spellEndOf(mark) : last;
        if (
          mark & (FULL | EMPTY) ||
          this.touchOf(steps[step], levels[step + 1]) ||
          this.touchOf(steps[end], levels[end + 1])
        ) {
          if (step < firstTouch) firstTouch = step;
          lastTouch = end;
        }
        step = end + 1;
      }
    }
    this.rejoin(lastTouch < first ? first : lastTouch + 1, last);
    for (let step = lastTouch; step >= firstTouch; step--) this.markFlow(step);
    if (lastTouch >= 0) this.rejoin(first, firstTouch - 1);
  }

  /** Lets the spell that ends these steps run on into the next, or no longer, after that one's mark has changed. */
  private rejoin(first: number, last: number): void {
    const marks = this.marks;
    if (last < first) return;
    const old = marks[last];
    this.markFlow(last);
    const mark = marks[last];
    for (let step = last - 1; mark !== old && step >= first && marks[step] === old; step--) marks[step] = mark;
  }

  private touchOf(step: Step, closing: number): number {
    return (
      (closing - step.floor > this.volumeTolerance ? 0 : EMPTY) |
      (step.ceiling - closing > this.volumeTolerance ? 0 : FULL)
    );
  }
}
