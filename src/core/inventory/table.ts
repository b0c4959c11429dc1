import { linked, terminalValue } from "../contract/problem";
import { type LagrangeMultipliers, NO_MULTIPLIERS } from "../intrinsic/planner";
import type { Transition } from "../transition";
import { Heap } from "./heap";
import { MOVE_LENGTH, Moves } from "./moves";
import type { InventoryStep } from "./step";

export interface ChoiceOptions {
  /** The step's moves, if the caller has listed them. */
  readonly moves?: Moves;
  /** Extra costs per unit moved. */
  readonly multipliers?: LagrangeMultipliers;
  /** Takes the rank of each row's and state's best move, with the rows `pitchFor` the opening states apart. */
  readonly ranks?: Uint16Array;
  /** Whether the values were fitted, and so need not be concave even where the true ones are. */
  readonly areFitted?: boolean;
}

/** The loops take eight entries a turn, and interpolation reads one past the last. */
export function pitchFor(columns: number): number {
  return 8 * Math.floor(columns / 8 + 1);
}

/** As simd/concave.as.ts lays a step out. */
const CONCAVE_DOUBLES_PER_NODE = 11;

/** The moves of the step that was last asked for. Tables that go back together share them. */
const listed = { moves: new Moves(), step: undefined as InventoryStep | undefined };

/** The same for the fast path's layout. Empty if it did not suit the step. */
const laidOut = { cells: new Float64Array(0), length: 0, step: undefined as InventoryStep | undefined };

/** Valid until another step's are asked for. */
export function movesOf(step: InventoryStep): Moves {
  if (listed.step !== step) (listed.step = step).listMoves(listed.moves);
  return listed.moves;
}

/** Values, or probabilities, with a row for each price scenario and a column for each of the holder's states. */
export class StateTable {
  rows = 0;
  columns = 0;
  pitch = 0;
  /** Where in the heap the table lies. Each operation writes to the other of two slots, and scratch space follows them. */
  start = 0;
  private slot = 0;

  constructor(private readonly heap = Heap.borrow()) {}

  /** The array that holds the table, until the next operation. */
  get cells(): Float64Array {
    return this.heap.doubles;
  }

  /** A view, until the next operation. */
  row(row: number): Float64Array {
    const start = this.start + row * this.pitch;
    return this.cells.subarray(start, start + this.columns);
  }

  /** Lets another table have the memory. */
  release(): void {
    this.heap.giveBack();
  }

  /** Becomes a table of zeros, and returns where the old one lies, until the next operation. */
  reset(rows: number, columns: number): number {
    const { from } = this.turn(rows, columns, 0);
    this.cells.fill(0, this.start, this.start + rows * this.pitch);
    return from;
  }

  /** Becomes the values with which the contract's last step closes, at a price a row. */
  settle({ problem, closing }: InventoryStep, prices: ArrayLike<number>): void {
    this.reset(prices.length, closing.size);
    const { cells, start, pitch } = this;
    for (let row = 0; row < prices.length; row++) {
      closing.inventory.forEach(
        (held, node) => (cells[start + row * pitch + node] = terminalValue(problem, prices[row], held)),
      );
    }
  }

  copy({ rows, columns, cells, start, pitch }: StateTable): void {
    this.turn(rows, columns, 0);
    this.cells.set(cells.subarray(start, start + rows * pitch), this.start);
  }

  average(transition: Transition): void {
    this.map(transition, "average", transition.sourceRows, transition.first.length);
  }

  /** The transpose of `average`: it carries probabilities forward in time. */
  spread(transition: Transition): void {
    this.map(transition, "spread", transition.first.length, transition.sourceRows);
  }

