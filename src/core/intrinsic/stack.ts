import type { ScratchArena } from "../scratchArena";

function highestBit(bits: number): number {
  return 31 - Math.clz32(bits);
}

function lowestBit(bits: number): number {
  return highestBit(bits & -bits);
}

/** A set of whole numbers below a limit that finds its least and greatest in O(log n): a tree of 32-bit words. */
class BitTree {
  private readonly words: Int32Array;
  /** Which words hold anything. The root has one word and no parent. */
  private readonly parent: BitTree | undefined;

  constructor(limit: number, arena: ScratchArena) {
    this.words = arena.integers(Math.ceil(limit / 32));
    this.parent = limit > 32 ? new BitTree(this.words.length, arena) : undefined;
  }

  clear(): void {
    this.words.fill(0);
    this.parent?.clear();
  }

  add(member: number): void {
    const bits = this.words[member >> 5];
    this.words[member >> 5] = bits | (1 << (member & 31));
    if (bits === 0) this.parent?.add(member >> 5);
  }

  /** Removes the least of several members, and returns the next. */
  shift(least: number): number {
    let word = least >> 5;
    if ((this.words[word] &= ~(1 << (least & 31))) === 0 && this.parent) word = this.parent.shift(word);
    return (word << 5) | lowestBit(this.words[word]);
  }

  /** Removes the greatest of several members, and returns the next. */
  pop(greatest: number): number {
    let word = greatest >> 5;
    if ((this.words[word] &= ~(1 << (greatest & 31))) === 0 && this.parent) word = this.parent.pop(word);
    return (word << 5) | highestBit(this.words[word]);
  }
}

/** Volumes stacked by rank, rank 0 on top, to be used up from either end. */
export class VolumeStack {
  /** By rank: what has been taken from the top. */
  readonly taken: Float64Array;
  private readonly open: Float64Array;
  private readonly occupied: BitTree;
  private top = 0;
  private bottom = -1;

  constructor(ranks: number, arena: ScratchArena) {
    this.taken = arena.doubles(ranks);
    this.open = arena.doubles(ranks);
    this.occupied = new BitTree(ranks, arena);
  }

  clear(): void {
    this.occupied.clear();
    this.top = this.open.length;
    this.bottom = -1;
  }

  put(rank: number, volume: number): void {
    this.taken[rank] = 0;
    this.open[rank] = volume;
    this.occupied.add(rank);
    if (rank < this.top) this.top = rank;
    if (rank > this.bottom) this.bottom = rank;
  }

  /** The volume must not exceed the stack's by more than rounding. The last rank stays, though it may be emptied. */
  takeTop(volume: number): void {
    const { open, taken, bottom } = this;
    let rank = this.top;
    for (; rank < bottom && volume >= open[rank]; rank = this.occupied.shift(rank)) {
      volume -= open[rank];
      taken[rank] += open[rank];
    }
    volume = Math.min(volume, open[rank]);
    open[rank] -= volume;
    taken[rank] += volume;
    this.top = rank;
  }

  dropBottom(volume: number): void {
    const { open, top } = this;
    let rank = this.bottom;
    for (; rank > top && volume >= open[rank]; rank = this.occupied.pop(rank)) volume -= open[rank];
    open[rank] -= Math.min(volume, open[rank]);
    this.bottom = rank;
  }
}
