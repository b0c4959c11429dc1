import { linked, terminalValue } from "../contract/problem";
import { type LagrangeMultipliers, NO_MULTIPLIERS } from "../intrinsic/planner";
import { sum } from "../numbers";
import type { Transition } from "../transition";
import { choiceByTargets } from "./concave";
import { type ConcaveLoops, Heap } from "./heap";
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

/** Room for the moves of one step. No method pauses while it holds them. */
const scratchMoves = new Moves();

/**
 * Values, or probabilities, with a row for each price scenario and a column for each of the holder's states. Several
 * lattices or curves can share a table, a block of rows each, so that a step is laid out once for all.
 */
export class StateTable {
  /** The rows of each block. */
  readonly blocks: number[] = [];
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

  /** Becomes one block of zeros, and returns where the old table lies, until the next operation. */
  reset(rows: number, columns: number): number {
    this.blocks.splice(0, Infinity, rows);
    const { from } = this.turn(rows, columns, 0);
    this.cells.fill(0, this.start, this.start + rows * this.pitch);
    return from;
  }

  /** Becomes the values with which the contract's last step closes, at a price by block and row. */
  settle({ problem, closing }: InventoryStep, prices: readonly ArrayLike<number>[]): void {
    const all = prices.flatMap((block) => Array.from(block));
    this.reset(all.length, closing.size);
    this.blocks.splice(0, 1, ...prices.map(({ length }) => length));
    all.forEach((price, row) =>
      this.row(row).set(closing.inventory.map((held) => terminalValue(problem, price, held))),
    );
  }

  /** Adds a copy of the first block at the end. */
  repeatFirstBlock(): void {
    const { rows, pitch, blocks } = this;
    this.makeRoom((rows + blocks[0]) * pitch);
    this.cells.copyWithin(this.start + rows * pitch, this.start, this.start + blocks[0] * pitch);
    this.rows += blocks[0];
    blocks.push(blocks[0]);
  }

  /** Maps each block by its own transitions, in their order. */
  average(transitions: readonly (readonly Transition[])[]): void {
    for (let turn = 0; transitions.some(({ length }) => length > turn); turn++) {
      this.map(
        transitions.map((own) => own[turn]),
        "average",
      );
    }
  }

  /** The transpose of `average`, for one block: it carries probabilities forward in time. */
  spread(transitions: readonly Transition[]): void {
    for (let turn = transitions.length - 1; turn >= 0; turn--) this.map([transitions[turn]], "spread");
  }

  /** The backward step: from the values with which a step closes to those with which it opens. */
  choose(step: InventoryStep, prices: readonly ArrayLike<number>[], options: ChoiceOptions = {}): void {
    const { multipliers = NO_MULTIPLIERS, ranks } = options;
    const { problem, opening } = step;
    const { rows, pitch: fromPitch } = this;
    const room = Math.max(fromPitch, pitchFor(opening.size)) + 8;
    const { from, scratch } = this.turn(rows, opening.size, 2 * rows + CONCAVE_DOUBLES_PER_NODE * room);
    const { start: to, pitch, heap } = this;
    // A forced flow fixes the direction, and so the price, of every move.
    const forced = problem.forcedFlow[step.step];
    for (let block = 0, at = scratch, { cells } = this; block < prices.length; block++) {
      for (let row = 0, own = prices[block]; row < own.length; row++) {
        const buy = linked(problem.buy, step.step, own[row]) + multipliers.injected;
        const sell = linked(problem.sell, step.step, own[row]) - multipliers.withdrawn;
        cells[at++] = forced < 0 ? sell : buy;
        cells[at++] = forced > 0 ? buy : sell;
      }
    }
    const spare = scratch + 2 * rows;
    const hasTargets = step.hasTargets && !ranks && !options.areFitted;
    if (hasTargets && !heap.concaveLoops) {
      const [choose, { cells }] = [choiceByTargets(step), this];
      for (let row = 0; row < rows; row++) {
        choose(cells, from + row * fromPitch, to + row * pitch, cells[scratch + 2 * row], cells[scratch + 2 * row + 1]);
      }
    } else if (hasTargets && heap.concaveLoops && this.layOutConcave(heap.concaveLoops, step, spare, room)) {
      heap.concaveLoops.chooseByTargets(from, fromPitch, to, pitch, rows, scratch, problem.carry[step.step]);
    } else {
      const { records, count } = options.moves ?? step.listMoves(scratchMoves);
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
  private layOutConcave(loops: ConcaveLoops, inventoryStep: InventoryStep, at: number, room: number): boolean {
    const { problem, step, opening, closing } = inventoryStep;
    const { cells } = this;
    loops.openStep(at, room, opening.size, closing.size, problem.retention[step], 2 * problem.tolerance);
    cells.set(opening.inventory, at);
    cells.set(closing.inventory, at + room);
    loops.force(problem.forcedFlow[step]);
    for (const { from, to, maxFlow, maxFlowSlope, minFlow, minFlowSlope } of problem.rates[step]) {
      loops.allow(from, to, maxFlow, maxFlowSlope, minFlow, minFlowSlope);
    }
    return loops.placeStencils() !== 0;
  }

  /** A block without a transition stays as it is. */
  private map(transitions: readonly (Transition | undefined)[], loop: "average" | "spread"): void {
    const { blocks, heap, pitch } = this;
    const rowsOut = transitions.map((own, block) => {
      if (!own) return blocks[block];
      const { first, sourceRows } = own;
      return loop === "average"
        ? (blocks[block] / sourceRows) * first.length
        : (blocks[block] / first.length) * sourceRows;
    });
    const { from, scratch } = this.turn(sum(rowsOut), this.columns, 0);
    if (loop === "spread") this.cells.fill(0, this.start, this.start + this.rows * pitch);
    for (let block = 0, source = from, target = this.start; block < blocks.length; block++) {
      const transition = transitions[block];
      const end = source + blocks[block] * pitch;
      blocks[block] = rowsOut[block];
      if (!transition) {
        this.cells.copyWithin(target, source, end);
        target += end - source;
        source = end;
        continue;
      }
      const { first, weights, width, stride, sourceRows, bundle = 1 } = transition;
      if (transition !== transitions[block - 1]) {
        heap.reserve(scratch + first.length + weights.length);
        this.cells.set(first, scratch);
        this.cells.set(weights, scratch + first.length);
      }
      const length = pitch * bundle;
      while (source < end) {
        heap.loops[loop](source, target, length, first.length, scratch, scratch + first.length, width, stride);
        source += length * (loop === "average" ? sourceRows : first.length);
        target += length * (loop === "average" ? first.length : sourceRows);
      }
    }
  }

  /** Moves to the other slot, with a new shape. Returns where the old table lies, and the scratch space. */
  private turn(rows: number, columns: number, scratchLength: number): { from: number; scratch: number } {
    this.makeRoom(rows * pitchFor(columns), scratchLength);
    const from = this.start;
    this.start = this.slot - from;
    this.rows = rows;
    this.columns = columns;
    this.pitch = pitchFor(columns);
    return { from, scratch: 2 * this.slot };
  }

  /** Makes each slot hold so many cells, and the eight beyond that the loops may touch. */
  private makeRoom(cells: number, scratchLength = 0): void {
    if (cells + 8 > this.slot) {
      this.cells.copyWithin(0, this.start, this.start + this.rows * this.pitch);
      this.start = 0;
      this.slot = 8 * Math.ceil((1.25 * cells) / 8 + 1);
    }
    this.heap.reserve(2 * this.slot + scratchLength);
  }
}
