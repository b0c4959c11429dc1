import type { Result } from "../sheet/cells";

/** Roughly in bytes: what an entry costs beside its key, and what a cell of its result does. */
const ENTRY_SIZE = 200;
const CELL_SIZE = 24;

function sizeOf(key: string, result: Result): number {
  return ENTRY_SIZE + 2 * key.length + (typeof result === "number" ? 0 : CELL_SIZE * result.length * result[0].length);
}

/** Results by call, within a budget of memory. The least recently used go first. */
export class ResultCache {
  private readonly results = new Map<string, Result>();
  private size = 0;

  constructor(private readonly budget: number) {}

  get(key: string): Result | undefined {
    const result = this.results.get(key);
    if (result !== undefined) this.set(key, result);
    return result;
  }

  set(key: string, result: Result): void {
    this.delete(key);
    if (sizeOf(key, result) > this.budget) return;
    this.results.set(key, result);
    this.size += sizeOf(key, result);
    for (const oldest of this.results.keys()) {
      if (this.size <= this.budget) break;
      this.delete(oldest);
    }
  }

  private delete(key: string): void {
    const result = this.results.get(key);
    if (result === undefined) return;
    this.size -= sizeOf(key, result);
    this.results.delete(key);
  }
}
