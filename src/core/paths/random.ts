import { alea } from "seedrandom";

export interface Random {
  /** From 0 to below 1. */
  uniform(): number;
  normal(): number;
}

/** Each path has its own stream, so its numbers do not depend on which thread runs it or on what ran before. */
export class RandomStream implements Random {
  readonly uniform: () => number;
  private spare = NaN;

  /** With a `sign` of −1 the normal draws are those of the path's antithetic twin. */
  constructor(
    seed: number,
    path: number,
    private readonly sign = 1,
  ) {
    this.uniform = alea(`${seed}/${path}`);
  }

  /** By the Box–Muller transform, which gives two draws at a time. */
  normal(): number {
    const { spare } = this;
    this.spare = NaN;
    if (!Number.isNaN(spare)) return spare;
    const radius = this.sign * Math.sqrt(-2 * Math.log(1 - this.uniform()));
    const angle = 2 * Math.PI * this.uniform();
    this.spare = radius * Math.sin(angle);
    return radius * Math.cos(angle);
  }
}
