/**
 * A linear map between the rows of tables, such as an expectation over the next step's prices. Row r of the result is
 * Σ weights[r × width + m] × row (first[r] + m × stride). A table of several times `sourceRows` is mapped block by block.
 */
export interface Transition {
  readonly sourceRows: number;
  readonly first: ArrayLike<number>;
  readonly weights: ArrayLike<number>;
  readonly width: number;
  readonly stride: number;
  /** How many consecutive rows of the table count as one. Default 1. */
  readonly bundle?: number;
}
