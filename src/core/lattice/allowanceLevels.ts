/** A move from one opening node, the same at every level of the allowance. */
export interface Move {
  readonly flow: number;
  /** It lands between the closing nodes `cell` and `cell` + 1. */
  readonly cell: number;
  readonly share: number;
  /** The spare allowance that it uses up, in spacings of the levels. */
  readonly uses: number;
}

const ROUNDING = 1e-6;

/**
 * Levels of spare allowance: today's, those a whole number of spacings below it, and 0. Full steps of flow then stay
 * on levels. A row of values holds all the levels of one inventory node, then those of the next.
 */
export class Levels {
  readonly count: number;
  /** Level 1, in spacings. Level k lies k − 1 spacings above it. */
  private readonly first: number;

  /** `top` is today's spare, in spacings. */
  constructor(top: number) {
    this.count = Math.max(1, Math.ceil(top - ROUNDING)) + 1;
    this.first = Math.max(ROUNDING, top - (this.count - 2));
  }

  /** Writes one opening node's values. Its moves come in rising order of flow, with the cash that each brings. */
  choose(moves: readonly Move[], cash: Float64Array, ahead: Float64Array, values: Float64Array, node: number): void {
    const start = node * this.count;
    values.fill(-Infinity, start, start + this.count);
    for (let k = 0; k < moves.length; k++) {
      this.tryMove(moves[k], cash[k], ahead, values, start);
      if (k === 0 || moves[k].uses === moves[k - 1].uses) continue;
      // Between two moves lies the one that uses up exactly what is spare.
      const [from, to] = [moves[k - 1].uses, moves[k].uses];
      const fromValue = this.read(ahead, moves[k - 1], 0) + cash[k - 1];
      const slope = (this.read(ahead, moves[k], 0) + cash[k] - fromValue) / (to - from);
      const last = Math.min(this.count - 1, this.levelFrom(Math.max(from, to)) - 1);
      for (let level = this.levelFrom(Math.min(from, to)); level <= last; level++) {
        values[start + level] = Math.max(values[start + level], fromValue + slope * (this.spare(level) - from));
      }
    }
  }

  private spare(level: number): number {
    return level === 0 ? 0 : this.first + level - 1;
  }

  /** The lowest level that has at least this much to spare. */
  private levelFrom(spare: number): number {
    return spare <= ROUNDING ? 0 : Math.max(1, Math.ceil(spare - this.first + 1 - ROUNDING));
  }

  private read(ahead: Float64Array, { cell, share }: Move, level: number): number {
    const near = ahead[cell * this.count + level];
    return share > 0 ? near + share * (ahead[(cell + 1) * this.count + level] - near) : near;
  }

  private tryMove(move: Move, cash: number, ahead: Float64Array, values: Float64Array, start: number): void {
    const { count } = this;
    const { cell, share, uses } = move;
    const drop = Math.ceil(uses);
    const lift = drop - uses;
    let level = this.levelFrom(uses);
    // Landing below level 1, where the spacing differs.
    for (; level <= drop && level < count; level++) {
      const none = this.read(ahead, move, 0);
      const left = Math.max(0, this.spare(level) - uses) / this.first;
      const above = Math.max(0, this.spare(level) - uses - this.first);
      const some = none + Math.min(1, left) * (this.read(ahead, move, 1) - none);
      const value = above > 0 && count > 2 ? some + above * (this.read(ahead, move, 2) - some) : some;
      values[start + level] = Math.max(values[start + level], value + cash);
    }
    const lower = cell * count - drop;
    const upper = lower + count;
    for (; level < count; level++) {
      let near = ahead[lower + level];
      if (lift > 0) near += lift * (ahead[lower + level + 1] - near);
      if (share > 0) {
        let far = ahead[upper + level];
        if (lift > 0) far += lift * (ahead[upper + level + 1] - far);
        near += share * (far - near);
      }
      if (near + cash > values[start + level]) values[start + level] = near + cash;
    }
  }
}
