import { InputError } from "../errors";
import { type Loops, plainLoops } from "./loops";
import { BINARY_IN_BASE_64 } from "./simd/binary";

/** What simd/concave.as.ts exports. */
export type ConcaveLoops = Record<
  "openStep" | "force" | "allow" | "placeStencils" | "chooseByTargets",
  (...args: number[]) => number
>;

const DOUBLES_PER_PAGE = 2 ** 13;
/** The SIMD loops count bytes in signed 32-bit integers. */
const MOST_DOUBLES = 2 ** 28 - DOUBLES_PER_PAGE;
/** Heaps are kept for the next table, since a new one costs more than a small induction. */
const MOST_IDLE = 4;
const MOST_IDLE_DOUBLES = 2 ** 21;
const idle: Heap[] = [];

/** Null where the host lacks or forbids WebAssembly or its SIMD. */
let compiled: WebAssembly.Module | null | undefined;

function instantiate(): { memory: WebAssembly.Memory; loops: Loops & ConcaveLoops } | undefined {
  try {
    if (compiled === undefined) {
      compiled = null;
      compiled = new WebAssembly.Module(Uint8Array.from(atob(BINARY_IN_BASE_64), (byte) => byte.charCodeAt(0)));
    }
    if (!compiled) return undefined;
    const memory = new WebAssembly.Memory({ initial: 1 });
    return { memory, loops: new WebAssembly.Instance(compiled, { env: { memory } }).exports as never };
  } catch {
    return undefined;
  }
}

/** One array of doubles that can grow, with the loops that work on it: WebAssembly's if the host has it. */
export class Heap {
  doubles: Float64Array = new Float64Array(0);
  loops: Loops;
  readonly concaveLoops?: ConcaveLoops;
  private readonly memory?: WebAssembly.Memory;

  constructor(useWebAssembly = true) {
    const instance = useWebAssembly ? instantiate() : undefined;
    this.memory = instance?.memory;
    this.concaveLoops = instance?.loops;
    this.loops = instance?.loops ?? plainLoops(this.doubles);
  }

  static borrow(): Heap {
    return idle.pop() ?? new Heap();
  }

  giveBack(): void {
    if (idle.length < MOST_IDLE && this.doubles.length <= MOST_IDLE_DOUBLES) idle.push(this);
  }

  /** Keeps the contents, but views of `doubles` made earlier no longer hold. */
  reserve(length: number): void {
    if (length <= this.doubles.length) return;
    if (length > MOST_DOUBLES) {
      throw new InputError(
        'The lattice needs over 2 GB of memory. Use Accuracy "fast", fewer factors or Method "rolling".',
      );
    }
    const pages = Math.ceil(length / DOUBLES_PER_PAGE);
    if (this.memory) {
      this.memory.grow(pages - this.memory.buffer.byteLength / 8 / DOUBLES_PER_PAGE);
      this.doubles = new Float64Array(this.memory.buffer);
      return;
    }
    const larger = new Float64Array(pages * DOUBLES_PER_PAGE);
    larger.set(this.doubles);
    this.loops = plainLoops((this.doubles = larger));
  }
}
