import type { Problem } from "../../contract/problem";
import { purchaseOf, saleOf, takenOf, type Uses } from "./uses";

/** A mark's two lowest bits: the bounds that the step closes on. */
const FULL = 1;
const EMPTY = 2;
/** The next four tell where its flow stands, and the rest where its spell ends. */
const FLOW = 0b111100;
const STATE = FLOW | FULL | EMPTY;
const STATE_BITS = 6;

export function isFull(mark: number): boolean {
  return (mark & FULL) !== 0;
}

export function isEmpty(mark: number): boolean {
  return (mark & EMPTY) !== 0;
}

/** The use that a unit less of a step's flow would come from. */
export function lessOf(step: number, mark: number): number {
  return 4 * step + ((mark >> 2) & 3);
}

/** The use that a unit more would go to. */
export function moreOf(step: number, mark: number): number {
  return 4 * step + ((mark >> 4) & 3);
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

  constructor(
    private readonly uses: Uses,
    private readonly blockEnds: Int32Array,
  ) {
    this.levels = new Float64Array(blockEnds.length + 1);
    this.marks = new Int32Array(blockEnds.length);
  }

  flowAt(step: number): number {
    return (this.levels[step + 1] - this.levels[step]) / this.uses.survival[step];
  }

  setFlows({ steps, startInventory, retention }: Problem, flows: Float64Array): void {
    const { levels } = this;
    const { survival } = this.uses;
    levels[0] = startInventory * retention[0] * survival[0];
    for (let step = 0; step < steps; step++) levels[step + 1] = levels[step] + flows[step] * survival[step];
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
  markFlow(step: number): void {
    const { least, volume, dust } = this.uses;
    const sale = saleOf(step);
    const purchase = purchaseOf(step);
    const flow = this.levels[step + 1] - this.levels[step];
    const unsold = takenOf(flow, least[sale], volume[sale]);
    const bought = takenOf(flow, least[purchase], volume[purchase]);
    const less = bought > dust ? purchase : unsold > dust ? sale : sale - 1;
    const more = unsold < volume[sale] - dust ? sale : bought < volume[purchase] - dust ? purchase : purchase + 1;
    this.setMark(step, ((more & 3) << 4) | ((less & 3) << 2) | this.touch(step));
  }

  /** Adds to what these steps open with, as has been added to what the last closes with. Their flows stay. */
  shift(first: number, last: number, shift: number): void {
    const { levels, marks } = this;
    if (Math.abs(shift) <= this.uses.dust / 1000) {
      // Only the spell that ran on into the later steps can have changed.
      for (let step = last; step >= first && marks[step] !== this.setMark(step, marks[step] & STATE);) step--;
      return;
    }
    for (let step = last; step >= first; step--) {
      levels[step] += shift;
      this.setMark(step, (marks[step] & FLOW) | this.touch(step));
    }
  }

  private setMark(step: number, state: number): number {
    const { marks } = this;
    // Two flows that stop short of a limit need not be equal.
    const goesOn =
      this.blockEnds[step] > step && (marks[step + 1] & STATE) === state && lessOf(0, state) !== moreOf(0, state);
    return (marks[step] = goesOn ? marks[step + 1] : state | (step << STATE_BITS));
  }

  private touch(step: number): number {
    const { floor, ceiling, dust } = this.uses;
    const closing = this.levels[step + 1];
    return (closing - floor[step] > dust ? 0 : EMPTY) | (ceiling[step] - closing > dust ? 0 : FULL);
  }
}
