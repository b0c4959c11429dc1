import type { Problem } from "../../contract/problem";
import { InputError } from "../../errors";
import { inventoryComb, type Nodes } from "../../lattice/inventoryGrid";
import { decisionsBackward, stageOf } from "../../lattice/stateSpace";
import type { PriceModel } from "../../model/factors";
import { divide, divideCovariance, lowerRoot } from "../../triangular";
import type { Work } from "../../work";
import { Basis } from "./basis";
import { Design, ownCovariance } from "./design";
import type { Fit } from "./fit";
import { dimensionOf, type Observer, observerOf } from "./observer";
import { Table } from "./table";

/** Any number of batches may read it at once. */
export interface FittedPolicy {
  readonly observer: Observer;
  readonly basis: Basis;
  readonly fits: readonly Fit[];
  /** With which the last step closes. */
  readonly lastNodes: Nodes;
}

const MOST_COEFFICIENTS = 50_000_000;

/** About how many coefficients a fit would have. */
export function coefficientCount(problem: Problem, model: PriceModel, resolution: number): number {
  return 2 * inventoryComb(problem, resolution / 2).teeth * new Basis(dimensionOf(model)).size * problem.steps;
}

export function canBeFitted(problem: Problem, model: PriceModel, resolution: number): boolean {
  return coefficientCount(problem, model, resolution) <= MOST_COEFFICIENTS;
}

/**
 * Least squares, regressing later: the value at a step is fitted to that step's own variables, at new points, and its
 * expectation a step earlier is then exact. So the fit carries no noise from the future, and its surprises are a
 * martingale that serves as control variate and as dual penalty. Limits on totals are left aside. A step costs two
 * products of points × polynomials × nodes.
 */
export function* train(problem: Problem, model: PriceModel, seed: number, resolution: number): Work<FittedPolicy> {
  const observer = observerOf(problem, model);
  const { dimension } = observer;
  const basis = new Basis(dimension);
  const design = new Design(basis, seed, resolution);
  const [means, continuations, values] = [basis.size, 0, 0].map((columns) => new Table(design.size, columns));
  const fitted = new Table(basis.size);
  const prices = new Float64Array(design.size);
  const view = new Float64Array(2 * dimension);
  const ahead = view.subarray(dimension);
  const fits: Fit[] = [];
  let lastNodes: Nodes | undefined;
  let covariance = observer.covariance(problem.steps - 1);
  const comb = inventoryComb(problem, resolution / 2);
  for (const decision of decisionsBackward(problem, comb, model.isNormal, { areFleeting: true })) {
    const step = problem.steps - 1 - fits.length;
    const stage = stageOf(problem, decision);
    const later = fits.at(-1);
    const viewRoot = lowerRoot(covariance);
    design.draw(step, viewRoot);
    design.points.rows.forEach((z, point) => {
      for (let k = 0; k < view.length; k++) {
        let sum = 0;
        for (let l = 0; l <= k; l++) sum += viewRoot[k][l] * z[l];
        view[k] = sum;
      }
      prices[point] = observer.spot(step, view);
      if (later) basis.evaluate(divide(later.root, ahead), later.foreseen, means.rows[point]);
    });
    yield;

    if (later) continuations.setProduct(means, fitted);
    else continuations.resize(stage.closingSize);
    values.resize(stage.openingSize);
    continuations.rows.forEach((continuation, point) => {
      if (!later) stage.settle(prices[point], continuation);
      continuation[stage.closingSize] = 0;
      stage.choose(prices[point], continuation, values.rows[point]);
    });
    yield;

    fitted.setProduct(design.shares, values);
    // A value that is no number would spoil every decision before it, and nothing else would show that.
    if (!fitted.rows[0].subarray(0, stage.openingSize).every(Number.isFinite)) {
      throw new InputError("The value of inventory could not be fitted. Try another Accuracy, or round the terms.");
    }
    const root = viewRoot.slice(0, dimension);
    covariance = step > 0 ? observer.covariance(step - 1) : covariance.map((row) => row.map(() => 0));
    const before = covariance.slice(dimension).map((row) => row.slice(dimension));
    fits.push({
      nodes: decision.opening,
      coefficients: coefficientsOf(fitted),
      root,
      own: ownCovariance(root, dimension),
      foreseen: Float64Array.from(divideCovariance(root, before).flat()),
    });
    lastNodes ??= decision.closing;
    yield;
  }
  return { observer, basis, fits: fits.reverse(), lastNodes: lastNodes ?? fits[0].nodes };
}

function coefficientsOf({ rows, height, columns }: Table): Float32Array {
  const coefficients = new Float32Array(height * columns);
  rows.forEach((row, place) => {
    // A constant changes no decision and no surprise, and without it single precision is enough.
    const base = place === 0 ? row[0] : 0;
    for (let node = 0; node < columns; node++) coefficients[node * height + place] = row[node] - base;
  });
  return coefficients;
}
