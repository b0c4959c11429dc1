import { instantiate } from "../../webAssembly";
import type { Work } from "../../work";
import { BINARY_IN_BASE_64 } from "./binary";

/** What loops.as.ts exports. Arrays are passed by their `byteOffset`. */
export type Loops = Record<
  "addRows" | "layOut" | "openStep" | "setCosts" | "allow" | "placeLandings" | "choose",
  (...args: number[]) => number
>;

/** How many entries the loops may read and write beyond the end of a row. */
export const OVERRUN = 8;

const PAGE_BYTES = 2 ** 16;
const ARGUMENT_BYTES = 64;
const FEWEST_BYTES = 2 ** 20;
/** A larger heap is given back to the host after use. */
const MOST_BYTES_KEPT = 2 ** 24;

/** WebAssembly's memory, with the loops that work on it. It never grows, since that would cut its arrays loose. */
export class Heap {
  /** Once an array has not fitted, the loops can no longer be used. */
  hasSpilt = false;
  /** Five doubles at address 0, for arguments: each number that is not a small integer would be boxed on its way in. */
  readonly arguments: Float64Array;
  readonly bytes: number;
  private used = ARGUMENT_BYTES;

  constructor(
    readonly loops: Loops,
    private readonly buffer: ArrayBuffer,
  ) {
    this.bytes = buffer.byteLength;
    this.arguments = new Float64Array(buffer, 0, 5);
  }

  /** An array of zeros: in the heap if there is room, and else an ordinary one. */
  doubles(length: number): Float64Array {
    const start = this.used;
    this.used += 8 * length;
    this.hasSpilt ||= this.used > this.bytes;
    return this.hasSpilt ? new Float64Array(length) : new Float64Array(this.buffer, start, length).fill(0);
  }

  clear(): void {
    this.used = ARGUMENT_BYTES;
    this.hasSpilt = false;
  }
}

let idle: Heap | undefined;

function heapOf(bytes: number): Heap | undefined {
  const kept = idle;
  idle = undefined;
  if (kept && kept.bytes >= bytes) return kept;
  const pages = Math.ceil(Math.max(FEWEST_BYTES, bytes) / PAGE_BYTES);
  let memory: WebAssembly.Memory | undefined;
  const loops = instantiate<Loops>(BINARY_IN_BASE_64, () => {
    memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    return { env: { memory } };
  });
  return loops && memory && new Heap(loops, memory.buffer);
}

/** Lends a heap to one piece of work, if the host can make one. Its result must not hold arrays of the heap. */
export function* withHeap<T>(bytes: number, work: (heap: Heap | undefined) => Work<T>): Work<T> {
  const heap = heapOf(bytes + ARGUMENT_BYTES);
  const result = yield* work(heap);
  heap?.clear();
  if (heap && heap.bytes <= MOST_BYTES_KEPT) idle = heap;
  return result;
}
