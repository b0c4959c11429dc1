import { CASH, COUNT, FAR, FLOW, MOVE_LENGTH, NEAR, OPENING, RANK, WEIGHTS } from "./moves";

/** The inner loops on tables. Arrays are given by their places in one array of doubles, and rows lie `pitch` apart. */
export interface Loops {
  /** Row r of `to` becomes Σ weights[r × width + m] × row (first[r] + m × stride) of `from`. */
  average: TransitionLoop;
  /** The transpose: adds each row of `from`, so weighted, to those rows of `to`. */
  spread: TransitionLoop;
  /**
   * Writes each state's best move's value, for rows with their prices of buying and selling in turns at `prices`. Unless
   * `ranks` is 0 that table, of 16-bit integers, gets the move's rank. `scratch` has room for eight rows of each table.
   */
  choose(
    from: number,
    fromPitch: number,
    to: number,
    toPitch: number,
    rows: number,
    prices: number,
    moves: number,
    moveCount: number,
    ranks: number,
    scratch: number,
  ): void;
}

type TransitionLoop = (
  from: number,
  to: number,
  pitch: number,
  rows: number,
  first: number,
  weights: number,
  width: number,
  stride: number,
) => void;

/** The loops in TypeScript. Their twins in simd/loops.as.ts do the same arithmetic in the same order. */
export function plainLoops(heap: Float64Array): Loops {
  const shorts = new Uint16Array(heap.buffer);
  return {
    average(from, to, pitch, rows, first, weights, width, stride) {
      for (let row = 0; row < rows; row++) {
        const [source, own] = [from + (heap[first + row] | 0) * pitch, weights + row * width];
        for (let column = 0, target = to + row * pitch; column < pitch; column += 4, target += 4) {
          let a = 0;
          let b = 0;
          let c = 0;
          let d = 0;
          for (let m = own, at = source + column; m < own + width; m++, at += stride * pitch) {
            a += heap[m] * heap[at];
            b += heap[m] * heap[at + 1];
            c += heap[m] * heap[at + 2];
            d += heap[m] * heap[at + 3];
          }
          heap[target] = a;
          heap[target + 1] = b;
          heap[target + 2] = c;
          heap[target + 3] = d;
        }
      }
    },
    spread(from, to, pitch, rows, first, weights, width, stride) {
      for (let row = 0; row < rows; row++) {
        for (let m = 0; m < width; m++) {
          const target = to + (heap[first + row] + m * stride) * pitch;
          const weight = heap[weights + row * width + m];
          for (let k = 0; k < pitch; k++) heap[target + k] += weight * heap[from + row * pitch + k];
        }
      }
    },
    choose(from, fromPitch, to, toPitch, rows, prices, moves, moveCount, ranks) {
      heap.fill(-Infinity, to, to + rows * toPitch);
      for (let row = 0; row < rows; row++) {
        for (let move = moves; move < moves + moveCount * MOVE_LENGTH; move += MOVE_LENGTH) {
          const flow = heap[move + FLOW];
          const cash = heap[move + CASH] - flow * heap[prices + 2 * row + (flow > 0 ? 0 : 1)];
          const opening = row * toPitch + heap[move + OPENING];
          const near = from + row * fromPitch + heap[move + NEAR];
          const far = heap[move + FAR] < 0 ? -1 : from + row * fromPitch + heap[move + FAR];
          const w = move + WEIGHTS;
          for (let k = 0; k < heap[move + COUNT]; k++) {
            let value = cash + (heap[w] * heap[near + k] + heap[w + 1] * heap[near + k + 1]);
            if (far >= 0) value += heap[w + 2] * heap[far + k] + heap[w + 3] * heap[far + k + 1];
            if (!(value > heap[to + opening + k])) continue;
            heap[to + opening + k] = value;
            if (ranks > 0) shorts[4 * ranks + opening + k] = heap[move + RANK];
          }
        }
      }
    },
  };
}