  /** The backward step: from the values with which a step closes to those with which it opens, at a price a row. */
  choose(step: InventoryStep, prices: ArrayLike<number>, options: ChoiceOptions = {}): void {
    const { multipliers = NO_MULTIPLIERS, ranks } = options;
    const { problem, opening } = step;
    const { rows, pitch: fromPitch } = this;
    const room = Math.max(fromPitch, pitchFor(opening.size)) + 8;
    const { from, scratch } = this.turn(rows, opening.size, 2 * rows + CONCAVE_DOUBLES_PER_NODE * room);
    const { start: to, pitch, heap } = this;
    // A forced flow fixes the direction, and so the price, of every move.
    const forced = problem.forcedFlow[step.step];
    for (let row = 0, { cells } = this; row < rows; row++) {
      const buy = linked(problem.buy, step.step, prices[row]) + multipliers.injected;
      const sell = linked(problem.sell, step.step, prices[row]) - multipliers.withdrawn;
      cells[scratch + 2 * row] = forced < 0 ? sell : buy;
      cells[scratch + 2 * row + 1] = forced > 0 ? buy : sell;
    }
    const spare = scratch + 2 * rows;
    if (!ranks && !options.areFitted && this.layOutConcave(step, spare, room)) {
      heap.concaveLoops?.chooseByTargets(from, fromPitch, to, pitch, rows, scratch, problem.carry[step.step]);
    } else {
      const { records, count } = options.moves ?? movesOf(step);
      const ranksAt = spare + count * MOVE_LENGTH;
      const tiles = ranksAt + (ranks ? (rows * pitch) / 4 : 0);
      heap.reserve(tiles + 3 * 8 * room);
      this.cells.set(records.subarray(0, count * MOVE_LENGTH), spare);
      heap.loops.choose(from, fromPitch, to, pitch, rows, scratch, spare, count, ranks ? ranksAt : 0, tiles);
      ranks?.set(new Uint16Array(this.cells.buffer, 8 * ranksAt, rows * pitch));
    }
    for (let end = to + pitch, { cells } = this; end <= to + rows * pitch; end += pitch) {
      for (let padding = end - pitch + opening.size; padding < end; padding++) cells[padding] = 0;
    }
  }

  /** Prepares the fast path, and returns whether it suits the step. */
  private layOutConcave(inventoryStep: InventoryStep, at: number, room: number): boolean {
    const { problem, step, opening, closing, window, isConcave } = inventoryStep;
    const { cells, heap } = this;
    const loops = heap.concaveLoops;
    if (!loops || !isConcave || window || closing.gapsAfter.length > 1) return false;
    loops.openStep(at, room, opening.size, closing.size, problem.retention[step], 2 * problem.tolerance);
    if (laidOut.step === inventoryStep) {
      cells.set(laidOut.cells.subarray(0, laidOut.length), at);
      return laidOut.length > 0;
    }
    cells.set(opening.inventory, at);
    cells.set(closing.inventory, at + room);
    loops.force(problem.forcedFlow[step]);
    for (const { from, to, maxFlow, maxFlowSlope, minFlow, minFlowSlope } of problem.rates[step]) {
      loops.allow(from, to, maxFlow, maxFlowSlope, minFlow, minFlowSlope);
    }
    laidOut.step = inventoryStep;
    laidOut.length = loops.placeStencils() ? CONCAVE_DOUBLES_PER_NODE * room : 0;
    if (laidOut.length > laidOut.cells.length) laidOut.cells = new Float64Array(2 * laidOut.length);
    laidOut.cells.set(cells.subarray(at, at + laidOut.length));
    return laidOut.length > 0;
  }

  private map(
    { first, weights, width, stride, bundle = 1 }: Transition,
    loop: "average" | "spread",
    rowsIn: number,
    rowsOut: number,
  ): void {
    const blocks = this.rows / bundle / rowsIn;
    const { from, scratch } = this.turn(blocks * rowsOut * bundle, this.columns, first.length + weights.length);
    const { cells, start, heap } = this;
    const pitch = this.pitch * bundle;
    cells.set(first, scratch);
    cells.set(weights, scratch + first.length);
    if (loop === "spread") cells.fill(0, start, start + this.rows * this.pitch);
    for (let block = 0; block < blocks; block++) {
      const [source, target] = [from + block * rowsIn * pitch, start + block * rowsOut * pitch];
      heap.loops[loop](source, target, pitch, first.length, scratch, scratch + first.length, width, stride);
    }
  }

  /** Moves to the other slot, with a new shape. Returns where the old table lies, and the scratch space. */
  private turn(rows: number, columns: number, scratchLength: number): { from: number; scratch: number } {
    const pitch = pitchFor(columns);
    const needed = rows * pitch + 8;
    if (needed > this.slot) {
      this.cells.copyWithin(0, this.start, this.start + this.rows * this.pitch);
      this.start = 0;
      this.slot = 8 * Math.ceil((1.25 * needed) / 8);
    }
    this.heap.reserve(2 * this.slot + scratchLength);
    const from = this.start;
    this.start = this.slot - from;
    this.rows = rows;
    this.columns = columns;
    this.pitch = pitch;
    return { from, scratch: 2 * this.slot };
  }
}
