import type { Problem } from "../../contract/problem";
import { InputError } from "../../errors";
import { limitsThatCanBind } from "../../intrinsic/limited";
import { inventoryComb, type Nodes } from "../../lattice/inventoryGrid";
import { Rows } from "../../lattice/rows";
import { decisionsBackward, stageOf } from "../../lattice/stateSpace";
import type { PriceModel } from "../../market/factors";
import { divide, divideCovariance, divideTransposed, lowerRoot, type Matrix, multiply } from "../../triangular";
import type { Work } from "../../work";
import { normalDraws } from "../random";
import { Basis } from "./basis";
import { observerOf } from "./observer";

/** The value of the inventory that opens a step, fitted to what is seen at that step. */
export interface Fit {
  readonly nodes: Nodes;
  /** The basis's coefficients, node after node. */
  readonly coefficients: Float32Array;
  /** Dividing the variables by this makes them independent, with the covariance `own`: 1, or 0 if one adds nothing. */
  readonly root: Matrix;
  readonly own: Matrix;
  /** The covariance of what the step before expects them to be, after that division. */
  readonly foreseen: Matrix;
}

/** Plain data, so that it can be sent to a worker. */
export interface FittedPolicy {
  readonly fits: readonly Fit[];
  /** With which the last step closes. */
  readonly lastNodes: Nodes;
}

/** Draws at each step, for each polynomial. */
const DRAWS_PER_POLYNOMIAL = 20;
/** The draws are spread this much wider than the variables, and weighted back, so that the tails are seen too. */
const SPREAD = 1.35;
const MOST_COEFFICIENTS = 25_000_000;

/**
 * Least squares, regressing later: the value at a step is fitted to that step's own
 * variables, on fresh draws of them, and its expectation a step earlier is then exact. So the fit carries no noise
 * from the future, and its surprises are a martingale that serves as control variate and as dual penalty.
 */
export function* train(problem: Problem, model: PriceModel, seed: number, resolution: number): Work<FittedPolicy> {
  if (limitsThatCanBind(problem).length > 0) {
    throw new InputError(
      'Least squares cannot honour a limit on cycles or totals. Use "rolling", or two factors at most.',
    );
  }
  const observer = observerOf(problem, model);
  const { dimension } = observer;
  const basis = new Basis(dimension);
  const comb = inventoryComb(problem, resolution / 2);
  if (2 * comb.teeth * basis.size * problem.steps > MOST_COEFFICIENTS) {
    throw new InputError(
      `${problem.steps} steps are too many for least squares. Use a longer Step, an earlier End or a lower Accuracy.`,
    );
  }
  const draws = 2 * Math.ceil((DRAWS_PER_POLYNOMIAL * resolution * basis.size) / 2);
  const samples = new Rows(draws);
  const fitted = new Rows(basis.size);
  const means = { first: 0, stride: 1, count: basis.size, weights: new Float64Array(basis.size) };
  const fits: Fit[] = [];
  let lastNodes: Nodes | undefined;
  for (const decision of decisionsBackward(problem, comb, model.isNormal)) {
    const step = problem.steps - 1 - fits.length;
    const stage = stageOf(problem, decision);
    const later = fits.at(-1);
    const viewRoot = lowerRoot(observer.covariance(step));
    const root = viewRoot.slice(0, dimension);
    const own = root.map((row, k) => root.map((_, l) => +(k === l && row[k] > 0)));
    const continuation = new Float64Array(stage.closingSize + 1);
    const draw = normalDraws(seed, -1 - step);
    const design: Float64Array[] = [];
    const weights: number[] = [];
    samples.reserve(stage.openingSize + 1);
    for (let sample = 0, z: number[] = []; sample < draws; sample++) {
      z =
        sample % 2
          ? z.map((value) => -value)
          : viewRoot.map((row, k) => (row[k] > 0 ? draw() * (k < dimension ? SPREAD : 1) : 0));
      const view = multiply(viewRoot, z);
      const price = observer.spot(step, view);
      if (later) {
        basis.evaluate(divide(later.root, view.slice(dimension)), later.foreseen, means.weights);
        fitted.average(means, stage.closingSize, continuation);
      } else {
        stage.settle(price, continuation);
      }
      stage.choose(price, continuation, samples.rows[sample]);
      design.push(basis.evaluate(z, own, new Float64Array(basis.size)));
      weights.push(
        Math.exp((z.slice(0, dimension).reduce((sum, value) => sum + value * value, 0) * (SPREAD ** -2 - 1)) / 2),
      );
    }
    yield;

    const coefficients = new Float32Array(stage.openingSize * basis.size);
    fitted.reserve(stage.openingSize + 1);
    projection(design, weights).forEach((shares, place) => {
      const row = fitted.rows[place];
      samples.average({ first: 0, stride: 1, count: draws, weights: shares }, stage.openingSize, row);
      // A constant changes no decision and no surprise, and without it single precision is enough.
      const base = place === 0 ? row[0] : 0;
      for (let node = 0; node < stage.openingSize; node++) coefficients[node * basis.size + place] = row[node] - base;
    });
    const before =
      step > 0
        ? observer
            .covariance(step - 1)
            .slice(dimension)
            .map((row) => row.slice(dimension))
        : own.map((row) => row.map(() => 0));
    fits.push({ nodes: decision.opening, coefficients, root, own, foreseen: divideCovariance(root, before) });
    lastNodes ??= decision.closing;
    yield;
  }
  return { fits: fits.reverse(), lastNodes: lastNodes ?? fits[0].nodes };
}

/** By polynomial: the weights on the samples that give its least-squares coefficient. */
function projection(design: Float64Array[], weights: number[]): Float64Array[] {
  const gram = Array.from(design[0], (_, k) => new Array<number>(k + 1).fill(0));
  design.forEach((row, sample) => {
    for (let k = 0; k < row.length; k++) for (let l = 0; l <= k; l++) gram[k][l] += weights[sample] * row[k] * row[l];
  });
  const root = lowerRoot(gram);
  const shares = gram.map(() => new Float64Array(design.length));
  design.forEach((row, sample) => {
    divideTransposed(root, divide(root, row));
    for (let place = 0; place < row.length; place++) shares[place][sample] = weights[sample] * row[place];
  });
  return shares;
}
