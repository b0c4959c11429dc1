import type { Nodes } from "../../lattice/inventoryGrid";
import { clamp } from "../../numbers";
import type { Matrix } from "../../triangular";

/** The value of the inventory that opens a step, fitted to what is seen at that step. */
export interface Fit {
  readonly nodes: Nodes;
  /** The basis's coefficients, node after node. */
  readonly coefficients: Float32Array;
  /** Dividing the variables by this makes them independent, with the covariance `own`. */
  readonly root: Matrix;
  readonly own: Float64Array;
  /** The covariance of what the step before expects them to be, after that division. */
  readonly foreseen: Float64Array;
}

/** The fitted value at a node, given the polynomials, or its change given theirs. */
export function valueOnNode({ coefficients }: Fit, node: number, polynomials: Float64Array): number {
  const size = polynomials.length;
  let value = 0;
  for (let place = 0, first = node * size; place < size; place++)
    value += coefficients[first + place] * polynomials[place];
  return value;
}

/** The same at any inventory, between the nodes on either side. */
export function valueAt(fit: Fit, held: number, polynomials: Float64Array): number {
  const { inventory } = fit.nodes;
  let lower = 0;
  for (let span = inventory.length - 1; span > 1; span -= span >> 1) {
    if (inventory[lower + (span >> 1)] <= held) lower += span >> 1;
  }
  const value = valueOnNode(fit, lower, polynomials);
  if (inventory.length === 1 || held <= inventory[lower]) return value;
  const share = clamp((held - inventory[lower]) / (inventory[lower + 1] - inventory[lower]), 0, 1);
  return value + share * (valueOnNode(fit, lower + 1, polynomials) - value);
}
